import { expect } from "chai";
import { discardDeadColumns, pruneColumns } from "../../lib/optimizer/rules/prune-columns.js";
import { after, limit, LOCAL, orderBy, repartition, select, where } from "./plans.js";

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
