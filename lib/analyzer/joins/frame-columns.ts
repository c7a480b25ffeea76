import { SparkError } from "../../common/errors.js";
import type { Expression, FrameColumn, Star } from "../../plan/expression.js";
import type { Drop } from "../../plan/plan.js";
import { withFields } from "../../plan/tree.js";
import type { Environment } from "../environment.js";
import { extractPath } from "../expressions/extraction.js";
import { resolvedColumn, plainContext } from "../expressions/resolution-contexts.js";
import type { ResolutionContext, ResolvedExpression } from "../expressions/resolved-expression.js";
import { expandStar } from "../expressions/star.js";
import { quoteName, unresolvedColumn } from "../names.js";
import { hiddenKeysOf, matchColumn, type Scope, type ScopeColumn } from "../scope.js";
import type { FrameMatch } from "./dataframe-log.js";

/** A column of a DataFrame, and the path to a nested field of it. */
interface Wanted {
  readonly column: ScopeColumn;
  readonly name: string;
  readonly fields: readonly string[];
}

/** Resolves `df.col("x")` or `df.col("*")` against the nearest occurrence of `df` whose columns are still in scope. */
export function resolveFrameColumn(node: FrameColumn, context: ResolutionContext): ResolvedExpression[] {
  const expressions = findFrameColumns(node, context);
  if (expressions) return expressions;
  const message = `${describe(node)} belongs to a DataFrame that is no input here, or it has been dropped or replaced.`;
  throw new SparkError("CANNOT_RESOLVE_DATAFRAME_COLUMN", message);
}

/** `drop` ignores a column that its input no longer has. */
export function withoutLostColumns(node: Drop, scope: Scope, environment: Environment): Drop {
  const isLost = (column: string | Expression) =>
    typeof column !== "string" &&
    column.kind === "frameColumn" &&
    !findFrameColumns(column, plainContext(scope, environment));
  return withFields(node, { columns: node.columns.filterNot(isLost) });
}

/** Undefined if the columns are out of scope. A visible column wins over a hidden one. */
function findFrameColumns(node: FrameColumn, context: ResolutionContext): ResolvedExpression[] | undefined {
  const { environment } = context;
  const uses = environment.frames.of(node.frame).map((match) => ({ ...match, wanted: wantedOf(node, match, context) }));
  const cachesPassed = [];
  for (
    let scope: Scope | null = context.scope;
    scope;
    scope = environment.frames.seesHidden ? beneath(scope, context) : null
  ) {
    if (scope.cached) cachesPassed.push(scope.cached);
    const columns = new Map([...hiddenKeysOf(scope.columns), ...scope.columns].map((one) => [one.identity, one]));
    const [nearest, next] = uses
      .filter(({ wanted }) => wanted.every(({ column }) => columns.has(column.identity)))
      .sort((a, b) => a.depth - b.depth);
    if (!nearest) continue;
    if (next?.depth === nearest.depth) throw ambiguous(node);
    for (const plan of cachesPassed) environment.bypassedCaches.add(plan);
    return nearest.wanted.map(({ column, name, fields }) =>
      extractPath(resolvedColumn(columns.get(column.identity)!, name), fields, environment.settings),
    );
  }
}

/** The next scope to search. Directly above an aggregate that is its input, where keys and arguments resolve. */
function beneath(scope: Scope, context: ResolutionContext): Scope | null {
  return scope === context.scope && scope.selected?.grouping ? scope.selected.input : scope.hidden;
}

function wantedOf({ column }: FrameColumn, { scope }: FrameMatch, context: ResolutionContext): Wanted[] {
  if (column.kind === "star") return wantedByStar(column, scope, context);
  return [wantedByName(column.parts.toArray(), scope, context)];
}

function wantedByName(parts: readonly string[], scope: Scope, { environment }: ResolutionContext): Wanted {
  const match = matchColumn(scope.columns, parts, environment.settings);
  if (!match) throw unresolvedColumn(parts, scope.columns);
  return { column: match.column, name: match.spelling, fields: match.fields };
}

function wantedByStar(star: Star, scope: Scope, context: ResolutionContext): Wanted[] {
  return expandStar(star, plainContext(scope, context.environment)).map(({ column, name = "" }) =>
    column ? { column, name, fields: [] } : wantedByName([...star.qualifier, name], scope, context),
  );
}

function ambiguous(node: FrameColumn): SparkError {
  const advice = 'Name the sides with `as`, and write `col("side.name")`.';
  const message = `${describe(node)} belongs to a DataFrame that is on both sides of a join. ${advice}`;
  return new SparkError("AMBIGUOUS_COLUMN_REFERENCE", message);
}

function describe({ column }: FrameColumn): string {
  return `The column ${column.kind === "star" ? "`*`" : quoteName(...column.parts)}`;
}
