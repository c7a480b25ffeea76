import type { SortKey } from "../../columnar/sort/comparator.js";
import { expectedRows, morselOf, streamOf, withSteps, type MorselStream, type Morsel } from "../runtime/morsel.js";
import type { OperatorContext } from "../runtime/operator-context.js";
import { compileStep, type Step } from "../runtime/step.js";

/** An operator's logic. It may consume its inputs first, or stream their morsels through. */
export type Execute = (
  inputs: readonly MorselStream[],
  context: OperatorContext,
) => MorselStream | Promise<MorselStream>;

/** A node of a physical plan. Adjacent operators whose work is a `Step` are fused into one task. */
export interface Operator {
  readonly name: string;
  /** What follows the name when the plan is printed. It is lazy, since most plans never are. */
  readonly details: () => string;
  readonly children: readonly Operator[];
  readonly work: Execute | Step;
  /** Set for a whole sort: its keys, its number of columns, and how to sort by other keys. */
  readonly sort?: {
    readonly keys: readonly SortKey[];
    readonly width: number;
    readonly by: (keys: SortKey[]) => Execute;
  };
  /** Set for an exchange that can leave the moving of its rows to a sort above it. */
  readonly withoutShuffle?: Execute;
}

export async function runOperator(root: Operator, context: OperatorContext): Promise<MorselStream> {
  const steps: Step[] = [];
  let operator = root;
  for (; typeof operator.work !== "function"; operator = operator.children[0]) steps.push(operator.work);
  // Awaiting unwinds the stack, so a plan may be of any depth.
  await undefined;
  const inputs: MorselStream[] = [];
  for (const child of operator.children) inputs.push(await runOperator(child, context));
  const stream = await operator.work(inputs, context.forOperator(operator.name));
  return steps.length > 0 ? withSteps(stream, steps.reverse()) : stream;
}

/** Runs a step on the main thread, one batch after another, for functions that carry state from row to row. */
export function inOrder(step: Step): Execute {
  async function* morsels(input: MorselStream, context: OperatorContext): AsyncGenerator<Morsel> {
    const kernel = compileStep(step, context.settings);
    for await (const { partition, output } of context.run(input.morsels, { kind: "deliver" })) {
      const batch = kernel(output, partition);
      yield morselOf(batch, partition);
    }
  }
  return ([input], context) => ({
    ...input,
    morsels: streamOf(expectedRows(input.morsels), morsels(input, context)),
    cheap: false,
  });
}
