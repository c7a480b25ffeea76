import { expect } from "chai";
import { is } from "immutable";
import { col, desc, functions as f, lit, not, when, Window, type Column, type DataFrame } from "../../lib/index.js";
import type { Aggregate, Plan } from "../../lib/plan/plan.js";
import { childrenOf, withChildren, withFields } from "../../lib/plan/tree.js";
import { parseExpression, parseStatement } from "../../lib/sql/parse.js";
import { newSession } from "./support.js";

/** `spark.table` also notes the session's views, which the parser knows nothing of. */
function withoutViews(plan: Plan): Plan {
  return plan.kind === "pinViews" ? withoutViews(plan.child) : withChildren(plan, childrenOf(plan).map(withoutViews));
}

describe("the fluent API builds the same nodes as SQL", () => {
  const spark = newSession();
  const all = spark.table("t").select("*");
  const [t, u] = [spark.table("t"), spark.table("u")];
  const queries: [string, DataFrame][] = [
    ["SELECT a, b AS c FROM t WHERE a > 1", spark.table("t").filter(col("a").gt(1)).select("a", col("b").as("c"))],
    ["SELECT * FROM t ORDER BY a, b DESC NULLS FIRST", all.orderBy("a", desc("b").nullsFirst())],
    ["SELECT * FROM t SORT BY a NULLS LAST", all.sortWithinPartitions(col("a").nullsLast())],
    ["SELECT * FROM t DISTRIBUTE BY a SORT BY b", all.distributeBy("a").sortWithinPartitions("b")],
    ["SELECT * FROM t CLUSTER BY a, b", all.clusterBy("a", "b")],
    ["SELECT * FROM t LIMIT 2 OFFSET 1", all.offset(1).limit(2)],
    ["SELECT /*+ REPARTITION(3, a) */ * FROM t", all.hint("REPARTITION", 3, "a")],
    ["SELECT * FROM range(1L, 9L, 2L, 3)", spark.range(1, 9n, 2, 3).select("*")],
    ["SELECT * FROM t CLUSTER BY 1", all.clusterBy(lit(1))],
    ["SELECT DISTINCT * FROM t", all.distinct()],
    ["FROM t LEFT JOIN u USING (a, b)", t.join(u, ["a", "b"], "LEFT_OUTER")],
    ["FROM t ANTI JOIN u ON a = b", t.join(u, col("a").equalTo(col("b")), "leftanti")],
    ["FROM t CROSS JOIN u", t.crossJoin(u)],
    ["FROM t LEFT JOIN LATERAL (TABLE u) v", t.lateralJoin(u.as("v"), "left")],
    ["TABLE t UNION ALL TABLE u EXCEPT TABLE t", t.union(u).except(t)],
    ["TABLE t INTERSECT ALL TABLE u", t.intersectAll(u)],
    ["FROM t TABLESAMPLE (50 PERCENT) REPEATABLE (3)", t.sample(0.5, 3)],
    [
      "SELECT sum(a) OVER (PARTITION BY b ORDER BY c ROWS BETWEEN UNBOUNDED PRECEDING AND 1 FOLLOWING) FROM t",
      t.select(
        f
          .call_function("sum", "a")
          .over(Window.partitionBy("b").orderBy("c").rowsBetween(Window.unboundedPreceding, 1)),
      ),
    ],
  ];
  for (const [text, frame] of queries) {
    it(text, () => {
      const { query } = parseStatement(text) as { query: Plan };
      expect(is(withoutViews(frame.plan), query)).to.equal(true);
    });
  }

  const [a, b] = [col("a"), col("b")];
  const aggregates: [string, DataFrame][] = [
    ["FROM t |> AGGREGATE count(1) AS count GROUP BY a", t.groupBy("a").count()],
    ["FROM t |> AGGREGATE avg(a), count(1)", t.agg({ a: "mean", "*": "count" })],
  ];
  for (const [text, df] of aggregates) {
    it(`${text}, but for the form, which spark.sql.retainGroupColumns looks at`, () => {
      const piped = withFields(withoutViews(df.plan) as Aggregate, { form: "pipe" });
      expect(is(piped, (parseStatement(text) as { query: Plan }).query)).to.equal(true);
    });
  }

  const expressions: [string, Column][] = [
    ["(a + 1 - b) * 2 / 3 % 4", a.plus(1).minus(b).multiply(2).divide(3).mod(4)],
    ["a = 'b' OR a <=> NULL OR a < 1L", a.equalTo("b").or(a.eqNullSafe(null)).or(a.lt(1n))],
    ["a <> 1 AND NOT b", a.notEqual(1).and(not(b))],
    ["a IN (1, 2)", a.isin([1, 2])],
    ["a IS NULL", a.isNull()],
    ["a LIKE 'x%'", a.like("x%")],
    ["TRY_CAST(a AS DECIMAL(3,1))", a.try_cast("decimal(3,1)")],
    ["CASE WHEN a THEN 1 WHEN b THEN 2 ELSE 'c' END", when(a, 1).when(b, 2).otherwise("c")],
    ["a[0]", a.getItem(0)],
    ["coalesce(a, 'b')", f.coalesce("a", lit("b"))],
    ["substring(a, 1, 2)", f.substring("a", 1, 2)],
    ["typeof(negative(a))", f.typeof(f.negate("a"))],
  ];
  for (const [text, column] of expressions) {
    it(text, () => expect(is(column.node, parseExpression(text))).to.equal(true));
  }
});
