// Flags are a byte for each row, 0 or 1, as booleans and validity are.
import { filled, runKernel } from "../wasm/run-kernel.js";
import { inTask, shortened } from "./task-memory.js";

/** The rows whose flag is `wanted`. */
export function rowsWhere(flags: Uint8Array, wanted: 0 | 1 = 1): Int32Array {
  const rows = inTask(Int32Array, flags.length);
  let count = runKernel("listRows", flags, flags.length, wanted, filled(rows));
  if (count === null) {
    count = 0;
    for (let row = 0; row < flags.length; row++) if (flags[row] === wanted) rows[count++] = row;
  }
  return shortened(rows, count);
}

export function bothSet(a: Uint8Array, b: Uint8Array): Uint8Array {
  return combine(a, b, 0);
}

export function inverted(flags: Uint8Array): Uint8Array {
  return combine(flags, flags, 1);
}

function combine(a: Uint8Array, b: Uint8Array, flip: 0 | 1): Uint8Array {
  const flags = inTask(Uint8Array, a.length);
  if (runKernel("combineFlags", a, b, a.length, flip, filled(flags)) === null)
    for (let row = 0; row < flags.length; row++) flags[row] = (a[row] & b[row]) ^ flip;
  return flags;
}
