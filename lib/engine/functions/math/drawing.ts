import type { Vector } from "../../../columnar/vector.js";
import { SparkError } from "../../../types/errors.js";
import { INT, type SqlType } from "../../../types/sql-type.js";
import type { Rows } from "../../expressions/rows.js";
import type { Argument, UntypedCall } from "../definition.js";
import { inputType, only } from "../kit/parameters.js";
import { perPartition } from "../partition-state.js";

const seed = only("an INT or a BIGINT", ({ kind }) => kind === "int" || kind === "bigint", INT);

export const RANDOM = { nondeterministic: true, stateful: true } as const;

export function seedType(call: UntypedCall): SqlType {
  const position = call.args.length - 1;
  if (call.args[position].constant !== undefined) return inputType(call, position, seed);
  throw new SparkError("SEED_EXPRESSION_IS_UNFOLDABLE", `The seed of \`${call.name}\` must be a constant.`);
}

/** Each partition draws from its own generator, seeded with the seed plus the partition's id. */
export function drawing<Source>(
  Generator: new (seed: bigint) => Source,
  { constant }: Argument,
  draw: (random: Source, rows: Rows) => Vector,
) {
  return perPartition((partition) => {
    const random = new Generator(BigInt((constant ?? 0) as number | bigint) + BigInt(partition));
    return (rows) => draw(random, rows);
  });
}
