import { expect } from "chai";
import { removeConstantOrderings } from "../../lib/optimizer/rules/eliminate-sorts.js";
import { after, orderBy, RANGE } from "./plans.js";

describe("removeConstantOrderings", () => {
  const rewritten = after(removeConstantOrderings);

  it("removes constant keys, and a sort that has no other", async () => {
    expect(await rewritten(RANGE, orderBy("'a'", "id"), orderBy("'b'"))).to.deep.equal([
      "rangeScan",
      "Sort [id], global=true",
    ]);
  });
});
