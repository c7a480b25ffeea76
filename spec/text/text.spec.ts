import { expect } from "chai";
import fc from "fast-check";
import { DOUBLE_FORMAT, FLOAT_FORMAT, javaDigits } from "../../lib/text/float-digits.js";
import { doubleText, floatText, parseDouble, parseFloat32 } from "../../lib/text/number-text.js";
import { literalSql, shownText, valueText } from "../../lib/text/value-text.js";
import { boundedDecimal, decimalText, divideHalfUp, parseDecimal, rescale } from "../../lib/types/decimal.js";
import { decimalOf } from "../../lib/types/sql-type.js";
import type { Value } from "../../lib/types/value.js";
import { typeNamed } from "../support/casts.js";
import { seed } from "../support/seed.js";

const runs = { seed, numRuns: 1000 };

describe("floating-point text", () => {
  it("has Java 17's digits, which are not always the fewest", () => {
    expect([2e23, 1e23, 5e-324, Number("1234567890123456789"), 0.002, 1e7, 100, -0].map(doubleText)).to.eql([
      "1.9999999999999998E23",
      "9.999999999999999E22",
      "4.9E-324",
      "1.23456789012345677E18",
      "0.002",
      "1.0E7",
      "100.0",
      "-0.0",
    ]);
    expect([2 ** -149, 33554432, 3830575.25].map(floatText)).to.eql(["1.4E-45", "3.3554432E7", "3830575.2"]);
  });

  it("reads back", () => {
    fc.assert(
      fc.property(fc.double(), (value) => Object.is(parseDouble(doubleText(value)), value)),
      runs,
    );
    fc.assert(
      fc.property(fc.float(), (value) => Object.is(parseFloat32(floatText(value)), value)),
      runs,
    );
  });

  it("takes its short cut only where the digits are Java's", () => {
    const same = (text: string, { unscaled, scale }: { unscaled: bigint; scale: number }) =>
      text.replace(/\.0$/, "") === decimalText(rescale(unscaled, scale, 30), 30).replace(/\.?0+$/, "");
    const plain = fc.double({ min: 0.001, max: 9_999_999, noNaN: true });
    fc.assert(
      fc.property(plain, (value) => same(doubleText(value), javaDigits(value, DOUBLE_FORMAT))),
      runs,
    );
    fc.assert(
      fc.property(plain.map(Math.fround), (value) => same(floatText(value), javaDigits(value, FLOAT_FORMAT))),
      runs,
    );
  });
});

describe("decimals", () => {
  it("round halves away from zero", () => {
    expect([15n, -15n, 14n, -14n].map((unscaled) => rescale(unscaled, 1, 0))).to.eql([2n, -2n, 1n, -1n]);
    expect([divideHalfUp(1n, -2n), divideHalfUp(-1n, -2n)]).to.eql([-1n, 1n]);
  });

  it("read back", () => {
    const readsBack = (unscaled: bigint, scale: number) => {
      expect(parseDecimal(decimalText(unscaled, scale))).to.eql({ unscaled, scale });
    };
    fc.assert(fc.property(fc.bigInt(), fc.nat(38), readsBack), runs);
  });

  it("give up fraction digits, down to six, to stay within 38", () => {
    expect([boundedDecimal(40, 20), boundedDecimal(77, 20), boundedDecimal(50, 2)]).to.eql(
      [18, 6, 2].map((scale) => decimalOf(38, scale)),
    );
  });
});

describe("the text of a value", () => {
  const cases: [type: string, value: Value, cast: string, shown: string][] = [
    ["array<binary>", [Uint8Array.of(0x0a, 0x61), null], "[\na, null]", "[[0A 61], NULL]"],
    ["map<int,int>", [[1, null]], "{1 -> null}", "{1 -> NULL}"],
    ["struct<a:float>", [1], "{1.0}", "{1.0}"],
    ["decimal(10,10)", 1n, "0.0000000001", "0.0000000001"],
  ];
  for (const [type, value, ...expected] of cases) {
    it(`is Spark's for ${type}`, () => {
      expect([valueText, shownText].map((print) => print(value, typeNamed(type), "UTC"))).to.eql(expected);
    });
  }

  it("is Spark's in a column's name", () => {
    expect(literalSql(1n, typeNamed("decimal(10,10)"), "UTC")).to.equal("1E-10");
    expect(literalSql(Uint8Array.of(10, 255), typeNamed("binary"), "UTC")).to.equal("X'0AFF'");
    expect(literalSql(500_000n, typeNamed("timestamp"), "+01:00")).to.equal("TIMESTAMP '1970-01-01 01:00:00.5'");
  });
});
