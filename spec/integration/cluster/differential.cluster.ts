import { expect } from "chai";
import { seed as firstSeed } from "../../support/seed.js";
import { disagreement } from "./differential/compare.js";
import { randomChain } from "./differential/steps.js";
import { useSessions } from "./support/sessions.js";

/** Each chain has its own seed, counting up from the first. `FLINTFRAME_SEED=n CHAINS=1` runs one again. */
const CHAINS = Number(process.env.CHAINS ?? 40);
const IN_FLIGHT = 4;

describe("random chains", () => {
  const suite = useSessions();

  it(`give the same results embedded and on Spark (${CHAINS} from seed ${firstSeed})`, async function () {
    expect(CHAINS >= 1, "CHAINS must be a whole number").to.equal(true);
    this.timeout(this.timeout() + CHAINS * 10_000);
    const seeds = Array.from({ length: CHAINS }, (_, index) => firstSeed + index).values();
    const failures: string[] = [];
    const runChains = async () => {
      for (const seed of seeds) {
        const chain = randomChain(seed);
        const found = await disagreement(chain, suite.remote, suite.embedded);
        if (found) failures.push(`FLINTFRAME_SEED=${seed}: ${chain.text}\n${found}`);
      }
    };
    await Promise.all(Array.from({ length: IN_FLIGHT }, runChains));
    if (failures.length > 0) expect.fail(`${failures.length} of ${CHAINS} chains differ\n\n${failures.join("\n\n")}`);
  });
});
