import { BytesBuilder } from "../../columnar/bytes-builder.js";
import type { BytesVector, Vector } from "../../columnar/vector.js";
import { SparkError } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";
import { isAtomic, isNumeric, type SqlType, type StringSqlType } from "../../types/sql-type.js";
import { typeLabel } from "../kit/mismatch.js";
import { compileCast } from "./compile.js";
import { castNested, type VectorCast } from "./nested.js";

type Limit = NonNullable<StringSqlType["limit"]>;

const SPACE = 0x20;

/** The store assignment cast: ANSI whatever the session's setting, and enforcing CHAR and VARCHAR lengths. */
export function compileStoreCast(from: SqlType, to: SqlType, settings: Settings): VectorCast {
  if (from.kind !== "void" && !isAtomic(to)) {
    return castNested(from, to, (source, target) => compileStoreCast(source, target, settings));
  }
  const cast = compileCast(from, to, "ansi", settings);
  const limit = to.kind === "string" && to.limit;
  if (limit) return (vector) => fitLength(cast(vector) as BytesVector, limit);
  if (!isNumeric(from) || !isNumeric(to)) return cast;
  return (vector) => {
    try {
      return cast(vector);
    } catch (cause) {
      if (!(cause instanceof SparkError)) throw cause;
      const message = `A value of type ${typeLabel(from)} is outside the range of its ${typeLabel(to)} column.`;
      throw new SparkError("CAST_OVERFLOW_IN_TABLE_INSERT", message, { cause });
    }
  };
}

/** Trims spaces beyond the limit, rejects any other excess, and pads CHAR to the limit. */
function fitLength({ type, length, valid, offsets, data }: BytesVector, limit: Limit): Vector {
  const builder = new BytesBuilder(length);
  for (let row = 0; row < length; row++) {
    if (!valid || valid[row]) {
      const rowEnd = offsets[row + 1];
      let end = offsets[row];
      let characters = 0;
      for (; end < rowEnd && characters < limit.length; characters++) end = nextCharacter(data, end, rowEnd);
      for (let at = end; at < rowEnd; at++) if (data[at] !== SPACE) throw tooLong(type, limit);
      builder.appendBytes(data, offsets[row], end);
      if (limit.padded) builder.appendText(" ".repeat(limit.length - characters));
    }
    builder.endRow();
  }
  return builder.finish(type, valid);
}

function nextCharacter(data: Uint8Array, start: number, end: number): number {
  let at = start + 1;
  while (at < end && (data[at] & 0xc0) === 0x80) at++;
  return at;
}

function tooLong(type: SqlType, { length }: Limit): SparkError {
  return new SparkError(
    "EXCEED_LIMIT_LENGTH",
    `A string of over ${length} characters does not fit ${typeLabel(type)}.`,
  );
}
