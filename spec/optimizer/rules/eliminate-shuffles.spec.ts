import { expect } from "chai";
import { collapseRepartitions, removeRepeatedShuffles } from "../../../lib/optimizer/rules/eliminate-shuffles.js";
import { after, coalesce, LOCAL, orderBy, RANGE, repartition, sortBy } from "../plans.js";

describe("collapseRepartitions", () => {
  const rewritten = after(collapseRepartitions);

  it("keeps the last of several", async () => {
    expect(await rewritten(RANGE, repartition(2, "id"), coalesce(1), repartition(3))).to.deep.equal([
      "rangeScan",
      "RoundRobinShuffle count=3",
    ]);
    expect(await rewritten(RANGE, coalesce(2), coalesce(5))).to.deep.equal(["rangeScan", "Coalesce count=5"]);
  });

  it("coalesces a shuffle only into fewer partitions", async () => {
    expect(await rewritten(RANGE, repartition(2), coalesce(2))).to.deep.equal([
      "rangeScan",
      "RoundRobinShuffle count=2",
    ]);
    expect(await rewritten(RANGE, repartition(2), coalesce(1))).to.deep.equal([
      "rangeScan",
      "RoundRobinShuffle count=2",
      "Coalesce count=1",
    ]);
  });

  it("skips ORDER BY below a shuffle by keys, but not below round robin", async () => {
    expect(await rewritten(RANGE, orderBy("id"), repartition(2, "id"))).to.deep.equal([
      "rangeScan",
      "HashShuffle [id], count=2",
    ]);
    expect(await rewritten(RANGE, orderBy("id"), repartition(2))).to.deep.equal([
      "rangeScan",
      "Sort [id], global=true",
      "RoundRobinShuffle count=2",
    ]);
  });
});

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
