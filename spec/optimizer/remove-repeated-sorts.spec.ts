import { expect } from "chai";
import { removeRepeatedSorts } from "../../lib/optimizer/rules/eliminate-sorts.js";
import { after, coalesce, LOCAL, orderBy, sortBy } from "./plans.js";

describe("removeRepeatedSorts", () => {
  const rewritten = after(removeRepeatedSorts);

  it("removes a SORT BY whose keys begin those of the last sort", async () => {
    expect(await rewritten(LOCAL, orderBy("k", "id"), sortBy("k"))).to.deep.equal([
      "5 local rows",
      "Sort [k, id], global=true",
    ]);
  });

  it("keeps one with more keys, or after rows have moved", async () => {
    expect(await rewritten(LOCAL, sortBy("k"), sortBy("k", "id"))).to.deep.equal([
      "5 local rows",
      "Sort [k], global=false",
      "Sort [k, id], global=false",
    ]);
    expect(await rewritten(LOCAL, sortBy("k"), coalesce(1), sortBy("k"))).to.deep.equal([
      "5 local rows",
      "Sort [k], global=false",
      "Coalesce count=1",
      "Sort [k], global=false",
    ]);
  });
});
