import { inTask } from "../../../columnar/task-memory.js";
import { bothValid, type Vector } from "../../../columnar/vector.js";
import { BOOLEAN, DOUBLE, FLOAT } from "../../../types/sql-type.js";
import type { FunctionDefinition, UntypedCall } from "../../definition.js";
import { inverted } from "../../../columnar/flags.js";
import { booleans, doublesOf, flagsOf, presentFlags } from "../../kit/arrays.js";
import { mismatch } from "../../kit/mismatch.js";
import { anything, boolean, inputType, oneOf, type Parameter } from "../../kit/parameters.js";
import { scalar } from "../../kit/scalar.js";
import { Selection } from "../../kit/selection.js";
import { incompatibleOperands } from "../../kit/unify.js";
import type { Rows } from "../../rows.js";

/** An operand of AND or OR, evaluated on the rows that are still undecided. */
export type Operand = (open: Selection) => Vector;

/** Short-circuiting, three-valued OR when `decisive` is true, and AND when it is false. */
export function shortCircuit(decisive: boolean, rows: Rows, operands: readonly Operand[]): Vector {
  let open = Selection.all(rows);
  let unknown: Uint8Array | null = null;
  for (const operand of operands) {
    if (open.length === 0) break;
    const result = operand(open);
    const { valid } = result;
    if (valid) mark((unknown ??= new Uint8Array(rows.length)), open.positions, valid);
    const flags = decisive ? flagsOf(result) : inverted(flagsOf(result));
    open = open.whereNot(bothValid(flags, valid)!);
  }
  const { positions } = open;
  const flags = inTask(Uint8Array, rows.length).fill(+decisive);
  for (let i = 0; i < positions.length; i++) flags[positions[i]] = +!decisive;
  if (!unknown) return booleans(flags);
  const valid = inTask(Uint8Array, rows.length).fill(1);
  for (let i = 0; i < positions.length; i++) valid[positions[i]] = unknown[positions[i]] ^ 1;
  return booleans(flags, valid);
}

function mark(unknown: Uint8Array, positions: Int32Array, valid: Uint8Array): void {
  for (let i = 0; i < positions.length; i++) unknown[positions[i]] |= valid[i] ^ 1;
}

/** Spark checks nested pairs, so only the first two operands can both have the wrong type. */
function checkOperands(call: UntypedCall): void {
  const kinds = call.args.map(({ type }) => type.kind);
  const [first, second] = kinds.slice(0, 2).filter((kind) => kind !== "void");
  if (first && first !== "boolean" && (second ?? first) === first) {
    throw mismatch("BINARY_OP_WRONG_TYPE", call, "the operands must be BOOLEAN");
  }
  if (!call.args.every(({ type }) => boolean.accept(type, call.settings.ansi))) throw incompatibleOperands(call);
}

function connective(name: string, decisive: boolean): FunctionDefinition {
  return {
    names: [name],
    arity: [2, Infinity],
    signature(call) {
      checkOperands(call);
      return { inputs: call.args.map(() => BOOLEAN), result: BOOLEAN };
    },
    compile({ args }) {
      const operands = args.map(
        ({ evaluate }): Operand =>
          (open) =>
            evaluate(open.rows),
      );
      return (rows) => shortCircuit(decisive, rows, operands);
    },
    display: (args) => args.reduce((left, right) => `(${left} ${name.toUpperCase()} ${right})`),
  };
}

/** A predicate that never returns null, even for a null input. */
function test(name: string, parameter: Parameter, flagsFor: (vector: Vector) => Uint8Array): FunctionDefinition {
  return {
    names: [name],
    arity: [1, 1],
    signature: (call) => ({ inputs: [inputType(call, 0, parameter)], result: BOOLEAN, nullable: false }),
    compile:
      ({ args }) =>
      (rows) =>
        booleans(flagsFor(args[0].evaluate(rows))),
  };
}

function nanFlags(vector: Vector): Uint8Array {
  const values = doublesOf(vector);
  const flags = presentFlags(vector).slice();
  for (let row = 0; row < flags.length; row++) flags[row] &= +Number.isNaN(values[row]);
  return flags;
}

export const logicFunctions: readonly FunctionDefinition[] = [
  connective("and", false),
  connective("or", true),
  scalar({
    names: ["not", "!"],
    takes: [boolean],
    returns: BOOLEAN,
    kernel:
      () =>
      ([operand]) =>
        booleans(inverted(flagsOf(operand)), operand.valid),
    display: ([operand]) => `(NOT ${operand})`,
  }),
  { ...test("isnull", anything, (vector) => inverted(presentFlags(vector))), display: ([x]) => `(${x} IS NULL)` },
  { ...test("isnotnull", anything, presentFlags), display: ([x]) => `(${x} IS NOT NULL)` },
  test("isnan", oneOf(DOUBLE, FLOAT), nanFlags),
];
