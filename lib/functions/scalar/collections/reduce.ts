import { allRows, takeVector } from "../../../columnar/take.js";
import type { ListVector } from "../../../columnar/vector.js";
import { withNullsAllowed } from "../../../types/sql-type.js";
import type { FunctionDefinition, TypedArgument } from "../../definition.js";
import { prefix } from "../../kit/display.js";
import { merge, type PartialResult } from "../../kit/selection.js";
import { sameShape } from "../../kit/unify.js";
import { subsetOf, type Rows } from "../../rows.js";
import { callLambda, elementParameter, lambdaResult } from "./lambda-calls.js";
import { isPresent, sizeAt } from "./lists.js";
import { typedArrayAt } from "./signatures.js";

const IDENTITY = "lambdafunction(namedlambdavariable(), namedlambdavariable())";

/** All rows advance in lockstep, one item at a time. A row drops out with its result when its list ends. */
function foldLists(list: ListVector, start: PartialResult, step: TypedArgument, rows: Rows): PartialResult[] {
  const finished: PartialResult[] = [];
  let { positions: open, vector: state } = start;
  for (let index = 0; ; index++) {
    if (open.some((row) => sizeAt(list, row) === index)) {
      const [ended, going] = [true, false].map((wanted) => {
        const kept = allRows(open.length).filter((i) => (sizeAt(list, open[i]) === index) === wanted);
        return { positions: kept.map((i) => open[i]), vector: takeVector(state, kept) };
      });
      finished.push(ended);
      ({ positions: open, vector: state } = going);
    }
    if (open.length === 0) return finished;
    const items = open.map((row) => list.offsets[row] + index);
    state = callLambda(step, rows, open, [() => state, () => takeVector(list.items, items)]);
  }
}

export const reduce: FunctionDefinition = {
  names: ["aggregate", "reduce"],
  arity: [3, 4],
  lambdaParameters(call) {
    if (call.args.length < 2) return undefined;
    const state = { type: withNullsAllowed(call.args[1].type), nullable: true };
    return call.args.length === 2 ? [state, elementParameter(typedArrayAt(call, 0))] : [state];
  },
  signature(call) {
    const [array, zero, step, finish] = call.args;
    const list = typedArrayAt(call, 0);
    const state = withNullsAllowed(zero.type);
    const inputs = [list, state, sameShape(step.type, state) ? state : lambdaResult(call, 2, state)];
    if (!finish) return { inputs, result: state, nullable: true };
    return { inputs: [...inputs, finish.type], result: finish.type, nullable: array.nullable || finish.nullable };
  },
  compile:
    ({ args: [array, zero, step, finish], type }) =>
    (rows) => {
      const list = array.evaluate(rows) as ListVector;
      const positions = allRows(rows.length).filter((row) => isPresent(list, row));
      const start = { positions, vector: zero.evaluate(list.valid ? subsetOf(rows, positions) : rows) };
      const states = merge(zero.type, rows.length, foldLists(list, start, step, rows));
      if (!finish) return states;
      const vector = callLambda(finish, rows, positions, [() => takeVector(states, positions)]);
      return merge(type, rows.length, [{ positions, vector }]);
    },
  display: (args, { name }) => prefix(name, args.length === 3 ? [...args, IDENTITY] : args),
};
