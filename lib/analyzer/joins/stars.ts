import type { List } from "immutable";
import { nameKey } from "../../common/names.js";
import { expression, type Expression, type Star } from "../../plan/expression.js";
import type { Plan } from "../../plan/plan.js";
import { withFields } from "../../plan/tree.js";
import type { Environment } from "../environment.js";
import { parsed } from "../expressions/resolve-expression.js";
import { hasQualifier, hiddenKeysOf, type Scope, type ScopeColumn } from "../scope.js";

/**
 * In a select list, `t.*` may cover columns that are not in the input's scope: the keys of `t` that USING hid, which
 * come first, or the columns of a table in the outer query. Rewrites those as explicit column names.
 */
export function spellOutStars<Node extends Plan>(node: Node, scope: Scope, environment: Environment): Node {
  const plan: Plan = node;
  if (plan.kind !== "project" && plan.kind !== "aggregate") return node;
  if (!environment.outer && !scope.columns.some(({ hiddenKeys }) => hiddenKeys)) return node;
  const columns = plan.columns.flatMap((written) => {
    const item = parsed(written, environment);
    return item.kind === "star" && item.qualifier.size > 0 ? spellOut(item, scope, environment) : [written];
  });
  return withFields(plan, { columns }) as Node;
}

function spellOut(star: Star, { columns }: Scope, { settings, outer }: Environment): Expression[] {
  const isMeant = (column: ScopeColumn) => hasQualifier(column, star.qualifier.toArray(), settings);
  const isShown = columns.some(isMeant);
  const keys = hiddenKeysOf(columns).filter(isMeant);
  const unseen = isShown || keys.length > 0 ? keys : (outer?.scope.columns.filter(isMeant) ?? []);
  if (unseen.length === 0) return [star];
  const isNamedBy = (path: List<string>, { key }: ScopeColumn) => nameKey(path.last(""), settings) === key;
  const names = unseen
    .filter((column) => !star.except.some((path) => isNamedBy(path, column)))
    .map(({ name }) => expression({ kind: "column", parts: star.qualifier.push(name) }));
  const except = star.except.filter((path) => !unseen.some((column) => isNamedBy(path, column)));
  return isShown ? [...names, withFields(star, { except })] : names;
}
