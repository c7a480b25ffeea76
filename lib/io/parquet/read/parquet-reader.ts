import { warnOnce } from "../../../platform/platform.js";
import { nanosWarning } from "../../../text/datetime/calendar.js";
import { withNullsAllowed } from "../../../types/sql-type.js";
import type { FormatReader } from "../../format.js";
import { assemble } from "./assemble.js";
import { checkForDelta } from "./delta-check.js";
import { discoverSchema } from "./discover-schema.js";
import { withFileContext } from "./failures.js";
import { parseParquetOptions, type ParquetOptions } from "./options.js";
import { readLeaf, type LeafData } from "./read-leaf.js";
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

  decode({ id, files }, { file, content }, positions) {
    const { rows, calendar, plans, leaves, pages } = content;
    return withFileContext(files[file], async () => {
      const data: LeafData[] = [];
      for (const [position, leaf] of leaves.entries()) {
        let isCut = false;
        data.push(await readLeaf(files[file], leaf, pages[position], rows, calendar, () => (isCut = true)));
        if (!isCut) continue;
        const advice = "With spark.sql.legacy.parquet.nanosAsLong=true, INT64 nanoseconds are read whole, as BIGINT.";
        const { name } = leaf.node;
        await warnOnce(`${id} nanos ${name}`, () => `Reading ${files[file].path}: ${nanosWarning(name)} ${advice}`);
      }
      return { length: rows, columns: positions.map((position) => assemble(plans.get(position)!, data, rows)) };
    });
  },
};
