import { createFile, fileSystem, syncFolder, writeDurably, type NewFile } from "../../platform/output-files.js";
import { joinPath } from "../../platform/output-paths.js";
import { SUCCESS } from "./moves.js";
import { writeFailure } from "./target.js";

/** fsync is slow, so up to this many finished files sync in the background while the next one is written. */
const MOST_SYNCING = 8;

/** The files of one write, created one at a time in the staging directory. */
export class StagedFiles {
  private current: NewFile | undefined;
  private readonly syncing: Promise<void>[] = [];
  private readonly folders = new Set<string>();

  constructor(
    readonly root: string,
    /** The path to show in error messages. */
    private readonly shownPath: string,
  ) {}

  /** Also closes the previous file. */
  startFile(folders: readonly string[], name: string): Promise<void> {
    return this.explaining(async () => {
      await this.endFile();
      this.current = await createFile(joinPath(await this.makeFolders(folders), name));
    });
  }

  append(bytes: Uint8Array): Promise<void> {
    return this.explaining(() => this.current!.append(bytes));
  }

  /** Writes `_SUCCESS`, and resolves when everything is synced to disk. */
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
    // Avoids an unhandled rejection. The error is thrown later, when the promise is awaited.
    work.catch(() => {});
    if (this.syncing.push(work) > MOST_SYNCING) await this.syncing.shift();
  }

  /**
   * Creates each level once, without `recursive`. That fails, as it should, if the staging directory was removed, or
   * if two partition values collide on a case-insensitive file system.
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
