import { pause } from "../platform/network.js";
import { hasCondition, UNAVAILABLE } from "./errors.js";

/** A retry budget. */
interface Patience {
  readonly attempts: number;
  readonly milliseconds: number;
}

/** Fail fast if the server has never answered: the address is probably wrong. */
export const FIRST_CONTACT: Patience = { attempts: 3, milliseconds: 2000 };
export const RECONNECTING: Patience = { attempts: 13, milliseconds: 15_000 };

const FIRST_PAUSE_MS = 50;
const LONGEST_PAUSE_MS = 2000;

/** Exponential backoff over consecutive failures. */
export class Retries {
  #failures = 0;
  readonly #started = Date.now();

  constructor(private readonly patience: Patience) {}

  /** Waits before the next attempt. Rethrows if the error is not retryable or the budget is spent. */
  async after(error: unknown, signal: AbortSignal): Promise<void> {
    const { attempts, milliseconds } = this.patience;
    const spent = ++this.#failures >= attempts || Date.now() - this.#started > milliseconds;
    if (spent || !hasCondition(error, UNAVAILABLE)) throw error;
    // Jitter keeps clients from all reconnecting at once after a restart.
    const longest = Math.min(FIRST_PAUSE_MS * 2 ** (this.#failures - 1), LONGEST_PAUSE_MS);
    await pause(longest * (0.75 + Math.random() / 4), signal);
  }
}
