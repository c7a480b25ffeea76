import { cancelled, SparkError } from "../../common/errors.js";
import { parentOf, realLocation } from "../../platform/output-paths.js";
import { undoUnfinished } from "./journal.js";
import { WorkFolder, writersOf, type Writer } from "./work-folder.js";

/**
 * Settles any half-finished commit to a path or its ancestors: waits for a live writer, and rolls back a dead one.
 * With no such commit, this costs two look-ups per folder.
 */
export async function recoverOutput(location: string, signal?: AbortSignal): Promise<void> {
  // The caller reports a path that cannot be resolved.
  const path = await realLocation(location).catch(() => undefined);
  for (const target of path === undefined ? [] : pathsDownTo(path)) {
    while (!(await isSettled(target))) await backOff(signal);
  }
}

/** Removes the staging directories of dead writers. */
export async function sweep(target: string): Promise<void> {
  for (const writer of await writersOf(target)) {
    if (writer.isDead && writer.phase === "staging") await (await WorkFolder.adopt(writer).catch(() => {}))?.remove();
  }
}

/** A random backoff, so that two writers that yielded to each other do not collide again. */
export async function backOff(signal: AbortSignal | undefined): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, 5 + 30 * Math.random()));
  if (signal?.aborted) throw cancelled(signal.reason);
}

export function pathsDownTo(path: string): string[] {
  return parentOf(path) === path ? [path] : [...pathsDownTo(parentOf(path)), path];
}

async function isSettled(target: string): Promise<boolean> {
  try {
    const committing = (await writersOf(target)).filter(({ phase }) => phase === "committing");
    for (const writer of committing) if (writer.isDead) await undo(writer, target);
    return committing.length === 0;
  } catch (cause) {
    const message = `Cannot check for an interrupted write to ${target}, or undo it: ${(cause as Error).message}.`;
    throw new SparkError("FAILED_READ_FILE.NO_HINT", message, { cause });
  }
}

async function undo(writer: Writer, target: string): Promise<void> {
  const work = await WorkFolder.adopt(writer);
  if (work) await rollBack(work, target);
}

/** Undoes the work folder's commit, if that is unfinished, and only then removes the folder. */
export async function rollBack(work: WorkFolder, target: string): Promise<void> {
  try {
    await undoUnfinished({ target, work: work.path });
  } catch (error) {
    await work.giveUp();
    throw error;
  }
  await work.remove();
}
