import { BytesBuilder } from "../../columnar/bytes-builder.js";
import { concatVectors } from "../../columnar/concat.js";
import { takeVector } from "../../columnar/take.js";
import { repeatValue } from "../../columnar/values.js";
import { listVector, type BytesVector, type Vector } from "../../columnar/vector.js";
import { arrayOf, containsType, type SqlType } from "../../types/sql-type.js";
import { checkOrderable, mismatch } from "../kit/mismatch.js";
import { anything, boolean, inputType, optional, stringOrBinary } from "../kit/parameters.js";
import {
  everyRow,
  listAccumulator,
  sortedLists,
  validWhereFilled,
  weightedValues,
  type Lists,
} from "./accumulators/lists.js";
import {
  aggregateFunction,
  checkOneOrdering,
  constantArgument,
  plainDisplay,
  withDefaults,
  withinGroupText,
  wrongWithinGroup,
} from "./declare.js";
import type { AggregateCall, AggregateDefinition, DisplayedCall } from "./definition.js";

function collecting(names: readonly string[], bagFor: typeof weightedValues, check?: (call: AggregateCall) => void) {
  const keepsNulls = ({ args }: AggregateCall) => args[1]?.constant === false;
  return aggregateFunction({
    names,
    takes: [anything, optional(boolean)],
    ignoreNullsArgument: 1,
    returns: ([type], call) => (check?.(call), arrayOf(type, keepsNulls(call))),
    neverNull: true,
    accumulator: (call) =>
      listAccumulator({
        bag: bagFor(call.args[0].type),
        select: ([values]) => [keepsNulls(call) ? null : values.valid, [values]],
        finish: ({ offsets, columns }) => listVector(call.type, offsets, columns[0]),
      }),
    display: ([value, ignoresNulls], call) =>
      plainDisplay([value], { ...call, name: names[0] }) + (ignoresNulls === "false" ? " RESPECT NULLS" : ""),
  });
}

function checkSetElement(call: AggregateCall): void {
  const isRefused = (type: SqlType) =>
    type.kind === "map" || (type.kind === "string" && type.collation !== "UTF8_BINARY");
  if (!containsType(call.args[0].type, isRefused)) return;
  throw mismatch("UNSUPPORTED_INPUT_TYPE", call, "a set can hold neither maps nor collated strings");
}

const listagg: AggregateDefinition = {
  names: ["listagg", "string_agg"],
  arity: [1, 2],
  signature(call) {
    const inputs = call.args.map((_, position) => inputType(call, position, stringOrBinary));
    const delimiter = constantArgument(call, 1, "the delimiter") ?? null;
    if (delimiter !== null && inputs[1].kind !== inputs[0].kind) {
      throw mismatch("DATA_DIFF_TYPES", call, "the values and the delimiter must be both text or both binary");
    }
    for (const { type } of call.orderings) checkOrderable(call, type);
    return { inputs: inputs.map(() => inputs[0]), result: inputs[0], nullable: true };
  },
  accumulator({ args, orderings, type }) {
    const order = orderings.map(({ ascending, nullsFirst }, i) => ({ column: 1 + i, ascending, nullsFirst }));
    const delimiter = (repeatValue(type, args[1]?.constant ?? null, 1) as BytesVector).data;
    return listAccumulator({
      bag: everyRow([type, ...orderings.map((ordering) => ordering.type)]),
      select: (vectors) => [vectors[0].valid, [vectors[0], ...vectors.slice(args.length)]],
      finish: (lists) => joined(order.length > 0 ? sortedLists(lists, order) : lists, delimiter, type),
    });
  },
  display(args, call) {
    const keys = (call.orderings ?? []).map(
      ({ name, ascending, nullsFirst }) =>
        `${name} ${ascending ? "ASC" : "DESC"} NULLS ${nullsFirst ? "FIRST" : "LAST"}`,
    );
    // Under WITHIN GROUP, Spark forgets which of the two names was written.
    const text = withDefaults("", "NULL")(args, keys.length > 0 ? { ...call, name: "listagg" } : call);
    return keys.length > 0 ? `${text} ${withinGroupText(keys.join(", "), false)}` : text;
  },
};

function joined(lists: Lists, delimiter: Uint8Array, type: SqlType): Vector {
  const { offsets: starts, columns } = lists;
  const { data, offsets } = columns[0] as BytesVector;
  const builder = new BytesBuilder(starts.length - 1, data.length);
  for (let group = 0; group < starts.length - 1; group++) {
    for (let row = starts[group]; row < starts[group + 1]; row++) {
      if (row > starts[group]) builder.appendBytes(delimiter);
      builder.appendBytes(data, offsets[row], offsets[row + 1]);
    }
    builder.endRow();
  }
  return builder.finish(type, validWhereFilled(lists));
}

/** Ties go to the smallest value, or to the first in WITHIN GROUP order. */
const mode: AggregateDefinition = {
  names: ["mode"],
  arity: [0, 2],
  signature(call) {
    const { args, orderings } = call;
    if (args.length === 0) checkOneOrdering(call);
    else if (orderings.length > 0)
      throw wrongWithinGroup("WRONG_NUM_ORDERINGS", call, "takes an argument or WITHIN GROUP, not both");
    const inputs = args.map(({ type }, position) => (position === 0 ? type : inputType(call, position, boolean)));
    const isDeterministic = constantArgument(call, 1, "whether it is deterministic");
    if (isDeterministic === null) throw mismatch("UNEXPECTED_NULL", call, "argument 2 must not be null");
    const { type } = args[0] ?? orderings[0];
    return { inputs, result: isDeterministic || args.length === 0 ? checkOrderable(call, type) : type, nullable: true };
  },
  accumulator: ({ type, orderings }) =>
    listAccumulator({
      bag: weightedValues(type),
      select: ([values]) => [values.valid, [values]],
      finish: (lists) => mostFrequent(lists, orderings[0]?.ascending ?? true),
    }),
  display: modeDisplay,
};

function mostFrequent(lists: Lists, ascending: boolean): Vector {
  const byFrequency = { column: 1, ascending: false, nullsFirst: false };
  const { offsets, columns } = sortedLists(lists, [byFrequency, { column: 0, ascending, nullsFirst: false }]);
  const [values] = columns;
  const rows = offsets.subarray(1).map((end, group) => (end > offsets[group] ? offsets[group] : values.length));
  return takeVector(concatVectors([values, repeatValue(values.type, null, 1)]), rows);
}

/** Spark prints the opposite direction to the one that was written. */
function modeDisplay([value, isDeterministic]: readonly string[], call: DisplayedCall): string {
  const [key] = call.orderings ?? [];
  if (key) return `mode() ${withinGroupText(key.name, key.ascending)}`;
  return isDeterministic === "true" ? `mode() ${withinGroupText(value, true)}` : plainDisplay([value], call);
}

export const collectionFunctions = [
  collecting(["collect_list", "array_agg"], (type) => everyRow([type])),
  collecting(["collect_set"], weightedValues, checkSetElement),
  listagg,
  mode,
];
