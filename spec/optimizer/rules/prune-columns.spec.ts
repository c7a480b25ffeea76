import { expect } from "chai";
import { discardDeadColumns, pruneColumns } from "../../../lib/optimizer/rules/prune-columns.js";
import { after, limit, LOCAL, orderBy, RANGE, repartition, select, sortBy, where, withColumn } from "../plans.js";

describe("pruneColumns", () => {
  const rewritten = after(pruneColumns);

  it("computes only what is read, however indirectly", async () => {
    expect(
      await rewritten(RANGE, withColumn("a", "id + 1L"), withColumn("b", "id + 2L"), select("a + 3L AS c")),
    ).to.deep.equal(["rangeScan", "Compute [(id + 1) AS a]", "Compute [(a + 3) AS c]"]);
  });

  it("keeps a column that only a sort reads", async () => {
    expect(await rewritten(RANGE, withColumn("a", "id + 1L"), sortBy("a"), select("id"))).to.deep.equal([
      "rangeScan",
      "Compute [(id + 1) AS a]",
      "Sort [a], global=false",
    ]);
  });
});

describe("discardDeadColumns", () => {
  const rewritten = after(pruneColumns, discardDeadColumns);

  it("drops a column before a shuffle would carry it", async () => {
    expect(await rewritten(LOCAL, where("k > 0"), repartition(2), select("id"))).to.deep.equal([
      "5 local rows",
      "Filter (k > 0)",
      "Discard [k]",
      "RoundRobinShuffle count=2",
    ]);
  });

  it("leaves a slice right on its sort", async () => {
    expect(await rewritten(LOCAL, orderBy("k"), limit(2), repartition(2), select("id"))).to.deep.equal([
      "5 local rows",
      "Sort [k], global=true",
      "Slice limit=2, offset=0",
      "Discard [k]",
      "RoundRobinShuffle count=2",
    ]);
  });
});
