import { statisticsOfBatches, type TableStatistics } from "../../columnar/statistics.js";
import { nestedOptions, type RunOptions } from "../../common/run-options.js";
import type { FileTable } from "../../io/file-table.js";
import { attributesIn } from "../../plan/conditions.js";
import { hasRole, type WithRole } from "../../plan/operators.js";
import type { ResolvedPlan } from "../../plan/resolved-plan.js";
import { descendants } from "../../plan/traverse.js";
import { nestedIn } from "../../plan/tree.js";
import type { TypedExpression } from "../../plan/typed-expression.js";

/** The statistics of a plan's sources, by a scan's `table`, `data` or `load`. */
export type Statistics = ReadonlyMap<object, TableStatistics>;

type Scan = Exclude<WithRole<"scan">, { kind: "rangeScan" }>;

export function sourceOf(scan: Scan): object {
  return scan.kind === "fileScan" ? scan.table : scan.kind === "localScan" ? scan.data : scan.load;
}

/** The position of each output attribute among the columns of the source. */
export function positionsOf(scan: Scan): number[] {
  return scan.kind === "fileScan" ? scan.positions.toArray() : [...scan.output.keys()];
}

/**
 * Reads the statistics of the columns that the plan's expressions use. With `options` it fills caches first, so that a
 * query has the same plan, and gives its rows in the same order, each time that it runs.
 */
export async function loadStatistics(plan: ResolvedPlan, options: RunOptions | null): Promise<Statistics> {
  const [used, scans] = [new Set<number>(), [] as Scan[]];
  for (const node of descendants(plan)) {
    if (hasRole(node, "scan")) scans.push(...(node.kind === "rangeScan" ? [] : [node]));
    else if (node.kind !== "select")
      for (const { id } of nestedIn<TypedExpression>(node, "typedExpression").flatMap(attributesIn)) used.add(id);
  }
  const bySource = new Map<object, { readonly scan: Scan; readonly positions: Set<number> }>();
  for (const scan of scans) {
    if (!bySource.has(sourceOf(scan))) bySource.set(sourceOf(scan), { scan, positions: new Set() });
    const { positions } = bySource.get(sourceOf(scan))!;
    positionsOf(scan).forEach((position, i) => used.has(scan.output.get(i)!.id) && positions.add(position));
  }
  const statistics = new Map<object, TableStatistics>();
  for (const [source, { scan, positions }] of bySource) {
    if (scan.kind === "fileScan") statistics.set(source, await ofFiles(scan.table, [...positions]));
    else if (scan.kind === "localScan") statistics.set(source, statisticsOfBatches(scan.data.batches, [...positions]));
    else if (options) {
      const { batches } = await scan.load(nestedOptions(options));
      statistics.set(
        source,
        statisticsOfBatches(
          batches.map(({ batch }) => batch),
          [...positions],
        ),
      );
    }
  }
  return statistics;
}

const known = new WeakMap<FileTable, TableStatistics>();

/** Each column of a table is estimated once. */
async function ofFiles(table: FileTable, positions: readonly number[]): Promise<TableStatistics> {
  const missing = positions.filter((position) => !known.get(table)?.columns.has(position));
  if (!known.has(table) || missing.length > 0) {
    const { statisticsOfFiles } = await import("../../io/table-statistics.js");
    const { rows, columns } = await statisticsOfFiles(table, missing);
    const added = missing.map((position) => [position, columns.get(position) ?? {}] as const);
    known.set(table, { rows, columns: new Map([...(known.get(table)?.columns ?? []), ...added]) });
  }
  return known.get(table)!;
}
