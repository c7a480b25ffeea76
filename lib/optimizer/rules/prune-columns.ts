import { List } from "immutable";
import { visitAttributes } from "../../plan/conditions.js";
import { definedBy, outputOf } from "../../plan/operators.js";
import {
  resolvedPlan,
  type Compute,
  type FileScan,
  type ResolvedPlan,
  type ResolvedWindow,
} from "../../plan/resolved-plan.js";
import { withFields } from "../../plan/tree.js";
import type { Attribute } from "../../plan/typed-expression.js";
import { chainOf, isChainOperator, stack, withChild, type ChainOperator } from "../chain.js";
import { expressionsOf, lastReaders } from "../properties.js";

/**
 * Catalyst's ColumnPruning, for a chain: drops unused definitions, windows and file columns. It leaves one `select`, at
 * the root, and no `discard`, so that later rules find the other operators adjacent.
 *   Select [a]                                  =>   Select [a]
 *   +- Compute [(id + 1) AS a, (id + 2) AS b]        +- Compute [(id + 1) AS a]
 */
export function pruneColumns(plan: ResolvedPlan): ResolvedPlan {
  const root =
    plan.kind === "select" ? plan : resolvedPlan({ kind: "select", columns: List(outputOf(plan)), child: plan });
  const used = new Set<number>();
  const use = ({ id }: Attribute) => used.add(id);
  const kept: ChainOperator[] = [];
  let node: ResolvedPlan = root;
  for (; isChainOperator(node) || isUnusedWindow(node, used); node = node.child) {
    if (node.kind === "compute") {
      const pruned = pruneDefinitions(node, used);
      if (pruned.definitions.size > 0) kept.push(pruned);
    } else if (node.kind !== "window" && (node === root || (node.kind !== "select" && node.kind !== "discard"))) {
      for (const expression of expressionsOf(node)) visitAttributes(expression, use);
      kept.push(node);
    }
  }
  return stack(node.kind === "fileScan" ? narrowScan(node, used) : node, kept.reverse());
}

function isUnusedWindow(node: ResolvedPlan, used: ReadonlySet<number>): node is ResolvedWindow {
  return node.kind === "window" && !definedBy(node).some(({ id }) => used.has(id));
}

/** Keeps the used definitions, and adds the attributes that they read to `used`. */
function pruneDefinitions(operator: Compute, used: Set<number>): Compute {
  const definitions = operator.definitions.toArray();
  for (const { attribute, value } of definitions.toReversed()) {
    if (used.has(attribute.id)) visitAttributes(value, ({ id }) => used.add(id));
  }
  const kept = definitions.filter(({ attribute }) => used.has(attribute.id));
  return kept.length === definitions.length ? operator : withFields(operator, { definitions: List(kept) });
}

function narrowScan(scan: FileScan, used: ReadonlySet<number>): FileScan {
  const isUsed = scan.output.toArray().map(({ id }) => used.has(id));
  if (!isUsed.includes(false)) return scan;
  const narrow = <Item>(list: List<Item>) => list.filter((_, position) => isUsed[position]);
  return withFields(scan, { output: narrow(scan.output), positions: narrow(scan.positions) });
}

/**
 * Drops each column after its last reader, so that no sort or shuffle carries it. Catalyst's ColumnPruning inserts a
 * Project for this. Runs after `pruneColumns`. With `k` unused above:
 *   RoundRobinShuffle count=2   =>   RoundRobinShuffle count=2
 *   +- Filter (k > 0)                +- Discard [k]
 *                                       +- Filter (k > 0)
 */
export function discardDeadColumns(plan: ResolvedPlan): ResolvedPlan {
  const { source, operators } = chainOf(plan);
  const lastReader = lastReaders(operators);
  const deadBefore = Array.from({ length: operators.length + 1 }, (): Attribute[] => []);
  const schedule = (column: Attribute) => deadBefore[(lastReader.get(column.id) ?? -1) + 1].push(column);

  outputOf(source).forEach(schedule);
  let result: ResolvedPlan = source;
  operators.forEach((operator, position) => {
    const dead = deadBefore[position];
    if (operator.kind === "slice") {
      // Discard above the slice: it copies nothing, and must stay directly on its sort to become a top-k.
      for (const column of dead) deadBefore[position + 1].push(column);
    } else if (dead.length > 0 && operator.kind !== "select") {
      result = resolvedPlan({ kind: "discard", columns: List(dead), child: result });
    }
    if (operator.kind === "compute") operator.definitions.forEach(({ attribute }) => schedule(attribute));
    result = withChild(operator, result);
  });
  return result;
}
