import { KERNELS_BASE64, type Kernels } from "./binary.js";

/** The part of the `WebAssembly` global that we use. TypeScript declares it only with the DOM. */
declare const WebAssembly: {
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer };
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

const PAGE_BYTES = 65_536;

let compiled: object | null | undefined;

/** The compiled kernels, or null where WebAssembly is missing or not allowed. */
export function kernelModule(): object | null {
  if (compiled !== undefined) return compiled;
  try {
    const text = atob(KERNELS_BASE64);
    const binary = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) binary[i] = text.charCodeAt(i);
    return (compiled = new WebAssembly.Module(binary));
  } catch {
    return (compiled = null);
  }
}

/** A worker takes the main thread's module, so that a kernel which one thread has optimised is fast on all. */
export function adoptKernelModule(module: object | null): void {
  compiled = module;
}

/** The kernels with a memory of this size, or null if they cannot be had. */
export function loadKernels(memoryBytes: number): { kernels: Kernels; buffer: ArrayBuffer } | null {
  const module = kernelModule();
  if (!module) return null;
  try {
    const memory = new WebAssembly.Memory({ initial: memoryBytes / PAGE_BYTES });
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    return { kernels: exports, buffer: memory.buffer };
  } catch {
    return null;
  }
}
