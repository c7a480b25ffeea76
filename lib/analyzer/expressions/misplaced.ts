import { SparkError } from "../../common/errors.js";
import { quoteName } from "../names.js";

/** The clauses for which Spark has a specific error for a misplaced function. */
export type Place =
  | "select"
  | "where"
  | "having"
  | "qualify"
  | "groupBy"
  | "aggregateArgument"
  | "aggregateFilter"
  | "qualifyWindow"
  | "values"
  | "limit";

export function misplacedAggregate(name: string, place: Place | undefined): SparkError {
  const fail = (condition: string, fault: string) =>
    new SparkError(condition, `The aggregate function ${quoteName(name)} ${fault}.`);
  if (place === "where") return fail("INVALID_WHERE_CONDITION", "cannot be called in WHERE. Use HAVING");
  if (place === "groupBy") return fail("GROUP_BY_AGGREGATE", "cannot be a key of GROUP BY");
  if (place === "qualify") return fail("QUALIFY_AGGREGATE_NOT_ALLOWED", "needs an alias to be used in QUALIFY");
  if (place === "qualifyWindow") return fail("MISSING_GROUP_BY", "needs an alias to be used in QUALIFY");
  if (place === "values")
    return fail("INVALID_INLINE_TABLE.CANNOT_EVALUATE_EXPRESSION_IN_INLINE_TABLE", "is no constant");
  if (place === "limit") return fail("INVALID_LIMIT_LIKE_EXPRESSION.IS_UNFOLDABLE", "is no constant");
  if (place === "aggregateArgument") return fail("NESTED_AGGREGATE_FUNCTION", "is inside another. Use a subquery");
  if (place === "aggregateFilter")
    return fail("INVALID_AGGREGATE_FILTER.CONTAINS_AGGREGATE", "cannot be called in FILTER");
  return fail("UNSUPPORTED_EXPR_FOR_OPERATOR", "cannot be called here, where no rows are grouped");
}

export function misplacedWindow(place: Place | undefined): SparkError {
  const advice = "Compute it in a select list first.";
  if (place === "where" || place === "having") {
    const message = `A window function cannot be called in ${place.toUpperCase()}. ${advice}`;
    return new SparkError("WINDOW_FUNCTION_NOT_ALLOWED_IN_CLAUSE", message);
  }
  if (place === "aggregateArgument")
    return new SparkError("_LEGACY_ERROR_TEMP_1033", `A window function cannot be aggregated. ${advice}`);
  if (place === "aggregateFilter")
    return new SparkError(
      "INVALID_AGGREGATE_FILTER.CONTAINS_WINDOW_FUNCTION",
      `FILTER cannot call a window function. ${advice}`,
    );
  return new SparkError("UNSUPPORTED_EXPR_FOR_OPERATOR", `A window function cannot be called here. ${advice}`);
}

export function misplacedGenerator(name: string, place: Place | undefined): SparkError {
  const isNested = place === "select" || place === "aggregateArgument";
  return new SparkError(
    `UNSUPPORTED_GENERATOR.${isNested ? "NESTED_IN_EXPRESSIONS" : "OUTSIDE_SELECT"}`,
    `${quoteName(name)} makes rows, so it must stand alone in a select list, in FROM or in LATERAL VIEW.`,
  );
}

export function unsupportedSyntax(name: string, syntax: string): SparkError {
  const message = `The function ${quoteName(name)} does not take ${syntax}.`;
  return new SparkError("INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX", message);
}
