import type { SqlType } from "../../types/sql-type.js";
import { collationsIn } from "../type-rewrites.js";

/** Collation precedence: COLLATE (explicit) beats a column (implicit), which beats a literal (default). */
export const PRECEDENCE = { default: 0, implicit: 1, explicit: 2 } as const;

/** One precedence for all the strings in a type, or one for each of them from left to right. */
export type CollationPrecedence = number | readonly number[];

interface Holder {
  readonly value: { readonly type: SqlType };
  readonly precedence: CollationPrecedence;
}

export function precedencesOf({ value, precedence }: Holder): readonly number[] {
  return typeof precedence === "number" ? collationsIn(value.type).map(() => precedence) : precedence;
}

/** A struct keeps a precedence per field. Any other result takes the highest precedence among its string arguments. */
export function precedenceOfCall(name: string, args: readonly Holder[]): CollationPrecedence {
  if (name === "collate") return PRECEDENCE.explicit;
  if (name === "struct") return args.flatMap(precedencesOf);
  if (name === "named_struct") return args.filter((_, position) => position % 2 === 1).flatMap(precedencesOf);
  return args.flatMap(precedencesOf).reduce((a, b) => Math.max(a, b), PRECEDENCE.default);
}

export function precedenceOfField({ value: { type }, precedence }: Holder, position: number): CollationPrecedence {
  if (typeof precedence === "number" || type.kind !== "struct") return precedence;
  const counts = type.fields.map((field) => collationsIn(field.type).length);
  const start = counts.slice(0, position).reduce((a, b) => a + b, 0);
  return precedence.slice(start, start + counts[position]);
}
