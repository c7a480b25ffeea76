import { expect } from "chai";
import fc from "fast-check";
import { BIGINT, BOOLEAN, decimalOf, DOUBLE, INT, STRING, TINYINT } from "../../lib/types/sql-type.js";
import { seed } from "../support/seed.js";
import { column, run } from "./support.js";

const check = <Input>(input: fc.Arbitrary<Input>, test: (input: Input) => void) =>
  fc.assert(
    fc.property(input, (value) => void test(value)),
    { seed, numRuns: 60 },
  );
const rowsOf = <Row>(row: fc.Arbitrary<Row>) => fc.array(row, { minLength: 1, maxLength: 40, size: "max" });

/** Integers of every magnitude, and many beside a power of two, where the fast paths end. */
const integers = (bits: number) =>
  fc
    .tuple(
      fc.bigInt(-(2n ** 63n), 2n ** 63n),
      fc.integer({ min: 1, max: bits }),
      fc.integer({ min: -2, max: 2 }),
      fc.boolean(),
    )
    .map(([random, size, step, isEdge]) =>
      BigInt.asIntN(
        bits,
        isEdge ? (random < 0n ? -1n : 1n) * 2n ** BigInt(size - 1) + BigInt(step) : BigInt.asIntN(size, random),
      ),
    );

describe("arithmetic kernels", () => {
  const operations: Record<string, (x: bigint, y: bigint) => bigint | null> = {
    "+": (x, y) => x + y,
    "-": (x, y) => x - y,
    "*": (x, y) => x * y,
    "%": (x, y) => (y ? x % y : null),
    "&": (x, y) => x & y,
    "^": (x, y) => x ^ y,
  };
  for (const [type, bits] of [
    [TINYINT, 8],
    [INT, 32],
    [BIGINT, 64],
  ] as const) {
    it(`wrap ${type.kind} as two's complement does outside ANSI mode`, () => {
      const held = (value: bigint | null) =>
        value === null ? null : bits === 64 ? BigInt.asIntN(64, value) : Number(BigInt.asIntN(bits, value));
      check(rowsOf(fc.tuple(integers(bits), integers(bits))), (rows) => {
        const columns = [0, 1].map((side) =>
          column(
            type,
            rows.map((row) => held(row[side])),
          ),
        );
        for (const [name, operation] of Object.entries(operations)) {
          expect(run(name, columns, false), name).to.deep.equal(rows.map(([x, y]) => held(operation(x, y))));
        }
      });
    });
  }

  it("are exact on decimals of different scales and widths", () => {
    const halfUp = (x: bigint, y: bigint) => x / y + (2n * (x % y)) / y;
    check(rowsOf(fc.tuple(integers(64), integers(40))), (rows) => {
      const columns = [
        column(
          decimalOf(20, 2),
          rows.map(([x]) => x),
        ),
        column(
          decimalOf(13, 3),
          rows.map(([, y]) => y),
        ),
      ];
      const agree = (name: string, operation: (x: bigint, y: bigint) => bigint | null) =>
        expect(run(name, columns, false), name).to.deep.equal(rows.map(([x, y]) => operation(x, y)));
      agree("+", (x, y) => 10n * x + y);
      agree("*", (x, y) => x * y);
      agree("/", (x, y) => (y ? halfUp(x * 10n ** 17n, y) : null));
      agree("div", (x, y) => (y ? BigInt.asIntN(64, (10n * x) / y) : null));
      agree("pmod", (x, y) => (y ? (x < 0n ? (((10n * x) % y) + y) % y : (10n * x) % y) : null));
    });
  });

  it("round a small decimal quotient half away from zero", () => {
    const type = decimalOf(3, 0);
    const columns = [column(type, [1n, -1n, 2n, 1n]), column(type, [128n, 128n, -3n, 3n])];
    expect(run("/", columns)).to.deep.equal([7813n, -7813n, -666667n, 333333n]);
  });

  it("ignore what a null row holds", () => {
    const hidden = (value: number, type = INT) => ({ ...column(type, [value]), valid: Uint8Array.of(0) });
    expect(run("+", [hidden(2 ** 31 - 1), column(INT, [1])])).to.deep.equal([null]);
    expect(run("/", [hidden(1, DOUBLE), column(DOUBLE, [0])])).to.deep.equal([null]);
  });
});

