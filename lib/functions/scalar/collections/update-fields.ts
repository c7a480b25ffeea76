import { structVector, type StructVector, type Vector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { nameKey } from "../../../common/names.js";
import { fieldOf, structOf, type Field, type SqlType } from "../../../types/sql-type.js";
import type { FunctionDefinition, UntypedCall } from "../../definition.js";
import { mismatch, wrongArgument } from "../../kit/mismatch.js";
import { strict } from "../../kit/strict.js";

/** The names in `a.b` or `` `a.b`.c ``. */
function partsOf(path: string): string[] {
  const parts = [...path.matchAll(/(?:^|\.)(?:`((?:[^`]|``)*)`|([^.`]*))/gy)];
  if (parts.map(([text]) => text).join("") !== path) {
    throw new SparkError("INVALID_ATTRIBUTE_NAME_SYNTAX", `The backticks in the field name ${path} are misplaced.`);
  }
  return parts.map(([, quoted, plain]) => quoted?.replaceAll("``", "`") ?? plain);
}

/** An updated field or struct. `build` makes its vector from the old struct and the new values. */
interface Update extends Field {
  build(struct: StructVector, values: Vector): Vector;
}

function updateStruct(call: UntypedCall, { name, type, nullable }: Field, [part, ...rest]: readonly string[]): Update {
  if (type.kind !== "struct") throw wrongArgument(call, 0, "a STRUCT, as must each field on the path");
  const fold = (text: string) => nameKey(text, call.settings);
  const isNamed = (field: Field) => fold(field.name) === fold(part);
  const kept = type.fields.map((field, at): Update => ({ ...field, build: ({ fields }) => fields[at] }));
  const replacement =
    rest.length > 0 ? updateInner(call, kept.filter(isNamed), nullable, part, rest) : given(call, part);
  const fields = kept.flatMap((field) => (isNamed(field) ? (replacement ?? []) : field));
  if (replacement && !kept.some(isNamed)) fields.push(replacement);
  if (fields.length === 0) throw mismatch("CANNOT_DROP_ALL_FIELDS", call, "a struct must keep a field");
  const result: SqlType = structOf(fields.map((field) => fieldOf(field.name, field.type, field.nullable)));
  const build: Update["build"] = (struct, values) => {
    const vectors = fields.map((field) => field.build(struct, values));
    return structVector(result, struct.length, vectors, struct.valid);
  };
  return { name, type: result, nullable, build };
}

function given({ args: [, , value] }: UntypedCall, name: string): Update | undefined {
  return value && { name, type: value.type, nullable: value.nullable, build: (_, values) => values };
}

function updateInner(call: UntypedCall, found: Update[], mayBeNull: boolean, name: string, path: string[]): Update {
  if (found.length === 0) throw new SparkError("FIELD_NOT_FOUND", `The struct has no field called \`${name}\`.`);
  if (found.length > 1) {
    throw new SparkError("AMBIGUOUS_REFERENCE_TO_FIELDS", `${found.length} fields are called \`${name}\`.`);
  }
  const [field] = found;
  const inner = updateStruct(call, fieldOf(name, field.type, field.nullable || mayBeNull), path);
  return { ...inner, build: (struct, values) => inner.build(field.build(struct, values) as StructVector, values) };
}

function updateOf(call: UntypedCall): Update {
  const [{ type, nullable }, path] = call.args;
  if (typeof path.constant !== "string") throw wrongArgument(call, 1, "a constant string");
  return updateStruct(call, fieldOf("", type, nullable), partsOf(path.constant));
}

function describe(struct: string, [part, ...rest]: readonly string[], value: string | undefined): string {
  const inner = rest.length > 0 ? describe(`${struct}.${part}`, rest, value) : value;
  return `update_fields(${struct}, ${inner === undefined ? "dropfield()" : `WithField(${inner})`})`;
}

/** `update_fields(struct, 'a.b', value)` sets a field, or drops it if there is no value. */
export const updateFields: FunctionDefinition = {
  names: ["update_fields"],
  arity: [2, 3],
  signature(call) {
    const { type, nullable } = updateOf(call);
    return { inputs: call.args.map((arg) => arg.type), result: type, nullable };
  },
  compile(call) {
    const [struct, , value] = call.args;
    const { build } = updateOf(call);
    if (!value) return strict([struct], ([structs]) => build(structs as StructVector, structs));
    return strict([struct, value], ([structs, values]) => build(structs as StructVector, values));
  },
  display: ([struct, path, value]) => describe(struct, partsOf(path), value),
};
