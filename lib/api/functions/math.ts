import { invoke, invokeRandom } from "../arguments.js";
import type { Column } from "../column.js";
import type { ColumnOrName } from "../types.js";
import { given, optionalLiteral } from "./optional-arguments.js";

/**
 * The value with its sign changed.
 * @example negate("age")
 */
export function negate(column: ColumnOrName): Column {
  return invoke("negative", [column]);
}

/**
 * The absolute value.
 * @example abs("change")
 */
export function abs(column: ColumnOrName): Column {
  return invoke("abs", [column]);
}

/**
 * The remainder, which is never negative for a positive divisor.
 * @example pmod(hash("id"), lit(4))
 */
export function pmod(dividend: ColumnOrName, divisor: ColumnOrName): Column {
  return invoke("pmod", [dividend, divisor]);
}

/**
 * The value itself.
 * @example positive("change")
 */
export function positive(column: ColumnOrName): Column {
  return invoke("positive", [column]);
}

/**
 * The value with its sign changed.
 * @example negative("change")
 */
export function negative(column: ColumnOrName): Column {
  return invoke("negative", [column]);
}

/**
 * Rounds to a number of decimal places, with halves away from zero.
 * @example round("price", 2)
 */
export function round(column: ColumnOrName, scale?: Column | number): Column {
  return invoke("round", [column, ...given(optionalLiteral(scale))]);
}

/**
 * Rounds to a number of decimal places, with halves to the even neighbour.
 * @example bround("price", 2)
 */
export function bround(column: ColumnOrName, scale?: Column | number): Column {
  return invoke("bround", [column, ...given(optionalLiteral(scale))]);
}

/**
 * Rounds up.
 * @example ceil("price")
 */
export function ceil(column: ColumnOrName, scale?: Column | number): Column {
  return invoke("ceil", [column, ...given(optionalLiteral(scale))]);
}

/**
 * Another name for {@link ceil}.
 * @example ceiling("price")
 */
export function ceiling(column: ColumnOrName, scale?: Column | number): Column {
  return invoke("ceiling", [column, ...given(optionalLiteral(scale))]);
}

/**
 * Rounds down.
 * @example floor("price")
 */
export function floor(column: ColumnOrName, scale?: Column | number): Column {
  return invoke("floor", [column, ...given(optionalLiteral(scale))]);
}

/**
 * The nearest whole DOUBLE, with halves to the even neighbour.
 * @example rint("price")
 */
export function rint(column: ColumnOrName): Column {
  return invoke("rint", [column]);
}

/**
 * -1, 0 or 1, by the value's sign.
 * @example signum("change")
 */
export function signum(column: ColumnOrName): Column {
  return invoke("signum", [column]);
}

/**
 * Another name for {@link signum}.
 * @example sign("change")
 */
export function sign(column: ColumnOrName): Column {
  return invoke("sign", [column]);
}

/**
 * The factorial of 0 to 20, and otherwise null.
 * @example factorial("n")
 */
export function factorial(column: ColumnOrName): Column {
  return invoke("factorial", [column]);
}

/**
 * Which of some equal buckets a value falls in, from 1.
 * @example width_bucket("age", lit(0), lit(100), lit(10))
 */
export function width_bucket(value: ColumnOrName, min: ColumnOrName, max: ColumnOrName, buckets: ColumnOrName): Column {
  return invoke("width_bucket", [value, min, max, buckets]);
}

/**
 * A random number from 0 up to 1. A seed gives Spark's numbers for the same partitions.
 * @example rand(42)
 */
export function rand(seed?: Column | number | bigint): Column {
  return invokeRandom("rand", given(optionalLiteral(seed)));
}

/**
 * Another name for {@link rand}.
 * @example random(42)
 */
export function random(seed?: Column | number | bigint): Column {
  return invokeRandom("random", given(optionalLiteral(seed)));
}

/**
 * A random number from the standard normal distribution.
 * @example randn(42)
 */
export function randn(seed?: Column | number | bigint): Column {
  return invokeRandom("randn", given(optionalLiteral(seed)));
}

/**
 * A random number between two constants, of their type.
 * @example uniform(lit(1), lit(7), lit(42))
 */
export function uniform(least: Column, most: Column, seed?: Column): Column {
  return invokeRandom("uniform", [least, most, ...given(seed)]);
}

/**
 * A random UUID.
 * @example uuid()
 */
export function uuid(seed?: Column | number | bigint): Column {
  return invokeRandom("uuid", given(optionalLiteral(seed)));
}

/**
 * The array in a random order.
 * @example shuffle("cards")
 */
export function shuffle(column: ColumnOrName, seed?: Column | number | bigint): Column {
  return invokeRandom("shuffle", [column, ...given(optionalLiteral(seed))]);
}
