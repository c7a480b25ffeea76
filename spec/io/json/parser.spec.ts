import { expect } from "chai";
import fc from "fast-check";
import { encodeUtf8 } from "../../../lib/columnar/utf8.js";
import { ROOT, TOKEN, type JsonDocument } from "../../../lib/io/json/document.js";
import { JsonParser } from "../../../lib/io/json/parser.js";
import { quoted } from "../../../lib/io/json/text.js";
import { seed } from "../../support/seed.js";

const RUNS = { seed, numRuns: 1500 };
const parser = new JsonParser({});

function valueAt(document: JsonDocument, token: number): unknown {
  const kind = document.kind(token);
  if (kind === TOKEN.array) return document.children(token).map((element) => valueAt(document, element));
  if (kind === TOKEN.object) {
    return Object.fromEntries(document.children(token).map((key) => [document.text(key), valueAt(document, key + 1)]));
  }
  return document.isString(token) ? document.text(token) : JSON.parse(document.text(token));
}

/** The text lies between other bytes, as a row of a vector does. */
function parsed(text: string): unknown {
  const bytes = encodeUtf8(`[${text}1"]}`);
  const end = bytes.length - 4;
  if (parser.parse(bytes, 1, end) !== "parsed") return undefined;
  const isWhole = bytes.subarray(parser.at, end).every((byte) => [9, 10, 13, 32].includes(byte));
  return isWhole ? valueAt(parser.document, ROOT) : undefined;
}

function expected(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

describe("the JSON parser", () => {
  it("reads what JSON.parse reads", () => {
    const agrees = (text: string) => void expect(parsed(text)).to.deep.equal(JSON.parse(text));
    fc.assert(fc.property(fc.json({ stringUnit: "grapheme" }), agrees), RUNS);
  });

  it("agrees with JSON.parse on damaged text", () => {
    const piece = fc.constantFrom("", ...`{}[]",:\\-+.0e1u \n\t'/`, "null", "\\u00e9", "\\u12");
    const agrees = (json: string, place: number, removed: number, inserted: string) => {
      const at = place % (json.length + 1);
      const text = json.slice(0, at) + inserted + json.slice(at + removed);
      expect(parsed(text)).to.deep.equal(expected(text));
    };
    fc.assert(fc.property(fc.json(), fc.nat(), fc.nat(2), piece, agrees), RUNS);
  });

  it("takes 1,000 levels and no more", () => {
    const nested = (depth: number) => "[".repeat(depth) + "]".repeat(depth);
    expect(parsed(nested(1000))).to.be.an("array");
    expect([parsed(nested(1001)), parsed(nested(100_000))]).to.deep.equal([undefined, undefined]);
  });
});

describe("a JSON string", () => {
  it("has upper-case escapes, and leaves text that looks like one alone", () => {
    expect(quoted("\u001f\\u001f")).to.equal('"\\u001F\\\\u001f"');
  });
});
