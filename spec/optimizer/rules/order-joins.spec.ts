import { expect } from "chai";
import { optimizeFully } from "../../../lib/optimizer/optimize.js";
import { outputOf } from "../../../lib/plan/operators.js";
import { settings } from "../../support/settings.js";
import { analyzed } from "../plans.js";

/** The joins of ranges, each named by its length. A cross product has a star. */
function shapeOf(plan) {
  if (plan.kind === "join") return `(${shapeOf(plan.left)} ${plan.condition ? "" : "* "}${shapeOf(plan.right)})`;
  return plan.kind === "rangeScan" ? String(plan.end) : shapeOf(plan.child);
}

const ordered = async (from) => (await optimizeFully(await analyzed(from), settings, null)).plan;

describe("orderJoins", () => {
  for (const [behaviour, from, shape] of [
    [
      "joins the pair with the smallest result first, the larger on the left",
      "range(90000) a JOIN range(80000) b ON a.id = b.id JOIN range(5) c ON b.id = c.id",
      "(90000 (80000 5))",
    ],
    [
      "goes by what a filter leaves",
      "range(5000) a JOIN range(80000) b ON a.id = b.id JOIN range(90000) c ON b.id = c.id WHERE c.id < 10",
      "(5000 (80000 90000))",
    ],
    [
      "makes no cross product of small inputs that a condition links to a large one",
      "range(2) a, range(3) b, range(90000) c WHERE a.id = c.id AND b.id = c.id",
      "(3 (90000 2))",
    ],
    [
      "keeps a condition that can fail above the joins that were written before it",
      "range(90000) a JOIN range(80000) b ON a.id = b.id JOIN range(5) c ON c.id = 100 div a.id",
      "((90000 80000) 5)",
    ],
    [
      "does not move an outer join",
      "range(90000) a LEFT JOIN range(80000) b ON a.id = b.id JOIN range(5) c ON a.id = c.id",
      "((90000 80000) 5)",
    ],
    [
      "keeps the written order of small inputs",
      "range(900) a JOIN range(800) b ON a.id = b.id JOIN range(5) c ON b.id = c.id",
      "((900 800) 5)",
    ],
  ]) {
    it(behaviour, async () => {
      const plan = await ordered(from);
      expect(shapeOf(plan)).to.equal(shape);
      expect(outputOf(plan)).to.eql(outputOf(await analyzed(from)));
    });
  }
});
