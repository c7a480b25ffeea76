import { expect } from "chai";
import { chainOf } from "../../../lib/optimizer/chain.js";
import { skipFiles } from "../../../lib/optimizer/rules/skip-files.js";
import { sessionOn } from "../../support/execution.js";
import { useFolder } from "../../support/output.js";
import { settings } from "../../support/settings.js";
import { analyzed, limit, where } from "../plans.js";

describe("skipFiles", () => {
  const folder = useFolder();

  it("gives a scan the files and the predicate of the filters below any limit", async () => {
    await sessionOn(1).range(3).selectExpr("id AS x", "id AS p").write.partitionBy("p").parquet(folder.out);
    const plan = await analyzed(`parquet.\`${folder.out}\``, where("p % 2 = 0 AND x > 5L"), limit(9), where("p = 0"));
    const { keptFiles, predicate } = chainOf(skipFiles(plan, settings)).source;
    expect(keptFiles).to.deep.equal([0, 2]);
    expect(predicate).to.deep.equal({ kind: "compare", field: 0, operator: ">", value: 5n });
  });
});
