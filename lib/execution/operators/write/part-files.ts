import type { StagedFiles } from "../../../io/commit/staged-files.js";
import type { Encoded, FileAssembler } from "../../../io/format.js";
import { fileName, type OutputPartition } from "../../../io/part-names.js";

/** Names the files of one write and puts them together, one at a time and in partition order. */
export class PartFiles {
  private readonly writeId = crypto.randomUUID();
  private assembler: FileAssembler | undefined;
  private partition = 0;
  /** How many files the current partition has written to each folder and bucket. */
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly files: StagedFiles,
    private readonly extension: string,
    private readonly assemble: () => FileAssembler,
  ) {}

  get isEmpty(): boolean {
    return this.assembler === undefined;
  }

  async startFile(partition: number, outputPartition: OutputPartition): Promise<void> {
    await this.endFile();
    if (partition !== this.partition) this.counts.clear();
    this.partition = partition;
    const key = [...outputPartition.folders, outputPartition.bucket].join("/");
    const count = this.counts.get(key) ?? 0;
    this.counts.set(key, count + 1);
    await this.files.startFile(
      outputPartition.folders,
      fileName(this.writeId, partition, outputPartition, count) + this.extension,
    );
    this.assembler = this.assemble();
    await this.files.append(this.assembler.start());
  }

  append(encoded: Encoded): Promise<void> {
    return this.files.append(this.assembler!.append(encoded));
  }

  async endFile(): Promise<void> {
    if (this.assembler) await this.files.append(this.assembler.finish());
  }
}
