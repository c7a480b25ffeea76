/**
 * Open addressing with linear probing, for both hash tables. A slot is two words, the key's hash and its id plus one,
 * so most mismatches are seen without fetching the key.
 */
export abstract class Slots {
  size = 0;
  protected slots = new Int32Array(32);
  private nullId = -1;

  /** Null has an id like any key, but no slot. */
  protected idOfNull(adding: boolean): number {
    if (adding && this.nullId < 0) this.nullId = this.size++;
    return this.nullId;
  }

  /** Gives the next id to the key of an empty slot. */
  protected occupy(slot: number, hash: number): number {
    this.slots[slot] = hash;
    this.slots[slot + 1] = ++this.size;
    if (4 * this.size > this.slots.length) this.grow();
    return this.size - 1;
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(old.length * (old.length < 2 ** 17 ? 4 : 2));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let to = old[from] & mask;
      while (slots[to + 1] !== 0) to = (to + 2) & mask;
      slots[to] = old[from];
      slots[to + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}

/** Independent of Spark's hash, on whose low bits the keys of one partition agree. */
export function mixWord(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  const mixed = Math.imul(product ^ (product >>> 15), 0x2c1b3c6d);
  return mixed ^ (mixed >>> 16);
}
