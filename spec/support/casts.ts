import { valueReader, vectorFromValues } from "../../lib/columnar/values.js";
import { SparkError } from "../../lib/common/errors.js";
import { compileCast } from "../../lib/functions/cast/compile.js";
import { valueText } from "../../lib/text/value-text.js";
import type { CastMode } from "../../lib/types/cast-rules.js";
import {
  arrayOf,
  decimalOf,
  fieldOf,
  mapOf,
  STRING,
  structOf,
  typeName,
  type SimpleKind,
  type SqlType,
} from "../../lib/types/sql-type.js";
import { settings } from "./settings.js";

export const MODES: CastMode[] = ["ansi", "legacy", "try"];

/** Reads the type names in recorded answers. Their structs have one field. */
export function typeNamed(name: string): SqlType {
  const [, kind, inside = ""] = /^(\w+)(?:[<(](.*)[>)])?$/.exec(name) ?? [];
  const [first, second] = inside.split(/[,:]/);
  if (kind === "decimal") return decimalOf(Number(first), Number(second));
  if (kind === "array") return arrayOf(typeNamed(inside));
  if (kind === "map") return mapOf(typeNamed(first), typeNamed(second));
  if (kind === "struct") return structOf([fieldOf(first, typeNamed(second))]);
  return kind === "string" ? STRING : { kind: kind as SimpleKind };
}

/** What a function returns, or `!` and the condition of what it throws. */
export function outcomeOf<Result>(run: () => Result): Result | string {
  try {
    return run();
  } catch (error) {
    if (error instanceof SparkError) return `!${error.condition}`;
    throw error;
  }
}

/** Reads text as one type, casts it to another, and prints the result. Binary is printed in hexadecimal. */
export function castText(text: string, from: SqlType, to: SqlType, mode: CastMode, timeZone: string): string | null {
  const zoned = { ...settings, timeZone };
  const source = compileCast(STRING, from, "ansi", zoned)(vectorFromValues(STRING, [text]));
  return outcomeOf(() => {
    const value = valueReader(compileCast(from, to, mode, zoned)(source))(0);
    if (value instanceof Uint8Array) return Buffer.from(value).toString("hex").toUpperCase();
    return value === null ? null : valueText(value, to, timeZone);
  });
}

/** The name of the type that a rule gives in ANSI mode, then outside it. */
export const inBothModes = (rule: (ansi: boolean) => SqlType | undefined) =>
  [rule(true), rule(false)].map((type) => (type ? typeName(type) : null));
