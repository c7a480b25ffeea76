import { expect } from "chai";
import { checkCast } from "../../lib/functions/cast/conversion.js";
import { canStoreAssign, castMayGiveNull } from "../../lib/types/cast-rules.js";
import { commonType, comparisonType, widerType } from "../../lib/types/coercion.js";
import { implicitCastTarget, type TypeFamily } from "../../lib/types/implicit-cast.js";
import { BINARY, DATE, INT, STRING, typeName, type SqlType } from "../../lib/types/sql-type.js";
import { outcomeOf, recordedAnswers, typeNamed } from "../support/casts.js";

const nameOf = (type: SqlType | undefined) => (type ? typeName(type) : null);
const inBothModes = (rule: (ansi: boolean) => SqlType | undefined) => [nameOf(rule(true)), nameOf(rule(false))];

describe("type rules", () => {
  // Two types; the cast's nullability or error in each mode; whether it stores; the wider type; the implicit cast.
  const pairs = recordedAnswers<[string, string, ...unknown[]]>(new URL("type-pairs.jsonl", import.meta.url));
  const families = recordedAnswers<[string, TypeFamily, ...unknown[]]>(new URL("type-families.jsonl", import.meta.url));

  it("answer as Spark does for every pair of types", () => {
    for (const [first, second, ...expected] of pairs) {
      const [a, b] = [first, second].map(typeNamed);
      const casts = (["ansi", "legacy", "try"] as const).map((mode) => {
        const refusal = outcomeOf(() => checkCast(a, b, mode));
        return refusal ? refusal.replace("!DATATYPE_MISMATCH.", "") : castMayGiveNull(a, b, mode);
      });
      const wider = inBothModes((ansi) => widerType(a, b, ansi));
      const implicit = inBothModes((ansi) => implicitCastTarget(a, b, ansi));
      expect([...casts, canStoreAssign(a, b), ...wider, ...implicit], `${first}, ${second}`).to.eql(expected);
    }
  });

  it("cast an argument into a family as Spark does", () => {
    for (const [from, family, ...expected] of families) {
      expect(
        inBothModes((ansi) => implicitCastTarget(typeNamed(from), family, ansi)),
        `${from}, ${family}`,
      ).to.eql(expected);
    }
  });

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
