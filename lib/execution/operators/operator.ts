import { LazyBatch } from "../../columnar/lazy-batch.js";
import type { SortKey } from "../../columnar/sort/comparator.js";
import { metered, newMeter, type Meter } from "../runtime/metrics.js";
import { expectedRows, morselOf, streamOf, withSteps, type MorselStream, type Morsel } from "../runtime/morsel.js";
import type { OperatorContext } from "../runtime/operator-context.js";
import { compileStep, type Step } from "../runtime/step.js";

/** An operator's logic. It may consume its inputs first, or stream their morsels through. */
export type Execute = (
  inputs: readonly MorselStream[],
  context: OperatorContext,
) => MorselStream | Promise<MorselStream>;

/** The logic of an operator that chooses when to start each input, and whether. */
export interface Driver {
  drive(inputs: readonly (() => Promise<MorselStream>)[], context: OperatorContext): Promise<MorselStream>;
}

/** A node of a physical plan. Adjacent operators whose work is a `Step` are fused into one task. */
export interface Operator {
  readonly name: string;
  /** What follows the name when the plan is printed. It is lazy, since most plans never are. */
  readonly details: () => string;
  readonly children: readonly Operator[];
  readonly work: Execute | Driver | Step;
  /** Set for a whole sort: its keys, its number of columns, and how to sort by other keys. */
  readonly sort?: {
    readonly keys: readonly SortKey[];
    readonly width: number;
    readonly by: (keys: SortKey[]) => Execute;
  };
  /** Set for an exchange that can leave the moving of its rows to a sort above it. */
  readonly withoutShuffle?: Execute;
}

export function isStep(work: Operator["work"]): work is Step {
  return "kind" in work;
}

/** With `meters`, each operator that runs is given one there. */
export async function runOperator(
  root: Operator,
  context: OperatorContext,
  meters?: Map<Operator, Meter>,
): Promise<MorselStream> {
  const steps: Step[] = [];
  let operator = root;
  for (; ; operator = operator.children[0]) {
    if (meters) steps.push({ kind: "meter", meter: meters.set(operator, newMeter()).get(operator)! });
    if (!isStep(operator.work)) break;
    steps.push(operator.work);
  }
  // Awaiting unwinds the stack, so a plan may be of any depth.
  await undefined;
  const { name, children, work } = operator as Operator & { work: Execute | Driver };
  const starts = children.map((child) => () => runOperator(child, context, meters));
  const own = context.forOperator(name, meters?.get(operator));
  const inputs: MorselStream[] = [];
  if (typeof work === "function") for (const start of starts) inputs.push(await start());
  const stream = await (typeof work === "function" ? work(inputs, own) : work.drive(starts, own));
  return steps.length > 0 ? withSteps(stream, steps.reverse()) : stream;
}

/** Runs a step on the main thread, one batch after another, for functions that carry state from row to row. */
export function inOrder(step: Step): Execute {
  async function* morsels(input: MorselStream, context: OperatorContext): AsyncGenerator<Morsel> {
    const kernel = compileStep(step, context.settings);
    for await (const { partition, output } of context.run(input.morsels, { kind: "deliver" })) {
      const batch = metered(context.meter, () => kernel(LazyBatch.of(output), partition).toBatch());
      yield morselOf(batch, partition);
    }
  }
  return ([input], context) => ({
    ...input,
    morsels: streamOf(expectedRows(input.morsels), morsels(input, context)),
    cheap: false,
  });
}
