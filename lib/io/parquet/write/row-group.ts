import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { compress, type Codec } from "./codecs.js";
import { buildDictionary } from "./dictionary.js";
import type { ColumnMetaData, PageHeader, Statistics } from "./metadata-types.js";
import { dataPages, encodingOf } from "./pages.js";
import { plainBytes, toStored } from "./plain.js";
import type { Leaf } from "./schema.js";
import type { Shredded } from "./shred.js";
import { boundsOf, nanCount } from "./statistics.js";

/** The pages of a row group, gathered column by column. Offsets count from the start of the row group. */
export class RowGroupPages {
  private readonly parts: Uint8Array[] = [];
  private size = 0;
  private uncompressedSize = 0;

  constructor(private readonly codec: Codec) {}

  /** Writes one column chunk, and returns its metadata for the footer. */
  async addColumn({ path, element }: Leaf, shredded: Shredded): Promise<ColumnMetaData> {
    const { size: start, uncompressedSize: uncompressedStart } = this;
    const { levels } = shredded;
    const values = toStored(shredded.values, element);
    const dictionary = buildDictionary(values);
    const encoding = encodingOf(dictionary);
    if (dictionary) {
      const dictionary_page_header = { num_values: dictionary.entries.length, encoding: "PLAIN" } as const;
      await this.addPage({ type: "DICTIONARY_PAGE", dictionary_page_header }, plainBytes(dictionary.entries, element));
    }
    const dataStart = this.size;
    let pageCount = 0;
    for (const { slots, body } of dataPages({ levels, values }, dictionary, element)) {
      await this.addPage({ type: "DATA_PAGE", data_page_header: { num_values: slots, encoding, ...RLE_LEVELS } }, body);
      pageCount++;
    }
    const counts = { null_count: BigInt(levels.count - values.length), nan_count: nanCount(values) };
    const statistics: Statistics = { ...boundsOf(dictionary?.entries ?? values, element), ...counts };
    return {
      type: element.type!,
      path_in_schema: path,
      codec: this.codec,
      encodings: dictionary ? ["PLAIN", "RLE", encoding] : ["RLE", encoding],
      encoding_stats: [
        ...(dictionary ? [DICTIONARY_PAGE] : []),
        { page_type: "DATA_PAGE", encoding, count: pageCount },
      ],
      num_values: BigInt(levels.count),
      total_compressed_size: BigInt(this.size - start),
      total_uncompressed_size: BigInt(this.uncompressedSize - uncompressedStart),
      dictionary_page_offset: dictionary ? BigInt(start) : undefined,
      data_page_offset: BigInt(dataStart),
      statistics,
    };
  }

  bytes(): Uint8Array {
    const all = new ByteWriter(this.size);
    for (const part of this.parts) all.appendBytes(part);
    return all.getBytes();
  }

  private async addPage(header: Omit<PageHeader, `${string}_size`>, body: Uint8Array): Promise<void> {
    const compressed = await compress(body, this.codec);
    const head = new ByteWriter(64);
    writePageHeader(head, { ...header, uncompressed_page_size: body.length, compressed_page_size: compressed.length });
    this.parts.push(head.getBytes(), compressed);
    this.size += head.offset + compressed.length;
    this.uncompressedSize += head.offset + body.length;
  }
}

const RLE_LEVELS = { definition_level_encoding: "RLE", repetition_level_encoding: "RLE" } as const;
const DICTIONARY_PAGE = { page_type: "DICTIONARY_PAGE", encoding: "PLAIN", count: 1 } as const;
