import { expect } from "chai";
import { filterLocalRows } from "../../../lib/optimizer/rules/filter-local-rows.js";
import { pruneColumns } from "../../../lib/optimizer/rules/prune-columns.js";
import { after, limit, LOCAL, repartition, where, withColumn } from "../plans.js";

describe("filterLocalRows", () => {
  const rewritten = after(pruneColumns, filterLocalRows);

  it("filters at once when a later step arranges the rows", async () => {
    expect(await rewritten(LOCAL, limit(4), withColumn("a", "id + k"), where("a > 4"), repartition(2))).to.deep.equal([
      "2 local rows",
      "RoundRobinShuffle count=2",
    ]);
  });

  it("otherwise leaves the work to the engine", async () => {
    expect(await rewritten(LOCAL, where("k > 0"))).to.deep.equal(["5 local rows", "Filter (k > 0)"]);
  });

  it("leaves a filter that fails", async () => {
    expect(await rewritten(LOCAL, where("id % k > 0"), repartition(2))).to.deep.equal([
      "5 local rows",
      "Filter ((id % k) > 0)",
      "RoundRobinShuffle count=2",
    ]);
  });
});
