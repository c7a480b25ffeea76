import { inTask } from "../../../columnar/task-memory.js";
import { viewOf } from "../../../common/arrays.js";
import { filled, runKernel } from "../../../wasm/run-kernel.js";
import type { Decompress } from "./codecs.js";
import { check } from "./failures.js";
import { isOneRun, readHybrid } from "./hybrid.js";
import type { PageHeader } from "./page-header.js";
import type { SchemaNode } from "./schema-tree.js";

/** A data page with its levels decoded. An entry is a value, a null or an empty list. */
export interface DataPage {
  /** Repetition levels, where 0 starts a row. Null for a column outside any list. */
  readonly repetitions: Uint8Array | null;
  readonly definitions: Uint8Array;
  /** The number of entries at the maximum definition level, which are those with a value. */
  readonly valueCount: number;
  readonly values: Uint8Array;
}

export function openDataPage(
  header: PageHeader,
  stored: Uint8Array,
  node: SchemaNode,
  decompress: Decompress,
): DataPage {
  const { entries, legacyLevels } = header;
  const [repetitionBytes, definitionBytes, values] = sectionsOf(header, stored, node, decompress);
  const repetitions = node.repetition
    ? readLevels(repetitionBytes, node.repetition, entries, legacyLevels.repetition)
    : null;
  if (!node.definition || (!legacyLevels.definition && isOneRun(definitionBytes, node.definition, entries))) {
    return { repetitions, definitions: inTask(Uint8Array, entries).fill(node.definition), valueCount: entries, values };
  }
  const definitions = readLevels(definitionBytes, node.definition, entries, legacyLevels.definition);
  return { repetitions, definitions, valueCount: countLevel(definitions, node.definition), values };
}

export function countLevel(levels: Uint8Array, level: number): number {
  return runKernel("countLevel", levels, levels.length, level) ?? levels.filter((own) => own === level).length;
}

/** For each slot, how many before it have a value. A null slot gets `nullRow` instead, unless that is negative. */
export function ranksOf(valid: Uint8Array, count: number, nullRow: number): Int32Array {
  const ranks = inTask(Int32Array, count);
  if (runKernel("rankSlots", valid, count, nullRow, filled(ranks)) !== null) return ranks;
  for (let slot = 0, next = 0; slot < count; next += valid[slot++])
    ranks[slot] = valid[slot] || nullRow < 0 ? next : nullRow;
  return ranks;
}

const bitsFor = (highest: number) => 32 - Math.clz32(highest);

/** The bytes of the repetition levels, of the definition levels and of the values. */
function sectionsOf(header: PageHeader, stored: Uint8Array, node: SchemaNode, decompress: Decompress): Uint8Array[] {
  const { version2, unpackedBytes, entries, legacyLevels } = header;
  if (version2) {
    const levelBytes = version2.repetitionBytes + version2.definitionBytes;
    const values = stored.subarray(levelBytes);
    return [
      stored.subarray(0, version2.repetitionBytes),
      stored.subarray(version2.repetitionBytes, levelBytes),
      version2.compressed ? decompress(values, unpackedBytes - levelBytes) : values,
    ];
  }
  const bytes = decompress(stored, unpackedBytes);
  let at = 0;
  const nextLevels = (highest: number, isLegacy: boolean) => {
    if (highest === 0 || isLegacy) return bytes.subarray(at, (at += Math.ceil((entries * bitsFor(highest)) / 8)));
    return bytes.subarray(at + 4, (at += 4 + viewOf(bytes).getUint32(at, true)));
  };
  const levels = [
    nextLevels(node.repetition, legacyLevels.repetition),
    nextLevels(node.definition, legacyLevels.definition),
  ];
  check(at <= bytes.length, "a page ends too early");
  return [...levels, bytes.subarray(at)];
}

function readLevels(bytes: Uint8Array, highest: number, count: number, isLegacy: boolean): Uint8Array {
  const [bits, levels] = [bitsFor(highest), inTask(Uint8Array, count).fill(0)];
  if (!isLegacy) return readHybrid(bytes, bits, highest + 1, levels);
  // The deprecated BIT_PACKED encoding, most significant bit first.
  for (let i = 0, bit = 0; i < count; i++) {
    for (const end = bit + bits; bit < end; bit++)
      levels[i] = (levels[i] << 1) | ((bytes[bit >>> 3] >>> (7 - (bit & 7))) & 1);
    check(levels[i] <= highest, "a page has a level that is out of range");
  }
  return levels;
}
