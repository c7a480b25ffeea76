import { firstFlaw } from "../columnar/utf8.js";
import { builtin } from "../platform/platform.js";

/** Where a long text stops being UTF-8, or -1. The runtime's own check is many times as fast as a loop. */
export function firstInvalidUtf8(bytes: Uint8Array): number {
  return builtin("node:buffer")?.isUtf8(bytes) ? -1 : firstFlaw(bytes, 0, bytes.length);
}
