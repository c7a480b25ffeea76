import { List } from "immutable";
import type { ResolvedPlan } from "../../plan/resolved-plan.js";
import { transformUp } from "../../plan/traverse.js";
import { withFields } from "../../plan/tree.js";
import { constant, typed, type TypedExpression } from "../../plan/typed-expression.js";
import { BOOLEAN, INT, type SqlType } from "../../types/sql-type.js";
import { chainOf } from "../chain.js";
import { filterBy } from "../conditions.js";

/**
 * Catalyst's InferFiltersFromGenerate. The filter saves us no work, so it is added only where it is observable: local
 * relations and round robin assign partitions by counting the surviving rows.
 *   Explode xs          =>   Explode xs
 *   +- LocalScan [xs]        +- Filter (size(xs) > 0)
 *                               +- LocalScan [xs]
 */
export function filterBeforeExplode(plan: ResolvedPlan): ResolvedPlan {
  return transformUp(plan, (node) => {
    if (node.kind !== "explode" || node.outer || node.collection.kind !== "attribute") return node;
    const { source, operators } = chainOf(node.child);
    if (source.kind !== "localScan" && !operators.some(({ kind }) => kind === "roundRobinShuffle")) return node;
    const hasItems = apply(">", BOOLEAN, apply("size", INT, node.collection), constant(INT, 0));
    return withFields(node, { child: filterBy([hasItems], node.child) });
  });
}

function apply(name: string, type: SqlType, ...args: TypedExpression[]): TypedExpression {
  return typed({ kind: "apply", name, args: List(args), type, nullable: true, evaluationMode: null, origin: null });
}
