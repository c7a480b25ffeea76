import type { Kernels } from "./binary.js";
import { Workspace } from "./workspace.js";

type Passed =
  | { readonly kind: "output"; readonly array: ArrayBufferView; readonly keep: boolean }
  | { readonly kind: "scratch"; readonly bytes: number };
type Argument = number | ArrayBufferView | Passed | null;
type Arguments<Numbers> = { [Position in keyof Numbers]: Argument };

/** An array that the kernel fills. It may write a little past the end, so the array must be all of an allocation. */
export const filled = (array: ArrayBufferView): Passed => ({ kind: "output", array, keep: false });
/** An array that the kernel reads and changes. */
export const updated = (array: ArrayBufferView): Passed => ({ kind: "output", array, keep: true });
/** Memory for the kernel's own use. It may hold anything. */
export const scratch = (bytes: number): Passed => ({ kind: "scratch", bytes });

/**
 * Calls a kernel with the addresses of the arrays. Those in task memory are used where they lie, and others are copied
 * in and out. Returns the kernel's result, or null if it could not run, in which case the caller takes its plain path.
 */
export function runKernel<Name extends keyof Kernels>(
  name: Name,
  ...args: Arguments<Parameters<Kernels[Name]>>
): number | null {
  const given = args as Argument[];
  let bytes = 0;
  for (const argument of given) bytes += bytesIn(argument);
  const run = (workspace: Workspace) => {
    const kernel = workspace.kernels[name] as (...numbers: number[]) => number | undefined;
    return kernel(...given.map((argument) => numberFor(argument, workspace))) ?? 0;
  };
  return Workspace.use(bytes, run, given.length);
}

function bytesIn(argument: Argument): number {
  if (argument === null || typeof argument === "number") return 0;
  if (ArrayBuffer.isView(argument)) return argument.byteLength;
  return argument.kind === "scratch" ? argument.bytes : argument.array.byteLength;
}

function numberFor(argument: Argument, workspace: Workspace): number {
  if (typeof argument === "number") return argument;
  if (argument === null || ArrayBuffer.isView(argument)) return workspace.add(argument);
  if (argument.kind === "scratch") return workspace.reserve(argument.bytes);
  return workspace.output(argument.array, argument.keep);
}
