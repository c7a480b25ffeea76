import { fitDecimal, parseDecimal, type ScaledNumber } from "../types/decimal.js";
import type { DecimalSqlType } from "../types/sql-type.js";

// Spark reads CSV values with Java's parsers, which differ from CAST: an integer may have no space around it, and
// `inf` is not a double. Each function returns `undefined` for text that is not of its type.

export function parseInteger(text: string, bits: number): bigint | undefined {
  const match = /^([+-]?)0*([1-9]\d{0,18}|0)$/.exec(withAsciiDigits(text));
  const value = match ? BigInt(match[1] + match[2]) : undefined;
  return value !== undefined && BigInt.asIntN(bits, value) === value ? value : undefined;
}

export function parseScaled(text: string): ScaledNumber | undefined {
  return parseDecimal(withAsciiDigits(text));
}

export function parseUnscaled(text: string, type: DecimalSqlType): bigint | undefined {
  const number = parseScaled(text);
  return number && fitDecimal(number, type);
}

export function parseBoolean(text: string): boolean | undefined {
  const word = text.toLowerCase();
  return word === "true" || word === "false" ? word === "true" : undefined;
}

/** Java accepts the digits of any script. In Unicode, each script's digits are consecutive, from zero to nine. */
function withAsciiDigits(text: string): string {
  return text.replace(/[\u0660-\uff19]/g, (character) => {
    const code = character.charCodeAt(0);
    let run = 0;
    while (/\p{Nd}/u.test(String.fromCharCode(code - run))) run++;
    return run === 0 ? character : String((run - 1) % 10);
  });
}
