import { nameOf, type JsonDocument, type Name } from "./document.js";

interface Entry extends Name {
  readonly position: number;
  /** The key that followed this one last time. */
  next: Entry | undefined;
}

/** Bounds the cache of unknown keys, which would fill the memory when keys are data, such as ids. */
const MOST_OTHER_KEYS = 4096;

/** Maps keys to field positions. Records usually repeat their key order, so it predicts each key to avoid decoding. */
export class KeyIndex {
  private readonly entries = new Map<string, Entry>();
  private readonly mostEntries: number;
  private last = entryOf("", -1);

  constructor(names: readonly string[]) {
    names.forEach((name, position) => this.entries.set(name, entryOf(name, position)));
    this.mostEntries = names.length + MOST_OTHER_KEYS;
  }

  /** Returns -1 for an unknown key. */
  positionOf(document: JsonDocument, key: number): number {
    let entry = this.last.next;
    if (entry === undefined || !document.spells(key, entry)) {
      entry = this.lookUp(document.text(key));
      if (entry === undefined) return -1;
      this.last.next = entry;
    }
    this.last = entry;
    return entry.position;
  }

  private lookUp(text: string): Entry | undefined {
    if (!this.entries.has(text) && this.entries.size < this.mostEntries) this.entries.set(text, entryOf(text, -1));
    return this.entries.get(text);
  }
}

function entryOf(name: string, position: number): Entry {
  return { text: name, bytes: nameOf(name).bytes, position, next: undefined };
}
