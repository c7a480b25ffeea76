import {
  fileSystem,
  ignoring,
  keepTouching,
  namesIn,
  removeTree,
  statusOf,
  touch,
} from "../../platform/output-files.js";
import { hasEnded, joinPath, nameOf, parentOf, processTag } from "../../platform/output-paths.js";

// Each write has a work folder inside the target's hidden control folder. Its name encodes the owner and the phase,
// so one listing shows every writer, and one atomic rename changes the owner or the phase.

/** A `staging` folder is always safe to delete. A `committing` one may hold the target's old data. */
type Phase = "staging" | "committing";

export const CONTROL_NAME = ".flintframe";
const WORK_NAME = /^([\da-f]+-\d+)-[\da-f]{8}\.(staging|committing)$/;
/** Leaves room for the leading dot and the suffix in a name of 255 bytes. */
const MOST_LABEL_BYTES = 243;
const STICKY = 0o1000;
const HEARTBEAT_MS = 2000;
/** A writer is presumed dead after this long without a heartbeat. If it is alive, it loses its folder and fails. */
const SILENCE_MS = { staging: 3_600_000, committing: 30_000 };

export function controlBeside(target: string): string {
  // The hash distinguishes long names that truncate to the same prefix.
  const name = nameOf(target);
  const hash = [...name].reduce((sum, letter) => (Math.imul(sum, 31) + letter.codePointAt(0)!) >>> 0, 0);
  const label =
    new TextEncoder().encode(name).length > MOST_LABEL_BYTES ? `${[...name].slice(0, 50).join("")}-${hash}` : name;
  return joinPath(parentOf(target), `.${label}${CONTROL_NAME}`);
}

/** For a target that cannot be renamed, such as a mount point. */
export function controlInside(target: string): string {
  return joinPath(target, CONTROL_NAME);
}

/** In a sticky directory such as /tmp, another user could have planted the control folder. */
async function isTrusted(control: string): Promise<boolean> {
  const status = await statusOf(control).catch(ignoring("EACCES"));
  if (status?.kind !== "folder") return false;
  return status.isOurs || (((await statusOf(parentOf(control)))?.mode ?? 0) & STICKY) === 0;
}

export interface Writer {
  readonly path: string;
  readonly phase: Phase;
  readonly isDead: boolean;
}

/** The writes to a target that are in progress, or whose processes died midway. */
export async function writersOf(target: string): Promise<Writer[]> {
  const writers: Writer[] = [];
  for (const control of [controlBeside(target), controlInside(target)]) {
    if (!(await isTrusted(control))) continue;
    for (const name of (await namesIn(control).catch(ignoring("EACCES"))) ?? []) {
      const [, owner, phase] = (WORK_NAME.exec(name) ?? []) as [string?, string?, Phase?];
      if (!owner || !phase) continue;
      const path = joinPath(control, name);
      const silence = Date.now() - ((await statusOf(path))?.modified ?? Date.now());
      writers.push({ path, phase, isDead: hasEnded(owner) || silence > SILENCE_MS[phase] });
    }
  }
  return writers;
}

/** A work folder that belongs to this process. */
export class WorkFolder {
  private readonly stopHeartbeat = keepTouching(() => this.path, HEARTBEAT_MS);

  private constructor(public path: string) {}

  static async create(control: string): Promise<WorkFolder> {
    const path = newPath(control, "staging");
    // Another writer may remove the control folder whenever it is empty, so retry.
    for (let attemptsLeft = 10; ; attemptsLeft--) {
      try {
        await fileSystem().mkdir(control, { recursive: true });
        if (!(await isTrusted(control))) throw new Error(`${control} belongs to somebody else`);
        await fileSystem().mkdir(path);
        return new WorkFolder(path);
      } catch (error) {
        await fileSystem()
          .rmdir(control)
          .catch(() => {});
        if (attemptsLeft === 0) throw error;
      }
    }
  }

  /** Takes over a dead writer's folder, unless another process got there first. */
  static async adopt({ path, phase }: Writer): Promise<WorkFolder | undefined> {
    const adopted = newPath(parentOf(path), phase);
    const rename = async () => (
      await fileSystem().rename(path, adopted),
      await touch(adopted),
      new WorkFolder(adopted)
    );
    return rename().catch(ignoring("ENOENT"));
  }

  async enter(phase: Phase): Promise<void> {
    const path = this.path.replace(/\w+$/, phase);
    await fileSystem().rename(this.path, path);
    this.path = path;
  }

  /** Never throws: a later write sweeps up whatever cannot be removed. */
  async remove(): Promise<void> {
    try {
      // A half-deleted folder must not look like an unfinished commit.
      await this.enter("staging");
      await removeTree(this.path);
      await fileSystem().rmdir(parentOf(this.path));
      this.stopHeartbeat();
    } catch {
      await this.giveUp();
    }
  }

  /** Leaves the folder as a dead writer would, for the next read or write to deal with. */
  async giveUp(): Promise<void> {
    this.stopHeartbeat();
    await fileSystem()
      .utimes(this.path, 0, 0)
      .catch(() => {});
  }
}

function newPath(control: string, phase: Phase): string {
  return joinPath(control, `${processTag()}-${crypto.randomUUID().slice(0, 8)}.${phase}`);
}
