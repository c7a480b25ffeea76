import { SparkError } from "../../common/errors.js";
import { nameKey } from "../../common/names.js";
import type { Settings } from "../../common/settings.js";
import type { Environment } from "../environment.js";
import { quoteName } from "../names.js";
import { matchColumn, type Scope, type ScopeColumn } from "../scope.js";
import { PRECEDENCE } from "./collation-precedence.js";
import { extractPath } from "./extraction.js";
import type { ResolutionContext, ResolvedExpression } from "./resolved-expression.js";

export function resolvedColumn(column: ScopeColumn, name = column.name): ResolvedExpression {
  return { value: column.attribute, describe: () => name, name, column, precedence: PRECEDENCE.implicit };
}

export function lookUpIn(columns: readonly ScopeColumn[], parts: readonly string[], settings: Settings) {
  const match = matchColumn(columns, parts, settings);
  return match && extractPath(resolvedColumn(match.column, match.spelling), match.fields, settings);
}

/** Resolves names against the visible columns only. */
export function plainContext(scope: Scope, environment: Environment): ResolutionContext {
  return {
    environment,
    scope,
    expandsStars: false,
    lookUp: (parts) => lookUpIn(scope.columns, parts, environment.settings),
  };
}

/** A context without columns, for a cell of VALUES or an argument of a table function. */
export function emptyContext(environment: Environment): ResolutionContext {
  return plainContext({ columns: [], hidden: null }, environment);
}

/** A select-list item resolves against the input's columns, and then against lateral column aliases. */
export function selectListContext(
  scope: Scope,
  aliases: readonly ScopeColumn[],
  environment: Environment,
): ResolutionContext {
  const { settings } = environment;
  const lookUp = (parts: readonly string[]) =>
    lookUpIn(scope.columns, parts, settings) ?? lookUpLateralAlias(aliases, parts, settings);
  return { environment, scope, expandsStars: true, lookUp };
}

/** A condition or a shuffle key resolves against the visible columns, and then against the hidden ones. */
export function filterContext(scope: Scope, environment: Environment): ResolutionContext {
  const lookUp = (parts: readonly string[]) =>
    lookUpIn(scope.columns, parts, environment.settings) ?? lookUpDownwards(scope.hidden, parts, environment);
  return { environment, scope, expandsStars: true, lookUp };
}

/** Like `filterContext`, but a sort key skips a visible column that is ambiguous or lacks the field. */
export function sortContext(scope: Scope, environment: Environment): ResolutionContext {
  return { environment, scope, expandsStars: false, lookUp: (parts) => lookUpDownwards(scope, parts, environment) };
}

/** Rejects lateral column aliases in the arguments of a function that is evaluated before the select list. */
export function withoutLateralAliases(
  context: ResolutionContext,
  inside: "AGGREGATE_FUNC" | "WINDOW" | "GENERATOR",
): ResolutionContext {
  const lookUp = (parts: readonly string[]) => {
    const resolved = context.lookUp(parts);
    if (!resolved?.lateral) return resolved;
    const message = `${quoteName(...parts)} is an alias of this select list, so it has no value yet. Define it in a subquery.`;
    throw new SparkError(`UNSUPPORTED_FEATURE.LATERAL_COLUMN_ALIAS_IN_${inside}`, message);
  };
  return { ...context, lookUp };
}

function lookUpLateralAlias(aliases: readonly ScopeColumn[], parts: readonly string[], settings: Settings) {
  const [name, ...fields] = parts;
  const key = nameKey(name, settings);
  const found = aliases.filter((alias) => alias.key === key);
  if (found.length === 0) return undefined;
  if (found.length > 1) {
    const message = `${found.length} earlier columns of the select list are called ${quoteName(name)}.`;
    throw new SparkError("AMBIGUOUS_LATERAL_COLUMN_ALIAS", message);
  }
  const describe = () => `lateralAliasReference(${parts[parts.length - 1]})`;
  return { ...extractPath(resolvedColumn(found[0], name), fields, settings), describe, lateral: true };
}

/** Resolves a name in the first scope, from the top down, where it resolves without an error. */
function lookUpDownwards(
  top: Scope | null,
  parts: readonly string[],
  environment: Environment,
): ResolvedExpression | undefined {
  const cachesPassed = [];
  for (let scope = top; scope; scope = scope.hidden) {
    if (scope.cached) cachesPassed.push(scope.cached);
    try {
      const resolved = lookUpIn(scope.columns, parts, environment.settings);
      if (!resolved) continue;
      for (const plan of cachesPassed) environment.bypassedCaches.add(plan);
      return resolved;
    } catch (error) {
      if (!(error instanceof SparkError)) throw error;
    }
  }
}
