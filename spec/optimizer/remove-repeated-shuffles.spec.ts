import { expect } from "chai";
import { removeRepeatedShuffles } from "../../lib/optimizer/rules/eliminate-shuffles.js";
import { after, LOCAL, repartition, sortBy } from "./plans.js";

describe("removeRepeatedShuffles", () => {
  const rewritten = after(removeRepeatedShuffles);

  it("removes a shuffle that would move no row", async () => {
    expect(await rewritten(LOCAL, repartition(2, "id"), sortBy("k"), repartition(2, "id"))).to.deep.equal([
      "5 local rows",
      "HashShuffle [id], count=2",
      "Sort [k], global=false",
    ]);
  });

  it("keeps one with other keys or another count", async () => {
    expect(await rewritten(LOCAL, repartition(2, "id"), repartition(3, "id"), repartition(3, "k"))).to.deep.equal([
      "5 local rows",
      "HashShuffle [id], count=2",
      "HashShuffle [id], count=3",
      "HashShuffle [k], count=3",
    ]);
  });
});
