import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import { encodeUtf8 } from "../../../columnar/utf8.js";
import type { Encoded, FileAssembler } from "../../format.js";
import type { ParquetLayout } from "./layout.js";
import type { ColumnChunk, ColumnMetaData, RowGroup } from "./metadata-types.js";
import { schemaElements } from "./schema.js";
import { sparkSchemaJson } from "./spark-schema.js";
import { BOUND_BYTES } from "./statistics.js";

export interface RowGroupSummary {
  readonly rows: number;
  /** The page offsets are relative to the start of the row group. */
  readonly columns: readonly ColumnMetaData[];
}

const MAGIC = "PAR1";
/** parquet-mr ignores a file's statistics unless `created_by` has this form. */
const CREATED_BY = "flintframe version 0.1.0";
/** Without a version of 3 or more, Spark cannot tell which calendar old dates are in. */
const SPARK_VERSION = "4.3.0";

/** Concatenates row groups, and writes the footer that lists them. */
export class ParquetAssembler implements FileAssembler<RowGroupSummary> {
  private readonly rowGroups: RowGroup[] = [];
  private offset = BigInt(MAGIC.length);

  constructor(private readonly layout: ParquetLayout) {}

  start(): Uint8Array {
    return encodeUtf8(MAGIC);
  }

  append({ bytes, summary: { rows, columns } }: Encoded<RowGroupSummary>): Uint8Array {
    if (rows === 0) return bytes;
    const { sortingColumns } = this.layout;
    this.rowGroups.push({
      columns: columns.map((column) => placed(column, this.offset)),
      num_rows: BigInt(rows),
      file_offset: this.offset,
      total_byte_size: columns.reduce((sum, column) => sum + column.total_uncompressed_size, 0n),
      total_compressed_size: BigInt(bytes.length),
      sorting_columns: sortingColumns.length > 0 ? sortingColumns : undefined,
    });
    this.offset += BigInt(bytes.length);
    return bytes;
  }

  finish(): Uint8Array {
    const { fields, style } = this.layout;
    const footer = new ByteWriter();
    const metadata = {
      version: 1,
      created_by: CREATED_BY,
      schema: schemaElements(fields, style),
      num_rows: this.rowGroups.reduce((sum, group) => sum + group.num_rows, 0n),
      row_groups: this.rowGroups,
      key_value_metadata: [
        { key: "org.apache.spark.version", value: SPARK_VERSION },
        { key: "org.apache.spark.sql.parquet.row.metadata", value: sparkSchemaJson(fields) },
      ],
      metadata_length: 0,
    };
    writeMetadata(footer, metadata, BOUND_BYTES);
    footer.appendBytes(encodeUtf8(MAGIC));
    return footer.getBytes();
  }
}

function placed(column: ColumnMetaData, offset: bigint): ColumnChunk {
  const { data_page_offset: data, dictionary_page_offset: dictionary } = column;
  const dictionary_page_offset = dictionary === undefined ? undefined : dictionary + offset;
  return { file_offset: 0n, meta_data: { ...column, data_page_offset: data + offset, dictionary_page_offset } };
}
