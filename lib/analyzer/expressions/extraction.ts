import { SparkError, type Origin } from "../../common/errors.js";
import { nameKey } from "../../common/names.js";
import type { Settings } from "../../common/settings.js";
import { withFields } from "../../plan/tree.js";
import { constant, type Apply, type TypedExpression } from "../../plan/typed-expression.js";
import { STRING, structOf, typeDdl, type Field, type SqlType } from "../../types/sql-type.js";
import { quoteName, suggest } from "../names.js";
import { applyFunction } from "./apply-function.js";
import { implicitCast } from "./casts.js";
import { precedenceOfField } from "./collation-precedence.js";
import { resolvedText } from "./literals.js";
import { aliased, type ResolvedExpression } from "./resolved-expression.js";

/** `child[key]`, like Catalyst's ExtractValue: a struct field (per item, in an array), an element or a map value. */
export function extract(
  child: ResolvedExpression,
  key: ResolvedExpression,
  settings: Settings,
  origin: Origin | null = null,
): ResolvedExpression {
  const { type } = child.value;
  const name = key.value.kind === "constant" && typeof key.value.value === "string" ? key.value.value : undefined;
  const holder = type.kind === "array" ? type.element : type;
  if (holder.kind === "struct" && name !== undefined) {
    const field = findField(holder.fields, name, settings);
    const value = applyFunction("internal:field", [child.value, constant(STRING, field.name)], settings, origin);
    const precedence = precedenceOfField(child, holder.fields.indexOf(field));
    return { value, describe: () => `${child.describe()}.${name}`, fieldName: name, precedence };
  }
  const describe = () => `${child.describe()}[${key.describe()}]`;
  return { value: subscript(child, key, settings, origin), describe, fieldName: name, precedence: child.precedence };
}

function subscript(
  child: ResolvedExpression,
  key: ResolvedExpression,
  settings: Settings,
  origin: Origin | null,
): TypedExpression {
  const { type } = child.value;
  const args = [child.value, key.value];
  if (type.kind === "void") return child.value;
  if (type.kind === "array") return withKnownNullability(applyFunction("internal:element", args, settings, origin));
  if (type.kind === "map") {
    checkKeyCollation(type.key, key);
    return applyFunction("internal:lookup", args, settings, origin);
  }
  if (type.kind === "struct") {
    const message = `A struct's field is chosen by a string literal, not by ${key.describe()}.`;
    throw new SparkError("INVALID_EXTRACT_FIELD_TYPE", message);
  }
  const message = `${child.describe()} is ${typeDdl(type)}. Only a struct, an array or a map has parts to take.`;
  throw new SparkError("INVALID_EXTRACT_BASE_FIELD_TYPE", message);
}

/** `array(a, b)[1]` is as nullable as `b`. */
function withKnownNullability(element: Apply): Apply {
  const [array, index] = element.args;
  if (array.kind !== "apply" || array.name !== "array" || index.kind !== "constant") return element;
  const chosen = array.args.toArray()[Number(index.value ?? -1)];
  return chosen ? withFields(element, { nullable: chosen.nullable }) : element;
}

/** Only a literal is coerced to the collation of a map's keys. */
function checkKeyCollation(wanted: SqlType, { value, describe }: ResolvedExpression): void {
  if (wanted.kind !== "string" || value.type.kind !== "string" || value.kind === "constant") return;
  if (wanted.collation === value.type.collation) return;
  const message = `The map's keys are ${typeDdl(wanted)}, but ${describe()} is ${typeDdl(value.type)}.`;
  throw new SparkError("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE", message);
}

/** Extracts the nested field `a.b` from an expression. The result is named after the last part. */
export function extractPath(
  resolved: ResolvedExpression,
  path: readonly string[],
  settings: Settings,
): ResolvedExpression {
  return path.reduce((outer, name) => ({ ...extract(outer, resolvedText(name, settings), settings), name }), resolved);
}

export function findField(fields: readonly Field[], name: string, settings: Settings): Field {
  const key = nameKey(name, settings);
  const found = fields.filter((field) => nameKey(field.name, settings) === key);
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    throw new SparkError("AMBIGUOUS_REFERENCE_TO_FIELDS", `${found.length} fields are called ${quoteName(name)}.`);
  }
  const names = fields.map((field) => field.name);
  throw new SparkError("FIELD_NOT_FOUND", `The struct has no field called ${quoteName(name)}.${suggest(name, names)}`);
}

/** Expands a struct into its fields. They are extracted by position, as two may share a name. */
export function resolvedFields(
  struct: ResolvedExpression,
  fields: readonly Field[],
  settings: Settings,
): ResolvedExpression[] {
  const names = fields.map(({ name }) => name);
  const keys = new Set(names).size === names.length ? names : names.map((_, position) => `${position}`);
  const keyed = implicitCast(struct.value, structOf(fields.map((field, i) => ({ ...field, name: keys[i] }))), settings);
  return names.map((name, position) => {
    const value = applyFunction("internal:field", [keyed, constant(STRING, keys[position])], settings);
    const precedence = precedenceOfField(struct, position);
    return aliased({ value, describe: () => `${struct.describe()}.${name}`, precedence }, name);
  });
}
