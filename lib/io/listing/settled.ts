import { entryAt, listFolder, type FileEntry } from "../../platform/files.js";
import { joinPath, realLocation } from "../../platform/output-paths.js";
import { SUCCESS } from "../commit/moves.js";
import { pathsDownTo, recoverOutput } from "../commit/recover.js";
import { CONTROL_NAME, controlBeside } from "../commit/work-folder.js";

// A write that is half committed must be waited for or, if its process has died, undone, before a reader looks.

export async function settledEntryAt(path: string, signal: AbortSignal | undefined): Promise<FileEntry | undefined> {
  await recoverOutput(path, signal);
  return entryAt(path);
}

/** What a folder holds. A write to it or to one of its entries, which may be missing just now, shows as a control folder. */
export async function settledListing(folder: string, signal: AbortSignal | undefined): Promise<FileEntry[]> {
  const entries = await listFolder(folder);
  const controls = entries.filter(({ name }) => name.startsWith(".") && name.endsWith(CONTROL_NAME));
  if (controls.length === 0) return entries;
  const named = controls.map(({ name }) => joinPath(folder, name.slice(1, -CONTROL_NAME.length)));
  // A control folder has only the start of a long name.
  const present = entries.filter(({ path }) => controls.some((control) => control.path === controlBeside(path)));
  for (const target of new Set([...named, ...present.map(({ path }) => path)])) await recoverOutput(target, signal);
  return listFolder(folder);
}

/**
 * Lists files so that it sees all of a commit or none. An append moves its files in one by one, but every commit takes
 * the table's `_SUCCESS` away first and puts a new one there last. So a listing holds if those markers are as they were.
 */
export async function betweenCommits<Listing>(
  locations: readonly string[],
  signal: AbortSignal | undefined,
  list: () => Promise<Listing>,
): Promise<Listing> {
  // What is wrong with a path that cannot be followed is for `list` to say.
  const starts = await Promise.all([...new Set(locations)].map((location) => realLocation(location).catch(() => [])));
  const folders = [...new Set(starts.flat().flatMap(pathsDownTo))];
  const markers = async () => {
    const entries = await Promise.all(
      folders.map((folder) => entryAt(joinPath(folder, SUCCESS)).catch(() => undefined)),
    );
    return entries.map((entry) => `${entry?.identity} ${entry?.changed}`).join();
  };
  // A marker that is missing says nothing unless no commit is under way.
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
