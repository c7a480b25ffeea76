import { expect } from "chai";
import { pushThroughJunction } from "../../../lib/optimizer/rules/push-through-junction.js";
import { A, B, C, treeAfter } from "../junctions.js";

describe("filterJoin", () => {
  const rewritten = treeAfter(pushThroughJunction);

  it("orders inner joins so that each has a condition", async () => {
    expect(await rewritten(`${A}, ${B}, ${C} WHERE x = z AND y = z AND y > 1`)).to.deep.equal([
      "Join (y = z), type=inner",
      "Join (x = z), type=inner",
      "LocalScan [x]",
      "LocalScan [z]",
      "Filter (y > 1)",
      "LocalScan [y]",
    ]);
  });

  it("finds the equality that every branch of an OR has", async () => {
    expect(await rewritten(`${A}, ${B} WHERE (x = y AND x > 1) OR (x = y AND y < 5)`)).to.deep.equal([
      "Join ((x = y) AND ((x > 1) OR (y < 5))), type=inner",
      "LocalScan [x]",
      "LocalScan [y]",
    ]);
  });

  it("moves a left join's filter to the left and its condition to the right", async () => {
    expect(await rewritten(`${A} LEFT JOIN ${B} ON x = y AND x > 1 AND y > 2 WHERE x < 7 AND y IS NULL`)).to.deep.equal(
      [
        "Filter isnull(y)",
        "Join ((x = y) AND (x > 1)), type=left",
        "Filter (x < 7)",
        "LocalScan [x]",
        "Filter (y > 2)",
        "LocalScan [y]",
      ],
    );
  });

  it("moves nothing through a full join", async () => {
    expect(await rewritten(`${A} FULL JOIN ${B} ON x = y AND y > 2 WHERE x IS NULL`)).to.deep.equal([
      "Filter isnull(x)",
      "Join ((x = y) AND (y > 2)), type=full",
      "LocalScan [x]",
      "LocalScan [y]",
    ]);
  });

  it("pads no side with nulls that the filter would drop", async () => {
    const typeWith = async (filter) =>
      /type=(\w+)/.exec(await rewritten(`${A} FULL JOIN ${B} ON x = y WHERE ${filter}`))[1];
    const filters = [
      "x < 7",
      "y + 1 IN (1, 2)",
      "x > y",
      "x = 1 OR y = 1",
      "x <=> 1",
      "NOT (x = 1 AND y = 1)",
      "1 IN (x, 1)",
    ];
    expect(await Promise.all(filters.map(typeWith))).to.deep.equal([
      "left",
      "right",
      "inner",
      "full",
      "full",
      "full",
      "full",
    ]);
  });

  it("keeps an anti join's condition off the left side", async () => {
    expect(await rewritten(`${A} ANTI JOIN ${B} ON x = y AND x > 1 AND y > 2`)).to.deep.equal([
      "Join ((x = y) AND (x > 1)), type=anti",
      "LocalScan [x]",
      "Filter (y > 2)",
      "LocalScan [y]",
    ]);
  });
});
