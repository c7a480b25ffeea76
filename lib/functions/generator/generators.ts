import { SparkError } from "../../common/errors.js";
import { constant, type TypedExpression } from "../../plan/typed-expression.js";
import { STRING, typeDdl, typeName, VOID } from "../../types/sql-type.js";
import type { Value } from "../../types/value.js";

/** A row-generating function, defined as an array or map to explode and a mapping from its items to columns. */
export interface Generator {
  readonly names: readonly string[];
  readonly arity: readonly [least: number, most: number];
  collection(args: readonly TypedExpression[], builder: ExpressionBuilder): TypedExpression;
  /** Whether each field of the array's structs becomes a column, as in `inline`. */
  readonly expandsStruct?: boolean;
  readonly showsPosition?: boolean;
  readonly alwaysNullable?: boolean;
  readonly outer?: boolean;
}

/** Supplied by the analyzer, so that a generator can build its collection from scalar functions. */
interface ExpressionBuilder {
  apply(name: string, args: readonly TypedExpression[]): TypedExpression;
  /** Undefined unless the expression is foldable. */
  constantOf(expression: TypedExpression): Value | undefined;
}

const explode: Generator = {
  names: ["explode"],
  arity: [1, 1],
  collection([value]) {
    if (value.type.kind === "array" || value.type.kind === "map") return value;
    throw mismatch("UNEXPECTED_INPUT_TYPE", `Only an array or a map can be exploded, not ${typeDdl(value.type)}.`);
  },
};

const inline: Generator = {
  names: ["inline"],
  arity: [1, 1],
  expandsStruct: true,
  collection([value]) {
    if (value.type.kind === "array" && value.type.element.kind === "struct") return value;
    throw mismatch("UNEXPECTED_INPUT_TYPE", `inline takes an array of structs, not ${typeDdl(value.type)}.`);
  },
};

const jsonTuple: Generator = {
  names: ["json_tuple"],
  arity: [2, Infinity],
  expandsStruct: true,
  collection(args, { apply }) {
    if (args.some(({ type }) => type.kind !== "string"))
      throw mismatch("NON_STRING_TYPE", "json_tuple takes only strings.");
    return apply("array", [apply("internal:json_tuple", args)]);
  },
};

const posexplode: Generator = { ...explode, names: ["posexplode"], showsPosition: true };

const outer = (generator: Generator): Generator => ({
  ...generator,
  names: [`${generator.names[0]}_outer`],
  outer: true,
});

export const generators: readonly Generator[] = [
  ...[explode, posexplode, inline].flatMap((generator) => [generator, outer(generator)]),
  jsonTuple,
  { names: ["stack"], arity: [2, Infinity], expandsStruct: true, alwaysNullable: true, collection: stack },
];

/** `stack(n, ...values)` splits the values into n rows, padding with nulls. */
function stack(
  [count, ...values]: readonly TypedExpression[],
  { apply, constantOf }: ExpressionBuilder,
): TypedExpression {
  if (count.type.kind !== "int") throw mismatch("UNEXPECTED_INPUT_TYPE", "The number of rows to stack must be an INT.");
  const rowCount = constantOf(count);
  if (rowCount === undefined) throw mismatch("NON_FOLDABLE_INPUT", "The number of rows to stack must be a constant.");
  const height = Number(rowCount);
  if (height < 1) throw mismatch("VALUE_OUT_OF_RANGE", "The number of rows to stack must be positive.");
  const width = Math.ceil(values.length / height);
  const columns = Array.from({ length: width }, (_, column) => {
    const cells = values.filter((_, i) => i % width === column);
    const [type = VOID, ...others] = cells.map((cell) => cell.type).filter(({ kind }) => kind !== "void");
    const odd = others.find((other) => typeName(other) !== typeName(type));
    if (odd)
      throw mismatch(
        "STACK_COLUMN_DIFF_TYPES",
        `Column ${column} of stack mixes ${typeDdl(type)} and ${typeDdl(odd)}.`,
      );
    return (row: number) => (cells[row] && cells[row].type.kind !== "void" ? cells[row] : constant(type, null));
  });
  const fieldsAt = (row: number) => columns.flatMap((cellAt, i) => [constant(STRING, `col${i}`), cellAt(row)]);
  const rows = Array.from({ length: height }, (_, row) => apply("named_struct", fieldsAt(row)));
  return apply("array", rows);
}

function mismatch(reason: string, message: string): SparkError {
  return new SparkError(`DATATYPE_MISMATCH.${reason}`, message);
}
