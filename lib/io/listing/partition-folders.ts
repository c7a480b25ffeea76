import { SparkError } from "../../common/errors.js";
import { nameKey } from "../../common/names.js";
import type { Settings } from "../../common/settings.js";
import { nameOf, parentOf } from "../../platform/output-paths.js";
import { unescapeName } from "./partition-values.js";

/** One `name=text` folder in a file's path. The text is still escaped. */
export interface FolderKey {
  readonly name: string;
  readonly text: string;
}

/** Partition discovery: each folder's keys, outermost first. All must have the same columns and the same base path. */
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

/** Walks up to a base path, or to a folder without `=` above a key. Such folders below the keys are skipped. */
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
