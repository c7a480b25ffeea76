import type { Expression } from "../../plan/expression.js";
import type { TypedExpression } from "../../plan/typed-expression.js";
import type { AggregateSink } from "../aggregates/calls.js";
import type { Environment } from "../environment.js";
import type { Scope, ScopeColumn } from "../scope.js";
import type { Windows } from "../windows/windows.js";
import type { CollationPrecedence } from "./collation-precedence.js";
import type { Place } from "./misplaced.js";

/** A resolved expression, with what the analyzer must still know of how it was written. */
export interface ResolvedExpression {
  readonly value: TypedExpression;
  /** Spark's text for it, which names a column that has no other name. It is lazy, as most are never needed. */
  describe(): string;
  /** Its own name, if it is a column, a field of one or an alias. */
  readonly name?: string;
  /** The name that a cast passes on to a select list from the column inside it. */
  readonly castName?: string;
  /** The name that a subscript with a string key gives to a field of `struct(...)`. */
  readonly fieldName?: string;
  /** Set when it is nothing but a reference to this column. */
  readonly column?: ScopeColumn;
  /** Set when it refers to an alias further left in the same select list. */
  readonly lateral?: boolean;
  /** Set for a `Date` at midnight UTC: the day that it means beside a DATE. */
  readonly day?: number;
  /** Set for a seed that nobody wrote, which names leave out. */
  readonly isSeed?: boolean;
  readonly precedence: CollationPrecedence;
}

/** Where an expression stands, which decides what its names mean. */
export interface ResolutionContext {
  readonly environment: Environment;
  /** What `*` stands for, and where suggestions come from. */
  readonly scope: Scope;
  /** Whether a function may take `*` as its arguments. */
  readonly expandsStars: boolean;
  lookUp(parts: readonly string[]): ResolvedExpression | undefined;
  /** What takes the calls of aggregate functions, where they are allowed. */
  readonly aggregates?: AggregateSink;
  /** What takes the calls of window functions, where they are allowed. */
  readonly windows?: Windows;
  /** Decides the error for a call that is not allowed. */
  readonly place?: Place;
}

export type Resolve = (expression: Expression, context: ResolutionContext) => ResolvedExpression;

export function aliased({ value, describe, precedence }: ResolvedExpression, name: string): ResolvedExpression {
  return { value, describe: () => `${describe()} AS ${name}`, name, precedence };
}
