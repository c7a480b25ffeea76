import { expect } from "chai";
import { emptyPartitionCount } from "../../lib/connect/partitions.js";

describe("the partitions of a remote query over no input", () => {
  const cases = [
    [0, ""],
    [4, "*(1) Project [id#1]\n+- Exchange hashpartitioning(age#2, 4), REPARTITION_BY_COL, [plan_id=9]"],
    [3, "AdaptiveSparkPlan isFinalPlan=false\n+- Exchange RoundRobinPartitioning(3), REPARTITION_BY_NUM, [plan_id=9]"],
    [1, "Exchange rangepartitioning(id#1 ASC NULLS FIRST, 5), REPARTITION_BY_NUM, [plan_id=9]"],
    [1, "Coalesce 1"],
    [0, "Coalesce 12"],
  ] as const;
  for (const [count, operators] of cases) {
    it(`are ${count} for ${JSON.stringify(operators)}`, () => {
      const lines = ["== Physical Plan ==", operators, "LocalTableScan <empty>, [id#1]"].filter(Boolean);
      expect(emptyPartitionCount(lines.join("\n"))).to.equal(count);
    });
  }
});
