import { unsupported } from "../../common/errors.js";
import { isStateful } from "../../functions/evaluation/bind.js";
import { isDeterministic } from "../../functions/evaluation/constant.js";
import { attributesIn, combined, conjunctsOf, isEquality } from "../../plan/conditions.js";
import { printExpression } from "../../plan/print-expression.js";
import type { ResolvedJoin } from "../../plan/resolved-plan.js";
import type { Attribute, TypedExpression } from "../../plan/typed-expression.js";
import type { Join, Side } from "../operators/join/description.js";
import { executeJoin } from "../operators/join/join.js";
import { UNKNOWN_PROPERTIES } from "./physical-properties.js";
import { above, bindTo, listed, withColumnsFor, workFor, type Planned } from "./planned.js";

export function planJoin(node: ResolvedJoin, left: Planned, right: Planned): Planned {
  const { equalities, others } = splitCondition(node.condition, left.output);
  const bothOutputs = [...left.output, ...right.output];
  const stateful = others.filter((conjunct) => isStateful(bindTo(bothOutputs, conjunct)));
  if (stateful.length > 0 && node.type !== "inner") {
    throw unsupported(`a user-defined or random function outside the equalities of a ${node.type} join's condition`);
  }
  const residual = others.filter((conjunct) => !stateful.includes(conjunct));

  const rightOutput = ["semi", "anti", "mark"].includes(node.type) ? [] : right.output;
  const [leftInput, leftSide] = keyed(left, equalities, "left", left.output);
  const [rightInput, rightSide] = keyed(right, equalities, "right", rightOutput);
  const join: Join = {
    type: node.type,
    left: leftSide,
    right: rightSide,
    nullSafe: equalities.map(({ nullSafe }) => nullSafe),
    residual:
      residual.length > 0
        ? { condition: bindTo(bothOutputs, combined("and", residual)), leftWidth: left.output.length }
        : null,
  };
  const joined: Planned = {
    operator: {
      name: `${equalities.length > 0 ? "HashJoin" : "NestedLoopJoin"} ${node.type}`,
      details: () => describe(equalities, residual),
      children: [leftInput.operator, rightInput.operator],
      work: executeJoin(join, node.keepsLeft),
    },
    output: [...left.output, ...rightOutput, ...(node.mark ? [node.mark] : [])],
    // The partitioning of other joins depends on the strategy, which is chosen at run time.
    properties: node.keepsLeft ? left.properties : UNKNOWN_PROPERTIES,
  };
  return stateful.length > 0 ? filtered(joined, combined("and", stateful)) : joined;
}

function keyed(
  input: Planned,
  equalities: readonly Equality[],
  side: "left" | "right",
  output: readonly Attribute[],
): [Planned, Side] {
  const keys = equalities.map((equality) => equality[side]);
  const { planned, positions } = withColumnsFor(input, keys);
  const types = planned.output.map(({ type }) => type);
  return [planned, { types, keys: positions, output: output.map((_, position) => position) }];
}

/** A stateful condition must run on the main thread, so it becomes a filter above the join. */
function filtered(input: Planned, conjunct: TypedExpression): Planned {
  const condition = bindTo(input.output, conjunct);
  const positions = input.output.map((_, position) => position);
  const work = workFor({ kind: "filter", condition, positions }, [condition]);
  return above(input, "Filter", () => printExpression(conjunct), work);
}

function describe(equalities: readonly Equality[], residual: readonly TypedExpression[]): string {
  const keys = equalities.map(
    ({ left, right, nullSafe }) => `${printExpression(left)} ${nullSafe ? "<=>" : "="} ${printExpression(right)}`,
  );
  const parts = [
    keys.length > 0 && `keys=[${keys.join(", ")}]`,
    residual.length > 0 && `condition=${listed(residual)}`,
  ];
  return parts.filter(Boolean).join(", ");
}

/** An equality between an expression of one side and an expression of the other. */
interface Equality {
  readonly left: TypedExpression;
  readonly right: TypedExpression;
  readonly nullSafe: boolean;
}

/** Splits a join condition into equi-join keys and the residual conjuncts, like Spark's ExtractEquiJoinKeys. */
function splitCondition(
  condition: TypedExpression | null,
  leftOutput: readonly Attribute[],
): { equalities: Equality[]; others: TypedExpression[] } {
  const leftIds = new Set(leftOutput.map(({ id }) => id));
  const equalities: Equality[] = [];
  const others: TypedExpression[] = [];
  for (const conjunct of conjunctsOf(condition)) {
    const equality = asEquality(conjunct, leftIds);
    if (equality) equalities.push(equality);
    else others.push(conjunct);
  }
  return { equalities, others };
}

function asEquality(conjunct: TypedExpression, leftIds: ReadonlySet<number>): Equality | null {
  if (!isEquality(conjunct) || !isDeterministic(conjunct)) return null;
  const readingOnly = (isLeft: boolean) =>
    conjunct.args.find((arg) => {
      const attributes = attributesIn(arg);
      return attributes.length > 0 && attributes.every(({ id }) => leftIds.has(id) === isLeft);
    });
  const [left, right] = [readingOnly(true), readingOnly(false)];
  return left && right ? { left, right, nullSafe: conjunct.name === "<=>" } : null;
}
