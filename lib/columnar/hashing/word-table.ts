import { withRoom } from "../../common/arrays.js";
import { Workspace } from "../../wasm/workspace.js";
import { allRows } from "../take.js";
import { mixWord, Slots } from "./slots.js";

/** The widest range of integers that is looked up in a direct-address array. */
const WIDEST_RANGE = 2 ** 21;
/** That array is used if the first batch has a row for at least one in this many of its entries. */
const SPARSEST = 16;
/** Fewer rows than this are looked up in JavaScript before the kernel would be set up. */
const LEAST_ROWS = 1024;

/** Dense ids for keys of `width` 32-bit words each. */
export class WordTable extends Slots {
  private keys = new Int32Array(16);
  /** Integers in a small range skip hashing: `ids[key - least]` is the id plus one. */
  private direct: { readonly least: number; readonly ids: Int32Array } | null = null;

  constructor(private readonly width: number) {
    super();
  }

  idsOf(words: Int32Array, valid: Uint8Array | null, length: number, adding: boolean): Int32Array {
    const { width } = this;
    if (adding && this.size === 0 && (width === 1 || width === 2)) this.direct = directRange(words, valid, width);
    const ids = new Int32Array(length);
    if (this.direct) this.lookUpDirectly(words, valid, ids, adding);
    else {
      for (let row = 0; row < length; row++) {
        ids[row] = valid !== null && valid[row] === 0 ? this.idOfNull(adding) : this.idOf(words, width * row, adding);
      }
    }
    return ids;
  }

  private lookUpDirectly(words: Int32Array, valid: Uint8Array | null, ids: Int32Array, adding: boolean): void {
    const { width } = this;
    const { least, ids: known } = this.direct!;
    const range = known.length;
    const missed = this.lookUpInWasm(words, valid, ids, adding) ?? allRows(ids.length);
    for (let i = 0; i < missed.length; i++) {
      const row = missed[i];
      const at = width * row;
      const key = words[at];
      const place = key - least;
      if (valid !== null && valid[row] === 0) ids[row] = this.idOfNull(adding);
      else if (place < 0 || place >= range || (width === 2 && words[at + 1] !== key >> 31)) {
        ids[row] = this.idOf(words, at, adding);
      } else {
        if (adding && known[place] === 0) known[place] = ++this.size;
        ids[row] = known[place] - 1;
      }
    }
  }

  /** Fills in the ids that the direct array has, and returns the other rows. Null if the rows are too few for it. */
  private lookUpInWasm(
    words: Int32Array,
    valid: Uint8Array | null,
    ids: Int32Array,
    adding: boolean,
  ): Int32Array | null {
    const { least, ids: known } = this.direct!;
    if (ids.length < Math.max(LEAST_ROWS, known.length / 8)) return null;
    return Workspace.use(words.byteLength + known.byteLength + 9 * ids.length, (workspace) => {
      const [keysAt, validAt, knownAt] = [words, valid, known].map((array) => (array ? workspace.add(array) : 0));
      const [idsAt, missedAt] = [workspace.reserve(ids.byteLength), workspace.reserve(ids.byteLength)];
      const size = workspace.ints(workspace.reserve(4), 1).fill(this.size);
      const missedCount = workspace.kernels.lookUpIds(
        keysAt,
        this.width,
        validAt,
        ids.length,
        knownAt,
        least,
        known.length,
        idsAt,
        missedAt,
        adding ? size.byteOffset : 0,
      );
      if (size[0] > this.size) workspace.read(knownAt, known);
      this.size = size[0];
      workspace.read(idsAt, ids);
      return workspace.read(missedAt, new Int32Array(missedCount));
    });
  }

  private idOf(words: Int32Array, at: number, adding: boolean): number {
    const { width, slots, keys } = this;
    let hash = 0;
    for (let i = 0; i < width; i++) hash = mixWord(hash, words[at + i]);
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const id = slots[slot + 1] - 1;
      // `mixWord` is a bijection, so if the hashes and all the other words agree, the last words do too.
      let same = 0;
      while (same < width - 1 && keys[width * id + same] === words[at + same]) same++;
      if (same >= width - 1) return id;
    }
    if (!adding) return -1;
    const id = this.occupy(slot, hash);
    if (keys.length < width * (id + 1)) this.keys = withRoom(keys, width * (id + 1));
    for (let i = 0; i < width - 1; i++) this.keys[width * id + i] = words[at + i];
    return id;
  }
}

function directRange(words: Int32Array, valid: Uint8Array | null, width: number): WordTable["direct"] {
  let [least, most] = [2 ** 31 - 1, -(2 ** 31)];
  for (let row = 0, at = 0; at < words.length; row++, at += width) {
    if (valid !== null && valid[row] === 0) continue;
    if (words[at] < least) least = words[at];
    if (words[at] > most) most = words[at];
  }
  const range = most - least + 1;
  const isWorthIt = range > 0 && range <= Math.min(WIDEST_RANGE, (SPARSEST * words.length) / width);
  return isWorthIt ? { least, ids: new Int32Array(range) } : null;
}
