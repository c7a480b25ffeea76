import { expect } from "chai";
import { removeOneRowSorts } from "../../lib/optimizer/rules/eliminate-sorts.js";
import { after, limit, orderBy, RANGE } from "./plans.js";

describe("removeOneRowSorts", () => {
  const rewritten = after(removeOneRowSorts);

  it("removes a sort of at most one row", async () => {
    expect(await rewritten(RANGE, limit(1), orderBy("id"))).to.deep.equal(["rangeScan", "Slice limit=1, offset=0"]);
    expect(await rewritten(RANGE, limit(2), orderBy("id"))).to.deep.equal([
      "rangeScan",
      "Slice limit=2, offset=0",
      "Sort [id], global=true",
    ]);
  });
});
