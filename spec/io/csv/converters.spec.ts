import { isUtf8 } from "node:buffer";
import { expect } from "chai";
import fc from "fast-check";
import { encodeUtf8, isValidUtf8 } from "../../../lib/columnar/utf8.js";
import { arrayTypeOf } from "../../../lib/columnar/vector.js";
import { converterFor } from "../../../lib/io/csv/read/converters.js";
import { parseCsvOptions } from "../../../lib/io/csv/read/options.js";
import * as types from "../../../lib/types/sql-type.js";
import { seed } from "../../support/seed.js";
import { settings } from "../../support/settings.js";

const number = fc.oneof(
  fc.stringMatching(/^-?\d{0,5}(\.\d{0,3})?$/),
  fc.stringMatching(/^-?\d{0,12}\.?\d{0,12}$/, { size: "max" }),
  fc.stringMatching(/^[-+.\d e]{0,5}$/),
  fc.double({ min: 1e-4, max: 1e18 }).map(String),
  // These lie halfway between two doubles, or two floats.
  fc.constantFrom("9007199254740993", "4503599627370497.5", "16777217", "16777217.000000001"),
);
const time = fc.stringMatching(/^(19|20|99)\d\d-[01]\d-[0-3]\d([ T][0-2]\d:[0-6]\d:[0-6]\d(\.\d{0,7})?Z?)?$/);

const CASES: [types.SqlType, fc.Arbitrary<string>, string?][] = [
  [types.BOOLEAN, fc.stringMatching(/^([tT]ru[eE]?|[fF]als[eE]?)e?$/)],
  [types.TINYINT, number],
  [types.INT, number],
  [types.BIGINT, number],
  [types.FLOAT, number],
  [types.DOUBLE, number],
  [types.decimalOf(6, 2), number],
  [types.DATE, time],
  [types.TIMESTAMP_NTZ, time],
  [types.TIMESTAMP, time, "UTC"],
  [types.TIMESTAMP, time, "+05:30"],
];

describe("reading values from bytes", () => {
  for (const [type, texts, timeZone] of CASES) {
    it(`agrees with the text parser for ${types.typeName(type)} ${timeZone ?? ""}`, () => {
      const values = new (arrayTypeOf(type))(1);
      const { scan, parse } = converterFor(
        type,
        values,
        parseCsvOptions({ options: new Map(), schema: null }, settings),
        timeZone ?? "UTC",
      );
      let scanned = 0;
      for (const text of fc.sample(texts, { seed, numRuns: 1500 })) {
        if (!scan(encodeUtf8(`-${text}-1`), 1, 1 + text.length, 0)) continue;
        expect(values[0], text).to.equal(parse(text));
        scanned++;
      }
      expect(scanned).to.be.above(10);
    });
  }

  it("tells valid UTF-8 from invalid", () => {
    const byte = fc.constantFrom(0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xf0, 0xf4, 0xf5);
    const bytes = fc.array(byte, { maxLength: 4 }).map((list) => Uint8Array.from(list));
    const agrees = fc.property(bytes, (text) => isValidUtf8(text, 0, text.length) === isUtf8(text));
    fc.assert(agrees, { seed, numRuns: 5000 });
  });
});
