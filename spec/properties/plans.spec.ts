import { expect } from "chai";
import fc from "fast-check";
import { is } from "immutable";
import { col, type DataFrame } from "../../lib/index.js";
import type { Plan } from "../../lib/plan/plan.js";
import { childrenOf, withChildren } from "../../lib/plan/tree.js";
import { parseStatement } from "../../lib/sql/parse.js";
import { newSession } from "../api/support.js";
import { seed } from "../support/seed.js";
import { arbitrarySortCase, sortColumns, sortSql } from "../support/sort-cases.js";

const RUNS = { seed, numRuns: 100 };

/** `spark.table` also notes the session's views, which the parser knows nothing of. */
function withoutViews(plan: Plan): Plan {
  return plan.kind === "pinViews" ? withoutViews(plan.child) : withChildren(plan, childrenOf(plan).map(withoutViews));
}

describe("plans, for any keys", () => {
  it("are equal in SQL and in the fluent API", () => {
    const property = fc.property(arbitrarySortCase(), fc.nat(9), ({ keys, count }, offset) => {
      const all = newSession().table("t").select("*");
      const [names, orders] = [keys.map(({ field }) => col(field.name)), sortColumns(keys)];
      const list = keys.map(({ field }) => `\`${field.name}\``).join(", ");
      const spellings: [string, DataFrame][] = [
        [`SORT BY ${sortSql(keys)}`, all.sortWithinPartitions(...orders)],
        [
          `ORDER BY ${sortSql(keys)} LIMIT ${count} OFFSET ${offset}`,
          all
            .orderBy(...orders)
            .offset(offset)
            .limit(count),
        ],
        [`DISTRIBUTE BY ${list} SORT BY ${sortSql(keys)}`, all.repartition(...names).sortWithinPartitions(...orders)],
        [`CLUSTER BY ${list}`, all.clusterBy(...names)],
      ];
      for (const [clauses, frame] of spellings) {
        const { query } = parseStatement(`SELECT * FROM t ${clauses}`) as { query: Plan };
        expect(is(withoutViews(frame.plan), query), clauses).to.equal(true);
      }
    });
    fc.assert(property, RUNS);
  });

  it("never change once a DataFrame has them", async () => {
    const property = fc.asyncProperty(arbitrarySortCase(), async ({ table, keys, count }) => {
      const frame = newSession().createDataFrame(table.rows, table.schema);
      const state = async () => fc.stringify([await frame.columns(), await frame.collectPartitions()]);
      const [before, { name }, orders] = [await state(), keys[0].field, sortColumns(keys)];
      const derived = [
        frame.orderBy(...orders).cache(),
        frame.sortWithinPartitions(...orders),
        frame.repartitionByRange(count, ...orders),
        frame.repartition(count).coalesce(2),
        frame.clusterBy(name),
        frame.withColumn(name, col(name).isNull()),
        frame.withColumnRenamed(name, "renamed"),
        frame.filter(col(name).isNotNull()).drop(name),
        frame.offset(1).limit(count),
        frame,
      ];
      for (const other of derived) (await other.collect()).forEach(spoil);
      expect(await state()).to.equal(before);
    });
    await fc.assert(property, { ...RUNS, numRuns: 40 });
  });
});

/** Overwrites a row that was handed out, which must share nothing with the DataFrame. */
function spoil(value: unknown): void {
  if (value instanceof Uint8Array) value.fill(7);
  else if (value instanceof Date) value.setTime(7);
  else if (value && typeof value === "object") {
    for (const [key, item] of Object.entries(value)) {
      spoil(item);
      Reflect.set(value, key, null);
    }
  }
}
