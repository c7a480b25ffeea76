import { KeyTable } from "../../columnar/hashing/key-table.js";
import { valueReader, vectorFromValues } from "../../columnar/values.js";
import { fixedVector, type ListVector } from "../../columnar/vector.js";
import { firstWhere } from "../../common/arrays.js";
import { SparkError } from "../../common/errors.js";
import { BOOLEAN, INT, type ArraySqlType, type SqlType, type StructSqlType } from "../../types/sql-type.js";
import type { Value } from "../../types/value.js";
import type { FunctionDefinition } from "../definition.js";
import { intsOf } from "../kit/arrays.js";
import { entriesOf, NO_ITEM, pickItems } from "./collections/lists.js";

/** Numbers the values of a pivot. Equal values share a slot. */
export function pivotSlots(type: SqlType, values: readonly Value[]): { table: KeyTable; slots: Int32Array } {
  const table = new KeyTable([type]);
  return { table, slots: table.add([vectorFromValues(type, values)], values.length).slice() };
}

/** The slot of a value in a constant array, or null if absent. */
const slot: FunctionDefinition = {
  names: ["internal:pivot_slot"],
  arity: [2, 2],
  signature: ({ args }) => ({ inputs: args.map(({ type }) => type), result: INT, nullable: true }),
  compile({ args: [column, values] }) {
    const { table } = pivotSlots(column.type, values.constant as Value[]);
    return (rows) => {
      const slots = table.find([column.evaluate(rows)], rows.length).slice();
      const valid = new Uint8Array(rows.length);
      for (let row = 0; row < valid.length; row++) valid[row] = +(slots[row] >= 0);
      return fixedVector(INT, slots, valid);
    };
  },
};

/** The value in one slot of an `internal:pivot_row`. */
const cell: FunctionDefinition = {
  names: ["internal:pivot_cell"],
  arity: [2, 2],
  signature({ args: [{ type }] }) {
    const { fields } = (type as ArraySqlType).element as StructSqlType;
    return { inputs: [type, INT], result: fields[1].type, nullable: true };
  },
  compile:
    ({ args: [cells, wanted] }) =>
    (rows) => {
      const list = cells.evaluate(rows) as ListVector;
      const [slotColumn, values] = entriesOf(list);
      const { offsets } = list;
      const slots = intsOf(slotColumn);
      return pickItems(values, [list], (row) =>
        search(slots, offsets[row], offsets[row + 1], wanted.constant as number),
      );
    },
};

function search(sorted: Int32Array, start: number, end: number, wanted: number): number {
  const place = firstWhere(start, end, (at) => sorted[at] >= wanted);
  return place < end && sorted[place] === wanted ? place : NO_ITEM;
}

export const pivotFunctions = [slot, cell];

/** A placeholder for a subquery or an outer reference. The analyzer rewrites them all away. */
const marker = (name: string): FunctionDefinition => ({
  names: [name],
  arity: [1, Infinity],
  signature: ({ args }) => ({ inputs: args.map(({ type }) => type), result: args[0].type }),
  compile: () => {
    throw new TypeError(`${name} was left in an analysed plan`);
  },
});

/** A scalar subquery's value. Throws if the second argument says that the subquery returned several rows. */
const singleValue: FunctionDefinition = {
  names: ["internal:single_value"],
  arity: [2, 2],
  signature: ({ args: [value] }) => ({ inputs: [value.type, BOOLEAN], result: value.type, nullable: true }),
  compile:
    ({ args: [value, several] }) =>
    (rows) => {
      const hasSeveral = valueReader(several.evaluate(rows));
      for (let row = 0; row < rows.length; row++) {
        if (!hasSeveral(row)) continue;
        throw new SparkError("SCALAR_SUBQUERY_TOO_MANY_ROWS", "A subquery used as a value gave more than one row.");
      }
      return value.evaluate(rows);
    },
};

export const subqueryFunctions = [marker("internal:subquery"), marker("internal:outer"), singleValue];
