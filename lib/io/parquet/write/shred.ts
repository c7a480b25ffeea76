import { dictionaryVector } from "../../../columnar/dictionary.js";
import { allRows } from "../../../columnar/take.js";
import type { ListVector, ScalarVector, Vector } from "../../../columnar/vector.js";
import { rowsWhere } from "../../../columnar/flags.js";
import { SparkError } from "../../../common/errors.js";
import { fieldOf, itemType, type Field, type SqlType } from "../../../types/sql-type.js";

/**
 * Dremel shredding flattens nested data into one sequence of slots per leaf column. A slot is a value, a null or an
 * empty list. Its definition level counts the optional and repeated ancestors that are present, and its
 * repetition level says which list it continues: 0 begins a row.
 */
export interface Levels {
  readonly count: number;
  readonly maxDefinition: number;
  readonly maxRepetition: number;
  /** Null when every slot has `maxDefinition`. */
  readonly definitions: Uint8Array | Int32Array | null;
  /** Null outside lists. */
  readonly repetitions: Int32Array | null;
}

export interface Shredded {
  readonly levels: Levels;
  /** The non-null values: one for each slot that has `maxDefinition`. */
  readonly values: ScalarVector;
}

/** The levels at an inner node, on the way down to a leaf. */
interface Slots extends Levels {
  /** For each slot that has `maxDefinition`, its row in the current vector. Null when that is every row. */
  readonly rows: Int32Array | null;
}

/** Shreds a column into its leaf columns, in schema order. */
export function shred(vector: Vector, field: Field): Generator<Shredded> {
  const levels = { count: vector.length, maxDefinition: 0, maxRepetition: 0, definitions: null, repetitions: null };
  return descend(vector, field, { ...levels, rows: null });
}

function* descend(vector: Vector, field: Field, parent: Slots): Generator<Shredded> {
  const { name, type } = field;
  const slots = field.nullable ? withoutNulls(parent, vector.valid) : checkNoNulls(parent, vector.valid, name);
  if (vector.layout === "list") {
    const list = type as SqlType & { kind: "array" | "map" };
    const item = fieldOf(name, itemType(list), list.kind === "array" && list.containsNull);
    yield* descend(vector.items, item, itemSlots(slots, vector));
  } else if (vector.layout === "struct") {
    const { fields } = type as SqlType & { kind: "struct" };
    for (const [position, child] of fields.entries()) yield* descend(vector.fields[position], child, slots);
  } else {
    yield { levels: slots, values: slots.rows ? (dictionaryVector(vector, slots.rows) as ScalarVector) : vector };
  }
}

function checkNoNulls(slots: Slots, valid: Uint8Array | null, name: string): Slots {
  if (valid && (slots.rows ? slots.rows.some((row) => !valid[row]) : valid.includes(0))) {
    throw new SparkError("NOT_NULL_ASSERT_VIOLATION", `There is a null in \`${name}\`, whose type allows none.`);
  }
  return slots;
}

/** Descends through an optional node: the definition level of each non-null slot goes up by one. */
function withoutNulls(slots: Slots, valid: Uint8Array | null): Slots {
  const { count, maxDefinition: level } = slots;
  const maxDefinition = level + 1;
  const hasNulls = valid?.includes(0);
  if (!hasNulls && !slots.definitions) return { ...slots, maxDefinition };
  // A top-level column's validity can serve as its definition levels.
  if (valid && level === 0) return { ...slots, maxDefinition, definitions: valid, rows: rowsWhere(valid) };
  const definitions = slots.definitions ? new Int32Array(slots.definitions) : new Int32Array(count).fill(level);
  const candidates = slots.rows ?? allRows(count);
  const rows = new Int32Array(candidates.length);
  let kept = 0;
  for (let slot = 0, next = 0; slot < count; slot++) {
    if (definitions[slot] !== level) continue;
    const row = candidates[next++];
    if (valid && !valid[row]) continue;
    definitions[slot] = maxDefinition;
    rows[kept++] = row;
  }
  return { ...slots, maxDefinition, definitions, rows: rows.subarray(0, kept) };
}

/** Descends through a repeated node: a non-empty list's slot becomes one slot per item. */
function itemSlots(slots: Slots, { offsets, length }: ListVector): Slots {
  const lists = slots.rows ?? allRows(length);
  const maxDefinition = slots.maxDefinition + 1;
  const maxRepetition = slots.maxRepetition + 1;
  const mostItems = offsets[length] - offsets[0];
  const definitions = new Int32Array(slots.count + mostItems);
  const repetitions = new Int32Array(slots.count + mostItems).fill(maxRepetition);
  const rows = new Int32Array(mostItems);
  let count = 0;
  let items = 0;
  for (let slot = 0, next = 0; slot < slots.count; slot++) {
    const first = count;
    const level = slots.definitions ? slots.definitions[slot] : slots.maxDefinition;
    if (level === slots.maxDefinition) {
      const list = lists[next++];
      for (let item = offsets[list]; item < offsets[list + 1]; item++) {
        rows[items++] = item;
        definitions[count++] = maxDefinition;
      }
    }
    if (count === first) definitions[count++] = level;
    repetitions[first] = slots.repetitions ? slots.repetitions[slot] : 0;
  }
  return { count, maxDefinition, maxRepetition, definitions, repetitions, rows: rows.subarray(0, items) };
}
