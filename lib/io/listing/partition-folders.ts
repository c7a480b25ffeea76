import { SparkError } from "../../common/errors.js";
import { nameKey } from "../../common/names.js";
import type { Settings } from "../../common/settings.js";
import { nameOf, parentOf } from "../../platform/output-paths.js";
import { unescapeName } from "./partition-values.js";

/** One `name=text` on the way to a file. The text is still escaped. */
export interface FolderKey {
  readonly name: string;
  readonly text: string;
}

/** The keys of each folder that has any, outermost first. All have the same names, and lie under one base. */
export function partitionFolders(
  folders: ReadonlySet<string>,
  bases: ReadonlySet<string>,
  { caseSensitive }: Settings,
): Map<string, FolderKey[]> {
  const parsed = Array.from(folders, (folder) => ({ folder, ...keysAbove(folder, bases) }));
  const keyed = parsed.filter(({ keys }) => keys.length > 0);
  if (keyed.length === 0) return new Map();

  const stray = parsed.find(({ base }) => base !== keyed[0].base);
  if (stray) {
    throw new SparkError(
      "CONFLICTING_DIRECTORY_STRUCTURES",
      `The partition folders under ${keyed[0].base} and the files under ${stray.base} are not one table. ` +
        "Set basePath to the root of the table, or read them apart and take their union.",
    );
  }
  const namesOf = (keys: readonly FolderKey[]) => keys.map(({ name }) => name).join(", ");
  const spelling = (keys: readonly FolderKey[]) => nameKey(namesOf(keys), { caseSensitive });
  const odd = keyed.find(({ keys }) => spelling(keys) !== spelling(keyed[0].keys));
  if (odd) {
    throw new SparkError(
      "CONFLICTING_PARTITION_COLUMN_NAMES",
      `${keyed[0].folder} is partitioned by (${namesOf(keyed[0].keys)}), but ${odd.folder} by (${namesOf(odd.keys)}).`,
    );
  }
  return new Map(keyed.map(({ folder, keys }) => [folder, keys]));
}

/** Climbs until it meets a base, or a plain name above a key. Plain names below the keys are passed over. */
function keysAbove(folder: string, bases: ReadonlySet<string>): { keys: FolderKey[]; base: string } {
  const keys: FolderKey[] = [];
  let current = folder;
  while (!bases.has(current)) {
    const parent = parentOf(current);
    const key = folderKeyOf(current);
    if (parent === current || (!key && keys.length > 0)) break;
    if (key) keys.unshift(key);
    current = parent;
  }
  return { keys, base: keys.length > 0 ? current : folder };
}

function folderKeyOf(path: string): FolderKey | undefined {
  const name = nameOf(path);
  const equals = name.indexOf("=");
  if (equals < 0) return undefined;
  if (equals === 0) throw new SparkError("EMPTY_PARTITION_COLUMN_NAME", `The folder ${path} names no column.`);
  return { name: unescapeName(name.slice(0, equals)), text: name.slice(equals + 1) };
}
