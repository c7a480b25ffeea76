import { expectedRows, streamOf, type MorselStream, type Morsel } from "../runtime/morsel.js";
import type { Execute } from "./operator.js";

/** The partitions of one input after those of another. No row moves. */
export const union: Execute = (inputs) => {
  const total = (measure: (input: MorselStream) => number) => inputs.reduce((sum, input) => sum + measure(input), 0);
  async function* morsels(): AsyncGenerator<Morsel> {
    let before = 0;
    for (const input of inputs) {
      for await (const morsel of input.morsels) yield { ...morsel, partition: before + morsel.partition };
      before += input.partitionCount;
    }
  }
  return {
    partitionCount: total((input) => input.partitionCount),
    morsels: streamOf(
      total((input) => expectedRows(input.morsels)),
      morsels(),
    ),
    cheap: inputs.every((input) => input.cheap),
  };
};
