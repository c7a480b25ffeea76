import { List } from "immutable";
import { divide } from "../../common/arrays.js";
import { attributesIn, conjunctsOf, isEquality } from "../../plan/conditions.js";
import { outputOf } from "../../plan/operators.js";
import { resolvedPlan, type ResolvedJoin, type ResolvedPlan } from "../../plan/resolved-plan.js";
import { transformDown } from "../../plan/traverse.js";
import { withFields } from "../../plan/tree.js";
import type { Attribute, TypedExpression } from "../../plan/typed-expression.js";
import { cannotFail } from "../conditions.js";
import { joinedEstimate, joinedRows, type Estimate, type Estimator, type KeyPair } from "../cost/estimate.js";
import { conditionOf, isReorderable } from "./filter-joins.js";

/** Joins of smaller inputs keep their written order, and so the order of rows that Spark tends to give. */
const LEAST_ROWS = 1000;
/** The time to order inputs grows with the fourth power of their number. */
const MOST_INPUTS = 48;

/** A set of a nest's inputs, as bits. */
type Inputs = bigint;

interface Conjunct {
  readonly predicate: TypedExpression;
  /** The inputs that must have been joined before it is tested. */
  readonly needs: Inputs;
  /** For an equality, the inputs that each operand reads. */
  readonly operands: readonly [Inputs, Inputs] | null;
}

interface Subtree {
  readonly inputs: Inputs;
  readonly plan: ResolvedPlan;
  readonly output: readonly Attribute[];
  readonly estimate: Estimate;
}

/**
 * Catalyst's CostBasedJoinReorder, by greedy operator ordering: of the subtrees that a condition links, it keeps joining
 * the two with the smallest result, the larger on the left. Runs once filters and columns have been pushed down.
 *   Join (b = c)               =>   Join (a = b)
 *   :- Join (a = b)                 :- FileScan [a]
 *   :  :- FileScan [a]              +- Join (b = c)
 *   :  +- FileScan [b]                 :- FileScan [b]
 *   +- LocalScan [c], 1 row            +- LocalScan [c], 1 row
 */
export function orderJoins(plan: ResolvedPlan, estimator: Estimator): ResolvedPlan {
  const settled = new Set<ResolvedPlan>();
  return transformDown(plan, (node) => {
    if (!isReorderable(node) || settled.has(node)) return node;
    const { inputs, conjuncts, joins } = flatten(node);
    const subtrees = inputs.map((input, i) => {
      return { inputs: 1n << BigInt(i), plan: input, output: outputOf(input), estimate: estimator.of(input) };
    });
    if (
      inputs.length > 2 &&
      inputs.length <= MOST_INPUTS &&
      subtrees.some(({ estimate }) => estimate.rows >= LEAST_ROWS)
    )
      return joinGreedily(node, subtrees, conjuncts, settled);
    for (const join of joins) settled.add(join);
    return node;
  });
}

/** The inputs and the conjuncts of nested inner joins, in their written order. */
function flatten(root: ResolvedJoin) {
  const [inputs, conjuncts, joins]: [ResolvedPlan[], Conjunct[], ResolvedJoin[]] = [[], [], []];
  const owners = new Map<number, Inputs>();
  const readBy = (value: TypedExpression) => attributesIn(value).reduce((all, { id }) => all | owners.get(id)!, 0n);

  function visit(plan: ResolvedPlan): Inputs {
    let join = plan;
    while (join.kind === "select" || join.kind === "discard") join = join.child;
    if (!isReorderable(join)) {
      const own = 1n << BigInt(inputs.push(plan) - 1);
      for (const { id } of outputOf(plan)) owners.set(id, own);
      return own;
    }
    joins.push(join);
    const below = visit(join.left) | visit(join.right);
    for (const predicate of conjunctsOf(join.condition)) {
      const operands = isEquality(predicate)
        ? ([readBy(predicate.args.get(0)!), readBy(predicate.args.get(1)!)] as const)
        : null;
      // One that can fail waits for the joins that were written before it, which may guard it.
      conjuncts.push({ predicate, needs: (cannotFail(predicate) && readBy(predicate)) || below, operands });
    }
    return below;
  }
  visit(root);
  return { inputs, conjuncts, joins };
}

function joinGreedily(
  root: ResolvedJoin,
  leaves: readonly Subtree[],
  all: readonly Conjunct[],
  settled: Set<ResolvedPlan>,
): ResolvedPlan {
  const wanted = outputOf(root);
  let [subtrees, waiting] = [[...leaves], [...all]];
  while (subtrees.length > 1) {
    const { pair, rows } = bestPair(subtrees, waiting);
    const [left, right] = pair[0].estimate.rows >= pair[1].estimate.rows ? pair : [pair[1], pair[0]];
    const inputs = left.inputs | right.inputs;
    const [ready, rest] = divide(waiting, ({ needs }) => isWithin(needs, inputs));
    const join = withFields(root, {
      left: left.plan,
      right: right.plan,
      condition: conditionOf(ready.map(({ predicate }) => predicate)),
    });
    settled.add(join);
    const used = new Set([...wanted, ...rest.flatMap(({ predicate }) => attributesIn(predicate))].map(({ id }) => id));
    const output = subtrees.length === 2 ? wanted : [...left.output, ...right.output].filter(({ id }) => used.has(id));
    const plan = resolvedPlan({ kind: "select", columns: List(output), child: join });
    const joined = { inputs, plan, output, estimate: joinedEstimate(rows, [left.estimate, right.estimate]) };
    [subtrees, waiting] = [[...subtrees.filter((subtree) => !pair.includes(subtree)), joined], rest];
  }
  return subtrees[0].plan;
}

const isWithin = (some: Inputs, all: Inputs) => (some & ~all) === 0n;

/** Prefers a hash join to a nested loop, and that to a cross product. */
function bestPair(subtrees: readonly Subtree[], conjuncts: readonly Conjunct[]) {
  const options = subtrees.flatMap((left, i) =>
    subtrees.slice(i + 1).map((right) => {
      const ready = conjuncts.filter(({ needs }) => isWithin(needs, left.inputs | right.inputs));
      const keys = ready.flatMap((conjunct) => keyPairOf(conjunct, left, right));
      const rows = joinedRows(left.estimate, right.estimate, keys, ready.length - keys.length);
      return { pair: [left, right], rows, rank: keys.length > 0 ? 0 : ready.length > 0 ? 1 : 2 };
    }),
  );
  return options.reduce((best, option) => ((option.rank - best.rank || option.rows - best.rows) < 0 ? option : best));
}

function keyPairOf({ predicate, operands }: Conjunct, left: Subtree, right: Subtree): KeyPair[] {
  if (!operands?.[0] || !operands[1] || !isEquality(predicate)) return [];
  const [first, second] = predicate.args;
  if (isWithin(operands[0], left.inputs) && isWithin(operands[1], right.inputs)) return [[first, second]];
  return isWithin(operands[1], left.inputs) && isWithin(operands[0], right.inputs) ? [[second, first]] : [];
}
