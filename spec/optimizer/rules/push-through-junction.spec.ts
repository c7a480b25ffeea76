import { expect } from "chai";
import { pushThroughJunction } from "../../../lib/optimizer/rules/push-through-junction.js";
import { A, B, treeAfter } from "../junctions.js";

describe("pushThroughJunction", () => {
  const rewritten = treeAfter(pushThroughJunction);

  it("filters by a key before grouping", async () => {
    expect(await rewritten(`(SELECT x, count(*) n FROM ${A} GROUP BY x) WHERE x > 1 AND n > 2L`)).to.deep.equal([
      "Filter (count > 2)",
      "Aggregate [count(1) AS count], [x]",
      "Filter (x > 1)",
      "LocalScan [x]",
    ]);
  });

  it("stays above an aggregate without keys, which makes a row of nothing", async () => {
    expect(await rewritten(`(SELECT count(*) FROM ${A}) WHERE false`)).to.deep.equal([
      "Filter false",
      "Aggregate [count(1) AS count], []",
      "LocalScan [x]",
    ]);
  });

  it("filters each input of a union", async () => {
    const lines = await rewritten(`(SELECT x FROM ${A} UNION ALL SELECT y FROM ${B}) WHERE x > 1`);
    expect(lines.filter((line) => !line.startsWith("Select"))).to.deep.equal([
      "Union [x]",
      "Filter (x > 1)",
      "LocalScan [x]",
      "Filter (y > 1)",
      "LocalScan [y]",
    ]);
  });

  it("passes a window only by its partition keys", async () => {
    const lines = await rewritten(`(SELECT *, count(*) OVER (PARTITION BY x) FROM ${A}, ${B}) WHERE x > 1 AND y > 2`);
    expect(lines.slice(0, 3).map((line) => line.replace(/^Window.*/, "Window"))).to.deep.equal([
      "Filter (y > 2)",
      "Window",
      "Filter (x > 1)",
    ]);
  });

  it("leaves what is not deterministic", async () => {
    const [top] = await rewritten(`${A}, ${B} WHERE x > spark_partition_id()`);
    expect(top).to.equal("Filter (x > spark_partition_id())");
  });
});
