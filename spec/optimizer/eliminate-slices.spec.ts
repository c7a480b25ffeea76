import { expect } from "chai";
import { eliminateSlices } from "../../lib/optimizer/rules/limits.js";
import { after, limit, offset, RANGE, repartition } from "./plans.js";

describe("eliminateSlices", () => {
  const rewritten = after(eliminateSlices);

  it("removes a slice that keeps every row", async () => {
    expect(await rewritten(RANGE, repartition(2), limit(9), offset(0))).to.deep.equal([
      "rangeScan",
      "RoundRobinShuffle count=2",
    ]);
    expect(await rewritten("range(10, 0, -3)", limit(4))).to.deep.equal(["rangeScan"]);
    expect(await rewritten(RANGE, offset(2), limit(7))).to.deep.equal(["rangeScan", "Slice offset=2"]);
  });

  it("keeps one that may not", async () => {
    expect(await rewritten("range(10, 0, -3)", limit(3))).to.deep.equal(["rangeScan", "Slice limit=3, offset=0"]);
  });

  it("reads nothing for one that keeps no row", async () => {
    expect(await rewritten(RANGE, limit(0))).to.deep.equal(["0 local rows"]);
    expect(await rewritten(RANGE, offset(9))).to.deep.equal(["0 local rows"]);
  });
});
