import { List } from "immutable";
import { resolvedPlan, type ResolvedPlan } from "../plan/resolved-plan.js";
import { childrenOf, withChildren } from "../plan/tree.js";
import { typed, type Attribute } from "../plan/typed-expression.js";
import { fieldOf, type Field } from "../types/sql-type.js";
import type { Environment } from "./environment.js";
import { columnNamed, type Scope } from "./scope.js";
import type { Analysis } from "./session-state.js";
import { withoutLengthLimits } from "./type-rewrites.js";

/** A resolved plan, which outputs every attribute defined so far, and the scope that names the visible ones. */
export interface Relation {
  readonly plan: ResolvedPlan;
  readonly scope: Scope;
}

export function newAttribute({ name, type, nullable }: Field, environment: Environment): Attribute {
  return typed({ kind: "attribute", id: environment.nextId(), name, type, nullable });
}

/** Gives a scan fresh attributes, so that two scans of one table can be told apart. */
export function scanOf(
  fields: readonly Field[],
  environment: Environment,
  makeScan: (output: List<Attribute>) => ResolvedPlan,
): Relation {
  const columns = fields.map(({ name, type, nullable }) => {
    const attribute = newAttribute({ name, type: withoutLengthLimits(type), nullable }, environment);
    const column = columnNamed(name, attribute, environment);
    return type.kind === "string" && type.limit?.padded ? { ...column, paddedLength: type.limit.length } : column;
  });
  return { plan: makeScan(List(columns.map(({ attribute }) => attribute))), scope: { columns, hidden: null } };
}

/** Applies a subquery alias: every column gets the qualifier, and hidden columns go out of scope. */
export function qualified({ plan, scope }: Relation, qualifier: readonly string[]): Relation {
  return { plan, scope: { columns: scope.columns.map((column) => ({ ...column, qualifier })), hidden: null } };
}

export function analysisOf({ plan, scope: { columns } }: Relation): Analysis {
  return {
    plan: resolvedPlan({ kind: "select", child: plan, columns: List(columns.map(({ attribute }) => attribute)) }),
    fields: columns.map(({ name, attribute }) => fieldOf(name, attribute.type, attribute.nullable)),
  };
}

/** Rewrites a node's child, or the left side of a join. */
export function withFirstInput(node: ResolvedPlan, rewrite: (input: ResolvedPlan) => ResolvedPlan): ResolvedPlan {
  const [first, ...others] = childrenOf(node);
  return withChildren(node, [rewrite(first), ...others]);
}
