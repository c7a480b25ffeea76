// What `explain("analyze")` measures. Fused operators share a task, so each is charged the time since the last charge.
import { sharedBuffer } from "../../columnar/share.js";

/** An operator's totals, in memory that every thread adds to. */
export type Meter = BigInt64Array;

const [ROWS, NANOSECONDS, SPILLED_BYTES] = [0, 1, 2];

export interface Metrics {
  readonly rows: number;
  /** Summed over all threads. */
  readonly milliseconds: number;
  readonly spilledBytes: number;
}

export function newMeter(): Meter {
  return new BigInt64Array(sharedBuffer(3 * BigInt64Array.BYTES_PER_ELEMENT));
}

export function metricsOf(meter: Meter): Metrics {
  const [rows, nanoseconds, spilledBytes] = [ROWS, NANOSECONDS, SPILLED_BYTES].map((at) => Number(meter[at]));
  return { rows, milliseconds: nanoseconds / 1e6, spilledBytes };
}

/** When this thread last charged a meter. Null outside metered work. */
let lastCharge: number | null = null;

/** Runs synchronous work, and charges the meter the time that no other is charged. Without one, nothing is charged. */
export function metered<Result>(meter: Meter | undefined, work: () => Result): Result {
  if (!meter) return work();
  lastCharge = performance.now();
  try {
    return work();
  } finally {
    charge(meter, 0);
    lastCharge = null;
  }
}

export function charge(meter: Meter, rows: number): void {
  if (lastCharge === null) return;
  const now = performance.now();
  Atomics.add(meter, ROWS, BigInt(rows));
  Atomics.add(meter, NANOSECONDS, BigInt(Math.round(1e6 * (now - lastCharge))));
  lastCharge = now;
}

/** Charges work that one operator does in the middle of another's, as a scan decodes when a filter asks. */
export function chargeWithin<Result>(meter: Meter, work: () => Result): Result {
  if (lastCharge === null) return work();
  const uncharged = performance.now() - lastCharge;
  lastCharge += uncharged;
  const result = work();
  charge(meter, 0);
  lastCharge -= uncharged;
  return result;
}

export function chargeSpill(meter: Meter, bytes: number): void {
  Atomics.add(meter, SPILLED_BYTES, BigInt(bytes));
}
