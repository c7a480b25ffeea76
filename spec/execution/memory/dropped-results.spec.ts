import { expect } from "chai";
import { setTimeout as pause } from "node:timers/promises";
import { noteGathered, reclaimDroppedResults } from "../../../lib/execution/memory/dropped-results.js";
import { collectGarbage } from "../../support/garbage.js";

const MIB = 2 ** 20;
const LARGER_THAN_THE_HEAP = 2 ** 40;

async function gatheredEarlier(bytes) {
  noteGathered(bytes);
  await pause(150);
  await collectGarbage();
}

/** Buffers that are freed meanwhile can hide a prompt, but cannot feign one. */
function expectNoPrompt(expectedBytes) {
  const before = process.memoryUsage().arrayBuffers;
  reclaimDroppedResults(expectedBytes);
  expect(process.memoryUsage().arrayBuffers - before).to.be.below(MIB);
}

describe("results that the program has dropped", () => {
  it("are collected before the next large one is computed, and once only", async () => {
    await gatheredEarlier(LARGER_THAN_THE_HEAP);
    let collected = false;
    const registry = new FinalizationRegistry(() => (collected = true));
    registry.register(new ArrayBuffer(8), null, registry);
    reclaimDroppedResults(LARGER_THAN_THE_HEAP);
    for (let tries = 0; tries < 600 && !collected; tries++) await pause(10);
    expect([collected, registry.unregister(registry)]).to.eql([true, false]);
    expectNoPrompt(LARGER_THAN_THE_HEAP);
  });

  it("are left alone for a result that is small, or smaller than the heap", async () => {
    await gatheredEarlier(LARGER_THAN_THE_HEAP);
    expectNoPrompt(MIB);
    const held = new Array(20_000_000).fill(0.5);
    expectNoPrompt(4 * held.length);
  });
});
