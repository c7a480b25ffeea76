import { Encodings, PageTypes } from "hyparquet/src/constants.js";
import { check, isCount, LARGEST_PAGE, MOST_VALUES_IN_PAGE } from "./failures.js";
import { readStruct, type Cursor, type Struct } from "./thrift.js";

export interface PageHeader {
  readonly kind: "data" | "dictionary" | "index";
  readonly storedBytes: number;
  readonly unpackedBytes: number;
  readonly checksum: number | undefined;
  /** Parquet's `num_values`, which counts nulls and empty lists. */
  readonly entries: number;
  readonly encoding: string;
  /** Whether levels use the deprecated BIT_PACKED encoding. */
  readonly legacyLevels: { readonly repetition: boolean; readonly definition: boolean };
  /** A v2 data page holds whole rows, and stores its levels uncompressed. */
  readonly version2?: {
    readonly rows: number;
    readonly repetitionBytes: number;
    readonly definitionBytes: number;
    readonly compressed: boolean;
  };
}

type StoredHeader = Struct<{
  1: number;
  2: number;
  3: number;
  4: number;
  5: Struct<{ 1: number; 2: number; 3: number; 4: number }>;
  7: Struct<{ 1: number; 2: number }>;
  8: Struct<{ 1: number; 3: number; 4: number; 5: number; 6: number; 7: boolean }>;
}>;

export function readPageHeader(cursor: Cursor): PageHeader {
  const header = readStruct<StoredHeader>(cursor);
  const { field_2: unpackedBytes, field_3: storedBytes, field_5: version1, field_8: version2 } = header;
  const type = PageTypes[header.field_1 ?? -1];
  check(type, "a page has an unknown type");
  check(isCount(unpackedBytes, LARGEST_PAGE), `a page claims ${unpackedBytes} bytes`);
  check(isCount(storedBytes, LARGEST_PAGE), `a page claims ${storedBytes} bytes`);
  const kind = type === "INDEX_PAGE" ? "index" : type === "DICTIONARY_PAGE" ? "dictionary" : "data";
  const entries = kind === "index" ? 0 : (version2 ?? version1 ?? header.field_7)?.field_1;
  check(isCount(entries, MOST_VALUES_IN_PAGE), `a page claims ${entries} values`);
  const isLegacy = (encoding = 0) => Encodings[encoding] === "BIT_PACKED";
  return {
    kind,
    storedBytes,
    unpackedBytes,
    checksum: header.field_4,
    entries,
    encoding: Encodings[version2?.field_4 ?? version1?.field_2 ?? 0] ?? "unknown",
    legacyLevels: { definition: isLegacy(version1?.field_3), repetition: isLegacy(version1?.field_4) },
    version2: version2 && version2Of(version2, entries, Math.min(storedBytes, unpackedBytes)),
  };
}

function version2Of(
  header: NonNullable<StoredHeader["field_8"]>,
  entries: number,
  size: number,
): PageHeader["version2"] {
  const { field_3: rows, field_5: definitionBytes, field_6: repetitionBytes, field_7: compressed } = header;
  const fits =
    isCount(rows, entries) && isCount(definitionBytes, size) && isCount(repetitionBytes, size - definitionBytes);
  check(fits, "a page has a damaged header");
  return { rows, repetitionBytes, definitionBytes, compressed: compressed !== false };
}
