import { expect } from "chai";
import { removeConstantFilters } from "../../lib/optimizer/rules/fold-constants.js";
import { after, coalesce, RANGE, sortBy, where } from "./plans.js";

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
