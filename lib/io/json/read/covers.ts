import { sameType, type SqlType } from "../../../types/sql-type.js";
import { TOKEN, type JsonDocument } from "../document.js";
import { mergeTypes, typeFinder } from "../infer.js";
import { KeyIndex } from "../key-index.js";
import type { JsonOptions } from "../options.js";
import { readLong } from "../scalars.js";

type Test = (document: JsonDocument, token: number) => boolean;

/** Any integer of this many characters is a BIGINT. */
const LONG_DIGITS = 18;

/**
 * Compiles a cheap test that a value cannot widen a type, which lets nearly every record skip schema inference.
 * The test is conservative: it may reject a value that would change nothing.
 */
export function coverTest(type: SqlType, options: JsonOptions): Test {
  const test = presentTest(type, options);
  return (document, token) => document.kind(token) === TOKEN.null || test(document, token);
}

function presentTest(type: SqlType, options: JsonOptions): Test {
  switch (type.kind) {
    case "string":
      return () => true;
    case "boolean":
      return (document, token) => document.kind(token) === TOKEN.true || document.kind(token) === TOKEN.false;
    case "bigint":
      return (document, token) =>
        document.kind(token) === TOKEN.integer &&
        (document.end(token) - document.start(token) <= LONG_DIGITS || readLong(document, token) !== undefined);
    case "double":
      return (document, token) => document.kind(token) === TOKEN.integer || document.kind(token) === TOKEN.fraction;
    case "array": {
      const covers = coverTest(type.element, options);
      return (document, token) =>
        document.kind(token) === TOKEN.array && document.children(token).every((child) => covers(document, child));
    }
    case "struct": {
      const keys = new KeyIndex(type.fields.map(({ name }) => name));
      const tests = type.fields.map((field) => coverTest(field.type, options));
      return (document, token) => {
        if (document.kind(token) !== TOKEN.object) return false;
        for (let key = token + 1; key < document.after(token); key = document.after(key + 1)) {
          const position = keys.positionOf(document, key);
          if (position < 0 || !tests[position](document, key + 1)) return false;
        }
        return true;
      };
    }
    default: {
      const typeAt = typeFinder(options);
      return (document, token) => sameType(mergeTypes(type, typeAt(document, token)), type);
    }
  }
}
