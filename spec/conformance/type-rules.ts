// What a `call` may name. scripts/spark/record_type_rules.py asks Catalyst the same.
import { checkCast } from "../../lib/functions/cast/conversion.js";
import { canStoreAssign, castMayGiveNull, type CastMode } from "../../lib/types/cast-rules.js";
import { widerType } from "../../lib/types/coercion.js";
import { implicitCastTarget, type TypeFamily } from "../../lib/types/implicit-cast.js";
import type { SqlType } from "../../lib/types/sql-type.js";
import { castText, inBothModes, MODES, outcomeOf, typeNamed } from "../support/casts.js";
import type { Case } from "./case.js";

const inCastModes = (from: SqlType, to: SqlType, rule: (mode: CastMode) => unknown) =>
  MODES.map((mode) => outcomeOf(() => checkCast(from, to, mode)) ?? rule(mode));

const RULES: Record<string, (types: SqlType[], last: string, timeZone: string) => unknown> = {
  cast: ([from, to], text, timeZone) => inCastModes(from, to, (mode) => castText(text, from, to, mode, timeZone)),
  castIsNullable: ([from], to) =>
    inCastModes(from, typeNamed(to), (mode) => castMayGiveNull(from, typeNamed(to), mode)),
  canStoreAssign: ([from], to) => canStoreAssign(from, typeNamed(to)),
  widerType: ([first], second) => inBothModes((ansi) => widerType(first, typeNamed(second), ansi)),
  implicitCast: ([from], to) => inBothModes((ansi) => implicitCastTarget(from, typeNamed(to), ansi)),
  implicitCastToFamily: ([from], family) => inBothModes((ansi) => implicitCastTarget(from, family as TypeFamily, ansi)),
};

export function answerCall({ call, conf }: Case, lastArguments: string[]): Record<string, unknown> {
  const [rule, ...names] = call!;
  const [types, timeZone] = [names.map(typeNamed), conf?.["spark.sql.session.timeZone"] ?? "UTC"];
  return Object.fromEntries(lastArguments.map((last) => [last, RULES[rule](types, last, timeZone)]));
}
