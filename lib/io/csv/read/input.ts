import type { Settings } from "../../../common/settings.js";
import type { DataFile, ReadRequest } from "../../file-table.js";
import { isPartFile } from "../../part-names.js";
import { pause } from "../../pause.js";
import { Findings } from "../../text/read/detection.js";
import { CsvFile } from "./csv-file.js";
import { matches } from "./dialect.js";
import { firstRecord } from "./header.js";
import { isGiven, parseCsvOptions, type CsvOptions, type NullWord } from "./options.js";
import { markNullWords, type Records } from "./records.js";

const CHUNK_SIZE = 2 ** 20;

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

  /**
   * Calls `visit` on each chunk's records until it returns `false`. `skipped` is 1 for each header record.
   * Without `multiLine`, Spark drops every line that equals the header. With it, Spark drops one record per file.
   */
  async visitData(header: Uint8Array, visit: (records: Records, skipped: Uint8Array) => boolean): Promise<boolean> {
    const { options } = this;
    const { source, start } = await CsvFile.open(this.file, options);
    // With detection, files may differ in dialect, so this file's header may not equal `header`.
    const skipsFirst = options.header && (options.multiLine || this.settings.detectOptions);
    const from = skipsFirst ? ((await firstRecord(source, start))?.end ?? start) : start;
    const use = (records: Records, text: Uint8Array | null) => {
      markNullWords(records, options);
      return visit(records, text ? recordsEqualTo(header, records, text) : new Uint8Array(records.count));
    };
    for await (const chunk of source.chunks(from, CHUNK_SIZE)) {
      await pause(this.request.signal);
      if (!(await source.withRecords(chunk, use, options.header && !options.multiLine))) return false;
    }
    return true;
  }
}

function recordsEqualTo(line: Uint8Array, { count, spans }: Records, text: Uint8Array): Uint8Array {
  const equal = new Uint8Array(count);
  for (let record = 0; record < count; record++) {
    const start = spans[2 * record];
    if (spans[2 * record + 1] - start === line.length && matches(text, start, line)) equal[record] = 1;
  }
  return equal;
}
