import { functionNamed } from "../../engine/functions/registry.js";
import { comparedWith } from "../../plan/dates.js";
import { constant } from "../../plan/typed-expression.js";
import type { Settings } from "../../types/settings.js";
import { DATE, type SqlType } from "../../types/sql-type.js";
import { literalTerm } from "./literals.js";
import type { Term } from "./term.js";

/** Fits the literals of a comparison to what they are compared with. Any other call's arguments stay as they are. */
export function fitComparedLiterals(name: string, args: readonly Term[], settings: Settings): readonly Term[] {
  const { comparison } = functionNamed(name);
  if (!comparison || args.length < 2) return args;
  const dated = args.map((arg, position) => asDayOf(comparedWith(args, position).value.type, arg, settings));
  const length = args.slice(0, name === "in" ? 1 : 2).find(({ column }) => column?.paddedLength)?.column?.paddedLength;
  return comparison.padsChar && length !== undefined ? dated.map((arg) => padded(arg, length)) : dated;
}

/** Beside a DATE, a `Date` at midnight UTC is that day, and not an instant to be read in the session's zone. */
export function asDayOf(type: SqlType, literal: Term, settings: Settings): Term {
  return type.kind === "date" && literal.day !== undefined ? literalTerm(DATE, literal.day, settings) : literal;
}

/** A CHAR column's values are stored padded, so a literal that is compared with one is padded too. */
function padded(arg: Term, length: number): Term {
  const { value } = arg;
  if (value.kind !== "constant" || typeof value.value !== "string") return arg;
  const text = value.value.slice(0, value.value.search(/(?<! ) *$/));
  return { ...arg, value: constant(value.type, text + " ".repeat(Math.max(0, length - [...text].length))) };
}
