import { sliceVector } from "../../columnar/slice.js";
import {
  bothValid,
  listVector,
  structVector,
  type ListVector,
  type StructVector,
  type Vector,
} from "../../columnar/vector.js";
import { itemType, type SqlType } from "../../types/sql-type.js";

export type VectorCast = (vector: Vector) => Vector;

/** Casts an array, map or struct child by child. Children of null rows are masked first, so they cannot fail. */
export function castNested(
  from: SqlType,
  to: SqlType,
  castPart: (from: SqlType, to: SqlType) => VectorCast,
): VectorCast {
  if (from.kind === "struct" && to.kind === "struct") {
    const casts = from.fields.map((field, position) => castPart(field.type, to.fields[position].type));
    return (vector) => {
      const { fields, length, valid } = vector as StructVector;
      const results = fields.map((field, position) => casts[position](masked(field, valid)));
      return structVector(to, length, results, valid);
    };
  }
  if ((from.kind === "array" || from.kind === "map") && (to.kind === "array" || to.kind === "map")) {
    const castItems = castPart(itemType(from), itemType(to));
    return (vector) => {
      const { offsets, items, valid } = ownItems(vector as ListVector);
      return listVector(to, offsets, castItems(items), valid);
    };
  }
  throw new TypeError(`${from.kind} has no conversion to ${to.kind}`);
}

/** Changes a vector's type to one with the same physical layout. */
export function relabel(vector: Vector, type: SqlType): Vector {
  if (vector.layout === "list" && (type.kind === "array" || type.kind === "map")) {
    return { ...vector, type, items: relabel(vector.items, itemType(type)) };
  }
  if (vector.layout === "struct" && type.kind === "struct") {
    return { ...vector, type, fields: vector.fields.map((field, at) => relabel(field, type.fields[at].type)) };
  }
  return { ...vector, type };
}

/** Map keys cannot be null, so the whole map becomes NULL when `try_cast` fails on a key. */
export function withoutNullKeys(vector: Vector): Vector {
  const { offsets, items, length } = vector as ListVector;
  const validKeys = (items as StructVector).fields[0].valid;
  if (!validKeys) return vector;
  const valid = new Uint8Array(length);
  for (let row = 0; row < length; row++)
    valid[row] = validKeys.subarray(offsets[row], offsets[row + 1]).includes(0) ? 0 : 1;
  return masked(vector, valid);
}

/** Drops the items outside a sliced vector's rows, and masks the items of null rows. */
function ownItems({ type, offsets, items, length, valid }: ListVector): ListVector {
  const first = offsets[0];
  const ownOffsets = first === 0 ? offsets : offsets.map((offset) => offset - first);
  const visible = valid && new Uint8Array(ownOffsets[length]);
  if (valid) for (let row = 0; row < length; row++) visible?.fill(valid[row], ownOffsets[row], ownOffsets[row + 1]);
  return listVector(type, ownOffsets, masked(sliceVector(items, first, offsets[length]), visible), valid);
}

function masked(vector: Vector, visible: Uint8Array | null): Vector {
  return visible ? { ...vector, valid: bothValid(vector.valid, visible) } : vector;
}
