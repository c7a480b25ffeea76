import { expect } from "chai";
import { filterBeforeExplode } from "../../../lib/optimizer/rules/filter-before-explode.js";
import { treeAfter } from "../junctions.js";

describe("filterBeforeExplode", () => {
  const filtersAfter = async (from) =>
    (await treeAfter(filterBeforeExplode)(from)).filter((line) => line.startsWith("Filter"));
  const LISTS = "(VALUES array(1), array() AS t(xs))";

  it("drops local rows without items, unless the explode is outer", async () => {
    expect(await filtersAfter(`${LISTS} LATERAL VIEW explode(xs) AS item`)).to.deep.equal(["Filter (size(x) > 0)"]);
    expect(await filtersAfter(`${LISTS} LATERAL VIEW OUTER explode(xs) AS item`)).to.deep.equal([]);
  });

  it("adds nothing where no partitioning counts the rows", async () => {
    expect(await filtersAfter("(SELECT array(id) AS xs FROM range(3)) LATERAL VIEW explode(xs) AS item")).to.deep.equal(
      [],
    );
  });
});
