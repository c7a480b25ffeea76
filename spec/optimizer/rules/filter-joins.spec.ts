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
    expect(await rewritten(`${A} FULL JOIN ${B} ON x = y AND y > 2 WHERE x < 7`)).to.deep.equal([
      "Filter (x < 7)",
      "Join ((x = y) AND (y > 2)), type=full",
      "LocalScan [x]",
      "LocalScan [y]",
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
