import { isUtf8 } from "node:buffer";
import { expect } from "chai";
import fc from "fast-check";
import { parseColumn, spansOf } from "../../../lib/columnar/text/parse-column.js";
import { isValidUtf8 } from "../../../lib/columnar/utf8.js";
import { valueReader, vectorFromValues } from "../../../lib/columnar/values.js";
import type { BytesVector } from "../../../lib/columnar/vector.js";
import { converterFor } from "../../../lib/io/csv/read/converters.js";
import { parseCsvOptions } from "../../../lib/io/csv/read/options.js";
import * as types from "../../../lib/types/sql-type.js";
import { seed } from "../../support/seed.js";
import { settings } from "../../support/settings.js";

const number = fc.oneof(
  fc.stringMatching(/^-?\d{0,5}(\.\d{0,3})?$/),
  fc.stringMatching(/^-?\d{0,12}\.?\d{0,12}$/, { size: "max" }),
  fc.stringMatching(/^[-+.\d e]{0,5}$/),
  fc.stringMatching(/^-?\d{1,18}(\.\d{0,3})?[eE][+-]?[0-3]?\d$/),
  fc.bigInt(-(2n ** 63n) - 2n, 2n ** 63n + 2n).map(String),
  fc.double({ min: 1e-4, max: 1e18 }).map(String),
  // These lie halfway between two doubles, or two floats.
  fc.constantFrom("9007199254740993", "4503599627370497.5", "16777217", "16777217.000000001"),
);
const time = fc.stringMatching(
  /^(19|20|99)\d\d-[01]\d-[0-3]\d([ T][0-2]\d:[0-6]\d:[0-6]\d(\.\d{0,10})?(Z|[+-][01]\d:[036]0)?)?$/,
);

const CASES: [types.SqlType, fc.Arbitrary<string>, string?][] = [
  [types.BOOLEAN, fc.stringMatching(/^([tT]ru[eE]?|[fF]als[eE]?)e?$/)],
  [types.TINYINT, number],
  [types.INT, number],
  [types.BIGINT, number],
  [types.FLOAT, number],
  [types.DOUBLE, number],
  [types.decimalOf(6, 2), number],
  [types.decimalOf(38, 18), number],
  [types.DATE, time],
  [types.TIMESTAMP_NTZ, time],
  [types.TIMESTAMP, time, "UTC"],
  [types.TIMESTAMP, time, "+05:30"],
  [types.TIMESTAMP, time, "Europe/Paris"],
];

describe("reading values from bytes", () => {
  for (const [type, texts, timeZone] of CASES) {
    it(`agrees with the text parser for ${types.typeName(type)} ${timeZone ?? ""}`, () => {
      const options = parseCsvOptions({ options: new Map(), schema: null }, settings);
      const { format, parse } = converterFor(type, options, timeZone ?? "UTC");
      const sample = fc.sample(texts, { seed, numRuns: 1500 });
      let left = 0;
      const parseRow = (row: number) => (left++, parse(sample[row]) ?? null);
      const read = valueReader(
        parseColumn(spansOf(vectorFromValues(types.STRING, sample) as BytesVector), type, format, parseRow),
      );
      sample.forEach((text, row) =>
        expect(typeof read(row) === "boolean" ? Number(read(row)) : read(row), text).to.eql(parse(text) ?? null),
      );
      expect(sample.length - left).to.be.above(10);
    });
  }

  it("tells valid UTF-8 from invalid", () => {
    const byte = fc.constantFrom(0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xf0, 0xf4, 0xf5);
    const bytes = fc.array(byte, { maxLength: 4 }).map((list) => Uint8Array.from(list));
    const agrees = fc.property(bytes, (text) => isValidUtf8(text, 0, text.length) === isUtf8(text));
    fc.assert(agrees, { seed, numRuns: 5000 });
  });
});
