import fc from "fast-check";
import { SparkError } from "../../lib/common/errors.js";
import { seed } from "../support/seed.js";

/** Reads a file cut short or with some bytes changed, many times. Only a `SparkError` may come of it. */
export function survivesDamage(bytes: Uint8Array, read: (damaged: Uint8Array) => Promise<unknown>, numRuns = 150) {
  const position = fc.nat(bytes.length - 1);
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0xff, ...Buffer.from('{}[]",\\\n')));
  const changes = fc.array(fc.tuple(position, byte), { maxLength: 3 });
  const property = fc.asyncProperty(changes, fc.option(position, { freq: 2 }), async (changed, end) => {
    const damaged = Uint8Array.from(bytes);
    for (const [at, value] of changed) damaged[at] = value;
    await read(damaged.subarray(0, end ?? bytes.length)).catch((error) => {
      if (!(error instanceof SparkError)) throw error;
    });
  });
  return fc.assert(property, { seed, numRuns });
}
