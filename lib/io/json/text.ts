import { doubleText } from "../../text/number-text.js";
import { TOKEN, type JsonDocument } from "./document.js";

/** A JSON string. Spark writes the hexadecimal digits of an escape in upper case. */
export function quoted(text: string): string {
  const json = JSON.stringify(text);
  if (json.length === text.length + 2) return json;
  return json.replace(/\\(?:u(.{4})|.)/g, (escape, code?: string) => (code ? `\\u${code.toUpperCase()}` : escape));
}

/** JSON has no literal for NaN or an infinity, so they are written as strings. */
export function floatingJson(value: number, text = doubleText(value)): string {
  return Number.isFinite(value) ? text : `"${text}"`;
}

export function doubleOf(text: string): number {
  return Number(text.replace("INF", "Infinity"));
}

/** Re-serialises a value as Spark does: without spaces, and with fractions passed through a DOUBLE. */
export function compactJson(document: JsonDocument, token: number): string {
  switch (document.kind(token)) {
    case TOKEN.null:
    case TOKEN.false:
    case TOKEN.true:
      return document.text(token);
    case TOKEN.integer:
      return document
        .text(token)
        .replace(/^-0+$/, "0")
        .replace(/^(-?)0+(?=\d)/, "$1");
    case TOKEN.fraction:
    case TOKEN.nonFinite:
      return floatingJson(doubleOf(document.text(token)));
    case TOKEN.string:
    case TOKEN.escapedString:
      return quoted(document.text(token));
    case TOKEN.array: {
      const elements = document.children(token).map((element) => compactJson(document, element));
      return `[${elements.join(",")}]`;
    }
    case TOKEN.object: {
      const members = document
        .children(token)
        .map((key) => `${compactJson(document, key)}:${compactJson(document, key + 1)}`);
      return `{${members.join(",")}}`;
    }
  }
}

/** A value as a STRING: the contents of a JSON string, or the compact JSON of anything else. */
export function plainText(document: JsonDocument, token: number): string {
  return document.isString(token) ? document.text(token) : compactJson(document, token);
}
