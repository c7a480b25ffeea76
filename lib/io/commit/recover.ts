import { cancelled, SparkError } from "../../common/errors.js";
import { parentOf, realLocation } from "../../platform/output-paths.js";
import { undoUnfinished } from "./journal.js";
import { WorkFolder, writersOf, type Writer } from "./work-folder.js";

/**
 * Makes a path whole, if a write to it or to a folder above it is half committed: it waits for a writer that is alive,
 * and undoes the work of one that is dead. Where there is no such write, it costs two look-ups for each folder.
 */
export async function recoverOutput(location: string, signal?: AbortSignal): Promise<void> {
  // What is wrong with a path that cannot be followed is for its reader or writer to say.
  const path = await realLocation(location).catch(() => undefined);
  for (const target of path === undefined ? [] : pathsDownTo(path)) {
    while (!(await isSettled(target))) await pause(signal);
  }
}

/** Removes what dead writers had staged. */
export async function sweep(target: string): Promise<void> {
  for (const writer of await writersOf(target)) {
    if (writer.isDead && writer.phase === "staging") await (await WorkFolder.adopt(writer).catch(() => {}))?.remove();
  }
}

/** Its length is random, so that two writers who gave way to each other do not meet again. */
export async function pause(signal: AbortSignal | undefined): Promise<void> {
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
