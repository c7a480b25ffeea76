import { expect } from "chai";
import { eliminateSlices, pushSlices } from "../../../lib/optimizer/rules/limits.js";
import { after, limit, offset, orderBy, RANGE, repartition, withColumn } from "../plans.js";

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

describe("pushSlices", () => {
  const rewritten = after(pushSlices);

  it("merges slices and lands them on a sort", async () => {
    expect(
      await rewritten(RANGE, orderBy("id"), limit(5), withColumn("a", "id + 1L"), offset(2), limit(4)),
    ).to.deep.equal(["rangeScan", "Sort [id], global=true", "Slice limit=3, offset=2", "Compute [(id + 1) AS a]"]);
  });

  it("stays above what is not deterministic", async () => {
    expect(await rewritten(RANGE, withColumn("p", "spark_partition_id()"), limit(5))).to.deep.equal([
      "rangeScan",
      "Compute [spark_partition_id() AS p]",
      "Slice limit=5, offset=0",
    ]);
  });
});
