import { expect } from "chai";
import { inspect } from "node:util";
import { col, SparkSession, udf } from "../../lib/index.js";
import { failureOf } from "../support/failure.js";
import { newSession } from "./support.js";

describe("everyday comforts", () => {
  const spark = newSession();
  after(() => spark.stop());

  it("gives rows that survive JSON", async () => {
    const row = {
      big: 2n ** 63n - 1n,
      at: new Date(0),
      bytes: new Uint8Array([0, 255]),
      map: new Map([[1n, [NaN, -Infinity, 1.5, null]]]),
      keyed: new Map([[{ a: 1n }, true]]),
      ["__proto__"]: { inner: 1n },
    };
    expect(JSON.stringify(await spark.createDataFrame([row]).toJSON())).to.equal(
      '[{"big":"9223372036854775807","at":"1970-01-01T00:00:00.000Z","bytes":"AP8=",' +
        '"map":{"1":["NaN","-Infinity",1.5,null]},"keyed":{"{\\"a\\":\\"1\\"}":true},"__proto__":{"inner":"1"}}]',
    );
  });

  it("runs no query for JSON.stringify", async () => {
    let calls = 0;
    const frame = spark.range(1).select(udf(() => ++calls, "int")());
    expect(JSON.stringify([frame])).to.equal('["DataFrame(range(1) -> project)"]');
    await frame.toJSON();
    expect(calls).to.equal(1);
  });

  it("logs DataFrames, columns and sessions in a line", () => {
    const people = spark.createDataFrame([{ name: "Ada", age: 36 }]);
    expect(inspect(people.filter("age > 1").orderBy("age"))).to.equal(
      "DataFrame([name: string, age: int] -> filter -> sort)",
    );
    expect(inspect(spark.read.option("password", "secret").csv("absent"))).to.equal("DataFrame(csv files)");
    const long = Array.from({ length: 1000 }).reduce<typeof people>((frame) => frame.limit(1), people);
    expect(inspect(long)).to.have.length.below(120);
    expect(inspect(col("age").desc())).to.equal("Column(age DESC NULLS LAST)");
    expect(inspect(spark)).to.equal("SparkSession(embedded)");
    expect(inspect(SparkSession.builder().remote("sc://localhost/;token=secret").create())).to.equal(
      "SparkSession(remote)",
    );
  });

  it("stops a session at the end of an await using block", async () => {
    const session = newSession();
    {
      await using scoped = session;
      expect(await scoped.range(2).count()).to.equal(2);
    }
    expect((await failureOf(() => session.range(2).count())).message).to.match(/stopped/);
  });

  it("changes nothing for a claimed row type, and holds rows to NOT NULL", async () => {
    expect(await spark.range(1).as<{ id: bigint }>().collect()).to.deep.equal([{ id: 0n }]);
    expect((await failureOf(() => spark.createDataFrame([[null]], "a INT NOT NULL"))).message).to.match(/null/i);
    expect(
      (await failureOf(() => spark.createDataFrame([[{ x: null }]], "a STRUCT<x: INT NOT NULL>"))).message,
    ).to.match(/null/i);
  });
});
