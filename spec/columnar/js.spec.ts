import { runInNewContext } from "node:vm";
import { expect } from "chai";
import fc from "fast-check";
import { dateOfDays } from "../../lib/columnar/js/dates.js";
import { inferValue, localDataFromRows } from "../../lib/columnar/js/from-js.js";
import { rowsFromBatch } from "../../lib/columnar/js/to-js.js";
import type { LocalData } from "../../lib/columnar/local-data.js";
import { batchFromRows } from "../../lib/columnar/values.js";
import { SparkError } from "../../lib/common/errors.js";
import { parseSchema } from "../../lib/sql/parse.js";
import { structOf, typeName } from "../../lib/types/sql-type.js";
import { arbitraryTable } from "../support/arbitraries.js";
import { seed } from "../support/seed.js";

const rowsOf = ({ fields, batches }: LocalData) => batches.flatMap((batch) => rowsFromBatch(fields, batch));
const load = (rows: unknown[], schema?: string) => localDataFromRows(rows, schema ? parseSchema(schema) : undefined);
const inferred = (rows: unknown[]) => typeName(structOf(load(rows).fields));

describe("JavaScript values", () => {
  it("come back as they went in, as objects or as arrays", () => {
    const property = fc.property(arbitraryTable({ collations: true }), ({ fields, rows }) => {
      expect(rowsOf(localDataFromRows(rows, fields))).to.deep.equal(rows);
      const arrays = rows.map((row) => fields.map(({ name }) => row[name]));
      expect(rowsOf(localDataFromRows(arrays, fields))).to.deep.equal(rows);
    });
    fc.assert(property, { seed, numRuns: 150 });
  });

  it("infer the same schema, or fail alike, however late a row comes", () => {
    const value = fc.oneof(
      fc.constantFrom(null, undefined, 1, -0, 1.5, 2n, "a", "é", "\ud800", true, [], [1], [1.5], { x: 1 }, { y: null }),
      fc.constantFrom(new Date(0), new Date(1), dateOfDays(1)),
    );
    const row = fc.oneof(fc.record({ a: value, b: value }, { requiredKeys: [] }), fc.array(value, { maxLength: 2 }));
    const outcome = (rows) => {
      try {
        const data = load(rows);
        return [data.fields, rowsOf(data).slice(-2)];
      } catch (error) {
        return error.condition;
      }
    };
    const property = fc.property(row, row, (first, last) => {
      expect(outcome([...Array(300).fill(first), last])).to.deep.equal(outcome([first, last]));
    });
    fc.assert(property, { seed, numRuns: 1000 });
  });

  it("are copied on the way in", () => {
    const row = { bytes: Uint8Array.of(1), list: [1] };
    const data = load([row]);
    row.bytes[0] = row.list[0] = 2;
    expect(rowsOf(data)).to.deep.equal([{ bytes: Uint8Array.of(1), list: [1] }]);
  });

  it("keep every value of a repeated name, and take them back", () => {
    const schema = "id INT, id INT, `id:1` INT, id INT";
    const rows = rowsOf(load([[1, 2, 3, 4]], schema));
    expect(rows).to.deep.equal([{ id: 1, "id:2": 2, "id:1": 3, "id:3": 4 }]);
    expect(rowsOf(load(rows, schema))).to.deep.equal(rows);
  });

  it("treat inherited names as ordinary columns", () => {
    const [row] = rowsOf(load([{}], "__proto__ STRUCT<a: INT>, constructor INT"));
    expect(Object.entries(row)).to.deep.equal([
      ["__proto__", null],
      ["constructor", null],
    ]);
    expect(Object.getPrototypeOf(row)).to.equal(Object.prototype);
  });

  it("read the getters of a class", () => {
    class Person {
      name = "Ada";
      get age() {
        return 36;
      }
    }
    const rows = rowsOf(load([new Person()], "name STRING, age INT, constructor INT"));
    expect(rows).to.deep.equal([{ name: "Ada", age: 36, constructor: null }]);
  });

  it("accept other exact spellings", () => {
    const rows = rowsOf(
      load([[1n, 2, 1.5, "1.500", { k: 1 }]], "a INT, b BIGINT, c DECIMAL(3,2), d DECIMAL(2,1), m MAP<STRING,INT>"),
    );
    expect(rows).to.deep.equal([{ a: 1, b: 2n, c: "1.50", d: "1.5", m: new Map([["k", 1]]) }]);
  });

  it("round a timestamp down to milliseconds, and refuse one that no Date holds", () => {
    const fields = parseSchema("t TIMESTAMP");
    const read = (microseconds: bigint) => rowsFromBatch(fields, batchFromRows(fields, [[microseconds]]))[0].t;
    expect([-1n, -1000n, 999n].map(read)).to.deep.equal([new Date(-1), new Date(-1), new Date(0)]);
    expect(() => read(2n ** 63n - 1n)).to.throw(SparkError, "[DATETIME_OVERFLOW]");
  });

  it("are cut into batches by rows and by bytes", () => {
    const lengths = (rows: unknown[], schema: string) => load(rows, schema).batches.map(({ length }) => length);
    expect(lengths(Array(131_073).fill([1]), "a INT")).to.deep.equal([131_072, 1]);
    expect(lengths(Array(5).fill(["x".repeat(2 ** 22)]), "a STRING")).to.deep.equal([2, 2, 1]);
  });

  const misfits: [string, unknown, string?][] = [
    ["TINYINT", 128],
    ["INT", 1.5],
    ["INT", "1"],
    ["BIGINT", 2 ** 53],
    ["BIGINT", 2n ** 63n],
    ["FLOAT", 1e39],
    ["DOUBLE", 2n ** 53n + 1n],
    ["DECIMAL(3,1)", "1.25"],
    ["DECIMAL(3,1)", "100"],
    ["DECIMAL(3,1)", "1e999999999"],
    ["DECIMAL(3,1)", "1e-999999999"],
    ["STRING", 1],
    ["STRING", "\uD800"],
    ["BINARY", [1]],
    ["BOOLEAN", 0],
    ["DATE", new Date(1)],
    ["TIMESTAMP", new Date(NaN)],
    ["ARRAY<INT>", ["x"]],
    ["STRUCT<a: INT>", new Date(0)],
    ["STRUCT<a: INT>", { b: 1 }, "FIELD_NOT_FOUND"],
    ["STRUCT<a: INT>", [1, 2], "STRUCT_ARRAY_LENGTH_MISMATCH"],
    ["STRUCT<a: INT NOT NULL>", {}, "NOT_NULL_ASSERT_VIOLATION"],
    ["MAP<INT,INT>", new Map([[null, 1]]), "NULL_MAP_KEY"],
    [
      "MAP<INT,INT>",
      new Map<unknown, number>([
        [1, 1],
        [1n, 2],
      ]),
      "DUPLICATED_MAP_KEY",
    ],
  ];
  for (const [type, value, condition = "INVALID_EXTERNAL_TYPE"] of misfits) {
    it(`refuse ${fc.stringify(value)} as ${type}, naming the row and column`, () => {
      const message = `[${condition}] In the row at index 1, column \`x\``;
      expect(() => load([{ x: null }, { x: value }], `x ${type}`)).to.throw(SparkError, message);
    });
  }
});

