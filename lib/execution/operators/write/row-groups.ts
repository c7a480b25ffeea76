import type { KeyedOutputPartition, OutputPartitioning } from "../../partitioning/output-partitions.js";
import { mergedMorsel, sliceMorsels, type Morsel, type Morsels } from "../../runtime/morsel.js";
import type { OperatorContext } from "../../runtime/operator-context.js";
import { Shared } from "../../runtime/task-input.js";

/** Rows of one output partition. The row count is exact. */
interface WriteSegment {
  readonly morsel: Morsel;
  readonly outputPartition: KeyedOutputPartition;
}

/** The rows that are encoded at once. They go into the same file as those before, unless they start one. */
export interface RowGroup extends WriteSegment {
  readonly startsFile: boolean;
}

/** Bounds the buffers and spill files that a pending row group holds. */
const MOST_SEGMENTS = 1024;

/** Runs the morsels, to learn their row counts and output partitions. */
export async function* segmentsOf(
  morsels: Morsels,
  partitioning: OutputPartitioning,
  context: OperatorContext,
): AsyncGenerator<WriteSegment> {
  for await (const { partition, output } of context.run(morsels, {
    kind: "divide",
    partitioning: new Shared(partitioning),
  })) {
    const { stored, ends, rows, bytes, outputPartitions } = output;
    for (const [i, outputPartition] of outputPartitions.entries()) {
      const taskInput = { kind: "segment", stored, start: ends[i - 1] ?? 0, end: ends[i] } as const;
      // Morsels are released in order, so the last one frees the block.
      const release = i === outputPartitions.length - 1 ? () => context.storage.free(stored) : undefined;
      yield { outputPartition, morsel: { partition, taskInput, rows: rows[i], bytes: bytes[i], release } };
    }
  }
}

/** Merges small segments and splits large ones, so that row group sizes do not depend on morsel sizes. */
export async function* rowGroupsOf(
  segments: AsyncIterable<WriteSegment>,
  mostFileRows: number,
  { sizes }: OperatorContext,
): AsyncGenerator<RowGroup> {
  let last: WriteSegment | undefined;
  let parts: Morsel[] = [];
  let [groupRows, groupBytes, fileRows] = [0, 0, 0];

  function endGroup(): RowGroup {
    const taskInput = { kind: "concat", inputs: parts.map((part) => part.taskInput) } as const;
    const group = {
      morsel: mergedMorsel(parts, parts[0].partition, taskInput),
      outputPartition: last!.outputPartition,
      startsFile: fileRows === 0,
    };
    fileRows = (fileRows + groupRows) % mostFileRows;
    [parts, groupRows, groupBytes] = [[], 0, 0];
    return group;
  }

  for await (const segment of segments) {
    const { morsel, outputPartition } = segment;
    if (last?.morsel.partition !== morsel.partition || last.outputPartition.key !== outputPartition.key) {
      if (parts.length > 0) yield endGroup();
      fileRows = 0;
    }
    last = segment;
    for (let start = 0; start < morsel.rows;) {
      const rowsInBytes = Math.ceil(((sizes.morselBytes - groupBytes) * morsel.rows) / morsel.bytes);
      const room = Math.min(
        sizes.morselRows - groupRows,
        mostFileRows - fileRows - groupRows,
        Math.max(1, rowsInBytes || 1),
      );
      const end = Math.min(morsel.rows, start + room);
      const [part] = sliceMorsels([morsel], start, end);
      parts.push({ ...part, release: end === morsel.rows ? morsel.release : undefined });
      start = end;
      groupRows += part.rows;
      groupBytes += part.bytes;
      if (part.rows === room || parts.length === MOST_SEGMENTS) yield endGroup();
    }
  }
  if (parts.length > 0) yield endGroup();
}
