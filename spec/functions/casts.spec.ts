import { expect } from "chai";
import fc from "fast-check";
import { sliceVector } from "../../lib/columnar/slice.js";
import { valueReader, vectorFromValues } from "../../lib/columnar/values.js";
import type { Vector } from "../../lib/columnar/vector.js";
import { castByValue } from "../../lib/functions/cast/by-value.js";
import { compileCast } from "../../lib/functions/cast/compile.js";
import { castFunctions } from "../../lib/functions/cast/functions.js";
import { compileStoreCast } from "../../lib/functions/cast/store.js";
import { canCast, type CastMode } from "../../lib/types/cast-rules.js";
import { arrayOf, INT, sameType, STRING, type SqlType } from "../../lib/types/sql-type.js";
import type { Value } from "../../lib/types/value.js";
import { MODES, outcomeOf, typeNamed } from "../support/casts.js";
import { seed } from "../support/seed.js";
import { settings } from "../support/settings.js";

const valuesOf = (vector: Vector) => Array.from({ length: vector.length }, (_, row) => valueReader(vector)(row));
const vectorOf = (type: string, values: Value[]) => vectorFromValues(typeNamed(type), values);
const cast = (vector: Vector, to: string, mode: CastMode = "ansi") =>
  outcomeOf(() => valuesOf(compileCast(vector.type, typeNamed(to), mode, settings)(vector)));

describe("casts", () => {
  it("fail part by part in nested values", () => {
    const lists = vectorOf("array<string>", [["a", "1"], null, []]);
    expect(cast(lists, "array<int>")).to.equal("!CAST_INVALID_INPUT");
    expect(cast(lists, "array<int>", "try")).to.eql([[null, 1], null, []]);
    expect(cast(vectorOf("map<int,int>", [[[1000, 1]], [[1, 2]]]), "map<tinyint,string>", "try")).to.eql([
      null,
      [[1, "2"]],
    ]);
  });

  it("never look under a null, or outside a slice", () => {
    const firstNull = (vector: Vector) => ({ ...vector, valid: Uint8Array.of(0, 1) });
    const lists = vectorOf("array<string>", [["a"], ["1"]]);
    expect(cast(firstNull(vectorOf("double", [NaN, 1])), "int")).to.eql([null, 1]);
    expect(cast(firstNull(vectorOf("struct<a:string>", [["a"], ["1"]])), "struct<b:int>")).to.eql([null, [1]]);
    expect(cast(firstNull(lists), "array<int>")).to.eql([null, [1]]);
    expect(cast(sliceVector(lists, 1, 2), "array<int>")).to.eql([[1]]);
  });

  it("copy nothing to change a collation", () => {
    const vector = vectorOf("string", ["a"]);
    const type: SqlType = { ...STRING, collation: "UNICODE" };
    expect(compileCast(STRING, type, "ansi", settings)(vector)).to.include({ ...vector, type });
  });

  it("name columns as Spark does", () => {
    const display = (name: string, type: SqlType) =>
      castFunctions.find(({ names }) => names.includes(name))?.display?.(["x"], { name, type });
    expect([display("try_cast", INT), display("cast", arrayOf(INT)), display("int", INT)]).to.eql([
      "TRY_CAST(x AS INT)",
      "x",
      "x",
    ]);
  });
});

describe("fast casts", () => {
  const signed = (bits: number) =>
    fc.tuple(fc.nat(bits - 1), fc.bigInt(), fc.constantFrom("any", "binary", "decimal")).map(([width, any, kind]) => {
      const near = kind === "binary" ? 1n << BigInt(width) : 10n ** BigInt(width >> 2) * (any % 1000n);
      return BigInt.asIntN(width + 1, kind === "any" ? any : near + (any % 2n));
    });
  const sources: Record<string, fc.Arbitrary<Value>> = {
    boolean: fc.boolean(),
    tinyint: signed(8).map(Number),
    smallint: signed(16).map(Number),
    int: signed(32).map(Number),
    bigint: signed(64),
    float: fc.float(),
    double: fc.oneof(
      fc.double(),
      signed(64).map((integer) => Number(integer) / 4),
    ),
    "decimal(5,1)": signed(17),
    "decimal(18,4)": signed(60),
    "decimal(38,20)": signed(127),
    string: fc.stringMatching(/^-?\d{0,9}\.?\d{0,8}$/),
    date: signed(32).map(Number),
    timestamp: signed(64),
    timestamp_ntz: signed(64),
  };
  const timeZone = "-03:30";

  for (const [name, values] of Object.entries(sources)) {
    it(`from ${name} agree with casting value by value`, () => {
      const from = typeNamed(name);
      const vectors = fc
        .sample(fc.array(fc.option(values), { maxLength: 3 }), { seed, numRuns: 100 })
        .map((rows) => vectorOf(name, rows));
      for (const to of Object.keys(sources).map(typeNamed)) {
        for (const mode of MODES.filter((each) => canCast(from, to, each) && !sameType(from, to))) {
          const run = (kernel: (vector: Vector) => Vector) =>
            vectors.map((vector) => outcomeOf(() => valuesOf(kernel(vector))));
          expect(run(compileCast(from, to, mode, { ...settings, timeZone })), `${to.kind} ${mode}`).to.eql(
            run(castByValue({ from, to, mode, timeZone })),
          );
        }
      }
    });
  }
});

describe("storing in a column", () => {
  const limited = (length: number, padded: boolean): SqlType => ({ ...STRING, limit: { length, padded } });
  const store = (vector: Vector, to: SqlType) =>
    outcomeOf(() => valuesOf(compileStoreCast(vector.type, to, { ...settings, ansi: false })(vector)));

  it("refuses a number that overflows, even outside ANSI mode", () => {
    expect(store(vectorOf("int", [1000]), typeNamed("decimal(3,1)"))).to.equal("!CAST_OVERFLOW_IN_TABLE_INSERT");
    expect(store(vectorOf("array<int>", [[1000]]), typeNamed("array<tinyint>"))).to.equal(
      "!CAST_OVERFLOW_IN_TABLE_INSERT",
    );
  });

  it("pads CHAR, and drops only spaces to meet a limit", () => {
    expect(store(vectorOf("array<string>", [["😀", null]]), arrayOf(limited(3, true)))).to.eql([["😀  ", null]]);
    expect(store(vectorOf("string", ["a    ", "a"]), limited(2, false))).to.eql(["a ", "a"]);
    expect(store(vectorOf("int", [123]), limited(2, false))).to.equal("!EXCEED_LIMIT_LENGTH");
  });
});
