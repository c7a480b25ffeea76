import { entryAt } from "../../platform/files.js";
import { joinPath, nameOf, parentOf } from "../../platform/output-paths.js";

/** The log of the Delta table that a folder is, or is a partition of. */
export async function deltaLogOf(folder: string): Promise<string | undefined> {
  const log = await entryAt(joinPath(folder, "_delta_log"));
  if (log?.kind === "folder") return log.path;
  return nameOf(folder).includes("=") ? deltaLogOf(parentOf(folder)) : undefined;
}
