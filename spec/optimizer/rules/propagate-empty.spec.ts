import { expect } from "chai";
import { removeConstantFilters } from "../../../lib/optimizer/rules/fold-constants.js";
import { propagateEmpty } from "../../../lib/optimizer/rules/propagate-empty.js";
import { after, RANGE, repartition, sortBy, where } from "../plans.js";

describe("propagateEmpty", () => {
  const rewritten = after(removeConstantFilters, propagateEmpty);

  it("empties the whole plan", async () => {
    expect(await rewritten(RANGE, where("false"), repartition(2), sortBy("id"))).to.deep.equal(["0 local rows"]);
  });

  it("keeps the partitions that the plan ends by asking for", async () => {
    expect(await rewritten(RANGE, where("false"), sortBy("id"), repartition(2), where("id > 1L"))).to.deep.equal([
      "0 local rows",
      "RoundRobinShuffle count=2",
      "Filter (id > 1)",
    ]);
  });
});
