import { cancelled } from "../../common/errors.js";
import { fileSystem, ignoring, statusOf } from "../../platform/output-files.js";
import { isMovable } from "../../platform/output-paths.js";
import { makeMoves, pathOf } from "./journal.js";
import { planMoves, STAGED } from "./moves.js";
import { pause, recoverOutput, rollBack, sweep } from "./recover.js";
import { StagedFiles } from "./staged-files.js";
import { checkContents, findTarget, mayWrite, writeFailure, type OutputMode, type PartitionLevel } from "./target.js";
import { controlBeside, controlInside, WorkFolder, writersOf } from "./work-folder.js";

interface Output {
  readonly path: string;
  readonly mode: OutputMode;
  /** The columns that name its folders, outermost first. */
  readonly partitions?: readonly PartitionLevel[];
  readonly signal?: AbortSignal;
}

/** Has `fill` write files out of sight, and then puts all of them at the path, or none. */
export async function writeOutput(output: Output, fill: (files: StagedFiles) => Promise<void>): Promise<void> {
  const { path, mode, signal } = output;
  const failed = (error: unknown) => Promise.reject(writeFailure(path, error));
  const target = await findTarget(path, mode).catch(failed);
  await recoverOutput(target, signal);
  const work = await begin(target, output).catch(failed);
  if (!work) return;
  const files = new StagedFiles(pathOf(STAGED, { target, work: work.path }), path);
  try {
    await makeStagingFolder(files.root, target).catch(failed);
    await fill(files);
    await files.finish();
    await commit(work, target, output).catch(failed);
  } catch (error) {
    await files.abandon();
    // If even this fails, the next read or write tries again. The first error is the one to tell.
    await rollBack(work, target).catch(() => {});
    throw error;
  }
  await work.remove();
}

async function begin(target: string, { mode, partitions = [] }: Output): Promise<WorkFolder | undefined> {
  await sweep(target);
  if (!(await mayWrite(target, mode))) return undefined;
  const isFolder = (await statusOf(target))?.kind === "folder";
  if (isFolder) await checkContents(target, mode, partitions);
  // Another writer may be swapping the target just now, which shows that it can be moved.
  const fixed = isFolder && !((await isMovable(target).catch(ignoring("ENOENT"))) ?? true);
  return WorkFolder.create(fixed ? controlInside(target) : controlBeside(target));
}

/** It takes the target's permissions, so that private data stays private. */
async function makeStagingFolder(path: string, target: string): Promise<void> {
  await fileSystem().mkdir(path);
  const status = await statusOf(target);
  if (status?.kind !== "folder") return;
  await fileSystem()
    .chmod(path, status.mode | 0o700)
    .catch(ignoring("EPERM", "ENOTSUP"));
}

async function commit(work: WorkFolder, target: string, { mode, partitions = [], signal }: Output): Promise<void> {
  await takeTurn(work, target, signal);
  if (signal?.aborted) throw cancelled(signal.reason);
  const roots = { target, work: work.path };
  if (await mayWrite(target, mode)) await makeMoves(await planMoves(mode, roots, partitions), roots);
}

/** Each writer says that it is committing before it looks for others, so of two, at least one sees the other. */
async function takeTurn(work: WorkFolder, target: string, signal: AbortSignal | undefined): Promise<void> {
  for (;;) {
    await work.enter("committing");
    if ((await writersOf(target)).every(({ path, phase }) => phase === "staging" || path === work.path)) return;
    await work.enter("staging");
    await pause(signal);
    await recoverOutput(target, signal);
  }
}
