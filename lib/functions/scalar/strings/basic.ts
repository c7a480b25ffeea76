import { takeSpans } from "../../../columnar/take.js";
import { inTask } from "../../../columnar/task-memory.js";
import { repeatValue } from "../../../columnar/values.js";
import { fixedVector, type BytesVector, type Vector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { collationNamed } from "../../../types/collations.js";
import { INT, STRING, type Collation, type StringSqlType } from "../../../types/sql-type.js";
import type { Argument, FunctionDefinition } from "../../definition.js";
import { intsOf } from "../../kit/arrays.js";
import { prefix } from "../../kit/display.js";
import { inputType, int, only, optional, string, stringOrBinary } from "../../kit/parameters.js";
import { likeFirst, scalar } from "../../kit/scalar.js";
import { allValid } from "../../kit/strict.js";
import { countCodePoints, isAscii, skipCodePoints } from "./bytes.js";
import { toLower, toUpper } from "./letter-case.js";

/** The default length of a substring. */
const TO_THE_END = 0x7fffffff;

/** Whether every character of a vector is one byte, so that positions need no counting. */
function isSingleByte({ type, data, offsets, length }: BytesVector): boolean {
  return type.kind === "binary" || isAscii(data, offsets[0], offsets[length]);
}

function lengths([vector]: Vector[]): Vector {
  const { data, offsets, valid } = vector as BytesVector;
  const singleByte = isSingleByte(vector as BytesVector);
  const counts = new Int32Array(vector.length);
  for (let row = 0; row < counts.length; row++) {
    counts[row] = singleByte ? offsets[row + 1] - offsets[row] : countCodePoints(data, offsets[row], offsets[row + 1]);
  }
  return fixedVector(INT, counts, valid);
}

/** Positions count from 1, or from the end when negative. A substring may begin before the string does. */
function substrings(args: Vector[]): Vector {
  const text = args[0] as BytesVector;
  const { data, offsets, length } = text;
  const [positions, counts] = args.slice(1).map(intsOf);
  const singleByte = isSingleByte(text);
  const [starts, ends] = [inTask(Int32Array, length), inTask(Int32Array, length)];
  for (let row = 0; row < length; row++) {
    const start = offsets[row];
    const end = offsets[row + 1];
    const position = positions[row];
    const size = singleByte || position >= 0 ? end - start : countCodePoints(data, start, end);
    const first = position < 0 ? size + position : Math.max(position - 1, 0);
    const skipped = Math.min(Math.max(first, 0), size);
    const taken = Math.max(Math.min(first + (counts ? counts[row] : TO_THE_END), size) - skipped, 0);
    const from = singleByte ? start + skipped : skipCodePoints(data, start, end, skipped);
    starts[row] = from;
    ends[row] = singleByte ? from + taken : skipCodePoints(data, from, end, taken);
  }
  return { ...takeSpans(text, starts, ends), valid: allValid(args) };
}

const letterCase = { takes: [string], returns: likeFirst, honoursCollation: true } as const;

export const stringFunctions: readonly FunctionDefinition[] = [
  scalar({ ...letterCase, names: ["upper", "ucase"], kernel: () => (args) => toUpper(args[0]) }),
  scalar({ ...letterCase, names: ["lower", "lcase"], kernel: () => (args) => toLower(args[0]) }),
  scalar({
    names: ["length", "len", "char_length", "character_length"],
    takes: [stringOrBinary],
    returns: INT,
    honoursCollation: true,
    kernel: () => lengths,
  }),
  scalar({
    names: ["substring", "substr"],
    takes: [stringOrBinary, int, optional(int)],
    returns: likeFirst,
    honoursCollation: true,
    kernel: () => substrings,
    display: ([text, position, count = `${TO_THE_END}`], { name }) => prefix(name, [text, position, count]),
  }),
];

const text = only("a STRING", ({ kind }) => kind === "string", STRING);

function collationOf({ type, constant: name }: Argument): Collation {
  if (name === undefined) throw new SparkError("NON_FOLDABLE_ARGUMENT", "The name of a collation must be a constant.");
  if (type.kind !== "string" || typeof name !== "string") {
    throw new SparkError("UNEXPECTED_INPUT_TYPE", "The name of a collation must be a STRING.");
  }
  return collationNamed(name);
}

export const collationFunctions: readonly FunctionDefinition[] = [
  {
    names: ["collate"],
    arity: [2, 2],
    signature(call) {
      const result = { ...STRING, collation: collationOf(call.args[1]) };
      return { inputs: [inputType(call, 0, text), call.args[1].type], result };
    },
    compile:
      ({ args, type }) =>
      (rows) => ({ ...args[0].evaluate(rows), type }),
  },
  {
    names: ["collation"],
    arity: [1, 1],
    signature: (call) => ({ inputs: [inputType(call, 0, text)], result: STRING, nullable: false }),
    compile({ args }) {
      const { collation } = args[0].type as StringSqlType;
      return (rows) => repeatValue(STRING, `SYSTEM.BUILTIN.${collation}`, rows.length);
    },
  },
];
