import { expect } from "chai";
import fc from "fast-check";
import { sessionOn, startWorkers, useSpillFolder } from "../../support/execution.js";
import { seed } from "../../support/seed.js";

const item = fc.option(fc.string({ maxLength: 4 }));
const lists = fc.array(fc.option(fc.array(item, { maxLength: 6 })), { maxLength: 20 });
const LONG = [["a"], null, Array.from({ length: 150 }, (_, i) => `item ${i}`), [], [null, "b"]];

function exploded({ id, items }, outer) {
  if (items?.length) return items.map((col, pos) => ({ id, pos, col }));
  return outer ? [{ id, pos: null, col: null }] : [];
}

async function expectExploded(spark, arrays) {
  const df = spark.createDataFrame(
    arrays.map((items, id) => ({ id, items })),
    "id INT, items ARRAY<STRING>",
  );
  for (const outer of [false, true]) {
    // As in Spark, local rows without items are dropped before the rest are cut into partitions.
    const before = await (outer ? df : df.filter("size(items) > 0")).collectPartitions();
    const after = await df.selectExpr("id", `posexplode${outer ? "_outer" : ""}(items)`).collectPartitions();
    expect(after).to.eql(before.map((rows) => rows.flatMap((row) => exploded(row, outer))));
  }
}

describe("explode", () => {
  const folder = useSpillFolder();
  const sessions = {
    "in memory": () => sessionOn(1),
    "under a small budget": () => folder.session(1),
    "on threads": async () => (await startWorkers(2), folder.session(2)),
  };

  for (const [title, session] of Object.entries(sessions)) {
    it(`gives each item in its row's place, ${title}`, async () => {
      const spark = await session();
      await fc.assert(
        fc.asyncProperty(lists, (arrays) => expectExploded(spark, arrays)),
        { seed, numRuns: 8, examples: [[LONG]] },
      );
    });
  }

  it("cuts one long array into batches of a bounded size", async () => {
    const df = await sessionOn(1).sql("SELECT explode(sequence(1, 400000)) AS n");
    const tables = [];
    for await (const table of df.toArrowStream()) tables.push(table.getChild("n").toArray());
    expect(Math.max(...tables.map(({ length }) => length))).to.be.at.most(2 * 131_072);
    const numbers = tables.flatMap((values) => [...values]);
    expect(numbers).to.have.length(400_000);
    expect(numbers.every((n, i) => n === i + 1)).to.equal(true);
  });
});
