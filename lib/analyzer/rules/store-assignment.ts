import { List } from "immutable";
import { SparkError, unsupported } from "../../common/errors.js";
import { nameKey } from "../../common/names.js";
import type { Settings } from "../../common/settings.js";
import { constant, typed, type TypedExpression } from "../../plan/typed-expression.js";
import { canStoreAssign } from "../../types/cast-rules.js";
import { itemType, sameType, STRING, typeDdl, type Field, type SqlType } from "../../types/sql-type.js";
import { applyFunction } from "../expressions/apply-function.js";
import { namedStruct } from "../expressions/calls.js";
import { castOf } from "../expressions/casts.js";
import { findRepeated, quoteName } from "../names.js";

export interface Source {
  readonly name: string;
  readonly value: TypedExpression;
}

interface Insertion {
  readonly table: string;
  /** Whether the fields of structs are matched by name, not by position. */
  readonly byName: boolean;
  readonly settings: Settings;
}

/** Converts a value for a table's column by ANSI store assignment: stricter than CAST, and failing on overflow. */
export function assign(source: TypedExpression | undefined, column: Field, insertion: Insertion): TypedExpression {
  const { name, type } = column;
  let value = source ?? constant(type, null);
  if (insertion.byName) value = reorderFields(value, type, insertion);
  checkAssignable(value.type, type, name, insertion);
  if (!sameType(value.type, type)) value = castOf("internal:store_cast", value, type, "ansi", null);
  if (column.nullable || !value.nullable) return value;
  const args = List.of(value, constant(STRING, name));
  return typed({ kind: "apply", name: "internal:assert_not_null", args, type, nullable: false, evaluationMode: null });
}

export function pairByName(
  sources: readonly Source[],
  fields: readonly Field[],
  ifExtra: string,
  insertion: Insertion,
) {
  const { settings } = insertion;
  const names = sources.map(({ name }) => name);
  const repeated = findRepeated(names, settings);
  if (repeated !== undefined)
    throw incompatible("AMBIGUOUS_COLUMN_NAME", `${quoteName(repeated)} is given twice`, insertion);
  const keys = fields.map(({ name }) => nameKey(name, settings));
  const extra = sources.find(({ name }) => !keys.includes(nameKey(name, settings)));
  if (extra) throw incompatible(ifExtra, `it has no place for ${quoteName(extra.name)}`, insertion);
  const byKey = new Map(sources.map(({ name, value }) => [nameKey(name, settings), value]));
  return keys.map((key) => byKey.get(key));
}

function reorderFields(value: TypedExpression, target: SqlType, insertion: Insertion): TypedExpression {
  const { settings } = insertion;
  if (fieldsLineUp(value.type, target, settings)) return value;
  if (value.type.kind !== "struct" || target.kind !== "struct") {
    throw unsupported("INSERT BY NAME that reorders the fields of structs inside an array or a map");
  }
  const sources = value.type.fields.map(({ name }) => ({
    name,
    value: applyFunction("internal:field", [value, constant(STRING, name)], settings),
  }));
  const fields = pairByName(sources, target.fields, "EXTRA_STRUCT_FIELDS", insertion).map((source, i) => {
    const { name, type } = target.fields[i];
    return [name, source ? reorderFields(source, type, insertion) : constant(type, null)] as const;
  });
  return applyFunction(
    "when",
    [applyFunction("isnotnull", [value], settings), namedStruct(fields, settings)],
    settings,
  );
}

function fieldsLineUp(from: SqlType, to: SqlType, settings: Settings): boolean {
  if (from.kind !== to.kind) return true;
  const [given, wanted] = [partsOf(from), partsOf(to)];
  const linesUp = ({ name, type }: Field, i: number) =>
    nameKey(name, settings) === nameKey(wanted[i].name, settings) && fieldsLineUp(type, wanted[i].type, settings);
  return given.length === wanted.length && given.every(linesUp);
}

function checkAssignable(from: SqlType, to: SqlType, path: string, insertion: Insertion): void {
  if (canStoreAssign(from, to)) return;
  const [given, wanted] = from.kind === to.kind ? [partsOf(from), partsOf(to)] : [[], []];
  if (given.length !== wanted.length) {
    const reason = given.length > wanted.length ? "EXTRA_STRUCT_FIELDS" : "STRUCT_MISSING_FIELDS";
    throw incompatible(reason, `${quoteName(path)} has ${wanted.length} fields, not ${given.length}`, insertion);
  }
  wanted.forEach(({ name, type }, i) => checkAssignable(given[i].type, type, `${path}.${name}`, insertion));
  const fault = `${quoteName(path)} is ${typeDdl(to)}, and storing ${typeDdl(from)} in it takes a CAST`;
  throw incompatible("CANNOT_SAFELY_CAST", fault, insertion);
}

function partsOf(type: SqlType): readonly Field[] {
  if (type.kind === "array") return [{ name: "element", type: type.element, nullable: type.containsNull }];
  if (type.kind === "map") return partsOf(itemType(type));
  return type.kind === "struct" ? type.fields : [];
}

function incompatible(reason: string, fault: string, { table }: Insertion): SparkError {
  return new SparkError(`INCOMPATIBLE_DATA_FOR_TABLE.${reason}`, `Cannot insert into ${quoteName(table)}: ${fault}.`);
}
