import { optimalNumBytes, sbbfInsert } from "hyparquet-writer/src/bloom.js";
import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { serializeTCompactProtocol } from "hyparquet-writer/src/thrift.js";
import { plainXxhash64 } from "../../../columnar/hashing/xxhash64.js";
import { bytesVector, type ScalarVector } from "../../../columnar/vector.js";
import { BINARY } from "../../../types/sql-type.js";
import { flagOption, invalidOption, textOption, type GivenOptions } from "../../options.js";
import type { SchemaElement } from "./metadata-types.js";
import { plainBytes } from "./plain.js";
import type { Leaf } from "./schema.js";

const PREFIX = "parquet.bloom.filter.";
/** All but the last may end in `#` and a column's path. */
export const BLOOM_OPTIONS = ["enabled", "expected.ndv", "fpp", "max.bytes"].map((name) => PREFIX + name);

export interface BloomSizing {
  /** If it is not given, each filter is sized for the values that it holds. */
  readonly distinctValues: number | undefined;
  readonly falsePositives: number;
  readonly mostBytes: number;
}

/** For each leaf column, how to size its Bloom filters, or null if it has none. */
export function bloomSizings(options: GivenOptions, leaves: readonly Leaf[]): (BloomSizing | null)[] {
  const paths = leaves.map(({ path }) => path.join(".").toLowerCase());
  for (const [name, value] of options) {
    const at = name.indexOf("#");
    if (name.startsWith(PREFIX) && at >= 0 && !paths.includes(name.slice(at + 1)))
      throw invalidOption(name, value, `for a column in the files, which have ${paths.join(", ")}`);
  }
  return paths.map((path, i) => {
    const nameOf = (option: string) =>
      options.has(`${PREFIX}${option}#${path}`) ? `${PREFIX}${option}#${path}` : PREFIX + option;
    const numberOf = (option: string, below: number) => {
      const text = textOption(options, nameOf(option));
      if (text === undefined) return undefined;
      if (Number(text) > 0 && Number(text) < below) return Number(text);
      throw invalidOption(nameOf(option), text, `a number between 0 and ${below}`);
    };
    const distinctValues = numberOf("expected.ndv", 2 ** 53);
    const sizing = {
      distinctValues,
      falsePositives: numberOf("fpp", 1) ?? 0.01,
      mostBytes: numberOf("max.bytes", 2 ** 31) ?? 2 ** 20,
    };
    // As in Spark, giving a count of distinct values asks for a filter.
    const isWanted = flagOption(options, nameOf("enabled"), distinctValues !== undefined);
    return isWanted && leaves[i].element.type !== "BOOLEAN" ? sizing : null;
  });
}

/** A split-block Bloom filter of the values, with its header. */
export function bloomFilterOf(values: ScalarVector, element: SchemaElement, sizing: BloomSizing): Uint8Array {
  const hashes = plainXxhash64(asHashed(values, element)).sort();
  const distinct = hashes.filter((hash, i) => hash !== hashes[i - 1]);
  const most = 2 ** Math.max(5, Math.floor(Math.log2(sizing.mostBytes)));
  const size = Math.min(most, optimalNumBytes(sizing.distinctValues ?? distinct.length, sizing.falsePositives));
  const blocks = new Uint32Array(size / 4);
  for (const hash of distinct) sbbfInsert(blocks, hash);
  const writer = new ByteWriter(size + 32);
  // The algorithm, the hash and the compression are unions, whose first member is the only one.
  const first = { field_1: {} };
  serializeTCompactProtocol(writer, { field_1: size, field_2: first, field_3: first, field_4: first });
  writer.appendBytes(new Uint8Array(blocks.buffer));
  return writer.getBytes();
}

/** A value is hashed in its PLAIN encoding, but a string without its length. */
function asHashed(values: ScalarVector, element: SchemaElement): ScalarVector {
  if (element.type !== "FIXED_LEN_BYTE_ARRAY" && element.type !== "INT96") return values;
  const width = element.type_length ?? 12;
  const offsets = Int32Array.from({ length: values.length + 1 }, (_, row) => row * width);
  return bytesVector(BINARY, offsets, plainBytes(values, element));
}
