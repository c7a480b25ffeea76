import { findAggregate } from "../../engine/aggregation/registry.js";
import { findWindowFunction } from "../../engine/windows/registry.js";
import type { Call } from "../../plan/expression.js";
import type { ModifiedCall } from "../../plan/relational-expression.js";
import { withSeed } from "../../plan/seeds.js";
import { SparkError } from "../../types/errors.js";
import { aggregateTerm, groupingTerm } from "../aggregates/calls.js";
import { quoteName } from "../names.js";
import { isGenerator } from "../reshaping/generators.js";
import { checkCallable, resolveCall } from "./calls.js";
import { withImpliedArguments } from "./implied-arguments.js";
import { resolveHigherOrderCall } from "./lambdas.js";
import { misplacedGenerator, unsupportedSyntax } from "./misplaced.js";
import { parsed, resolveItem } from "./resolve-expression.js";
import type { Resolve, Site, Term } from "./term.js";
import { resolveUserCall } from "./user-calls.js";

/** The calls that SQL spells as operators. IN is not among them here, as its list may hold a star. */
const OPERATOR = /^(\W+|and|or|not|when|between|[ir]?like|is(not)?null|div|unary-|positive)$/;

/** Finds out what kind of function a call names, and hands it to the rule for that kind. */
export function resolveAnyCall(node: Call | ModifiedCall, site: Site, resolve: Resolve): Term {
  const call = node.kind === "call" ? node : node.call;
  const { name } = call;
  const { context, settings } = site.environment;
  const userFunction = context.findUserFunction(name);
  if (!userFunction) {
    const aggregate = name.startsWith("internal:") ? undefined : findAggregate(name);
    if (aggregate) return aggregateTerm(node, aggregate, site, resolve);
    if (name === "grouping" || name === "grouping_id") return groupingTerm(call, site, resolve);
    if (isGenerator(name)) throw misplacedGenerator(name, site.place);
    if (findWindowFunction(name))
      throw new SparkError("WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE", `${quoteName(name)} needs an OVER clause.`);
    checkCallable(name);
  }
  if (node.kind === "modifiedCall") throw unsupportedSyntax(name, firstModifier(node));
  if (userFunction) return resolveUserCall(userFunction, resolveArguments(call, site, resolve));
  if (call.args.some((arg) => parsed(arg, site.environment).kind === "lambda"))
    return resolveHigherOrderCall(call, site, resolve);
  const args = resolveArguments(withSeed(call), site, resolve);
  return resolveCall(call, withImpliedArguments(name, args, site.environment), settings);
}

/** A star among a function's arguments stands for its columns. An operator takes none. */
export function resolveArguments({ name, args }: Pick<Call, "name" | "args">, site: Site, resolve: Resolve): Term[] {
  const takesStar = site.expandsStars && !OPERATOR.test(name);
  return args.toArray().flatMap((arg) => (takesStar ? resolveItem(arg, site, resolve) : resolve(arg, site)));
}

function firstModifier({ distinct, filter, withinGroup }: ModifiedCall): string {
  if (distinct) return "DISTINCT";
  if (filter) return "FILTER";
  return withinGroup.isEmpty() ? "IGNORE NULLS or RESPECT NULLS" : "WITHIN GROUP";
}
