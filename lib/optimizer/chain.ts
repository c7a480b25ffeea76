import { List } from "immutable";
import { LocalData } from "../columnar/local-data.js";
import { hasRole, maxRowsOf, outputOf, type WithRole } from "../plan/operators.js";
import { resolvedPlan, type ResolvedPlan } from "../plan/resolved-plan.js";
import { withFields } from "../plan/tree.js";

/** An operator that groups, combines or multiplies rows. It is the source of one chain; each input tops another. */
export type Junction = WithRole<"junction">;

/** A unary operator that only filters, projects, reorders or repartitions rows. */
export type ChainOperator = Exclude<ResolvedPlan, WithRole<"scan" | "junction">>;

export function isJunction(plan: ResolvedPlan): plan is Junction {
  return hasRole(plan, "junction");
}

export function isChainOperator(plan: ResolvedPlan): plan is ChainOperator {
  return !hasRole(plan, "scan", "junction");
}

/** A run of unary operators over a scan or a junction, bottom first. Rules loop over it, so depth costs no stack. */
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

/** Rebuilds a plan from `source` and these operators, replacing each operator's child. */
export function stack(source: ResolvedPlan, operators: readonly ChainOperator[]): ResolvedPlan {
  return operators.reduce((child: ResolvedPlan, operator) => withChild(operator, child), source);
}

/** Applies a rule to each operator of the top chain, bottom up. Unchanged subtrees keep their identity. */
export function transformChain(plan: ResolvedPlan, rule: (operator: ChainOperator) => ResolvedPlan): ResolvedPlan {
  const { source, operators } = chainOf(plan);
  return operators.reduce((child: ResolvedPlan, operator) => rule(withChild(operator, child)), source);
}

/** An empty local relation, which has no partitions, with the output of `plan`. */
export function emptyLike(plan: ResolvedPlan): ResolvedPlan {
  const output = outputOf(plan);
  const fields = output.map(({ name, type, nullable }) => ({ name, type, nullable }));
  return resolvedPlan({ kind: "localScan", output: List(output), data: new LocalData(fields, []) });
}

/** Like `transformChain`, but also passes the `maxRows` of the operator's input, which may be `Infinity`. */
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
