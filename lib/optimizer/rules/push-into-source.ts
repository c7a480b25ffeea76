import { List } from "immutable";
import { divide } from "../../common/arrays.js";
import { isDeterministic } from "../../functions/evaluation/constant.js";
import { conjunctsOf } from "../../plan/conditions.js";
import { outputOf } from "../../plan/operators.js";
import { resolvedPlan, type ResolvedPlan, type Union } from "../../plan/resolved-plan.js";
import { transformUp } from "../../plan/traverse.js";
import { withFields } from "../../plan/tree.js";
import type { TypedExpression } from "../../plan/typed-expression.js";
import { containsType, isFloating, type SqlType } from "../../types/sql-type.js";
import { chainOf, isJunction, stack, type Junction, type ChainOperator } from "../chain.js";
import { filterBy, idsOf, readsOnly } from "../conditions.js";
import { isDeterministicOperator } from "../properties.js";
import { filterJoin } from "./filter-joins.js";

/** Moves the filters at the foot of a chain into the inputs of the junction under it. It follows `pushFilters`. */
export function pushIntoSource(plan: ResolvedPlan): ResolvedPlan {
  const { source, operators } = chainOf(plan);
  if (!isJunction(source)) return plan;
  const ids = idsOf(source);
  const predicates: TypedExpression[] = [];
  let atFoot = true;
  const staying = operators.flatMap((operator): ChainOperator[] => {
    if (atFoot && operator.kind === "filter") {
      const [pushing, rest] = divide(
        conjunctsOf(operator.condition),
        (predicate) => isDeterministic(predicate) && readsOnly(predicate, ids),
      );
      for (const predicate of pushing) predicates.push(predicate);
      atFoot = rest.every(isDeterministic);
      return rest.length > 0 ? [filterBy(rest, operator.child) as ChainOperator] : [];
    }
    atFoot &&= operator.kind === "compute" && isDeterministicOperator(operator);
    return [operator];
  });
  return stack(filtered(source, predicates), staying);
}

function filtered(source: Junction, predicates: readonly TypedExpression[]): ResolvedPlan {
  if (source.kind === "join") return filterJoin(source, predicates);
  if (predicates.length === 0) return source;
  if (source.kind === "union") return filterUnion(source, predicates);
  const passing = columnsThatPass(source);
  const [below, above] = divide(predicates, (predicate) => passing.size > 0 && readsOnly(predicate, passing));
  return filterBy(above, withFields(source, { child: filterBy(below, source.child) }));
}

/** The columns by which rows can be filtered before a junction as well as after it. */
function columnsThatPass(source: Exclude<Junction, { kind: "join" | "union" }>): Set<number> {
  const idsIn = (keys: Iterable<TypedExpression>) =>
    new Set([...keys].flatMap((key) => (key.kind === "attribute" && isExactKey(key.type) ? [key.id] : [])));
  switch (source.kind) {
    case "aggregate":
      return idsIn(source.keys);
    case "window":
      return idsIn(source.partitionBy);
    case "explode":
      return isDeterministic(source.collection) ? idsOf(source.child) : new Set();
    case "expand":
      return new Set();
  }
}

/** Whether equal values are alike in every way. The two zeros of a float, or two cases of a letter, may not be. */
function isExactKey(type: SqlType): boolean {
  return !containsType(
    type,
    (part) => isFloating(part) || (part.kind === "string" && part.collation !== "UTF8_BINARY"),
  );
}

function filterUnion(union: Union, predicates: readonly TypedExpression[]): ResolvedPlan {
  const positions = new Map(union.output.toArray().map(({ id }, position) => [id, position]));
  const inputs = union.inputs.map((input) => {
    const columns = outputOf(input);
    const rename = (node: TypedExpression) => (node.kind === "attribute" ? columns[positions.get(node.id)!] : node);
    const child = filterBy(
      predicates.map((predicate) => transformUp(predicate, rename)),
      input,
    );
    return resolvedPlan({ kind: "select", columns: List(columns), child }) as ResolvedPlan;
  });
  return withFields(union, { inputs });
}
