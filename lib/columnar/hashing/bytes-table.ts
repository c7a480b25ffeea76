import { withRoom } from "../../common/arrays.js";
import { checkOffset } from "../allocator.js";
import type { BytesVector } from "../vector.js";
import { mixWord, Slots } from "./slots.js";

/** Dense ids for strings of bytes. They are hashed, kept and compared four bytes at a time. */
export class BytesTable extends Slots {
  /** Each key is its length and then its bytes, padded to whole words. The key being looked up follows the last. */
  private words = new Int32Array(64);
  private used = 0;
  private starts = new Int32Array(16);

  idsOf({ data, offsets, valid, length }: BytesVector, adding: boolean): Int32Array {
    const view = new DataView(data.buffer, data.byteOffset, data.length);
    const ids = new Int32Array(length);
    for (let row = 0; row < length; row++) {
      const isNull = valid !== null && valid[row] === 0;
      ids[row] = isNull ? this.idOfNull(adding) : this.idOf(view, offsets[row], offsets[row + 1], adding);
    }
    return ids;
  }

  private idOf(view: DataView, start: number, end: number, adding: boolean): number {
    const count = 2 + ((end - start) >> 2);
    if (this.used + count > this.words.length) this.words = withRoom(this.words, checkOffset(this.used + count));
    const hash = this.stage(view, start, end);
    const { slots, words, used, starts } = this;
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const id = slots[slot + 1] - 1;
      const known = starts[id];
      let same = 0;
      while (same < count && words[known + same] === words[used + same]) same++;
      if (same === count) return id;
    }
    if (!adding) return -1;
    const id = this.occupy(slot, hash);
    if (id >= starts.length) this.starts = withRoom(starts, id + 1);
    this.starts[id] = used;
    this.used += count;
    return id;
  }

  /** Writes a key after the last one, and returns its hash. */
  private stage(view: DataView, start: number, end: number): number {
    const { words } = this;
    let to = this.used;
    let hash = mixWord(0, (words[to++] = end - start));
    let at = start;
    for (; at + 4 <= end; at += 4) hash = mixWord(hash, (words[to++] = view.getInt32(at, true)));
    let tail = 0;
    for (; at < end; at++) tail = (tail << 8) | view.getUint8(at);
    return mixWord(hash, (words[to] = tail));
  }
}
