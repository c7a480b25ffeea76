import type { SqlType } from "../../types/sql-type.js";
import { collationsIn } from "../type-rewrites.js";

/** How firmly a string holds its collation: a column's beats a literal's, and COLLATE beats both. */
export const PRECEDENCE = { default: 0, implicit: 1, explicit: 2 } as const;

/** One strength for all the strings in a type, or one for each of them from left to right. */
export type CollationPrecedence = number | readonly number[];

interface Holder {
  readonly value: { readonly type: SqlType };
  readonly precedence: CollationPrecedence;
}

/** The strength of each string in a term's type. */
export function precedencesOf({ value, precedence }: Holder): readonly number[] {
  return typeof precedence === "number" ? collationsIn(value.type).map(() => precedence) : precedence;
}

/** A struct keeps its fields' strengths apart. Any other result is as firm as the firmest string that went into it. */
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
