import { decimalTypeOf, digitCount, parseDecimal } from "../../types/decimal.js";
import { MAX_DECIMAL_PRECISION, STRING, structOf, TIMESTAMP, VOID } from "../../types/sql-type.js";
import type { Field, SqlType } from "../../types/sql-type.js";
import {
  arrayOf,
  BIGINT,
  BOOLEAN,
  decimalOf,
  DOUBLE,
  fieldOf,
  isAtomic,
  isNumeric,
  sameType,
} from "../../types/sql-type.js";
import { TOKEN, type JsonDocument } from "./document.js";
import type { JsonOptions } from "./options.js";
import { instantParser, readLong } from "./scalars.js";

/** Returns a function that infers a value's type, like Spark's `JsonInferSchema`. VOID means not yet known. */
export function typeFinder(options: JsonOptions): (document: JsonDocument, token: number) => SqlType {
  const parseInstant = options.inferTimestamp ? instantParser(options) : () => undefined;
  const stringType = (text: string) => {
    if (text === "") return VOID;
    const decimal = options.prefersDecimal ? decimalFor(text.replaceAll(",", "")) : undefined;
    return decimal ?? (parseInstant(text) === undefined ? STRING : TIMESTAMP);
  };
  return function typeAt(document, token): SqlType {
    const kind = document.kind(token);
    if (kind === TOKEN.null) return VOID;
    if (document.isString(token)) return stringType(document.text(token));
    if (kind === TOKEN.array) {
      const types = document.children(token).map((element) => typeAt(document, element));
      return arrayOf(types.reduce(mergeTypes, VOID));
    }
    if (kind === TOKEN.object) {
      return sortedStruct(
        document.children(token).map((key) => fieldOf(document.text(key), typeAt(document, key + 1))),
      );
    }
    if (options.primitivesAsString) return STRING;
    if (kind === TOKEN.true || kind === TOKEN.false) return BOOLEAN;
    if (readLong(document, token) !== undefined) return BIGINT;
    return (kind === TOKEN.integer || options.prefersDecimal ? decimalFor(document.text(token)) : undefined) ?? DOUBLE;
  };
}

function decimalFor(text: string): SqlType | undefined {
  const number = parseDecimal(text);
  if (!number || number.scale < 0) return undefined;
  return decimalIfHeld(Math.max(digitCount(number.unscaled), number.scale), number.scale);
}

function decimalIfHeld(precision: number, scale: number): SqlType | undefined {
  return precision <= MAX_DECIMAL_PRECISION ? decimalOf(precision, scale) : undefined;
}

function sortedStruct(fields: Field[]): SqlType {
  return structOf(fields.sort((a, b) => (a.name < b.name ? -1 : a.name > b.name ? 1 : 0)));
}

/** The narrowest type that can read values of both types, falling back to STRING. */
export function mergeTypes(a: SqlType, b: SqlType): SqlType {
  if (a === b || b.kind === "void" || (isAtomic(a) && sameType(a, b))) return a;
  if (a.kind === "void") return b;
  if (a.kind === "array" && b.kind === "array") return arrayOf(mergeTypes(a.element, b.element));
  if (a.kind === "struct" && b.kind === "struct") {
    const types = new Map<string, SqlType>();
    for (const { name, type } of [...a.fields, ...b.fields]) types.set(name, mergeTypes(types.get(name) ?? VOID, type));
    return sortedStruct(Array.from(types, ([name, type]) => fieldOf(name, type)));
  }
  if (!isNumeric(a) || !isNumeric(b)) return STRING;
  if (a.kind === "double" || b.kind === "double") return DOUBLE;
  const [left, right] = [decimalTypeOf(a), decimalTypeOf(b)];
  const scale = Math.max(left.scale, right.scale);
  return decimalIfHeld(Math.max(left.precision - left.scale, right.precision - right.scale) + scale, scale) ?? DOUBLE;
}

/** Removes VOID and empty structs from an inferred type. Returns `undefined` if nothing is left. */
export function canonicalType(type: SqlType, options: JsonOptions): SqlType | undefined {
  if (type.kind === "void") return options.dropFieldIfAllNull ? undefined : STRING;
  if (type.kind === "array") {
    const element = canonicalType(type.element, options);
    return element && arrayOf(element);
  }
  if (type.kind !== "struct") return type;
  const fields = type.fields.flatMap((field) => {
    const settled = field.name === "" ? undefined : canonicalType(field.type, options);
    return settled ? [fieldOf(field.name, settled)] : [];
  });
  return fields.length > 0 ? structOf(fields) : undefined;
}
