import { expect } from "chai";
import { pushSlices } from "../../lib/optimizer/rules/limits.js";
import { after, limit, offset, orderBy, RANGE, withColumn } from "./plans.js";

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
