import { namesIn, statusOf } from "../../platform/output-files.js";
import { isWithin } from "../../platform/output-paths.js";
import { pathOf, type Move, type Place, type Roots } from "./journal.js";
import type { OutputMode, PartitionLevel } from "./target.js";
import { CONTROL_NAME } from "./work-folder.js";

export const SUCCESS = "_SUCCESS";
export const STAGED: Place = ["work", "new"];
const TARGET: Place = ["target"];
const HELD: Place = ["work", "held"];

/** Plans the renames that publish the staged files. */
export async function planMoves(mode: OutputMode, roots: Roots, levels: readonly PartitionLevel[]): Promise<Move[]> {
  if (!(await statusOf(roots.target))) return [[STAGED, TARGET]];
  const movable = !isWithin(roots.work, roots.target);
  if (mode === "overwrite" && movable)
    return [
      [TARGET, ["work", "old"]],
      [STAGED, TARGET],
    ];
  if (mode === "append" || !movable) return mergeMoves(TARGET, mode, roots, levels);
  // The target is moved aside while its partitions are swapped, so that no reader sees a mix of old and new ones.
  return [[TARGET, HELD], ...(await mergeMoves(HELD, mode, roots, levels)), [HELD, TARGET]];
}

/** Merges staged files into the target, which is at `destination` by then. `_SUCCESS` leaves first and arrives last. */
async function mergeMoves(
  destination: Place,
  mode: OutputMode,
  roots: Roots,
  levels: readonly PartitionLevel[],
): Promise<Move[]> {
  const namesAt = (place: Place) => namesIn(pathOf(place, roots));
  const present = await namesAt(TARGET);
  const leaving: string[][] = present.includes(SUCCESS) ? [[SUCCESS]] : [];
  const arriving: string[][] = [];

  async function merge(folder: string[], taken: ReadonlySet<string>): Promise<void> {
    for (const name of await namesAt([...STAGED, ...folder])) {
      const names = [...folder, name];
      if (name === SUCCESS) continue;
      if (!taken.has(name)) arriving.push(names);
      else if (mode === "overwritePartitions" && (await holdsFiles(names))) replace(names);
      else await merge(names, await namesInFolder(pathOf([...TARGET, ...names], roots)));
    }
  }
  const replace = (names: string[]) => (leaving.push(names), arriving.push(names));
  const holdsFiles = async (names: string[]) => !(await namesAt([...STAGED, ...names]))[0].includes("=");

  if (mode === "overwrite") {
    for (const name of present) if (name !== SUCCESS && name !== CONTROL_NAME) leaving.push([name]);
  }
  if (mode === "overwritePartitions") leaving.push(...(await respeltPartitions(roots, levels)));
  await merge([], new Set(mode === "overwrite" ? [] : present));
  return [
    ...leaving.map((names, i): Move => [
      [...destination, ...names],
      ["work", `old-${i}`],
    ]),
    ...[...arriving, [SUCCESS]].map((names): Move => [
      [...STAGED, ...names],
      [...destination, ...names],
    ]),
  ];
}

/** Existing partitions that a staged one replaces under another spelling, such as `month=01` and `month=1`. */
async function respeltPartitions(roots: Roots, levels: readonly PartitionLevel[]): Promise<string[][]> {
  let pairs = [{ staged: [] as string[], present: [] as string[] }];
  for (const level of levels) {
    const deeper: typeof pairs = [];
    for (const { staged, present } of pairs) {
      const [fresh, old] = await Promise.all([
        namesIn(pathOf([...STAGED, ...staged], roots)),
        namesInFolder(pathOf([...TARGET, ...present], roots)),
      ]);
      const byValue = new Map(fresh.filter(level.owns).map((name) => [level.partitionOf(name), name]));
      for (const name of [...old].filter(level.owns)) {
        const twin = byValue.get(level.partitionOf(name));
        if (twin !== undefined) deeper.push({ staged: [...staged, twin], present: [...present, name] });
      }
    }
    pairs = deeper;
  }
  return pairs.filter(({ staged, present }) => staged.join("/") !== present.join("/")).map(({ present }) => present);
}

async function namesInFolder(path: string): Promise<Set<string>> {
  if ((await statusOf(path))?.kind !== "folder") throw new Error(`${path} is a file or a link, not a folder`);
  return new Set(await namesIn(path));
}
