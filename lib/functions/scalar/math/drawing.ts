import { XorShiftRandom } from "../../../columnar/hashing/xorshift.js";
import { fixedVector, type Vector } from "../../../columnar/vector.js";
import { SparkError, unsupported } from "../../../common/errors.js";
import { widerType } from "../../../types/coercion.js";
import { DOUBLE, INT, isFloating, isIntegral, type SqlType } from "../../../types/sql-type.js";
import { compileCast } from "../../cast/compile.js";
import type { Argument, FunctionDefinition, UntypedCall } from "../../definition.js";
import { mismatch } from "../../kit/mismatch.js";
import { inputType, numeric, only } from "../../kit/parameters.js";
import { perPartition, type Rows } from "../../rows.js";

const seed = only("an INT or a BIGINT", ({ kind }) => kind === "int" || kind === "bigint", INT);

export const RANDOM = { nondeterministic: true, stateful: true } as const;

export function seedType(call: UntypedCall): SqlType {
  const position = call.args.length - 1;
  if (call.args[position].constant !== undefined) return inputType(call, position, seed);
  throw new SparkError("SEED_EXPRESSION_IS_UNFOLDABLE", `The seed of \`${call.name}\` must be a constant.`);
}

/** Each partition draws from its own generator, seeded with the seed plus the partition's id. */
export function seededEvaluator<Source>(
  Generator: new (seed: bigint) => Source,
  { constant }: Argument,
  draw: (random: Source, rows: Rows) => Vector,
) {
  return perPartition((partition) => {
    const random = new Generator(BigInt((constant ?? 0) as number | bigint) + BigInt(partition));
    return (rows) => draw(random, rows);
  });
}

function boundType(call: UntypedCall, position: number): SqlType {
  const { type, constant } = call.args[position];
  inputType(call, position, numeric);
  if (constant === undefined) throw mismatch("NON_FOLDABLE_INPUT", call, "the bounds must be constants");
  if (constant !== null && (isIntegral(type) || isFloating(type))) return type;
  throw unsupported("`uniform` between decimals, strings or nulls");
}

/** `rand` scaled to the range between two bounds, and cast to their common type. */
export const uniform: FunctionDefinition = {
  ...RANDOM,
  names: ["uniform"],
  arity: [2, 3],
  signature(call) {
    const inputs = [boundType(call, 0), boundType(call, 1)];
    return { inputs: [...inputs, seedType(call)], result: widerType(inputs[0], inputs[1], false)!, nullable: false };
  },
  compile({ args, type, settings }) {
    const [least, most] = args.map(({ constant }) => Number(constant));
    const cast = compileCast(DOUBLE, type, settings.ansi ? "ansi" : "legacy", settings);
    return seededEvaluator(XorShiftRandom, args[2], (random, { length }) => {
      const values = new Float64Array(length);
      for (let row = 0; row < length; row++) values[row] = least + (most - least) * random.nextDouble();
      return cast(fixedVector(DOUBLE, values));
    });
  },
};
