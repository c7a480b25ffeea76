import { MICROS_PER_DAY } from "../text/datetime/calendar.js";
import type { Expression } from "./expression.js";

/**
 * The epoch day of a `Date` literal at midnight UTC, such as `new Date("2024-03-15")`, which is how JavaScript writes a
 * date. SQL timestamps are typed literals, so they keep Spark's meaning.
 */
export function dayOf(node: Expression): number | undefined {
  if (node.kind !== "literal" || node.type.kind !== "timestamp" || typeof node.value !== "bigint") return undefined;
  return node.value % MICROS_PER_DAY === 0n ? Number(node.value / MICROS_PER_DAY) : undefined;
}

/** In `a = b`, `a IN (b, c)` and `a BETWEEN b AND c`, the operand that the one at `position` is compared with. */
export function comparedWith<Operand>(operands: readonly Operand[], position: number): Operand {
  return operands[position === 0 ? 1 : 0];
}
