import { expect } from "chai";
import { foldConstants, removeConstantFilters } from "../../../lib/optimizer/rules/fold-constants.js";
import { after, coalesce, RANGE, sortBy, where, withColumn } from "../plans.js";

describe("foldConstants", () => {
  const rewritten = after(foldConstants);

  it("works out what is the same for all rows", async () => {
    expect(await rewritten(RANGE, where("id > 1L + 2L"))).to.deep.equal(["rangeScan", "Filter (id > 3)"]);
  });

  it("leaves a call that fails", async () => {
    expect(await rewritten(RANGE, where("id > 1L % 0L"))).to.deep.equal(["rangeScan", "Filter (id > (1 % 0))"]);
  });

  it("follows a column that is a constant", async () => {
    expect(await rewritten(RANGE, withColumn("x", "1"), where("x = 2"))).to.deep.equal([
      "rangeScan",
      "Compute [1 AS x]",
      "Filter false",
    ]);
  });

  it("settles connectives and null checks", async () => {
    expect(await rewritten(RANGE, where("id > 1L AND id IS NOT NULL"))).to.deep.equal(["rangeScan", "Filter (id > 1)"]);
    expect(await rewritten(RANGE, where("id > 1L OR true"))).to.deep.equal(["rangeScan", "Filter true"]);
    expect(await rewritten(RANGE, where("id = NULL"))).to.deep.equal(["rangeScan", "Filter NULL"]);
  });
});

describe("removeConstantFilters", () => {
  const rewritten = after(removeConstantFilters);

  it("removes a filter that passes every row", async () => {
    expect(await rewritten(RANGE, where("true"))).to.deep.equal(["rangeScan"]);
  });

  it("reads nothing for a filter that passes none", async () => {
    expect(await rewritten(RANGE, sortBy("id"), where("false"), coalesce(2))).to.deep.equal([
      "0 local rows",
      "Coalesce count=2",
    ]);
  });
});
