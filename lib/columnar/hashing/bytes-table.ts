import { viewOf, withRoom } from "../../common/arrays.js";
import { filled, runKernel, updated } from "../../wasm/run-kernel.js";
import { checkOffset, type Allocator } from "../allocator.js";
import { inTask } from "../task-memory.js";
import { bytesVector, usedBytes, type BytesVector } from "../vector.js";
import { firstSlot, KEYS_AT_A_TIME, mixWord, Slots } from "./slots.js";

/** Dense ids for strings of bytes. They are hashed, kept and compared four bytes at a time. */
export class BytesTable extends Slots {
  /** Each key is its length and then its bytes, padded to whole words. */
  private words: Int32Array = new Int32Array(0);
  private starts: Int32Array = new Int32Array(0);
  /** The key being looked up, in that form. Each thread has its own. */
  #staged = new Int32Array(16);

  constructor(allocate: Allocator = inTask) {
    super(allocate);
  }

  idsOf(vector: BytesVector, adding: boolean): Int32Array {
    const { length, type, offsets, data, valid } = vector;
    const ids = inTask(Int32Array, length);
    const step = adding && this.growsInTask ? KEYS_AT_A_TIME : length;
    for (let start = 0; start < length; start += step) {
      const end = Math.min(start + step, length);
      const part = bytesVector(type, offsets.subarray(start, end + 1), data, valid?.subarray(start, end));
      if (adding) this.makeRoom(end - start, offsets[end] - offsets[start]);
      if (!this.lookUpInWasm(part, ids.subarray(start, end), adding))
        this.lookUp(part, ids.subarray(start, end), adding);
    }
    return ids;
  }

  private makeRoom(count: number, bytes: number): void {
    this.reserve(count);
    this.starts = this.withRoom(this.starts, this.size + count);
    this.words = this.withRoom(this.words, checkOffset(this.usedWords + 2 * count + (bytes >> 2)));
  }

  private lookUpInWasm(vector: BytesVector, ids: Int32Array, adding: boolean): boolean {
    const { offsets, valid, length } = vector;
    // A string takes JavaScript several times as long as an integer does.
    if (!this.suitsKernel(4 * length, [this.words, this.starts])) return false;
    const [slots, words, starts] = [this.slots, this.words, this.starts].map((array) =>
      adding ? updated(array) : array,
    );
    return this.withState((state) =>
      runKernel(
        "lookUpStrings",
        offsets,
        usedBytes(vector),
        valid,
        length,
        slots,
        this.shift,
        words,
        starts,
        updated(state),
        Number(adding),
        filled(ids),
      ),
    );
  }

  private lookUp({ data, offsets, valid }: BytesVector, ids: Int32Array, adding: boolean): void {
    const view = viewOf(data);
    for (let row = 0; row < ids.length; row++) {
      const isNull = valid !== null && valid[row] === 0;
      ids[row] = isNull ? this.idOfNull(adding) : this.idOf(view, offsets[row], offsets[row + 1], adding);
    }
  }

  private idOf(view: DataView, start: number, end: number, adding: boolean): number {
    const count = 2 + ((end - start) >> 2);
    if (count > this.#staged.length) this.#staged = withRoom(this.#staged, count);
    const staged = this.#staged;
    const hash = stage(view, start, end, staged);
    const { slots, words, starts } = this;
    const mask = slots.length - 1;
    let slot = firstSlot(hash, this.shift);
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const id = slots[slot + 1] - 1;
      const known = starts[id];
      let same = 0;
      while (same < count && words[known + same] === staged[same]) same++;
      if (same === count) return id;
    }
    if (!adding) return -1;
    for (let i = 0; i < count; i++) words[this.usedWords + i] = staged[i];
    starts[this.size] = this.usedWords;
    this.usedWords += count;
    this.occupied++;
    slots[slot] = hash;
    slots[slot + 1] = ++this.size;
    return this.size - 1;
  }
}

/** Writes a key as words, and returns its hash. */
function stage(view: DataView, start: number, end: number, words: Int32Array): number {
  let to = 0;
  let hash = mixWord(0, (words[to++] = end - start));
  let at = start;
  for (; at + 4 <= end; at += 4) hash = mixWord(hash, (words[to++] = view.getInt32(at, true)));
  let tail = 0;
  for (let last = end - 1; last >= at; last--) tail = (tail << 8) | view.getUint8(last);
  return mixWord(hash, (words[to] = tail));
}
