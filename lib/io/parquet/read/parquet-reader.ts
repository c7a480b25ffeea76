import { inTask } from "../../../columnar/task-memory.js";
import { withOpenFile, type ReadAt } from "../../../platform/files.js";
import { warnOnce } from "../../../platform/platform.js";
import { nanosWarning } from "../../../text/datetime/calendar.js";
import { withNullsAllowed } from "../../../types/sql-type.js";
import type { FormatReader } from "../../format.js";
import { assemble } from "./assemble.js";
import { loadCodec } from "./codecs.js";
import { checkForDelta } from "./delta-check.js";
import { discoverSchema } from "./discover-schema.js";
import { inFile, withFileContext } from "./failures.js";
import type { ByteRange } from "./footer.js";
import { parseParquetOptions, type ParquetOptions } from "./options.js";
import { readLeaf } from "./read-leaf.js";
import { splitParquet, type ParquetChunk } from "./split.js";

export const parquetReader: FormatReader<ParquetOptions, ParquetChunk> = {
  optionNames: ["mergeSchema", "datetimeRebaseMode", "int96RebaseMode"],

  async open(files, request, settings) {
    const options = parseParquetOptions(request, settings);
    if (settings.detectOptions) await checkForDelta(files, request.paths, request.signal);
    const fields = request.schema ?? (await discoverSchema(files, options, request.signal));
    return { fields: fields.map((field) => ({ ...field, type: withNullsAllowed(field.type) })), options };
  },

  split: splitParquet,

  async decoder({ id, files }, { file, content }, positions) {
    const { rows, calendar, plans, leaves, pages } = content;
    const source = files[file];
    const codecs = await withFileContext(source, () => Promise.all(pages.map(({ codec }) => loadCodec(codec))));
    const warnOfNanos = (name: string) => {
      const advice = "With spark.sql.legacy.parquet.nanosAsLong=true, INT64 nanoseconds are read whole, as BIGINT.";
      warnOnce(`${id} nanos ${name}`, () => `Reading ${source.path}: ${nanosWarning(name)} ${advice}`);
    };
    const decode = (readAt: ReadAt) => {
      const read = rangeReader(
        readAt,
        pages.flatMap(({ ranges }) => ranges),
      );
      const data = leaves.map((leaf, i) =>
        readLeaf(read, codecs[i], leaf, pages[i], rows, calendar, () => warnOfNanos(leaf.node.name)),
      );
      return { length: rows, columns: positions.map((position) => assemble(plans.get(position)!, data, rows)) };
    };
    return () => {
      try {
        return withOpenFile(source, decode);
      } catch (cause) {
        throw inFile(source, cause);
      }
    };
  },
};

/** Reading this many bytes that are not wanted costs less than another call. */
const WORTH_SKIPPING = 16 * 2 ** 10;

/** Fetches ranges that lie close together with one read. */
function rangeReader(readAt: ReadAt, ranges: readonly ByteRange[]): (range: ByteRange) => Uint8Array {
  const read = ({ start, end }: ByteRange) => readAt(inTask(Uint8Array, end - start), start);
  let [start, end, wanted] = [Infinity, 0, 0];
  for (const range of ranges)
    [start, end, wanted] = [Math.min(start, range.start), Math.max(end, range.end), wanted + range.end - range.start];
  if (ranges.length < 2 || end - start - wanted > WORTH_SKIPPING) return read;
  const all = read({ start, end });
  return (range) => all.subarray(range.start - start, range.end - start);
}
