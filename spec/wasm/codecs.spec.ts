import { expect } from "chai";
import fc from "fast-check";
import { snappyCompress } from "hyparquet-writer/src/snappy.js";
import { snappyUncompress } from "hyparquet/src/snappy.js";
import { loadCodec } from "../../lib/io/parquet/read/codecs.js";
import { readHybrid } from "../../lib/io/parquet/read/hybrid.js";
import { loadCompressor } from "../../lib/io/parquet/write/codecs.js";
import { hybridBytes } from "../../lib/io/parquet/write/pages.js";
import { Workspace } from "../../lib/wasm/workspace.js";
import { bothWays } from "../support/kernels.js";
import { seed } from "../support/seed.js";
import { seededIntegers } from "../support/sort-cases.js";

/** Noise and repeats of earlier bytes, from any distance, some of them past the 64 KiB that a match may span. */
const compressible = fc.tuple(fc.constantFrom(0, 1, 9, 70, 3000, 200_000), fc.integer()).map(([length, seed]) => {
  const [below, bytes] = [seededIntegers(seed), new Uint8Array(length)];
  for (let at = 0; at < length;) {
    const distance = below(2) * (1 + below(Math.min(at, 2 ** below(18)) || 1));
    for (const end = Math.min(length, at + 1 + below(2 ** below(below(50) ? 8 : 18))); at < end; at++)
      bytes[at] = distance > 0 && distance <= at ? bytes[at - distance] : below(256);
  }
  return bytes;
});

describe("the kernels of Parquet", () => {
  it("load", () => expect(Workspace.get()).not.to.equal(null));

  it("compress and decompress Snappy as a library does", async () => {
    const [compress, decompress] = [await loadCompressor("SNAPPY"), await loadCodec("SNAPPY")];
    const property = fc.property(compressible, (bytes) => {
      const [ours, restored] = [compress(bytes), new Uint8Array(bytes.length)];
      if (bytes.length > 0) snappyUncompress(ours, restored);
      expect(Buffer.compare(restored, bytes)).to.equal(0);
      for (const stored of [ours, snappyCompress(bytes)])
        expect(Buffer.compare(decompress(stored, bytes.length), bytes)).to.equal(0);
    });
    fc.assert(property, { seed, numRuns: 120 });
  });

  it("refuse damaged Snappy, or read what the library reads", async () => {
    const decompress = await loadCodec("SNAPPY");
    const small = compressible.filter(({ length }) => length > 1 && length < 5000);
    const property = fc.property(small, fc.nat(), fc.nat(255), (bytes, at, value) => {
      const stored = snappyCompress(bytes);
      stored[at % stored.length] = value;
      let ours;
      try {
        ours = decompress(stored, bytes.length);
      } catch (error) {
        return void expect(error).not.to.be.instanceOf(WebAssembly.RuntimeError);
      }
      const theirs = new Uint8Array(bytes.length);
      snappyUncompress(stored, theirs);
      expect(Buffer.compare(ours, theirs)).to.equal(0);
    });
    fc.assert(property, { seed, numRuns: 500 });
  });

  it("pack and unpack numbers of any width as the plain path does", () => {
    const runs = fc.array(fc.tuple(fc.nat(), fc.constantFrom(1, 1, 1, 2, 7, 8, 9, 40, 300)), {
      minLength: 1,
      maxLength: 60,
      size: "max",
    });
    const property = fc.asyncProperty(runs, fc.integer({ min: 1, max: 24 }), async (given, bits) => {
      const Type = bits <= 8 && given.length % 2 ? Uint8Array : Int32Array;
      const numbers = Type.from(given.flatMap(([value, count]) => Array(count).fill(value % 2 ** bits)));
      for (const bytes of await bothWays(() => hybridBytes(numbers, bits))) {
        const read = await bothWays(() => readHybrid(bytes, bits, 2 ** bits, new Type(numbers.length)));
        expect(read.map(String)).to.eql([String(numbers), String(numbers)]);
      }
    });
    return fc.assert(property, { seed, numRuns: 200 });
  });
});
