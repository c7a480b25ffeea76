import { is, List } from "immutable";
import { attributesIn } from "../../plan/conditions.js";
import { resolvedPlan, type Ordering, type ResolvedPlan, type Windowing } from "../../plan/resolved-plan.js";
import { nestedIn } from "../../plan/tree.js";
import type { Attribute, TypedExpression } from "../../plan/typed-expression.js";

interface WindowSpec {
  readonly partitionBy: List<TypedExpression>;
  readonly orderings: List<Ordering>;
}

interface WindowGroup {
  readonly spec: WindowSpec;
  readonly windowings: Windowing[];
}

/** Collects the window functions of one clause. Those with the same partitioning and ordering share a node. */
export class Windows {
  readonly #groups: WindowGroup[] = [];

  add(spec: WindowSpec, windowing: Windowing): Attribute {
    // A function that reads another's result needs a later node.
    const waits = inputsOf(spec, [windowing])
      .flatMap(attributesIn)
      .some(({ id }) => this.defines(id));
    const group = waits
      ? undefined
      : this.#groups.find(
          (other) => is(other.spec.partitionBy, spec.partitionBy) && is(other.spec.orderings, spec.orderings),
        );
    if (group) group.windowings.push(windowing);
    else this.#groups.push({ spec, windowings: [windowing] });
    return windowing.aggregation.attribute;
  }

  attributes(): Attribute[] {
    return this.#groups.flatMap(({ windowings }) => windowings.map(({ aggregation }) => aggregation.attribute));
  }

  defines(id: number): boolean {
    return this.attributes().some((attribute) => attribute.id === id);
  }

  inputs(): TypedExpression[] {
    return this.#groups.flatMap(({ spec, windowings }) => inputsOf(spec, windowings));
  }

  over(input: ResolvedPlan): ResolvedPlan {
    return this.#groups.reduce<ResolvedPlan>(
      (child, { spec, windowings }) => resolvedPlan({ kind: "window", child, ...spec, windowings: List(windowings) }),
      input,
    );
  }
}

function inputsOf({ partitionBy, orderings }: WindowSpec, windowings: readonly Windowing[]): TypedExpression[] {
  const clauses = [...orderings, ...windowings];
  return [...partitionBy, ...clauses.flatMap((clause) => nestedIn<TypedExpression>(clause, "typedExpression"))];
}
