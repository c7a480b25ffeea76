import { expect } from "chai";
import fc from "fast-check";
import { asOneVector } from "../../lib/columnar/concat.js";
import { dictionaryOf, dictionaryVector, perEntry } from "../../lib/columnar/dictionary.js";
import { extremesOf } from "../../lib/columnar/extremes.js";
import { encodeDistinct } from "../../lib/columnar/hashing/distinct.js";
import { localDataFromRows } from "../../lib/columnar/js/from-js.js";
import { batchBytes } from "../../lib/columnar/size.js";
import { sliceVector } from "../../lib/columnar/slice.js";
import { ascendingKey } from "../../lib/columnar/sort/comparator.js";
import { sortedRows } from "../../lib/columnar/sort/sort-rows.js";
import { takeVector } from "../../lib/columnar/take.js";
import { beyondTask, inTask, isInTask, withTaskMemory } from "../../lib/columnar/task-memory.js";
import { valueReader, vectorFromValues } from "../../lib/columnar/values.js";
import * as types from "../../lib/types/sql-type.js";
import { arbitraryTable } from "../support/arbitraries.js";
import { bothWays } from "../support/kernels.js";
import { seed } from "../support/seed.js";
import { seededIntegers } from "../support/sort-cases.js";

const valuesOf = (vector) => Array.from({ length: vector.length }, (_, row) => row).map(valueReader(vector));
const batchOf = (vector) => ({ length: vector.length, columns: [vector] });

describe("a dictionary vector", () => {
  it("reads, slices, joins, measures and sorts as its flat copy does", () => {
    const tables = arbitraryTable({ minRows: 1, maxColumns: 1, maps: false, collations: true, depth: 1 });
    const property = fc.asyncProperty(tables, fc.integer(), async ({ fields, rows }, seed) => {
      const [entries] = localDataFromRows(rows, fields).batches[0].columns;
      const below = seededIntegers(seed);
      const codes = Int32Array.from({ length: 200 }, () => below(entries.length));
      const uses = (make) =>
        withTaskMemory(() => [
          valuesOf(structuredClone({ ...beyondTask(make) })),
          valuesOf(asOneVector([sliceVector(make(), 150, 200), make(), make()])),
          valuesOf(takeVector(make(), codes)),
          batchBytes(batchOf(make()), 7, 190),
          [...sortedRows(batchOf(make()), [{ ...ascendingKey(0), ascending: seed % 2 === 0 }])],
        ]);
      const expected = uses(() => takeVector(entries, codes));
      expect(await bothWays(() => uses(() => dictionaryVector(entries, codes)))).to.eql([expected, expected]);
    });
    return fc.assert(property, { seed, numRuns: 100 });
  });

  it("gives a function only the entries in use, in the order of the rows", () => {
    const vector = dictionaryVector(
      vectorFromValues(types.STRING, ["unused", "a", null]),
      Int32Array.of(2, 1, 1, 2, 1, 1),
    );
    const seen: unknown[] = [];
    const result = perEntry((entries) => (seen.push(...valuesOf(entries)), entries))(vector);
    expect(seen).to.eql([null, "a"]);
    expect(dictionaryOf(result)?.entries.length).to.equal(2);
    expect(valuesOf(result)).to.eql(valuesOf(vector));
  });

  it("is not decoded into the memory of a shorter task", () => {
    withTaskMemory(() => {
      const vector = dictionaryVector(vectorFromValues(types.INT, [5]), new Int32Array(2000));
      withTaskMemory(() => valuesOf(vector));
      expect(isInTask(inTask(Int32Array, 4000).fill(7))).to.equal(true);
      expect(new Set(valuesOf(vector))).to.eql(new Set([5]));
    });
  });
});

describe("distinct values and extremes", () => {
  const texts = fc.string({ unit: fc.constantFrom("a", "b", "\0", "é"), maxLength: 3 });
  for (const [type, values] of [
    [types.INT, fc.integer()],
    [types.BIGINT, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
    [types.FLOAT, fc.float()],
    [types.DOUBLE, fc.double()],
    [types.STRING, fc.tuple(fc.constantFrom(0, 7, 15), texts).map(([length, text]) => "p".repeat(length) + text)],
  ] as [types.SqlType, fc.Arbitrary<never>][]) {
    it(`are found alike by the kernels and the plain path, for ${types.typeName(type)}`, () => {
      const property = fc.asyncProperty(
        fc.array(values, { minLength: 1, maxLength: 60, size: "max" }),
        fc.nat(80),
        async (some, most) => {
          const vector = sliceVector(vectorFromValues(type, [...some, ...some, ...some]), 1, 3 * some.length);
          const [fast, plain] = await bothWays(() => {
            const dictionary = encodeDistinct(vector, most);
            return [valuesOf(extremesOf(vector)), dictionary && [valuesOf(dictionary.entries), [...dictionary.codes]]];
          });
          expect(fast).to.eql(plain);
        },
      );
      return fc.assert(property, { seed, numRuns: 100 });
    });
  }
});
