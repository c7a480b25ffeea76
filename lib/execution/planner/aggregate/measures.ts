import type { Aggregation } from "../../../plan/resolved-plan.js";
import { type Attribute, type TypedExpression } from "../../../plan/typed-expression.js";
import { aggregate, type Placement } from "../../operators/aggregate/aggregate.js";
import type { Measure } from "../../operators/aggregate/hash-aggregate.js";
import { expand } from "../../operators/expand.js";
import { appending } from "../../runtime/morsel.js";
import { above, bindTo, listed, positionIn, type Planned } from "../planned.js";

/** An aggregate function within one physical operator. Its output column holds a partial state or the result. */
export interface PlannedMeasure {
  readonly aggregation: Aggregation;
  /** Columns and constants, or "states" to merge the partial states that a child operator produced. */
  readonly input: { readonly args: readonly TypedExpression[]; readonly filter: TypedExpression | null } | "states";
  readonly gives: Measure["gives"];
}

export function grouped(
  input: Planned,
  keys: readonly Attribute[],
  measures: readonly PlannedMeasure[],
  placement: Placement,
): Planned {
  const { output } = input;
  const execute = aggregate(
    keys.map(({ id, type }) => ({ position: positionIn(output, id), type })),
    measures.map((measure) => bindMeasure(measure, output)),
    placement,
  );
  const name = keys.length === 0 || placement === "unchanged" ? "Aggregate" : `Aggregate hash(${placement})`;
  const details = () => `${listed(keys)}, [${measures.map(({ aggregation }) => aggregation.name).join(", ")}]`;
  return above(input, name, details, execute, [...keys, ...measures.map(({ aggregation }) => aggregation.attribute)]);
}

function bindMeasure({ aggregation, input, gives }: PlannedMeasure, output: readonly Attribute[]): Measure {
  const { name, distinct, evaluationMode, attribute } = aggregation;
  const args = aggregation.args.toArray().map((arg) => ({
    type: arg.type,
    nullable: arg.nullable,
    constant: arg.kind === "constant" ? arg.value : undefined,
  }));
  const orderings = aggregation.orderings.toArray().map(({ key: { type, nullable }, ascending, nullsFirst }) => {
    return { type, nullable, ascending, nullsFirst };
  });
  const bind = (value: TypedExpression) => bindTo(output, value);
  return {
    call: { name, args, distinct, orderings, type: attribute.type },
    evaluationMode,
    input:
      input === "states"
        ? positionIn(output, attribute.id)
        : { args: input.args.map(bind), filter: input.filter && bind(input.filter) },
    gives,
  };
}

/** Gives each row once for each projection, in the partition that it was in. */
export function expanded(
  input: Planned,
  projections: readonly (readonly TypedExpression[])[],
  output: readonly Attribute[],
): Planned {
  const positions = output.map((_, i) => input.output.length + i);
  const projectors = projections.map((projection) =>
    appending([
      { kind: "compute", expressions: projection.map((value) => bindTo(input.output, value)) },
      { kind: "select", positions },
    ]),
  );
  return above(input, "Expand", () => projections.map(listed).join(", "), expand(projectors), output);
}
