import { expect } from "chai";
import { ignoreSortsAndShuffles } from "../../../lib/optimizer/rules/ignore-sorts-and-shuffles.js";
import { after, limit, orderBy, RANGE, repartition, sortBy, where } from "../plans.js";

describe("ignoreSortsAndShuffles", () => {
  const rewritten = after(ignoreSortsAndShuffles);

  it("removes the sorts and shuffles that no filter follows", async () => {
    expect(
      await rewritten(RANGE, orderBy("id"), limit(3), where("id > 1L"), repartition(2), sortBy("id"), limit(1)),
    ).to.deep.equal([
      "rangeScan",
      "Sort [id], global=true",
      "Slice limit=3, offset=0",
      "Filter (id > 1)",
      "Slice limit=1, offset=0",
    ]);
  });
});
