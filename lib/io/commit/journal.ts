import { fileSystem, ignoring, statusOf, syncFolder, writeDurably } from "../../platform/output-files.js";
import { isWithin, joinPath, parentOf, realLocation } from "../../platform/output-paths.js";
import { warn } from "../../platform/platform.js";

// A commit is a list of renames, journaled before the first one runs. The last rename is the commit point.
// Nothing is deleted before it, so any process that finds the journal can undo the renames.

/** A path relative to the target or the work folder, so it stays valid when they are renamed. */
export type Place = readonly [root: "target" | "work", ...names: string[]];
export type Move = readonly [from: Place, to: Place];
export type Roots = Readonly<Record<Place[0], string>>;

const JOURNAL = "journal.json";

export function pathOf([root, ...names]: Place, roots: Roots): string {
  return joinPath(roots[root], ...names);
}

export async function makeMoves(moves: readonly Move[], roots: Roots): Promise<void> {
  await writeDurably(joinPath(roots.work, JOURNAL), JSON.stringify(moves));
  const control = parentOf(roots.work);
  for (const folder of [roots.work, control, parentOf(control)]) await syncFolder(folder);
  const paths = moves.map((move) => move.map((place) => pathOf(place, roots)));
  await renameDurably(paths.slice(0, -1));
  const [from, to] = paths[paths.length - 1];
  await fileSystem().rename(from, to);
  // A failed write must have no effect, or a retry would append its rows twice.
  await syncParents([from, to]).catch((error) =>
    fileSystem()
      .rename(to, from)
      .then(() => Promise.reject(error)),
  );
}

/** Rolls back a commit that did not reach its last rename. It is safe to interrupt this and run it again. */
export async function undoUnfinished(roots: Roots): Promise<void> {
  const moves = await readJournal(roots);
  if (moves.length === 0 || !(await statusOf(pathOf(moves[moves.length - 1][0], roots)))) return;
  for (const move of moves.slice(0, -1).reverse()) {
    const [from, to] = move.map((place) => pathOf(place, roots));
    if (!(await statusOf(to))) continue;
    for (const place of move) await checkContained(place, roots);
    if (from === roots.target) await restoreTarget(to, from);
    else if (!(await statusOf(from)) && (await statusOf(parentOf(from)))) await renameDurably([[to, from]]);
  }
}

/** Another program may have recreated the target while it was missing. In that case both versions are kept. */
async function restoreTarget(saved: string, target: string): Promise<void> {
  await fileSystem()
    .rmdir(target)
    .catch(ignoring("ENOENT", "ENOTEMPTY", "EEXIST", "ENOTDIR"));
  if (!(await statusOf(target))) return renameDurably([[saved, target]]);
  const aside = `${target}.recovered-${crypto.randomUUID().slice(0, 8)}`;
  await renameDurably([[saved, aside]]);
  warn(`${target} was made anew after a write to it was interrupted. What it held before is now in ${aside}.`);
}

async function renameDurably(renames: readonly (readonly string[])[]): Promise<void> {
  for (const [from, to] of renames) await fileSystem().rename(from, to);
  await syncParents(renames.flat());
}

async function syncParents(paths: readonly string[]): Promise<void> {
  for (const folder of new Set(paths.map(parentOf))) await syncFolder(folder).catch(ignoring("ENOENT"));
}

async function readJournal({ work }: Roots): Promise<Move[]> {
  const text = await fileSystem().readFile(joinPath(work, JOURNAL), "utf8").catch(ignoring("ENOENT"));
  try {
    return JSON.parse(text ?? "[]") as Move[];
  } catch {
    // The journal was not written completely, so no rename has run.
    return [];
  }
}

/** A journal on disk is untrusted input: it may move only files inside the target and the work folder. */
async function checkContained(place: Place, roots: Roots): Promise<void> {
  const path = pathOf(place, roots);
  if (isWithin(path, roots[place[0]]) && (await realLocation(parentOf(path))) === parentOf(path)) return;
  throw new Error(`the journal in ${roots.work} leads out of the output folder`);
}
