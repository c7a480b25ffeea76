import { List } from "immutable";
import { SparkError } from "../../common/errors.js";
import { nameKey } from "../../common/names.js";
import type { Settings } from "../../common/settings.js";
import { constant, typed, type TypedExpression } from "../../plan/typed-expression.js";
import { arrayOf, structOf, type Field, type SqlType } from "../../types/sql-type.js";
import type { Environment } from "../environment.js";
import { applyFunction } from "../expressions/apply-function.js";
import { namedStruct } from "../expressions/calls.js";
import { PRECEDENCE } from "../expressions/collation-precedence.js";
import { extractPath } from "../expressions/extraction.js";
import { quoteName } from "../names.js";

function fieldNamed(fields: readonly Field[], name: string, settings: Settings): Field | undefined {
  return fields.find((field) => nameKey(field.name, settings) === nameKey(name, settings));
}

/** Appends to the first type the struct fields that only the second has, at every depth. */
export function mergeFields(first: SqlType, second: SqlType, settings: Settings): SqlType {
  if (first.kind === "array" && second.kind === "array")
    return arrayOf(mergeFields(first.element, second.element, settings), first.containsNull);
  if (first.kind !== "struct" || second.kind !== "struct") return first;
  const own = first.fields.map((field) => {
    const other = fieldNamed(second.fields, field.name, settings);
    return other ? { ...field, type: mergeFields(field.type, other.type, settings) } : field;
  });
  return structOf([...own, ...second.fields.filter(({ name }) => !fieldNamed(first.fields, name, settings))]);
}

/** Rebuilds the structs in a value so that their fields come in the order of those in `shape`. */
export function arrangeFields(
  value: TypedExpression,
  shape: SqlType,
  allowsMissing: boolean,
  environment: Environment,
): TypedExpression {
  const { settings } = environment;
  const { type } = value;
  if (type.kind === "array" && shape.kind === "array") {
    const item = typed({
      kind: "variable",
      id: environment.nextId(),
      name: "item",
      type: type.element,
      nullable: type.containsNull,
    });
    const body = arrangeFields(item, shape.element, allowsMissing, environment);
    if (body === item) return value;
    const lambda = typed({ kind: "lambda", parameters: List.of(item), body, type: body.type, nullable: body.nullable });
    const args = List<TypedExpression>([value, lambda]);
    return typed({
      kind: "apply",
      name: "transform",
      args,
      type: arrayOf(body.type, body.nullable),
      nullable: value.nullable,
      evaluationMode: null,
    });
  }
  if (type.kind !== "struct" || shape.kind !== "struct" || JSON.stringify(type) === JSON.stringify(shape)) return value;
  const extra = type.fields.filter(({ name }) => !fieldNamed(shape.fields, name, settings));
  const whole = { value, describe: () => "struct", precedence: PRECEDENCE.implicit };
  const fields = [...shape.fields, ...extra].map(({ name, type: wanted }) => {
    if (fieldNamed(type.fields, name, settings))
      return [
        name,
        arrangeFields(extractPath(whole, [name], settings).value, wanted, allowsMissing, environment),
      ] as const;
    if (allowsMissing) return [name, constant(wanted, null)] as const;
    throw new SparkError("FIELD_NOT_FOUND", `A struct on one side of the union has no field ${quoteName(name)}.`);
  });
  const struct = namedStruct(fields, settings);
  return value.nullable
    ? applyFunction("when", [applyFunction("isnotnull", [value], settings), struct], settings)
    : struct;
}
