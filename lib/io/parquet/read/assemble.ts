import { concatVectors } from "../../../columnar/concat.js";
import { dictionaryOf, dictionaryVector } from "../../../columnar/dictionary.js";
import { takeInts, takeVector } from "../../../columnar/take.js";
import { inTask } from "../../../columnar/task-memory.js";
import { repeatValue, vectorFromValues } from "../../../columnar/values.js";
import { bytesVector, listVector, structVector, type StructVector, type Vector } from "../../../columnar/vector.js";
import { countLevel, ranksOf } from "./data-page.js";
import { check } from "./failures.js";
import type { LeafData } from "./read-leaf.js";
import type { Levels, ColumnPlan } from "./column-plan.js";

const ROWS: Levels = { definition: 0, repetition: 0 };
const DISAGREE = "the columns of a nested value disagree";

/**
 * Dremel record assembly: builds a vector from its leaf columns' repetition and definition levels. It has one slot
 * per row or, inside a list, one per item of the innermost list, whose levels are `within`.
 */
export function assemble(plan: ColumnPlan, leaves: readonly LeafData[], length: number, within = ROWS): Vector {
  const { type } = plan;
  if (plan.kind === "missing") return repeatValue(type, null, length);
  const leaf = leaves[plan.leaf];
  if (plan.kind === "leaf" && leaf.definitions.length === length) {
    if (leaf.values!.length === length) return leaf.values!;
    // Definition levels of 0 and 1 can serve as the validity.
    if (plan.definition === 1 && !leaf.repetitions) return spread(leaf.values!, leaf.definitions, length);
  }
  const valid = validityOf(leaf, within, plan.definition, length);
  switch (plan.kind) {
    case "leaf":
      return spread(leaf.values!, valid, length);
    case "struct": {
      const fields = plan.fields.map((field) => assemble(field, leaves, length, within));
      return structVector(type, length, fields, valid);
    }
    case "list": {
      const offsets = offsetsOf(leaf, within, plan.itemLevels, length);
      const items = assemble(plan.items, leaves, offsets[length], plan.itemLevels);
      check(type.kind !== "map" || !(items as StructVector).fields[0].valid?.includes(0), "a map has a null key");
      return listVector(type, offsets, items, valid);
    }
  }
}

function validityOf(
  { repetitions, definitions }: LeafData,
  within: Levels,
  present: number,
  length: number,
): Uint8Array | null {
  if (!repetitions && definitions[0] >= present && countLevel(definitions, definitions[0]) === length) return null;
  const valid = inTask(Uint8Array, length);
  let slots = 0;
  for (let entry = 0; entry < definitions.length; entry++) {
    if (repetitions && (repetitions[entry] > within.repetition || definitions[entry] < within.definition)) continue;
    valid[slots++] = definitions[entry] >= present ? 1 : 0;
  }
  check(slots === length, DISAGREE);
  return valid.includes(0) ? valid : null;
}

function offsetsOf({ repetitions, definitions }: LeafData, within: Levels, item: Levels, length: number): Int32Array {
  const offsets = new Int32Array(length + 1);
  let items = 0;
  for (let entry = 0, slot = 0; entry < definitions.length; entry++) {
    const repetition = repetitions![entry];
    if (repetition <= within.repetition && definitions[entry] >= within.definition) offsets[slot++] = items;
    if (repetition <= item.repetition && definitions[entry] >= item.definition) items++;
  }
  offsets[length] = items;
  return offsets;
}

/** Parquet stores only non-null values, so this spreads them out to leave slots for the nulls. */
function spread(values: Vector, valid: Uint8Array | null, length: number): Vector {
  if (!valid) return values;
  if (values.length === 0) return repeatValue(values.type, null, length);
  const dictionary = dictionaryOf(values);
  if (dictionary) {
    const { entries, codes } = dictionary;
    const withNull = concatVectors([entries, vectorFromValues(values.type, [null])]);
    const allCodes = inTask(Int32Array, codes.length + 1);
    allCodes.set(codes);
    allCodes[codes.length] = entries.length;
    return dictionaryVector(withNull, takeInts(allCodes, ranksOf(valid, length, codes.length)));
  }
  if (values.layout !== "bytes") return { ...takeVector(values, ranksOf(valid, length, 0)), valid };
  const ranks = ranksOf(valid, length + 1, -1);
  return bytesVector(values.type, takeInts(values.offsets, ranks), values.data, valid);
}
