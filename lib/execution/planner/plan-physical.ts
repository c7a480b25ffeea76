import type { Settings } from "../../common/settings.js";
import { hasRole, keepsRowsLocal } from "../../plan/operators.js";
import { printExpression } from "../../plan/print-expression.js";
import type { Explode, ResolvedPlan } from "../../plan/resolved-plan.js";
import { fold } from "../../plan/traverse.js";
import { parallelize } from "../operators/exchange.js";
import { explode } from "../operators/generate.js";
import { slice, tail } from "../operators/limit.js";
import type { Execute, Operator } from "../operators/operator.js";
import { scanFiles, scanMemory, scanRange } from "../operators/scan.js";
import { union } from "../operators/union.js";
import { planAggregate, planExpand } from "./aggregate/plan-aggregate.js";
import { describeScan } from "./describe-scan.js";
import {
  isClusteredBy,
  ONE_PARTITION,
  propertiesOfRange,
  RequiredProperties,
  UNKNOWN_PROPERTIES,
} from "./physical-properties.js";
import {
  planCoalesce,
  planGlobalSort,
  planHashShuffle,
  planLocalSort,
  planRangeShuffle,
  planRoundRobin,
} from "./plan-exchange.js";
import { planJoin } from "./plan-join.js";
import { planWindow } from "./plan-window.js";
import {
  above,
  bindTo,
  compute,
  listed,
  select,
  withColumnsFor,
  withProperties,
  workFor,
  type Planned,
} from "./planned.js";

/** A local relation stays unpartitioned under the operators that Spark's ConvertToLocalRelation evaluates. */
interface Input extends Planned {
  readonly local?: { readonly filtered: boolean };
}

/** Chooses an operator for each node of an optimised plan. */
export function planPhysical(root: ResolvedPlan, settings: Settings): Operator {
  return planWithProperties(root, settings).operator;
}

/** Like `planPhysical`, but also returns the output partitioning and ordering. */
export function planWithProperties(root: ResolvedPlan, settings: Settings): Planned {
  const required = new RequiredProperties();
  const planInput = (node: ResolvedPlan, inputs: Input[]): Input => {
    const local = localAfter(node, inputs[0]?.local);
    return {
      ...planNode(node, local ? inputs : inputs.map(partitioned), required, settings),
      local,
    };
  };
  return partitioned(fold(root, planInput, required.note));
}

function localAfter(node: ResolvedPlan, local: Input["local"]): Input["local"] {
  if (node.kind === "localScan") return { filtered: false };
  if (!local || !keepsRowsLocal(node)) return undefined;
  return hasRole(node, "projection") ? local : { filtered: node.kind === "filter" };
}

function partitioned(input: Input): Planned {
  if (!input.local) return input;
  return withProperties(
    above(input, "Parallelize", () => "", parallelize(input.local.filtered)),
    UNKNOWN_PROPERTIES,
  );
}

function planNode(
  node: ResolvedPlan,
  inputs: readonly Planned[],
  required: RequiredProperties,
  settings: Settings,
): Planned {
  const [input] = inputs;
  switch (node.kind) {
    case "localScan": {
      const batches = node.data.batches.map((batch) => ({ partition: 0, batch }));
      return scan(
        node,
        "LocalScan",
        scanMemory(async () => ({ partitionCount: 1, batches })),
      );
    }
    case "memoryScan":
      return scan(node, `MemoryScan ${node.label}`, scanMemory(node.load));
    case "rangeScan": {
      const name = `Range (${node.start}, ${node.end}, step=${node.step}, partitions=${node.partitionCount})`;
      return withProperties(scan(node, name, scanRange(node)), propertiesOfRange(node));
    }
    case "fileScan": {
      const planned = scan(node, `FileScan ${node.table.format}`, scanFiles(node));
      return { ...planned, operator: { ...planned.operator, details: () => describeScan(node) } };
    }
    case "compute":
      return compute(input, node.definitions.toArray());
    case "select":
      return select(input, node.columns.toArray());
    case "discard": {
      const discarded = new Set(node.columns.toArray().map(({ id }) => id));
      return select(
        input,
        input.output.filter(({ id }) => !discarded.has(id)),
      );
    }
    case "filter": {
      const condition = bindTo(input.output, node.condition);
      const positions = input.output.map((_, position) => position);
      return above(
        input,
        "Filter",
        () => printExpression(node.condition),
        workFor({ kind: "filter", condition, positions }, [condition]),
      );
    }
    case "sort":
      return node.global
        ? planGlobalSort(input, node.orderings.toArray(), required.rowsWantedOf(node))
        : planLocalSort(input, node.orderings.toArray());
    case "hashShuffle":
      return planHashShuffle(input, node.keys.toArray(), node.count);
    case "rangeShuffle":
      return planRangeShuffle(input, node.orderings.toArray(), node.count);
    case "roundRobinShuffle":
      return planRoundRobin(input, node.count);
    case "coalesce":
      return planCoalesce(input, node.count);
    case "slice":
      return gathered(input, "Limit", `${node.limit ?? "ALL"}, offset=${node.offset}`, slice(node.offset, node.limit));
    case "tail":
      return gathered(input, "Tail", `${node.count}`, tail(node.count));
    case "aggregate":
      return planAggregate(node, input, required.needsPlacement(node) ? settings.shufflePartitions : 1);
    case "expand":
      return planExpand(node, input);
    case "join":
      return planJoin(node, input, inputs[1]);
    case "window":
      return planWindow(node, input, settings);
    case "explode":
      return planExplode(node, input);
    case "union":
      return scan(node, "Union", union, inputs);
  }
}

/** An operator that collects its input partitions, in order, into one. */
function gathered(input: Planned, name: string, details: string, work: Execute): Planned {
  const { properties } = input;
  return withProperties(
    above(input, name, () => details, work),
    isClusteredBy(properties, []) ? properties : ONE_PARTITION,
  );
}

/** An operator that defines all its output attributes. */
function scan(
  { output }: Extract<ResolvedPlan, { output: unknown }>,
  name: string,
  work: Execute,
  inputs: readonly Planned[] = [],
): Planned {
  const operator = { name, details: () => listed(output), children: inputs.map((input) => input.operator), work };
  return { operator, output: output.toArray(), properties: UNKNOWN_PROPERTIES };
}

function planExplode(node: Explode, input: Planned): Planned {
  const { planned, positions } = withColumnsFor(input, [node.collection]);
  const repeated = [...input.output.keys()].filter((position) => !node.unread.includes(input.output[position].id));
  return above(
    planned,
    node.outer ? "ExplodeOuter" : "Explode",
    () => printExpression(node.collection),
    explode({ kind: "explode", collection: positions[0], repeated, outer: node.outer }),
    [...repeated.map((position) => input.output[position]), node.position, node.item],
  );
}
