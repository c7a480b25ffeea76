import { BOOLEAN } from "../../../types/sql-type.js";
import { nullableAs } from "../../cast/compile.js";
import type { FunctionDefinition, Signature, TypedCall, UntypedCall } from "../../definition.js";
import { trueFlags } from "../../kit/arrays.js";
import { prefix } from "../../kit/display.js";
import { inputType, only, type Parameter } from "../../kit/parameters.js";
import { merge, Selection, type PartialResult } from "../../kit/selection.js";
import { unify } from "../../kit/unify.js";
import type { Evaluator } from "../../rows.js";

/** The arguments of CASE are pairs of a condition and a value, and then perhaps the ELSE value. */
function isCondition(position: number, args: readonly unknown[]): boolean {
  return position % 2 === 0 && position + 1 < args.length;
}

function branchSignature(call: UntypedCall, condition: Parameter, reachable = call.args.length): Signature {
  const { args } = call;
  const outcomes = args.filter((_, position) => !isCondition(position, args));
  const result = unify(call, outcomes);
  const inputs = args.map((_, position) =>
    isCondition(position, args) ? inputType(call, position, condition) : result,
  );
  const values = args.filter((_, position) => position < reachable && !isCondition(position, args));
  return { inputs, result, nullable: values.some((value) => nullableAs(value, result, call.settings)) };
}

export function branch({ args, type }: TypedCall): Evaluator {
  return (rows) => {
    const parts: PartialResult[] = [];
    let open = Selection.all(rows);
    for (let position = 0; position < args.length && open.length > 0; position += 2) {
      if (!isCondition(position, args))
        return merge(type, rows.length, [...parts, open.evaluate(args[position].evaluate)]);
      const holds = trueFlags(args[position].evaluate(open.rows));
      if (!holds.includes(1)) continue;
      parts.push(open.where(holds).evaluate(args[position + 1].evaluate));
      open = open.whereNot(holds);
    }
    return merge(type, rows.length, parts);
  };
}

const caseWhen: FunctionDefinition = {
  names: ["when"],
  arity: [2, Infinity],
  signature(call) {
    const { args } = call;
    const condition = only("BOOLEAN", ({ kind }) => kind === "boolean");
    const certain = args.findIndex((arg, position) => isCondition(position, args) && arg.constant === true);
    if (certain >= 0) return branchSignature(call, condition, certain + 2);
    const signature = branchSignature(call, condition);
    return args.length % 2 === 0 ? { ...signature, nullable: true } : signature;
  },
  compile: branch,
  display(args) {
    const keyword = (position: number) => (isCondition(position, args) ? "WHEN" : position % 2 ? "THEN" : "ELSE");
    return `CASE ${args.map((arg, position) => `${keyword(position)} ${arg}`).join(" ")} END`;
  },
};

const ifCondition = only("BOOLEAN", ({ kind }) => kind === "boolean", BOOLEAN);

const ifElse: FunctionDefinition = {
  names: ["if"],
  arity: [3, 3],
  signature: (call) => branchSignature(call, ifCondition),
  compile: branch,
  display: (args) => `(${prefix("IF", args)})`,
};

export const branchFunctions: readonly FunctionDefinition[] = [caseWhen, ifElse];
