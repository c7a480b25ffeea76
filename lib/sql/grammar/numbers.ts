import { locate, SparkError } from "../../common/errors.js";
import { expression, type Expression } from "../../plan/expression.js";
import { BIGINT, DOUBLE, FLOAT, INT, SMALLINT, TINYINT, type SqlType } from "../../types/sql-type.js";
import type { Value } from "../../types/value.js";
import type { Cursor } from "../cursor.js";
import { checkedDecimal } from "./types.js";

type Typed = [type: SqlType, value: Value];

const LARGEST_FLOAT = 3.4028234663852886e38;

/** A number, with its minus sign if it has one: -2147483648 is an INT, though 2147483648 is not. */
export function numberLiteral(cursor: Cursor): Expression {
  const origin = cursor.origin();
  const text = (cursor.accept("-") ? "-" : "") + cursor.advance().text;
  try {
    const [type, value] = readNumber(text.toUpperCase());
    return expression({ kind: "literal", type, value, origin });
  } catch (error) {
    throw locate(error, origin);
  }
}

function readNumber(text: string): Typed {
  if (text.endsWith("BD")) return decimal(text.slice(0, -2));
  const digits = text.slice(0, -1);
  switch (text.at(-1)) {
    case "Y":
      return integer(digits, TINYINT, 8) ?? outOfRange(digits, TINYINT);
    case "S":
      return integer(digits, SMALLINT, 16) ?? outOfRange(digits, SMALLINT);
    case "L":
      return long(digits) ?? outOfRange(digits, BIGINT);
    case "F":
      return Math.abs(Number(digits)) <= LARGEST_FLOAT
        ? [FLOAT, Math.fround(Number(digits))]
        : outOfRange(digits, FLOAT);
    case "D":
      return double(digits);
  }
  if (text.includes("E")) return double(text);
  return text.includes(".") ? decimal(text) : (integer(text, INT, 32) ?? long(text) ?? decimal(text));
}

function integer(text: string, type: SqlType, bits: number): Typed | null {
  const value = Number(text);
  const bound = 2 ** (bits - 1);
  return value >= -bound && value < bound ? [type, value | 0] : null;
}

function long(text: string): Typed | null {
  if (Math.abs(Number(text)) > 2 ** 63) return null;
  const value = BigInt(text);
  return BigInt.asIntN(64, value) === value ? [BIGINT, value] : null;
}

function double(text: string): Typed {
  const value = Number(text);
  return Number.isFinite(value) ? [DOUBLE, value] : outOfRange(text, DOUBLE);
}

/** The narrowest DECIMAL that keeps every digit written after the point. */
function decimal(text: string): Typed {
  const [mantissa, exponent = "0"] = text.split("E");
  const [whole, fraction = ""] = mantissa.split(".");
  const digits = (whole + fraction).replace(/^-?0*/, "");
  const scale = Math.max(fraction.length - Number(exponent), 0);
  const zeros = digits ? Math.max(Number(exponent) - fraction.length, 0) : 0;
  const type = checkedDecimal(Math.max(digits.length + zeros, scale, 1), scale);
  const unscaled = BigInt(digits + "0".repeat(zeros));
  return [type, text.startsWith("-") ? -unscaled : unscaled];
}

function outOfRange(text: string, type: SqlType): never {
  throw new SparkError("INVALID_NUMERIC_LITERAL_RANGE", `The number ${text} does not fit ${type.kind.toUpperCase()}.`);
}
