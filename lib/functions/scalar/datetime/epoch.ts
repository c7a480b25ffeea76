import { SparkError } from "../../../common/errors.js";
import { powerOfTen } from "../../../types/decimal.js";
import { BIGINT, DATE, INT, isFloating, TIMESTAMP, type SqlType } from "../../../types/sql-type.js";
import { clamp } from "../../cast/to-integer.js";
import type { FunctionDefinition, TypedCall } from "../../definition.js";
import { int, integral, numeric, only } from "../../kit/parameters.js";
import { scalar } from "../../kit/scalar.js";
import type { Kernel } from "../../kit/strict.js";
import { checkedMicros, date } from "./parameters.js";

const instant = only<bigint>("a TIMESTAMP", ({ kind }) => kind === "timestamp", TIMESTAMP);

/** For a function that changes only the type. */
function relabelling({ type }: { readonly type: SqlType }): Kernel {
  return ([vector]) => ({ ...vector, type });
}

function unitsSinceEpoch(name: string, size: bigint): FunctionDefinition {
  const row = (micros: bigint) => (micros < 0n ? micros - size + 1n : micros) / size;
  return scalar({ names: [name], takes: [instant], returns: BIGINT, row });
}

function fromSeconds({ args: [{ type }] }: TypedCall): (seconds: number | bigint) => bigint | null {
  if (isFloating(type)) return (seconds) => (Number.isFinite(seconds) ? clamp(Number(seconds) * 1e6, 64) : null);
  const unit = powerOfTen(type.kind === "decimal" ? type.scale : 0);
  return (seconds) => {
    const scaled = BigInt(seconds) * 1_000_000n;
    if (scaled % unit === 0n) return checkedMicros(scaled / unit, "DATETIME_OVERFLOW");
    throw new SparkError("ARITHMETIC_OVERFLOW", "A timestamp cannot hold a fraction of a microsecond.");
  };
}

const timestampSeconds = scalar({
  names: ["timestamp_seconds"],
  takes: [numeric],
  returns: TIMESTAMP,
  prepare: fromSeconds,
});

export const epochFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ["unix_date"],
    takes: [only(date.wanted, ({ kind }) => kind === "date", DATE)],
    returns: INT,
    kernel: relabelling,
  }),
  scalar({ names: ["date_from_unix_date"], takes: [int], returns: DATE, kernel: relabelling }),
  unitsSinceEpoch("unix_seconds", 1_000_000n),
  unitsSinceEpoch("unix_millis", 1000n),
  scalar({ names: ["unix_micros"], takes: [instant], returns: BIGINT, kernel: relabelling }),
  {
    ...timestampSeconds,
    signature(call) {
      const signature = timestampSeconds.signature(call);
      return isFloating(signature.inputs[0]) ? { ...signature, nullable: true } : signature;
    },
  },
  scalar({
    names: ["timestamp_millis"],
    takes: [integral],
    returns: TIMESTAMP,
    row: (millis) => checkedMicros(BigInt(millis) * 1000n, "DATETIME_OVERFLOW"),
  }),
  scalar({ names: ["timestamp_micros"], takes: [integral], returns: TIMESTAMP, row: BigInt }),
];
