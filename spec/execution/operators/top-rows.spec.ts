import { expect } from "chai";
import fc from "fast-check";
import { shareBatch } from "../../../lib/columnar/share.js";
import { vectorFromValues } from "../../../lib/columnar/values.js";
import { pruneForTopK } from "../../../lib/execution/operators/sort.js";
import { DOUBLE } from "../../../lib/types/sql-type.js";
import { rowOrder } from "../../support/oracle.js";
import { seed } from "../../support/seed.js";

const ROWS = 5000;

/** A morsel of a table, large enough to have its range noted, that repeats these values. */
function morselOf(values) {
  const column = vectorFromValues(
    DOUBLE,
    Array.from({ length: ROWS }, (_, row) => values[row % values.length]),
  );
  return { values, rows: ROWS, taskInput: { kind: "batch", batch: shareBatch({ length: ROWS, columns: [column] }) } };
}

describe("skipping morsels under ORDER BY ... LIMIT", () => {
  it("reads only the end of data that is in order", () => {
    const morsels = [
      [1, 2],
      [3, 4],
      [4, 5],
      [5, 6],
    ].map(morselOf);
    const kept = (ascending, count) =>
      pruneForTopK(morsels, { column: 0, ascending }, count).map(({ values }) => values[0]);
    expect(kept(true, 10)).to.deep.equal([1]);
    expect(kept(false, 10)).to.deep.equal([4, 5]);
    expect(kept(true, ROWS + 1)).to.deep.equal([1, 3, 4, 5]);
  });

  it("skips a morsel only if another comes wholly before it", () => {
    const value = fc.oneof({ weight: 9, arbitrary: fc.integer({ min: -4, max: 4 }) }, fc.constantFrom(null, NaN, -0));
    const lists = fc.array(fc.array(value, { minLength: 1, maxLength: 2 }), { maxLength: 5 });
    const property = fc.property(lists, fc.boolean(), fc.boolean(), (valueLists, ascending, nullsFirst) => {
      const morsels = valueLists.map(morselOf);
      const kept = pruneForTopK(morsels, { column: 0, ascending, nullsFirst }, 3);
      const compare = rowOrder([{ field: { name: "x", type: DOUBLE }, ascending, nullsFirst }]);
      const before = (a, b) => a.values.every((x) => b.values.every((y) => compare({ x }, { x: y }) < 0));
      for (const morsel of morsels)
        expect(kept.includes(morsel) || kept.some((other) => before(other, morsel))).to.equal(true);
    });
    fc.assert(property, { seed, numRuns: 150 });
  });
});
