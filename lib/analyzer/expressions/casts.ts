import { List } from "immutable";
import type { Origin } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";
import { checkCast } from "../../functions/cast/conversion.js";
import type { Cast } from "../../plan/expression.js";
import { typed, type TypedExpression } from "../../plan/typed-expression.js";
import { castMayGiveNull, type CastMode } from "../../types/cast-rules.js";
import { containsType, isNested, sameType, typeDdl, type SqlType } from "../../types/sql-type.js";
import { withoutLengthLimits } from "../type-rewrites.js";
import { PRECEDENCE } from "./collation-precedence.js";
import type { ResolvedExpression } from "./resolved-expression.js";

export function castOf(name: string, value: TypedExpression, type: SqlType, mode: CastMode, origin: Origin | null) {
  const nullable = value.nullable || castMayGiveNull(value.type, type, mode);
  return typed({ kind: "apply", name, args: List.of(value), type, nullable, evaluationMode: null, origin });
}

/** A cast inserted by type coercion, or the value itself if it already has the type. */
export function implicitCast(value: TypedExpression, type: SqlType, { ansi }: Settings, origin: Origin | null = null) {
  if (sameType(value.type, type)) return value;
  return castOf("internal:implicit_cast", value, type, ansi ? "ansi" : "legacy", origin);
}

export function resolveCast(node: Cast, child: ResolvedExpression, { ansi }: Settings): ResolvedExpression {
  const type = withoutLengthLimits(node.type);
  const mode = node.orNull ? "try" : ansi ? "ansi" : "legacy";
  const from = child.value.type;
  checkCast(from, type, mode);
  return {
    value: castOf(node.orNull ? "try_cast" : "cast", child.value, type, mode, node.origin),
    describe: () => describeCast(node, child.describe(), type),
    precedence: containsType(from, ({ kind }) => kind === "string") ? PRECEDENCE.implicit : PRECEDENCE.default,
    castName: inheritedName(node, child),
  };
}

/** Spark leaves a cast to a nested type out of a column's name. */
function describeCast({ orNull }: Cast, child: string, type: SqlType): string {
  return isNested(type) ? child : `${orNull ? "TRY_CAST" : "CAST"}(${child} AS ${typeDdl(type)})`;
}

/** A cast of a column or an alias keeps its name. So does a chain of `Column.cast` calls, but not nested SQL casts. */
function inheritedName(node: Cast, child: ResolvedExpression): string | undefined {
  if (child.column || node.child.kind === "alias") return child.name;
  return node.origin ? undefined : child.castName;
}
