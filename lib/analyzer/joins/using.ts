import { SparkError } from "../../common/errors.js";
import { nameKey } from "../../common/names.js";
import type { Settings } from "../../common/settings.js";
import { call } from "../../plan/expression.js";
import type { Join, JoinType } from "../../plan/plan.js";
import type { TypedExpression } from "../../plan/typed-expression.js";
import type { Environment } from "../environment.js";
import { resolveCall } from "../expressions/calls.js";
import { resolvedColumn } from "../expressions/resolution-contexts.js";
import { quoteName, suggest } from "../names.js";
import type { Relation } from "../relation.js";
import { SelectList } from "../rules/select-list.js";
import { hiddenKeysOf, type ScopeColumn } from "../scope.js";

type Columns = readonly ScopeColumn[];
type KeyPair = readonly [left: ScopeColumn, right: ScopeColumn];

export function keyPairs(using: NonNullable<Join["using"]>, left: Columns, right: Columns, settings: Settings) {
  const shared = () => left.filter(({ key }) => right.some((other) => other.key === key)).map(({ name }) => name);
  const names = using === "natural" ? [...new Set(shared())] : using.toArray();
  return names.map((name): KeyPair => [
    keyNamed(name, left, "left", settings),
    keyNamed(name, right, "right", settings),
  ]);
}

function keyNamed(name: string, columns: Columns, side: string, settings: Settings): ScopeColumn {
  const found = columns.find(({ key }) => key === nameKey(name, settings));
  if (found) return found;
  const names = columns.map((column) => column.name);
  const advice = suggest(name, names);
  const message = `The ${side} side of the join has no column ${quoteName(name)} for USING.${advice}`;
  throw new SparkError("UNRESOLVED_USING_COLUMN_FOR_JOIN", message);
}

export function applyToPair(name: string, pair: KeyPair, settings: Settings): TypedExpression {
  const args = pair.map((column) => resolvedColumn(column));
  return resolveCall(call(name), args, settings).value;
}

/** Outputs each pair of USING keys as one column, before the other columns. */
export function mergeKeys(
  joined: Relation,
  type: JoinType,
  pairs: readonly KeyPair[],
  environment: Environment,
): Relation {
  const list = new SelectList(environment);
  const { columns } = joined.scope;
  const above = (key: ScopeColumn) => columns.find(({ identity }) => identity === key.identity) ?? key;
  const keys = pairs.map((pair) => {
    const [left, right] = pair.map(above);
    if (type === "semi" || type === "anti") return left;
    if (type === "right") return hiding(right, [left]);
    if (type !== "full") return hiding(left, [right]);
    return hiding(list.define(left.name, applyToPair("coalesce", [left, right], environment.settings)), [left, right]);
  });
  const merged = new Set(pairs.flat().map(({ identity }) => identity));
  const others = columns.filter(({ identity }) => !merged.has(identity));
  return { plan: list.computeOver(joined.plan), scope: { columns: [...keys, ...others], hidden: null } };
}

function hiding(shown: ScopeColumn, keys: Columns): ScopeColumn {
  const own = keys.map((key) => ({ ...key, hiddenKeys: undefined }));
  return { ...shown, hiddenKeys: [...own, ...hiddenKeysOf([shown, ...keys])] };
}

/** The hidden keys of a USING join are not reachable from outside its subquery or view. */
export function withoutHiddenKeys(relation: Relation): Relation {
  const { scope } = relation;
  if (!scope.columns.some(({ hiddenKeys }) => hiddenKeys)) return relation;
  const columns = scope.columns.map((column) => ({ ...column, hiddenKeys: undefined }));
  return { ...relation, scope: { ...scope, columns } };
}
