import { expect } from "chai";
import { pushFilters } from "../../../lib/optimizer/rules/push-filters.js";
import { after, limit, RANGE, repartition, sortBy, where, withColumn } from "../plans.js";

describe("pushFilters", () => {
  const rewritten = after(pushFilters);

  it("filters before sorts and shuffles", async () => {
    expect(await rewritten(RANGE, repartition(2), where("id > 1L"), sortBy("id"), where("id < 5L"))).to.deep.equal([
      "rangeScan",
      "Filter ((id > 1) AND (id < 5))",
      "RoundRobinShuffle count=2",
      "Sort [id], global=false",
    ]);
  });

  it("stops at a slice", async () => {
    expect(await rewritten(RANGE, limit(3), repartition(2), where("id > 1L"))).to.deep.equal([
      "rangeScan",
      "Slice limit=3, offset=0",
      "Filter (id > 1)",
      "RoundRobinShuffle count=2",
    ]);
  });

  it("stops at what is not deterministic", async () => {
    expect(await rewritten(RANGE, withColumn("p", "spark_partition_id()"), where("id > 1L"))).to.deep.equal([
      "rangeScan",
      "Compute [spark_partition_id() AS p]",
      "Filter (id > 1)",
    ]);
    expect(await rewritten(RANGE, repartition(2), where("spark_partition_id() = 0 AND id > 1L"))).to.deep.equal([
      "rangeScan",
      "Filter (id > 1)",
      "RoundRobinShuffle count=2",
      "Filter (spark_partition_id() = 0)",
    ]);
  });

  it("computes a column only after the conditions that guard it", async () => {
    expect(await rewritten(RANGE, withColumn("a", "7L % id"), where("id > 0L AND a > 1L"))).to.deep.equal([
      "rangeScan",
      "Filter (id > 0)",
      "Compute [(7 % id) AS a]",
      "Filter (a > 1)",
    ]);
  });

  it("takes a copy of a column below a shuffle", async () => {
    expect(await rewritten(RANGE, repartition(2), withColumn("a", "id + 1L"), where("a > 1L"))).to.deep.equal([
      "rangeScan",
      "Compute [(id + 1) AS a]",
      "Filter (a > 1)",
      "RoundRobinShuffle count=2",
      "Compute [(id + 1) AS a]",
    ]);
  });
});
