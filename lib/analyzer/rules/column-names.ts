import { SparkError } from "../../common/errors.js";
import { nameKey } from "../../common/names.js";
import type { Expression } from "../../plan/expression.js";
import type { Drop, NameColumns, Rename } from "../../plan/plan.js";
import type { Environment } from "../environment.js";
import { lookUpIn, plainContext } from "../expressions/resolution-contexts.js";
import { parsed } from "../expressions/resolve-expression.js";
import type { ResolvedExpression } from "../expressions/resolved-expression.js";
import { resolveFrameColumn } from "../joins/frame-columns.js";
import type { Relation } from "../relation.js";
import { columnNamed, type Scope } from "../scope.js";

/** Renames apply in order, each to the result of the last. An unknown name is ignored. */
export function resolveRename(node: Rename, { plan, scope }: Relation, environment: Environment): Relation {
  let { columns } = scope;
  for (const [from, to] of node.renames) {
    const key = nameKey(from, environment.settings);
    columns = columns.map((column) => (column.key === key ? columnNamed(to, column.attribute, environment) : column));
  }
  return { plan, scope: { columns, hidden: scope } };
}

export function resolveNameColumns(node: NameColumns, { plan, scope }: Relation, environment: Environment): Relation {
  const names = node.names.toArray();
  if (names.length !== scope.columns.length) {
    const message = `There are ${scope.columns.length} columns to name, but ${names.length} names.`;
    throw new SparkError("ASSIGNMENT_ARITY_MISMATCH", message);
  }
  const columns = scope.columns.map(({ attribute }, i) => columnNamed(names[i], attribute, environment));
  return { plan, scope: { columns, hidden: scope } };
}

/** Unknown names, and expressions that are not columns, are ignored. */
export function resolveDrop(node: Drop, { plan, scope }: Relation, environment: Environment): Relation {
  const keys = new Set<string>();
  const identities = new Set<number | undefined>();
  for (const dropped of node.columns) {
    if (typeof dropped === "string") keys.add(nameKey(dropped, environment.settings));
    else
      for (const resolved of expressionsMeantBy(dropped, scope, environment))
        identities.add(resolved?.column?.identity);
  }
  const columns = scope.columns.filter(({ key, identity }) => !keys.has(key) && !identities.has(identity));
  return { plan, scope: { columns, hidden: scope } };
}

function expressionsMeantBy(
  written: Expression,
  scope: Scope,
  environment: Environment,
): (ResolvedExpression | undefined)[] {
  const node = parsed(written, environment);
  if (node.kind === "frameColumn") return resolveFrameColumn(node, plainContext(scope, environment));
  return node.kind === "column" ? [lookUpIn(scope.columns, node.parts.toArray(), environment.settings)] : [];
}
