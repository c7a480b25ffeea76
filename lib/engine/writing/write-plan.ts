import { partitionLevel } from "../../io/folders/partition-columns.js";
import { unknownOptions } from "../../io/options.js";
import { writeOutput } from "../../io/output/commit.js";
import type { OutputMode } from "../../io/output/target.js";
import { loadWriter } from "../../io/output/writers.js";
import type { ResolvedPlan } from "../../plan/resolved-plan.js";
import { warn } from "../../platform/platform.js";
import type { RunOptions } from "../../types/run-options.js";
import type { Settings } from "../../types/settings.js";
import type { Field } from "../../types/sql-type.js";
import { Execution } from "../execution.js";
import { streamOf } from "../morsel.js";
import { runOperator } from "../operators/operator.js";
import { Query } from "../query.js";
import { Shared } from "../tasks/shared.js";
import type { Encoding } from "../tasks/task.js";
import { PartFiles } from "./part-files.js";
import { planWrite, type Division } from "./plan-write.js";
import { rowGroupsOf, stretchesOf, type RowGroup } from "./row-groups.js";

const COMMON_OPTIONS = ["path", "maxRecordsPerFile", "partitionOverwriteMode", "timeZone"];

/** A write whose names and options have been checked. */
interface WriteJob extends Division {
  readonly format: string;
  readonly path: string;
  readonly mode: OutputMode;
  readonly fields: readonly Field[];
  /** The partition columns as the caller spelt them, which is how Spark names their folders. */
  readonly folderNames: readonly string[];
  /** Those that are the format's. */
  readonly options: ReadonlyMap<string, string>;
  readonly mostFileRows: number;
  /** The zone in which a timestamp names its folder. */
  readonly timeZone: string;
}

/** Runs an optimised plan into files. */
export async function writePlan(
  plan: ResolvedPlan,
  job: WriteJob,
  settings: Settings,
  options: RunOptions,
): Promise<void> {
  const { format, path, mode, fields, timeZone } = job;
  const writer = await loadWriter(format);
  const { operator, dataColumns, bucketColumn, order } = planWrite(plan, job, settings);
  const schema = { fields: dataColumns.map((column) => fields[column]), options: job.options, order };
  const { layout, extension } = writer.prepare(schema, settings);
  unknownOptions(job.options, [...writer.optionNames, ...COMMON_OPTIONS], `writing ${format}`).forEach(warn);
  const folders = job.partitionBy.map((column, i) => ({ column, name: job.folderNames[i] }));
  const partitions = folders.map(({ column, name }) => partitionLevel({ ...fields[column], name }, timeZone, settings));

  await writeOutput({ path, mode, partitions, signal: options.signal }, async (staged) => {
    const files = new PartFiles(staged, extension, () => writer.assemble(layout));
    await inExecution(settings, options, async (query) => {
      const { morsels } = await runOperator(operator, query);
      const stretches = stretchesOf(morsels, { folders, bucketColumn, dataColumns, timeZone }, query);
      await encodeInto(files, rowGroupsOf(stretches, job.mostFileRows, query), { format, layout }, query);
    });
    // With no rows there is no folder or bucket to name, but a plain file can still tell the schema.
    if (files.isEmpty && folders.length === 0 && !job.buckets) await files.startFile(0, { folders: [], bucket: null });
    await files.endFile();
  });
}

/** Any thread encodes, and this one appends. While it waits for the disk, no further task starts. */
async function encodeInto(
  files: PartFiles,
  groups: AsyncIterable<RowGroup>,
  encoding: Encoding,
  query: Query,
): Promise<void> {
  const started: RowGroup[] = [];
  async function* morsels() {
    for await (const group of groups) {
      started.push(group);
      yield group.morsel;
    }
  }
  const sink = { kind: "encode", encoding: new Shared(encoding) } as const;
  for await (const { partition, output } of query.run(streamOf(0, morsels()), sink, { counted: false })) {
    const { shelf, startsFile } = started.shift()!;
    if (startsFile) await files.startFile(partition, shelf);
    await files.append(output);
  }
}

async function inExecution(
  settings: Settings,
  options: RunOptions,
  work: (query: Query) => Promise<void>,
): Promise<void> {
  const execution = new Execution(settings, options);
  let failed = true;
  try {
    execution.checkRunning();
    await work(new Query(execution, "Write"));
    failed = false;
  } finally {
    await execution.close();
    execution.progress.reportEnd(failed);
  }
}
