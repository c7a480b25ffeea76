import type { ColumnStatistics } from "../../columnar/statistics.js";
import type { Comparison, Predicate } from "../../io/predicate.js";
import { termsOf } from "../../plan/conditions.js";
import type { TypedExpression } from "../../plan/typed-expression.js";
import { allOf } from "../../io/predicate.js";
import { predicateOf } from "../file-predicate.js";

/** The share of rows that pass a condition of which nothing is known. */
export const UNKNOWN_SELECTIVITY = 1 / 3;
/** The same for one that picks out few values, such as a pattern or a test for null. */
const NARROW_SELECTIVITY = 1 / 10;

type Columns = ReadonlyMap<number, ColumnStatistics>;

/** About what share of the rows pass all the conjuncts. `columns` are by attribute id. */
export function selectivityOf(conjuncts: readonly TypedExpression[], columns: Columns): number {
  const predicates = conjuncts.map((conjunct) => predicateOf(conjunct, true, ({ id }) => id));
  const known = allOf(predicates);
  const others = conjuncts.filter((_, i) => !predicates[i]);
  return others.reduce((share, conjunct) => share * guess(conjunct, columns), known ? shareOf(known, columns) : 1);
}

function guess(condition: TypedExpression, columns: Columns): number {
  if (condition.kind !== "apply") return UNKNOWN_SELECTIVITY;
  if (condition.name === "not") return 1 - selectivityOf([condition.args.get(0)!], columns);
  if (condition.name === "or") return anyOf(termsOf("or", condition).map((term) => selectivityOf([term], columns)));
  return ["=", "<=>", "like", "rlike", "contains", "endswith"].includes(condition.name)
    ? NARROW_SELECTIVITY
    : UNKNOWN_SELECTIVITY;
}

function anyOf(shares: readonly number[]): number {
  return Math.min(
    1,
    shares.reduce((total, share) => total + share, 0),
  );
}

function shareOf(predicate: Predicate, columns: Columns): number {
  switch (predicate.kind) {
    case "isNull":
      return NARROW_SELECTIVITY;
    case "isNotNull":
      return 1;
    case "or":
      return anyOf(predicate.terms.map((term) => shareOf(term, columns)));
    case "compare":
      return shareWithin([predicate], columns);
    case "and": {
      const comparisons = predicate.terms.filter((term) => term.kind === "compare");
      const fields = [...new Set(comparisons.map(({ field }) => field))];
      return [
        ...fields.map((field) =>
          shareWithin(
            comparisons.filter((own) => own.field === field),
            columns,
          ),
        ),
        ...predicate.terms.filter(({ kind }) => kind !== "compare").map((term) => shareOf(term, columns)),
      ].reduce((product, share) => product * share, 1);
    }
  }
}

/** For comparisons of one column. */
function shareWithin(comparisons: readonly Comparison[], columns: Columns): number {
  const { least, most, distinct = 1 / NARROW_SELECTIVITY } = columns.get(comparisons[0].field) ?? {};
  const one = 1 / Math.max(1, distinct);
  if (comparisons.some(({ operator }) => operator === "=")) return one;
  const boundsOf = (sign: string) =>
    comparisons.filter(({ operator }) => operator.startsWith(sign)).map(({ value }) => Number(value));
  const [lower, upper] = [boundsOf(">"), boundsOf("<")];
  const share = (Math.min(most!, ...upper) - Math.max(least!, ...lower)) / (most! - least!);
  if (Number.isFinite(share)) return Math.min(1, Math.max(0, share) + one);
  return lower.length > 0 && upper.length > 0 ? NARROW_SELECTIVITY : 1 / 2;
}
