import { viewOf } from "../../common/arrays.js";

/** A table in a FlatBuffer, the encoding of Arrow's metadata. An offset that is out of bounds throws. */
export class FlatTable {
  private constructor(
    private readonly view: DataView,
    readonly position: number,
  ) {}

  static root(bytes: Uint8Array): FlatTable {
    const view = viewOf(bytes);
    return new FlatTable(view, view.getUint32(0, true));
  }

  byte(slot: number): number {
    const at = this.positionOf(slot);
    return at && this.view.getUint8(at);
  }

  long(slot: number): number {
    const at = this.positionOf(slot);
    return at && this.longAt(at);
  }

  table(slot: number): FlatTable | undefined {
    const at = this.positionOf(slot);
    return at ? new FlatTable(this.view, this.follow(at)) : undefined;
  }

  tables(slot: number): FlatTable[] {
    return this.elements(slot, 4).map((at) => new FlatTable(this.view, this.follow(at)));
  }

  /** The positions of a vector's elements. */
  elements(slot: number, width: number): number[] {
    const at = this.positionOf(slot);
    if (!at) return [];
    const start = this.follow(at) + 4;
    const length = this.view.getUint32(start - 4, true);
    if (start + length * width > this.view.byteLength) throw new Error("its metadata is damaged");
    return Array.from({ length }, (_, i) => start + i * width);
  }

  intAt(position: number): number {
    return this.view.getInt32(position, true);
  }

  longAt(position: number): number {
    return Number(this.view.getBigInt64(position, true));
  }

  private follow(position: number): number {
    return position + this.view.getUint32(position, true);
  }

  /** Looks a field up in the vtable. Returns 0 if it is absent. */
  private positionOf(slot: number): number {
    const directory = this.position - this.intAt(this.position);
    const entry = 4 + 2 * slot;
    const offset = entry < this.view.getUint16(directory, true) ? this.view.getUint16(directory + entry, true) : 0;
    return offset && this.position + offset;
  }
}
