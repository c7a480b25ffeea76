import type { PartitionBatch } from "../columnar/batch.js";
import type { FixedVector } from "../columnar/vector.js";
import type { QueryResult } from "../plan/backend.js";
import { VOID } from "../types/sql-type.js";
import { toDataType } from "./plans/types.js";
import type { Expression } from "./protocol/expressions.js";
import type { Relation } from "./protocol/relations.js";
import type { Rows } from "./results.js";

const ALL: Expression = { unresolvedStar: {} };
const PARTITION_ID: Expression = { unresolvedFunction: { functionName: "spark_partition_id" } };
const MARKER = -1;

/**
 * Spark Connect says nothing of partitions, so the query is made to. Marker rows are appended by UNION ALL, and every
 * row is given `spark_partition_id()`. The first marker's id is then the number of partitions before it, empty ones too.
 *
 * It needs no setting changed. Above a union, the id is not folded to 0 as it is above local rows. The markers are in two
 * partitions, since Spark merges the sides of a union that each have one. And the tag of a real row is nondeterministic,
 * which keeps a union of the user's from being flattened into ours.
 */
export function withPartitionIds(input: Relation, columnCount: number): Relation {
  const columnNames = Array.from({ length: columnCount }, (_, position) => `c${position}`);
  const nulls = columnNames.map((): Expression => ({ literal: { null: toDataType(VOID) } }));
  const twoRows = { range: { start: 0n, end: 2n, step: 1n, numPartitions: 2 } };
  const leftInput = select({ toDf: { input, columnNames } }, [ALL, named("tag", PARTITION_ID)]);
  const rightInput = select(twoRows, [...nulls, { literal: { integer: MARKER } }]);
  return select({ setOp: { leftInput, rightInput, setOpType: "union", isAll: true } }, [
    ALL,
    named("id", PARTITION_ID),
  ]);
}

/** Takes the markers and the two added columns out again. A batch never spans partitions. */
export function partitionedResult({ fields, batches: tagged }: Rows, explain: () => Promise<string>): QueryResult {
  let count: number | undefined;
  async function* batches(): AsyncGenerator<PartitionBatch> {
    for await (const { length, columns } of tagged) {
      const [tag, partition] = columns.slice(-2).map((column) => Number((column as FixedVector).values[0]));
      if (tag === MARKER) count ??= partition;
      else yield { partition, batch: { length, columns: columns.slice(0, -2) } };
    }
    if (count === 0) count = emptyPartitionCount(await explain());
  }
  return { fields, batches: batches(), partitionCount: () => count ?? 0 };
}

export function onePartition({ fields, batches: plain }: Rows): QueryResult {
  async function* batches(): AsyncGenerator<PartitionBatch> {
    for await (const batch of plain) yield { partition: 0, batch };
  }
  return { fields, batches: batches(), partitionCount: () => 1 };
}

function select(input: Relation, expressions: readonly Expression[]): Relation {
  return { project: { input, expressions } };
}

function named(name: string, expr: Expression): Expression {
  return { alias: { expr, name: [name] } };
}

/** Operators that keep their input's partitions, and what Spark draws before an operator's name. */
const TRANSPARENT = /^(== |AdaptiveSparkPlan|Project|Filter)/;
const TREE_PREFIX = /^[\s+-]*(\*\(\d+\) )?/;

/**
 * How many partitions a physical plan over no input has. Spark drops every operator above an input that it knows to be
 * empty, except a repartition at the top of the query. Below the markers' union it is not at the top, so they miss it.
 */
export function emptyPartitionCount(physicalPlan: string): number {
  const operators = physicalPlan.split("\n").map((line) => line.replace(TREE_PREFIX, ""));
  const top = operators.find((operator) => !TRANSPARENT.test(operator)) ?? "";
  // With no rows to sample, there is one range.
  if (/^(Coalesce 1$|Exchange (SinglePartition|rangepartitioning))/.test(top)) return 1;
  return Number(/^Exchange .*[( ](\d+)\), REPARTITION_/.exec(top)?.[1] ?? 0);
}
