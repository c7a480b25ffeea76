import { List } from "immutable";
import { LocalData } from "../columnar/local-data.js";
import { hasRole, maxRowsOf, outputOf, type WithRole } from "../plan/operators.js";
import { resolvedPlan, type ResolvedPlan } from "../plan/resolved-plan.js";
import { withFields } from "../plan/tree.js";

/** An operator that joins, groups or multiplies rows. It is the source of one chain, and each of its inputs is another. */
export type Junction = WithRole<"junction">;

/** An operator with one input, whose rows it only filters, extends or rearranges. */
export type ChainOperator = Exclude<ResolvedPlan, WithRole<"scan" | "junction">>;

export function isJunction(plan: ResolvedPlan): plan is Junction {
  return hasRole(plan, "junction");
}

export function isChainOperator(plan: ResolvedPlan): plan is ChainOperator {
  return !hasRole(plan, "scan", "junction");
}

/** The top of a plan as a list, so that a rule is a loop however deep the plan is. The steps are in the order that they run. */
interface Chain {
  readonly source: Exclude<ResolvedPlan, ChainOperator>;
  readonly operators: readonly ChainOperator[];
}

export function chainOf(plan: ResolvedPlan): Chain {
  const operators: ChainOperator[] = [];
  let source = plan;
  for (; isChainOperator(source); source = source.child) operators.push(source);
  return { source, operators: operators.reverse() };
}

export function withChild(operator: ChainOperator, child: ResolvedPlan): ChainOperator {
  return operator.child === child ? operator : withFields(operator, { child });
}

/** The plan that runs these steps on `source`, whatever they read before. */
export function stack(source: ResolvedPlan, operators: readonly ChainOperator[]): ResolvedPlan {
  return operators.reduce((child: ResolvedPlan, operator) => withChild(operator, child), source);
}

/** Applies a rule to each step, from the source upwards. Whatever the rule leaves alone keeps its identity. */
export function transformChain(plan: ResolvedPlan, rule: (operator: ChainOperator) => ResolvedPlan): ResolvedPlan {
  const { source, operators } = chainOf(plan);
  return operators.reduce((child: ResolvedPlan, operator) => rule(withChild(operator, child)), source);
}

/** No rows, in no partitions, with the columns of `plan`. */
export function emptyLike(plan: ResolvedPlan): ResolvedPlan {
  const output = outputOf(plan);
  const fields = output.map(({ name, type, nullable }) => ({ name, type, nullable }));
  return resolvedPlan({ kind: "localScan", output: List(output), data: new LocalData(fields, []) });
}

/** Like `transformChain`, but the rule is also told the most rows that can reach the step, which may be `Infinity`. */
export function transformWithMaxRows(
  plan: ResolvedPlan,
  rule: (operator: ChainOperator, maxInputRows: number) => ResolvedPlan,
): ResolvedPlan {
  const { source, operators } = chainOf(plan);
  let result: ResolvedPlan = source;
  let maxRows = maxRowsOf(source);
  for (const operator of operators) {
    result = rule(withChild(operator, result), maxRows);
    maxRows = maxRowsOf(operator, maxRows);
  }
  return result;
}
