import { expression, type Call } from "./expression.js";
import { withFields } from "./tree.js";

/** The random functions, each with the number of arguments that come before its seed. */
export const SEED_POSITIONS: ReadonlyMap<string, number> = new Map(
  Object.entries({ rand: 0, random: 0, randn: 0, uuid: 0, shuffle: 1, randstr: 1, uniform: 2 }),
);

/** SQL text that matches none of these words needs no seed. */
export const RANDOM_WORD = new RegExp(`\\b(${[...SEED_POSITIONS.keys()].join("|")}|tablesample)\\b`, "i");

/** A seed for a call that has none. It is stored in the plan, so that every use of the plan sees the same rows. */
export function randomSeed(): bigint {
  return BigInt(Math.floor(Math.random() * Number.MAX_SAFE_INTEGER));
}

function lacksSeed({ name, args }: Call): boolean {
  return SEED_POSITIONS.get(name) === args.size;
}

export function withSeed(call: Call): Call {
  if (!lacksSeed(call)) return call;
  return withFields(call, { args: call.args.push(expression({ kind: "seed", value: randomSeed() })) });
}
