import { locate, SparkError, unsupported } from "../../common/errors.js";
import { checkPartitionCount } from "../../common/limits.js";
import { evaluateConstant, isFoldable } from "../../functions/evaluation/constant.js";
import { findFunction } from "../../functions/registry.js";
import type { Expression } from "../../plan/expression.js";
import type { TableFunction } from "../../plan/plan.js";
import { resolvedPlan } from "../../plan/resolved-plan.js";
import { BIGINT, fieldOf, isNumeric } from "../../types/sql-type.js";
import type { Environment } from "../environment.js";
import { checkArity } from "../expressions/calls.js";
import { implicitCast } from "../expressions/casts.js";
import { emptyContext } from "../expressions/resolution-contexts.js";
import { resolveExpression } from "../expressions/resolve-expression.js";
import { quoteName } from "../names.js";
import { scanOf, type Relation } from "../relation.js";
import { resolveGeneratorTable } from "../reshaping/lateral-view.js";

const OTHER_SPARK_TABLE_FUNCTIONS = /^(variant_explode(_outer)?|collations|sql_keywords)$/;

export function resolveTableFunction(node: TableFunction, environment: Environment): Relation {
  const name = node.name.toLowerCase();
  if (name === "range") return resolveRange(node, environment);
  if (findFunction("generator", name)) return resolveGeneratorTable(node, environment);
  if (OTHER_SPARK_TABLE_FUNCTIONS.test(name)) throw unsupported(`the table function ${name}`);
  throw new SparkError("UNRESOLVABLE_TABLE_VALUED_FUNCTION", `There is no table function called ${quoteName(name)}.`);
}

/** `range(end)` or `range(start, end, step?, partitions?)`. */
function resolveRange({ args }: TableFunction, environment: Environment): Relation {
  checkArity("range", [1, 4], args.size);
  const numbers = args.toArray().map((arg) => rangeArgument(arg, environment));
  if (numbers.length === 1) numbers.unshift(0n);
  const [start, end, step = 1n, partitions = environment.settings.defaultParallelism] = numbers;
  if (step === 0n) throw new SparkError("FAILED_FUNCTION_CALL", "The step of a range cannot be 0.");
  const partitionCount = checkPartitionCount(Number(partitions));
  return scanOf([fieldOf("id", BIGINT, false)], environment, (output) =>
    resolvedPlan({ kind: "rangeScan", start, end, step, partitionCount, output }),
  );
}

function rangeArgument(arg: Expression, environment: Environment): bigint {
  const { settings } = environment;
  const { value, describe } = resolveExpression(arg, emptyContext(environment));
  const fail = (condition: string) =>
    locate(new SparkError(condition, `The arguments of range are constant numbers, not ${describe()}.`), arg.origin);
  if (!isFoldable(value)) throw fail("NON_FOLDABLE_ARGUMENT");
  if (!isNumeric(value.type) && value.type.kind !== "string") throw fail("UNEXPECTED_INPUT_TYPE");
  const number = evaluateConstant(implicitCast(value, BIGINT, settings), settings);
  if (typeof number !== "bigint") throw fail("UNEXPECTED_INPUT_TYPE");
  return number;
}
