import type { Expression } from "../../plan/expression.js";
import type { TypedExpression } from "../../plan/typed-expression.js";
import type { AggregateSink } from "../aggregates/calls.js";
import type { Environment } from "../environment.js";
import type { Scope, ScopeColumn } from "../scope.js";
import type { Windows } from "../windows/windows.js";
import type { CollationPrecedence } from "./collation-precedence.js";
import type { Place } from "./misplaced.js";

/** A typed expression, with the details of its source form that naming and coercion need. */
export interface ResolvedExpression {
  readonly value: TypedExpression;
  /** Spark's text for the expression, which names an unaliased column. Lazy, as it is rarely needed. */
  describe(): string;
  /** Set for a column, a nested field or an alias. */
  readonly name?: string;
  /** For a cast of a column, the column's name, which the select list keeps. */
  readonly castName?: string;
  /** The name that a subscript with a string key gives to a field of `struct(...)`. */
  readonly fieldName?: string;
  /** Set for a bare column reference. */
  readonly column?: ScopeColumn;
  /** Set for a reference to a lateral column alias. */
  readonly lateral?: boolean;
  /** Set for a `Date` at midnight UTC: the day that it means when compared with a DATE. */
  readonly day?: number;
  /** Set for an implicit seed, which column names omit. */
  readonly isSeed?: boolean;
  readonly precedence: CollationPrecedence;
}

/** How names and function calls resolve in the clause that holds an expression. */
export interface ResolutionContext {
  readonly environment: Environment;
  /** The columns for star expansion and for suggestions in errors. */
  readonly scope: Scope;
  readonly expandsStars: boolean;
  lookUp(parts: readonly string[]): ResolvedExpression | undefined;
  /** Collects aggregate calls. Unset where they are not allowed. */
  readonly aggregates?: AggregateSink;
  /** Collects window function calls. Unset where they are not allowed. */
  readonly windows?: Windows;
  /** Selects the error for a call that is not allowed. */
  readonly place?: Place;
}

export type Resolve = (expression: Expression, context: ResolutionContext) => ResolvedExpression;

export function aliased({ value, describe, precedence }: ResolvedExpression, name: string): ResolvedExpression {
  return { value, describe: () => `${describe()} AS ${name}`, name, precedence };
}
