import { streamOf, totalOf, type Morsel } from "../runtime/morsel.js";
import { replayable } from "./materialise.js";
import type { Execute } from "./operator.js";

/** Each projection of a morsel is a morsel of its own, so no batch grows with their number. */
export function expand(projectors: readonly ((morsel: Morsel) => Morsel)[]): Execute {
  function projectionsOf(morsel: Morsel): Morsel[] {
    let unreleased = projectors.length;
    const release = () => {
      if (--unreleased === 0) morsel.release?.();
    };
    return projectors.map((project) => ({ ...project(morsel), release }));
  }
  async function* morsels(all: readonly Morsel[]): AsyncGenerator<Morsel> {
    for (const morsel of all) yield* projectionsOf(morsel);
  }
  return async ([input], context) => {
    const all = await replayable(input, context);
    const rows = projectors.length * totalOf(all, "rows");
    return { partitionCount: input.partitionCount, morsels: streamOf(rows, morsels(all)), cheap: true };
  };
}
