import fs from "node:fs";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import { writeOutput } from "../../lib/io/commit/commit.js";

/** Gives each test of the enclosing suite an empty folder, and a path in it to write to. */
export function useFolder() {
  const folder = { path: "", out: "" };
  beforeEach(() => {
    folder.path = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "flintframe-spec-")));
    folder.out = join(folder.path, "out");
  });
  afterEach(() => fs.rmSync(folder.path, { recursive: true, force: true }));
  return folder;
}

/** The files below a folder, less the hidden ones. */
export function filesIn(folder: string): string[] {
  if (!fs.existsSync(folder)) return [];
  const paths = fs.readdirSync(folder, { recursive: true }).map((path) => String(path).replaceAll(sep, "/"));
  return paths.filter((path) => !path.startsWith(".") && fs.statSync(join(folder, path)).isFile()).sort();
}

export const OLD = ["p=1/old", "p=2/old"];
export const NEW = ["p=2/new", "p=3/new"];

export function writeNamed(path: string, mode, names: string[], signal?: AbortSignal): Promise<void> {
  return writeOutput({ path, mode, signal }, async (files) => {
    for (const name of names) {
      await files.startFile(name.split("/").slice(0, -1), name.split("/").at(-1));
      await files.append(new TextEncoder().encode(name));
    }
  });
}
