import { createFile, fileSystem, syncFolder, writeDurably, type NewFile } from "../../platform/output-files.js";
import { joinPath } from "../../platform/output-paths.js";
import { SUCCESS } from "./moves.js";
import { writeFailure } from "./target.js";

/** Waiting for the disk takes long, so this many finished files do so while the next is written. */
const MOST_SYNCING = 8;

/** The files of one write, made one after another in a folder that nobody reads. */
export class StagedFiles {
  private current: NewFile | undefined;
  private readonly syncing: Promise<void>[] = [];
  private readonly folders = new Set<string>();

  constructor(
    readonly root: string,
    /** The path that errors name. */
    private readonly shownPath: string,
  ) {}

  /** Ends the file before, if there is one. */
  startFile(folders: readonly string[], name: string): Promise<void> {
    return this.explaining(async () => {
      await this.endFile();
      this.current = await createFile(joinPath(await this.makeFolders(folders), name));
    });
  }

  append(bytes: Uint8Array): Promise<void> {
    return this.explaining(() => this.current!.append(bytes));
  }

  /** Marks the output complete, and returns when all of it is on the disk. */
  finish(): Promise<void> {
    return this.explaining(async () => {
      await this.endFile();
      await this.inBackground(writeDurably(joinPath(this.root, SUCCESS), ""));
      for (const folder of this.folders) await this.inBackground(syncFolder(folder));
      await Promise.all(this.syncing);
      await syncFolder(this.root);
    });
  }

  async abandon(): Promise<void> {
    await Promise.allSettled([...this.syncing, this.current?.abandon()]);
  }

  private async endFile(): Promise<void> {
    const file = this.current;
    this.current = undefined;
    if (file) await this.inBackground(file.finish());
  }

  private async inBackground(work: Promise<void>): Promise<void> {
    // Its failure is thrown when its turn comes to be awaited.
    work.catch(() => {});
    if (this.syncing.push(work) > MOST_SYNCING) await this.syncing.shift();
  }

  /**
   * One level at a time, and each once. So it fails if the staged files have been removed, or if the file system takes
   * two partition values for the same name, as one that ignores case does.
   */
  private async makeFolders(names: readonly string[]): Promise<string> {
    let path = this.root;
    for (const name of names) {
      path = joinPath(path, name);
      if (!this.folders.has(path)) await fileSystem().mkdir(path);
      this.folders.add(path);
    }
    return path;
  }

  private explaining(work: () => Promise<void>): Promise<void> {
    return work().catch((error) => Promise.reject(writeFailure(this.shownPath, error)));
  }
}
