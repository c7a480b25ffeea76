import { expect } from "chai";
import fc from "fast-check";
import { SparkSession } from "../../lib/index.js";
import { decimalText } from "../../lib/types/decimal.js";
import { bothWays } from "../support/kernels.js";
import { seed } from "../support/seed.js";

const EDGES = [0n, 1n, 2n ** 31n, 2n ** 32n, 2n ** 53n, 2n ** 63n, 2n ** 64n, 5n * 10n ** 17n, 10n ** 18n, 10n ** 38n];

/** Magnitudes of every size, and those beside each edge. */
function integersIn(least, most) {
  const nearEdge = fc
    .tuple(fc.constantFrom(...EDGES, most), fc.constantFrom(1n, -1n), fc.bigInt(-2n, 2n))
    .map(([edge, sign, step]) => sign * edge + step);
  const anySize = fc.tuple(fc.bigInt(least, most), fc.bigInt(0n, 127n)).map(([value, cut]) => value >> cut);
  return fc.oneof(nearEdge, anySize).filter((value) => value >= least && value <= most);
}

function decimal(precision, scale) {
  const most = 10n ** BigInt(precision) - 1n;
  return [`DECIMAL(${precision},${scale})`, integersIn(-most, most).map((value) => decimalText(value, scale))];
}

const BIGINT = ["BIGINT", integersIn(-(2n ** 63n), 2n ** 63n - 1n)];
const EXPRESSIONS = "a + b;a - b;a * b;a / b;a div b;a % b;pmod(a, b);-a;abs(a);a < b;a = b;a >= b;try_add(a, b)";

describe("the kernels of wide integers", () => {
  const spark = SparkSession.builder().master("local[1]").config("spark.sql.ansi.enabled", false).create();

  for (const [[leftType, lefts], [rightType, rights]] of [
    [BIGINT, BIGINT],
    [decimal(4, 1), decimal(3, 3)],
    [decimal(18, 0), decimal(18, 18)],
    [decimal(15, 2), BIGINT],
    [decimal(38, 0), decimal(38, 0)],
    [decimal(38, 10), decimal(20, 4)],
    [decimal(38, 30), decimal(30, 2)],
  ]) {
    it(`calculate with ${leftType} and ${rightType} as bigint does`, async () => {
      const rows = fc.sample(fc.tuple(fc.option(lefts), fc.option(rights)), { seed, numRuns: 2000 });
      const table = spark.createDataFrame(rows, `a ${leftType}, b ${rightType}`);
      const [fast, plain] = await bothWays(() => table.selectExpr(...EXPRESSIONS.split(";")).collect());
      expect(plain).to.have.length(rows.length);
      expect(fast).to.eql(plain);
    });
  }

  it("sum 128-bit decimals, whether or not they fit 64 bits", async () => {
    const values = spark.range(0, 5000, 1, 1).selectExpr("id % 3 AS k", "CAST(id - 99 AS DECIMAL(28, 0)) AS v");
    for (const factor of ["1", "if(v = 4000, 100000000000000000000, 1)"]) {
      const sums = values.selectExpr("k", `v * ${factor} AS v`).groupBy("k").sum("v").orderBy("k");
      const [fast, plain] = await bothWays(() => sums.collect());
      expect(plain).to.have.length(3);
      expect(fast).to.eql(plain);
    }
  });
});
