import type { writePageHeader } from "hyparquet-writer/src/datapage.js";
import type { writeMetadata } from "hyparquet-writer/src/metadata.js";

// hyparquet-writer pins its own version of hyparquet, whose types may differ from those of our version.
type FileMetaData = Parameters<typeof writeMetadata>[1];

export type SchemaElement = FileMetaData["schema"][number];
export type RowGroup = FileMetaData["row_groups"][number];
export type ColumnChunk = RowGroup["columns"][number];
export type ColumnMetaData = NonNullable<ColumnChunk["meta_data"]>;
export type Encoding = ColumnMetaData["encodings"][number];
/** hyparquet-writer writes `nan_count`, though its types leave it out. */
export type Statistics = NonNullable<ColumnMetaData["statistics"]> & { nan_count?: bigint };
export type PageHeader = Parameters<typeof writePageHeader>[1];
