import { expect } from "chai";
import { pruneJunction } from "../../../lib/optimizer/rules/prune-junction.js";
import { A, B, C, treeAfter } from "../junctions.js";

describe("pruneJunction", () => {
  const rewritten = treeAfter(pruneJunction);

  it("asks each side of a join for the columns that are read", async () => {
    expect(await rewritten(`(SELECT x FROM ${A} JOIN (${B} CROSS JOIN ${C}) ON x = y)`)).to.deep.equal([
      "Join (x = y), type=inner",
      "Select [x]",
      "LocalScan [x]",
      "Select [y]",
      "Join type=inner",
      "LocalScan [y]",
      "LocalScan [z]",
    ]);
  });

  it("drops an aggregation that nothing reads, and its argument", async () => {
    const lines = await rewritten(`(SELECT n FROM (SELECT count(x) n, max(y) FROM ${A}, ${B}))`);
    expect(lines.slice(0, 2)).to.deep.equal(["Aggregate [count(x) AS count], []", "Select [x]"]);
  });

  it("narrows every input of a union alike", async () => {
    const lines = await rewritten(`(SELECT y FROM (SELECT x, y FROM ${A}, ${B} UNION ALL SELECT z, z FROM ${C}))`);
    expect(lines.filter((line) => /^(Union|Select) \[\w\]/.test(line))).to.deep.equal([
      "Union [y]",
      "Select [y]",
      "Select [z]",
    ]);
  });
});
