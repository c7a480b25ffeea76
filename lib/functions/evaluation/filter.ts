import type { LazyBatch } from "../../columnar/lazy-batch.js";
import { rowsWhere } from "../../columnar/flags.js";
import type { Settings } from "../../common/settings.js";
import { trueFlags } from "../kit/arrays.js";
import type { BoundExpression } from "./bind.js";
import { compileExpression } from "./compile.js";
import { Subexpressions } from "./subexpressions.js";

/** Keeps the rows where a condition is true. Each conjunct sees only the rows that those before it have kept. */
export function compileFilter(
  condition: BoundExpression,
  settings: Settings,
): (batch: LazyBatch, partition: number) => LazyBatch {
  const tests = testsOf(condition).map((test) => compileExpression(test, settings));
  return (batch, partition) =>
    tests.reduce((rows, test) => {
      const { length, column } = rows;
      return length === 0 ? rows : rows.where(rowsWhere(trueFlags(test({ length, partition, column }))));
    }, batch);
}

/**
 * The conjuncts. Neighbours on the same column stay together, to make one pass over its dictionary codes. A condition
 * with `rand()` stays whole, since AND goes on after a null, and so draws for that row.
 */
function testsOf(condition: BoundExpression): BoundExpression[] {
  const facts = new Subexpressions([condition]);
  if (condition.kind !== "apply" || !facts.of(condition).isPure) return [condition];
  const runs: BoundExpression[][] = [];
  for (const conjunct of conjunctsOf(condition)) {
    const [{ column }, last] = [facts.of(conjunct), runs.at(-1)];
    if (last && column !== null && column === facts.of(last[0]).column) last.push(conjunct);
    else runs.push([conjunct]);
  }
  return runs.map((args) => (args.length === 1 ? args[0] : { ...condition, args }));
}

function conjunctsOf(condition: BoundExpression): readonly BoundExpression[] {
  return condition.kind === "apply" && condition.name === "and" ? condition.args.flatMap(conjunctsOf) : [condition];
}
