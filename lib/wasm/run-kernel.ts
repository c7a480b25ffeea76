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
  for (const argument of given) {
    if (argument === null || typeof argument === "number") continue;
    if (ArrayBuffer.isView(argument)) bytes += argument.byteLength;
    else bytes += argument.kind === "scratch" ? argument.bytes : argument.array.byteLength;
  }
  const call = (workspace: Workspace) => {
    for (let i = 0; i < given.length; i++) {
      const argument = given[i];
      if (typeof argument === "number") continue;
      if (argument === null || ArrayBuffer.isView(argument)) given[i] = workspace.add(argument);
      else if (argument.kind === "scratch") given[i] = workspace.reserve(argument.bytes);
      else given[i] = workspace.output(argument.array, argument.keep);
    }
    return (workspace.kernels[name] as (...numbers: Argument[]) => number | undefined)(...given) ?? 0;
  };
  return Workspace.use(bytes, call, given.length);
}
