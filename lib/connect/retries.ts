import { pause } from "../platform/network.js";
import { hasCondition, UNAVAILABLE } from "./errors.js";

/** How long to go on trying after a failure. */
interface Patience {
  readonly attempts: number;
  readonly milliseconds: number;
}

/** A server that has never answered is most likely a wrong address, which the user wants to hear of at once. */
export const FIRST_CONTACT: Patience = { attempts: 3, milliseconds: 2000 };
export const RECONNECTING: Patience = { attempts: 13, milliseconds: 15_000 };

const FIRST_PAUSE_MS = 50;
const LONGEST_PAUSE_MS = 2000;

/** Counts one run of failures, and waits longer after each. */
export class Retries {
  #failures = 0;
  readonly #started = Date.now();

  constructor(private readonly patience: Patience) {}

  /** Returns when it is time to try again, or throws the error if there is no point. */
  async after(error: unknown, signal: AbortSignal): Promise<void> {
    const { attempts, milliseconds } = this.patience;
    const spent = ++this.#failures >= attempts || Date.now() - this.#started > milliseconds;
    if (spent || !hasCondition(error, UNAVAILABLE)) throw error;
    // The jitter keeps a restarted proxy's clients from all coming back at once.
    const longest = Math.min(FIRST_PAUSE_MS * 2 ** (this.#failures - 1), LONGEST_PAUSE_MS);
    await pause(longest * (0.75 + Math.random() / 4), signal);
  }
}
