import { attributesIn, combined } from "../../plan/conditions.js";
import { resolvedPlan, type ResolvedPlan } from "../../plan/resolved-plan.js";
import { constant, type Attribute, type TypedExpression } from "../../plan/typed-expression.js";
import { BOOLEAN, fieldOf } from "../../types/sql-type.js";
import { implicitCast } from "../expressions/casts.js";
import { aggregateOf, computeAll, filterOf, joinOf, type Conjuncts } from "../joins/builders.js";
import { newAttribute } from "../relation.js";
import type { Correlation } from "./correlation.js";
import { decorrelate } from "./decorrelate.js";
import { freshCopy } from "./rewrite.js";
import type { Attached } from "./scalar.js";
import { repeatable } from "./shared-rows.js";

/** The right side and the condition of one semi, anti or mark join. */
interface Search {
  readonly plan: ResolvedPlan;
  readonly conjuncts: Conjuncts;
}

/** An IN or EXISTS subquery. EXISTS is an IN with no values to compare. */
interface Predicate {
  readonly correlation: Correlation;
  readonly values: Conjuncts;
  readonly columns: readonly Attribute[];
  /** Set for NOT IN, which is null-aware: a comparison that is null counts as a match. */
  readonly countsUnknown: boolean;
}

/** NOT IN takes one hash join per subset of its nullable columns. Above this many, null rows meet every other row. */
const MOST_HASHED_NULLABLES = 3;

/** Rewrites the predicate as semi or anti joins, like Catalyst's RewritePredicateSubquery. */
export function filterByPredicate(type: "semi" | "anti", predicate: Predicate): ResolvedPlan {
  return searchesFor(predicate).reduce<ResolvedPlan>(
    (left, { plan, conjuncts }) => joinOf(type, left, plan, conjuncts, { keepsLeft: true }),
    predicate.correlation.outer,
  );
}

/** Rewrites the predicate as mark joins. Its value is the OR of the marks. */
export function attachPredicate(predicate: Predicate): Attached {
  const { correlation } = predicate;
  const searches = searchesFor(predicate);
  const marks = searches.map(() => newAttribute(fieldOf("exists", BOOLEAN, false), correlation.environment));
  const plan = searches.reduce<ResolvedPlan>(
    (left, { plan: right, conjuncts }, i) =>
      joinOf("mark", left, right, conjuncts, { keepsLeft: true, mark: marks[i] }),
    correlation.outer,
  );
  return { plan, value: combined("or", marks) };
}

function searchesFor({ correlation, values, columns, countsUnknown }: Predicate): Search[] {
  const { environment } = correlation;
  const lifted = decorrelate(correlation.inner, correlation);
  const conjuncts = correlation.joinConjuncts(lifted);
  if (values.length + conjuncts.length === 0)
    return [{ plan: resolvedPlan({ kind: "slice", child: lifted.plan, offset: 0, limit: 1 }), conjuncts }];
  const items = values.map(({ type }, i) => implicitCast(columns[i], type, environment.settings));
  const equalities = values.map((value, i) => correlation.apply("=", value, items[i]));
  if (!countsUnknown || !equalities.some(({ nullable }) => nullable))
    return [{ plan: lifted.plan, conjuncts: [...conjuncts, ...equalities] }];
  const plan = repeatable(lifted.plan, environment);
  const nullable = equalities.flatMap((equality, position) => (equality.nullable ? [position] : []));
  const unknowns =
    nullable.length <= MOST_HASHED_NULLABLES
      ? nonEmptySubsets(nullable).map(unknownAt)
      : [nullAmongItems, nullAmongValues];
  return [
    { plan, conjuncts: [...conjuncts, ...equalities] },
    ...unknowns.flatMap((searchForNull) => {
      const copy = freshCopy(plan, environment);
      const copied = { plan: copy.plan, conjuncts: conjuncts.map(copy.rename) };
      const own = attributesIn(combined("and", [constant(BOOLEAN, true), ...conjuncts])).flatMap((column) =>
        copy.rename(column).id === column.id ? [] : [copy.rename(column)],
      );
      return searchForNull({ ...copied, own, values, items: items.map(copy.rename) }, correlation) ?? [];
    }),
  ];
}

/** `own` lists the subquery's attributes that the conjuncts read. */
type Comparison = Search & {
  readonly own: readonly Attribute[];
  readonly values: Conjuncts;
  readonly items: Conjuncts;
};

function nonEmptySubsets(positions: readonly number[]): number[][] {
  return positions.reduce<number[][]>((sets, next) => [...sets, [next], ...sets.map((set) => [...set, next])], []);
}

/**
 * Matches rows whose comparison is null at these positions and true at the others. At these positions only the nullness
 * of an item matters, so the subquery is deduplicated to a few rows per join key.
 */
function unknownAt(positions: readonly number[]) {
  return ({ plan, conjuncts, own, values, items }: Comparison, correlation: Correlation): Search => {
    const keys = items.map((item, i) => (positions.includes(i) ? correlation.apply("isnull", item) : item));
    const { plan: keyed, columns } = computeAll(plan, keys, correlation.environment);
    const tests = values.map((value, i) =>
      positions.includes(i)
        ? combined("or", [correlation.apply("isnull", value), columns[i]])
        : correlation.apply("=", value, columns[i]),
    );
    return { plan: aggregateOf(keyed, [...own, ...columns]), conjuncts: [...conjuncts, ...tests] };
  };
}

/** Matches against only the subquery rows that hold a null. */
function nullAmongItems(comparison: Comparison, correlation: Correlation): Search | undefined {
  const hasNull = anyIsNull(comparison.items, correlation);
  return hasNull && withoutMismatch({ ...comparison, plan: filterOf(comparison.plan, [hasNull]) }, correlation);
}

/** Matches only the outer rows that hold a null, by making that test an extra join key. */
function nullAmongValues(comparison: Comparison, correlation: Correlation): Search | undefined {
  const hasNull = anyIsNull(comparison.values, correlation);
  if (!hasNull) return undefined;
  const { plan, columns } = computeAll(comparison.plan, [constant(BOOLEAN, true)], correlation.environment);
  const conjuncts = [...comparison.conjuncts, correlation.apply("=", hasNull, columns[0])];
  return withoutMismatch({ ...comparison, plan, conjuncts, own: [...comparison.own, ...columns] }, correlation);
}

function anyIsNull(values: Conjuncts, correlation: Correlation): TypedExpression | undefined {
  const tests = values.filter(({ nullable }) => nullable).map((value) => correlation.apply("isnull", value));
  return tests.length > 0 ? combined("or", tests) : undefined;
}

function withoutMismatch({ plan, conjuncts, own, values, items }: Comparison, correlation: Correlation): Search {
  const agreements = values.map((value, i) => {
    const equality = correlation.apply("=", value, items[i]);
    return equality.nullable ? correlation.apply("coalesce", equality, constant(BOOLEAN, true)) : equality;
  });
  return {
    plan: aggregateOf(plan, [...own, ...items.flatMap(attributesIn)]),
    conjuncts: [...conjuncts, ...agreements],
  };
}