describe("predicate kernels", () => {
  it("compare BIGINTs exactly", () => {
    check(rowsOf(fc.tuple(integers(64), integers(64))), (rows) => {
      const columns = [0, 1].map((side) =>
        column(
          BIGINT,
          rows.map((row) => row[side]),
        ),
      );
      expect(run("<", columns)).to.deep.equal(rows.map(([x, y]) => x < y));
      expect(run("=", columns)).to.deep.equal(rows.map(([x, y]) => x === y));
    });
  });

  it("follow three-valued logic", () => {
    const truth = fc.constantFrom(true, false, null);
    check(rowsOf(fc.tuple(truth, truth, truth)), (rows) => {
      const columns = [0, 1, 2].map((term) =>
        column(
          BOOLEAN,
          rows.map((row) => row[term]),
        ),
      );
      for (const [name, decisive] of [
        ["or", true],
        ["and", false],
      ] as const) {
        const expected = rows.map((row) => (row.includes(decisive) ? decisive : row.includes(null) ? null : !decisive));
        expect(run(name, columns)).to.deep.equal(expected);
      }
      expect(run("if", columns)).to.deep.equal(rows.map(([test, yes, no]) => (test ? yes : no)));
      expect(run("coalesce", columns)).to.deep.equal(rows.map(([x, y, z]) => x ?? y ?? z));
    });
  });

  it("take thousands of terms", () => {
    const terms = Array.from({ length: 5000 }, (_, term) => column(BOOLEAN, [false, term === 4999]));
    expect(run("or", terms)).to.deep.equal([false, true]);
  });
});

describe("string kernels", () => {
  const textOf = (...units: string[]) =>
    fc.array(fc.constantFrom(...units), { maxLength: 6 }).map((text) => text.join(""));
  const text = textOf("a", "B", "é", "😀");

  it("match LIKE as a regular expression does", () => {
    check(rowsOf(fc.tuple(text, textOf("a", "é", "_", "%", "%"))), (rows) => {
      const columns = [0, 1].map((side) =>
        column(
          STRING,
          rows.map((row) => row[side]),
        ),
      );
      const regexOf = (pattern: string) => new RegExp(`^${pattern.replaceAll("_", ".").replaceAll("%", ".*")}$`, "u");
      expect(run("like", columns)).to.deep.equal(rows.map(([value, pattern]) => regexOf(pattern).test(value)));
    });
  });

  it("finish a LIKE that would backtrack for ever", () => {
    const columns = [column(STRING, ["a".repeat(2000)]), column(STRING, [`${"%a".repeat(100)}%b`])];
    expect(run("like", columns)).to.deep.equal([false]);
  });

  it("count code points", () => {
    const small = fc.integer({ min: -8, max: 8 });
    check(rowsOf(fc.tuple(fc.oneof(text, textOf("a", "Z")), small, small)), (rows) => {
      const columns = [STRING, INT, INT].map((type, position) =>
        column(
          type,
          rows.map((row) => row[position]),
        ),
      );
      const substrings = rows.map(([value, position, count]) => {
        const first = position < 0 ? [...value].length + position : Math.max(position - 1, 0);
        return [...value].filter((_, at) => at >= first && at < first + count).join("");
      });
      expect(run("substr", columns)).to.deep.equal(substrings);
      expect(run("length", [columns[0]])).to.deep.equal(rows.map(([value]) => [...value].length));
      expect(run("upper", [columns[0]])).to.deep.equal(rows.map(([value]) => value.toUpperCase()));
    });
  });
});
