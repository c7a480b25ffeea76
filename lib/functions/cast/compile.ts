import { perEntry } from "../../columnar/dictionary.js";
import { parseColumn, spansOf } from "../../columnar/text/parse-column.js";
import { printColumn } from "../../columnar/text/print-column.js";
import { repeatValue, valueReader } from "../../columnar/values.js";
import type { BytesVector } from "../../columnar/vector.js";
import type { Settings } from "../../common/settings.js";
import { castMayGiveNull, type CastMode } from "../../types/cast-rules.js";
import { isAtomic, itemType, sameType, type SqlType } from "../../types/sql-type.js";
import type { Argument } from "../definition.js";
import { castByValue, conversionOf } from "./by-value.js";
import type { Cast } from "./conversion.js";
import { castNested, relabel, withoutNullKeys, type VectorCast } from "./nested.js";
import { castThroughDoubles } from "./through-doubles.js";

/** The kernel for a pair of types that `canCast` accepts. */
export function compileCast(from: SqlType, to: SqlType, mode: CastMode, settings: Settings): VectorCast {
  if (storedAlike(from, to)) return perEntry((vector) => relabel(vector, to));
  if (from.kind === "void") return ({ length }) => repeatValue(to, null, length);
  if (!isAtomic(to)) {
    const castParts = castNested(from, to, (source, target) => compileCast(source, target, mode, settings));
    return to.kind === "map" && mode === "try" ? (vector) => withoutNullKeys(castParts(vector)) : castParts;
  }
  const cast = { from, to, mode, timeZone: settings.timeZone };
  if (to.kind === "string" || from.kind === "string") return perEntry(castText(cast));
  const fast = castThroughDoubles(cast);
  const general = castByValue(cast);
  return perEntry((vector) => fast?.(vector) ?? general(vector));
}

function castText(cast: Cast): VectorCast {
  const { to, timeZone } = cast;
  const convert = conversionOf(cast);
  if (to.kind === "string")
    return (vector) => ({ ...printColumn(vector, { timeZone }, convert as () => string), type: to });
  return (vector) => {
    const read = valueReader(vector);
    return parseColumn(spansOf(vector as BytesVector), to, { timeZone }, (row) => convert(read(row)));
  };
}

/** Whether the cast changes no byte. Binary that is not UTF-8 becomes a string that is not, as in Spark. */
function storedAlike(from: SqlType, to: SqlType): boolean {
  switch (from.kind) {
    case "string":
    case "binary":
      return to.kind === "string" || to.kind === "binary";
    case "array":
    case "map":
      return to.kind === from.kind && storedAlike(itemType(from), itemType(to));
    case "struct":
      return to.kind === "struct" && from.fields.every((field, at) => storedAlike(field.type, to.fields[at].type));
    default:
      return sameType(from, to);
  }
}

/** Whether an argument is nullable after an implicit cast to `target`. */
export function nullableAs({ type, nullable }: Argument, target: SqlType, { ansi }: Settings): boolean {
  return nullable || castMayGiveNull(type, target, ansi ? "ansi" : "legacy");
}

/** An implicit cast, for a function that needs one argument in two types. */
export function converter(from: SqlType, to: SqlType, settings: Settings): VectorCast {
  return compileCast(from, to, settings.ansi ? "ansi" : "legacy", settings);
}
