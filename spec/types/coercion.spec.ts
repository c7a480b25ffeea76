import { expect } from "chai";
import { commonType, comparisonType } from "../../lib/types/coercion.js";
import { implicitCastTarget } from "../../lib/types/implicit-cast.js";
import { BINARY, DATE, INT, STRING } from "../../lib/types/sql-type.js";
import { inBothModes, typeNamed } from "../support/casts.js";

describe("type rules", () => {
  it("keep an argument that any choice accepts, and otherwise take the first that works", () => {
    expect(implicitCastTarget(BINARY, ["string", BINARY], true)).to.equal(BINARY);
    expect(implicitCastTarget(INT, [BINARY, "string"], true)).to.equal(STRING);
  });

  it("let a string unite a list only outside ANSI mode", () => {
    expect(inBothModes((ansi) => commonType([INT, DATE, STRING], ansi))).to.eql([null, "string"]);
    expect(commonType([INT, STRING], false, { promoteStrings: false })).to.equal(undefined);
  });

  for (const [a, b, ...expected] of [
    ["string", "int", "bigint", "int"],
    ["string", "decimal(2,1)", "double", "double"],
    ["date", "string", "date", "date"],
    ["int", "float", "double", "float"],
    ["array<int>", "array<bigint>", "array<bigint>", "array<bigint>"],
    ["array<int>", "array<decimal(2,1)>", null, null],
    ["array<int>", "array<string>", null, null],
    ["struct<a:int>", "struct<b:int>", "struct<col1:int>", "struct<col1:int>"],
    ["struct<a:int>", "struct<b:bigint>", null, null],
  ] as const) {
    it(`compare ${a} with ${b}`, () => {
      expect(inBothModes((ansi) => comparisonType(typeNamed(a), typeNamed(b), ansi))).to.eql(expected);
    });
  }
});
