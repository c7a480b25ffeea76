import { expect } from "chai";
import { deriveFilters } from "../../../lib/optimizer/rules/derive-filters.js";
import { A, B, treeAfter } from "../junctions.js";

describe("deriveFilters", () => {
  const belowJoin = async (from) => (await treeAfter(deriveFilters)(from)).slice(1);
  const EITHER = "x = 1 AND y = 2 OR x = 3 AND y = 4";

  it("filters each side by its part of an OR", async () => {
    expect(await belowJoin(`${A} JOIN ${B} ON ${EITHER}`)).to.deep.equal([
      "Filter ((x = 1) OR (x = 3))",
      "LocalScan [x]",
      "Filter ((y = 2) OR (y = 4))",
      "LocalScan [y]",
    ]);
  });

  it("leaves a side whose unmatched rows are kept", async () => {
    expect(await belowJoin(`${A} LEFT JOIN ${B} ON ${EITHER}`)).to.deep.equal([
      "LocalScan [x]",
      "Filter ((y = 2) OR (y = 4))",
      "LocalScan [y]",
    ]);
  });

  it("derives nothing from a branch that lacks the side, or that could fail", async () => {
    expect(await belowJoin(`${A} JOIN ${B} ON x = 1 AND 6 div y = 2 OR y = 4`)).to.deep.equal([
      "LocalScan [x]",
      "LocalScan [y]",
    ]);
  });
});
