import type { Settings } from "../../../common/settings.js";
import type { DataFile, ReadRequest } from "../../file-table.js";
import { isPartFile } from "../../part-names.js";
import { Findings } from "../../text/read/detection.js";
import type { TextChunk } from "../../text/read/source.js";
import type { TextFile } from "../../text/read/text-file.js";
import { CsvFile } from "./csv-file.js";
import { matches } from "./dialect.js";
import { firstRecord } from "./header.js";
import { isGiven, parseCsvOptions, type CsvOptions, type NullWord } from "./options.js";
import { markNullWords, type Records } from "./records.js";

/** A chunk of a file's data, with all that a thread needs in order to look at it. */
export interface DataChunk {
  readonly text: TextFile;
  readonly options: CsvOptions;
  readonly lineSeparator: string | null;
  readonly chunk: TextChunk;
  /** Without `multiLine`, Spark drops every line that equals the header. With it, Spark drops one record per file. */
  readonly repeatedHeader: Uint8Array | null;
}

/** A file during detection and schema inference. Its options are the caller's plus those detected so far. */
export class CsvInput {
  readonly findings: Findings;
  nullWord: NullWord | null = null;
  /** Set when the file is known to use Spark's default escape, so the reader need not verify it. */
  hasDefaultEscape = false;

  constructor(
    readonly file: DataFile,
    readonly request: ReadRequest,
    private readonly settings: Settings,
  ) {
    this.findings = new Findings(file.path);
  }

  get options(): CsvOptions {
    const options = parseCsvOptions(this.request, this.settings, this.findings.chosen);
    const assumed = { ...options.assumed, escape: options.assumed.escape && !this.hasDefaultEscape };
    return { ...options, assumed, nullWord: this.nullWord };
  }

  /** A part file has no title and uses the default formats, so anything that looks otherwise is string data. */
  get isWrittenBySpark(): boolean {
    return isPartFile(this.file.path);
  }

  /** Whether the caller left an option unset. */
  isUnset(name: string): boolean {
    return !isGiven(this.request.options, name);
  }

  async *dataChunks(header: Uint8Array, size: number): AsyncIterable<DataChunk> {
    const { options } = this;
    const { source, start } = await CsvFile.open(this.file, options);
    // With detection, files may differ in dialect, so this file's header may not equal `header`.
    const skipsFirst = options.header && (options.multiLine || this.settings.detectOptions);
    const from = skipsFirst ? ((await firstRecord(source, start))?.end ?? start) : start;
    const { text, lineSeparator } = source;
    const repeatedHeader = options.header && !options.multiLine ? header : null;
    for await (const chunk of source.chunks(from, size)) yield { text, options, lineSeparator, chunk, repeatedHeader };
  }
}

/** Passes a chunk's records to `use`, in a task. `skipped` is 1 for each header record. */
export function withData<Result>(
  { text, options, lineSeparator, chunk, repeatedHeader }: DataChunk,
  use: (records: Records, skipped: Uint8Array) => Result,
): Result {
  const visit = (records: Records, raw: Uint8Array | null) => {
    markNullWords(records, options);
    return use(records, raw ? recordsEqualTo(repeatedHeader!, records, raw) : new Uint8Array(records.count));
  };
  return new CsvFile(text, options, lineSeparator).withRecords(chunk, visit, repeatedHeader !== null);
}

function recordsEqualTo(line: Uint8Array, { count, spans }: Records, text: Uint8Array): Uint8Array {
  const equal = new Uint8Array(count);
  for (let record = 0; record < count; record++) {
    const start = spans[2 * record];
    if (spans[2 * record + 1] - start === line.length && matches(text, start, line)) equal[record] = 1;
  }
  return equal;
}
