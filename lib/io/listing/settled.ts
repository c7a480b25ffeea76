import { entryAt, listFolder, type FileEntry } from "../../platform/files.js";
import { joinPath, realLocation } from "../../platform/output-paths.js";
import { SUCCESS } from "../commit/moves.js";
import { pathsDownTo, recoverOutput } from "../commit/recover.js";
import { CONTROL_NAME, controlBeside } from "../commit/work-folder.js";

// Before listing, a reader must wait for a half-finished commit, or roll it back if its process has died.

export async function settledEntryAt(path: string, signal: AbortSignal | undefined): Promise<FileEntry | undefined> {
  await recoverOutput(path, signal);
  return entryAt(path);
}

/** Lists a folder after settling commits to it or its entries. Control folders reveal those, even mid-swap. */
export async function settledListing(folder: string, signal: AbortSignal | undefined): Promise<FileEntry[]> {
  const entries = await listFolder(folder);
  const controls = entries.filter(({ name }) => name.startsWith(".") && name.endsWith(CONTROL_NAME));
  if (controls.length === 0) return entries;
  const named = controls.map(({ name }) => joinPath(folder, name.slice(1, -CONTROL_NAME.length)));
  // A control folder truncates a long name, so also match control folders against the entries.
  const present = entries.filter(({ path }) => controls.some((control) => control.path === controlBeside(path)));
  for (const target of new Set([...named, ...present.map(({ path }) => path)])) await recoverOutput(target, signal);
  return listFolder(folder);
}

/**
 * Runs a listing that sees all of a commit or none. An append moves its files in one by one, but every commit removes
 * `_SUCCESS` first and adds a new one last. So the listing is retried until those markers are unchanged across it.
 */
export async function betweenCommits<Listing>(
  locations: readonly string[],
  signal: AbortSignal | undefined,
  list: () => Promise<Listing>,
): Promise<Listing> {
  // `list` reports a path that cannot be resolved.
  const starts = await Promise.all([...new Set(locations)].map((location) => realLocation(location).catch(() => [])));
  const folders = [...new Set(starts.flat().flatMap(pathsDownTo))];
  const markers = async () => {
    const entries = await Promise.all(
      folders.map((folder) => entryAt(joinPath(folder, SUCCESS)).catch(() => undefined)),
    );
    return entries.map((entry) => `${entry?.identity} ${entry?.changed}`).join();
  };
  // A marker is also missing during a commit, so wait until none is in progress.
  const settledMarkers = async (): Promise<string> => {
    const seen = await markers();
    for (const start of starts.flat()) await recoverOutput(start, signal);
    return seen === (await markers()) ? seen : settledMarkers();
  };
  for (let before = await settledMarkers(); ;) {
    const [outcome] = await Promise.allSettled([list()]);
    const after = await settledMarkers();
    if (after !== before) before = after;
    else if (outcome.status === "fulfilled") return outcome.value;
    else throw outcome.reason;
  }
}
