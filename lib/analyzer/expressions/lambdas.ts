import type { List } from "immutable";
import { SparkError } from "../../common/errors.js";
import { nameKey } from "../../common/names.js";
import type { LambdaParameter } from "../../functions/definition.js";
import { findFunction } from "../../functions/registry.js";
import type { Call, Expression, Lambda } from "../../plan/expression.js";
import { typed, type Variable } from "../../plan/typed-expression.js";
import { findRepeated, quoteName } from "../names.js";
import { LazyArgument } from "./apply-function.js";
import { resolvedCall, checkArity, checkCallable } from "./calls.js";
import { PRECEDENCE } from "./collation-precedence.js";
import { extractPath } from "./extraction.js";
import type { ResolutionContext, ResolvedExpression } from "./resolved-expression.js";

type Resolve = (expression: Expression, context: ResolutionContext) => ResolvedExpression;

/** Variables are numbered from the outermost lambda in, so that a lambda written twice gives equal trees. */
interface LambdaContext extends ResolutionContext {
  readonly variableCount?: number;
}

const VARIABLE_TEXT = "namedlambdavariable()";

/** Resolves arguments left to right, since earlier ones determine the types of a lambda's parameters. */
export function resolveHigherOrderCall(call: Call, context: ResolutionContext, resolve: Resolve): ResolvedExpression {
  const { name, args: written } = call;
  const { settings } = context.environment;
  const definition = findFunction("scalar", name);
  if (!definition?.lambdaParameters) {
    checkCallable(name);
    throw misplacedLambda(`${quoteName(name)} takes no lambda.`);
  }
  checkArity(name, definition.arity, written.size);
  const args: ResolvedExpression[] = [];
  for (const arg of written) {
    if (arg.kind !== "lambda") {
      args.push(resolve(arg, context));
      continue;
    }
    const earlier = args.map(({ value }) => new LazyArgument(value, settings));
    const parameters = definition.lambdaParameters({ name, args: earlier, settings });
    if (!parameters) throw misplacedLambda(`Argument ${args.length + 1} of ${quoteName(name)} cannot be a lambda.`);
    args.push(resolveLambda(arg, parameters, context, resolve));
  }
  const values = args.map(({ value }) => value);
  return resolvedCall(call, args, values, settings);
}

function misplacedLambda(message: string): SparkError {
  return new SparkError("INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION", message);
}

function resolveLambda(
  node: Lambda,
  offered: readonly LambdaParameter[],
  context: LambdaContext,
  resolve: Resolve,
): ResolvedExpression {
  checkParameters(node, offered, context);
  const variables = node.parameters.map((name, position) => {
    const { type, nullable } = offered[position];
    return typed({ kind: "variable", id: (context.variableCount ?? 0) + position, name, type, nullable });
  });
  const body = resolve(node.body, contextWith(variables, context));
  const { type, nullable } = body.value;
  return {
    value: typed({ kind: "lambda", parameters: variables, body: body.value, type, nullable }),
    describe: () => `lambdafunction(${body.describe()}, ${variables.map(() => VARIABLE_TEXT).join(", ")})`,
    precedence: body.precedence,
  };
}

function checkParameters(
  { parameters }: Lambda,
  offered: readonly LambdaParameter[],
  { environment }: ResolutionContext,
): void {
  const least = offered.filter(({ optional }) => !optional).length;
  if (parameters.size < least || parameters.size > offered.length) {
    const expected = least === offered.length ? least : `${least} or ${offered.length}`;
    const message = `The lambda must have ${expected} parameters, not ${parameters.size}.`;
    throw new SparkError("INVALID_LAMBDA_FUNCTION_CALL.NUM_ARGS_MISMATCH", message);
  }
  const repeated = findRepeated(parameters, environment.settings);
  if (repeated === undefined) return;
  const message = `The lambda has two parameters called ${quoteName(repeated)}.`;
  throw new SparkError("INVALID_LAMBDA_FUNCTION_CALL.DUPLICATE_ARG_NAMES", message);
}

/** A lambda variable shadows any column or outer variable of the same name. */
function contextWith(variables: List<Variable>, outer: LambdaContext): LambdaContext {
  const { settings } = outer.environment;
  const lookUp = (parts: readonly string[]) => {
    const value = variables.find(({ name }) => nameKey(name, settings) === nameKey(parts[0], settings));
    if (!value) return outer.lookUp(parts);
    const resolved = { value, describe: () => VARIABLE_TEXT, name: value.name, precedence: PRECEDENCE.implicit };
    return extractPath(resolved, parts.slice(1), settings);
  };
  return { ...outer, lookUp, variableCount: (outer.variableCount ?? 0) + variables.size };
}
