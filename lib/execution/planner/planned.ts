import type { SortKey } from "../../columnar/sort/comparator.js";
import { bindExpression, isStateful, type BoundExpression } from "../../functions/evaluation/bind.js";
import { printExpression } from "../../plan/print-expression.js";
import type { Ordering, ResolvedPlan } from "../../plan/resolved-plan.js";
import { syntheticAttribute, type Attribute, type TypedExpression } from "../../plan/typed-expression.js";
import { inOrder, isStep, type Execute, type Operator } from "../operators/operator.js";
import type { Step } from "../runtime/step.js";
import { UNKNOWN_PROPERTIES, type PhysicalProperties } from "./physical-properties.js";

/** An operator, and which attribute each column of its batches holds. */
export interface Planned {
  readonly operator: Operator;
  readonly output: readonly Attribute[];
  readonly properties: PhysicalProperties;
}

/** Adds a unary operator that keeps its input's partitioning and ordering. `withProperties` overrides them. */
export function above(
  input: Planned,
  name: string,
  details: () => string,
  work: Operator["work"],
  output = input.output,
): Planned {
  return {
    operator: { name, details, children: [input.operator], work },
    output,
    properties: input.properties,
  };
}

export function withProperties(planned: Planned, properties: PhysicalProperties): Planned {
  return { ...planned, properties };
}

export function listed(items: Iterable<TypedExpression | Ordering>): string {
  return `[${Array.from(items, (item) => printExpression(item)).join(", ")}]`;
}

export function positionIn(output: readonly Attribute[], id: number): number {
  // From the end, as an expression most often reads a column that was just computed.
  const position = output.findLastIndex((attribute) => attribute.id === id);
  if (position < 0) throw new Error(`Attribute #${id} is missing from ${listed(output)}`);
  return position;
}

export function bindTo(output: readonly Attribute[], expression: TypedExpression): BoundExpression {
  return bindExpression(expression, (id) => positionIn(output, id));
}

/** A step runs on any thread, unless one of its expressions keeps state. */
export function workFor(step: Step, expressions: readonly BoundExpression[]): Step | Execute {
  return expressions.some(isStateful) ? inOrder(step) : step;
}

export function compute(input: Planned, columns: readonly { attribute: Attribute; value: TypedExpression }[]): Planned {
  const output = [...input.output, ...columns.map(({ attribute }) => attribute)];
  const expressions = columns.map(({ value }) => bindTo(output, value));
  const label = () =>
    columns.map(({ attribute, value }) => `${printExpression(value)} AS ${printExpression(attribute)}`);
  return above(
    input,
    "Compute",
    () => `[${label().join(", ")}]`,
    workFor({ kind: "compute", expressions }, expressions),
    output,
  );
}

export function select(input: Planned, columns: readonly Attribute[]): Planned {
  const { output, operator } = input;
  const positionById = new Map(output.map(({ id }, position) => [id, position]));
  const positions = columns.map(({ id }) => positionById.get(id) ?? positionIn(output, id));
  if (positions.length === output.length && positions.every((position, i) => position === i)) return input;
  const { work } = operator;
  if (!isStep(work) || work.kind !== "filter") {
    return above(input, "Select", () => listed(columns), { kind: "select", positions }, columns);
  }
  const narrowed = { ...work, positions: positions.map((position) => work.positions[position]) };
  return { ...input, operator: { ...operator, work: narrowed }, output: columns };
}

/** Plans an operator whose keys must be columns. Computed keys are projected below it and dropped above it. */
export function withKeyColumns(
  input: Planned,
  keys: readonly TypedExpression[],
  plan: (input: Planned, positions: number[]) => Planned,
): Planned {
  const columns = keys.map((value) => {
    if (value.kind === "attribute") return { attribute: value, value };
    return { attribute: syntheticAttribute("key", value.type, value.nullable), value };
  });
  const computed = columns.filter(({ attribute, value }) => attribute !== value);
  const keyed = computed.length > 0 ? compute(input, computed) : input;
  const planned = plan(
    keyed,
    columns.map(({ attribute }) => positionIn(keyed.output, attribute.id)),
  );
  return computed.length > 0 ? select(planned, input.output) : planned;
}

export function withSortKeys(
  input: Planned,
  name: string,
  orderings: readonly Ordering[],
  execute: (keys: SortKey[]) => Execute,
  complete: (planned: Planned, keys: SortKey[]) => Planned = (planned) => planned,
): Planned {
  return withKeyColumns(
    input,
    orderings.map(({ key }) => key),
    (keyed, positions) => {
      const keys = orderings.map(({ ascending, nullsFirst }, i) => ({ column: positions[i], ascending, nullsFirst }));
      return complete(
        above(keyed, name, () => listed(orderings), execute(keys)),
        keys,
      );
    },
  );
}

/** Appends a column for each computed expression and returns all their positions. The caller drops the new ones. */
export function withColumnsFor(
  input: Planned,
  expressions: readonly TypedExpression[],
): { planned: Planned; positions: number[] } {
  let found = { planned: input, positions: [] as number[] };
  withKeyColumns(input, expressions, (planned, positions) => {
    found = { planned, positions };
    return input;
  });
  return found;
}

/** An operator that defines all its output attributes. */
export function defining(
  { output }: Extract<ResolvedPlan, { output: unknown }>,
  name: string,
  work: Operator["work"],
  inputs: readonly Planned[] = [],
): Planned {
  const operator = { name, details: () => listed(output), children: inputs.map((input) => input.operator), work };
  return { operator, output: output.toArray(), properties: UNKNOWN_PROPERTIES };
}