describe("type inference", () => {
  it("looks at every row", () => {
    const rows = [
      { a: 1, b: null, c: [] },
      { a: 2 ** 31, b: 1n, c: [{ x: "" }, { y: true }], d: undefined },
    ];
    expect(inferred(rows)).to.equal("struct<a:double,b:bigint,c:array<struct<x:string,y:boolean>>,d:void>");
  });

  it("names the columns of arrays by position", () => {
    expect(inferred([[1, -0, new Date(0)]])).to.equal("struct<_1:int,_2:double,_3:timestamp>");
  });

  it("knows the values of another realm", () => {
    const rows = runInNewContext("[{ t: new Date(0), b: new Uint8Array(1), m: new Map([[1, {}]]) }]");
    expect(inferred(rows)).to.equal("struct<t:timestamp,b:binary,m:map<int,struct<>>>");
  });

  it("refuses what has no one type", () => {
    expect(() => load([{ a: { b: 1 } }, { a: { b: "x" } }])).to.throw(SparkError, "index 1, column `a`.`b`");
    expect(() => load([{ a: new Set() }])).to.throw(SparkError, "an instance of Set");
    expect(() => load([{ a: 1 }, [1]])).to.throw(SparkError, "all objects or all arrays");
    expect(() => load([1])).to.throw(SparkError, "a row must be an object or an array");
    expect(() => load([])).to.throw(SparkError, "[CANNOT_INFER_EMPTY_SCHEMA]");
  });

  it("refuses a value that contains itself", () => {
    const cycle: unknown[] = [];
    cycle.push(cycle);
    expect(() => inferValue(cycle)).to.throw(SparkError, "[LIMIT_EXCEEDED]");
  });
});
