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
    const decode = (read: ReadAt) => {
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
