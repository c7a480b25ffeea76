import { is } from "immutable";
import { SparkError } from "../../common/errors.js";
import type { Expression, Subquery } from "../../plan/expression.js";
import type { Plan } from "../../plan/plan.js";
import { childrenOf, nestedIn } from "../../plan/tree.js";
import type { Attribute } from "../../plan/typed-expression.js";
import { BOOLEAN, fieldOf } from "../../types/sql-type.js";
import type { Environment } from "../environment.js";
import { newAttribute, type Relation } from "../relation.js";
import { resolvePlan } from "../resolve-plan.js";
import type { Scope } from "../scope.js";
import { attachSubqueries } from "./attach.js";
import { checkGroupedSubqueries, checkOuterReads, checkSubquery, outerAggregate } from "./checks.js";
import { isRepeatable } from "./shared-rows.js";

/** A column of the outer query, and the attribute that stands for it inside a subquery, where no node defines it. */
interface Parameter {
  readonly attribute: Attribute;
  readonly source: Attribute;
  /** The source's name, as it is shown. */
  readonly name: string;
}

export interface OuterScope {
  readonly scope: Scope;
  /** The columns that the subquery has read so far. */
  readonly parameters: Parameter[];
  /** How many times it has read one. */
  reads: number;
}

/** A query inside another. It is correlated if it has parameters. */
export interface InnerQuery {
  readonly relation: Relation;
  readonly parameters: readonly Parameter[];
}

export interface PreparedSubquery extends InnerQuery {
  readonly node: Subquery;
  /** Identifies the subquery in an expression, and keeps that from being taken for a constant. */
  readonly placeholder: Attribute;
}

/** As in Spark, a subquery sees the query right around it, and none further out. */
export async function resolveInner(query: Plan, scope: Scope, environment: Environment): Promise<InnerQuery> {
  const parameters: Parameter[] = [];
  try {
    const relation = await resolvePlan(query, { ...environment, outer: { scope, parameters, reads: 0 } });
    return { relation, parameters };
  } catch (error) {
    // Above an aggregate, Spark lets a subquery's WHERE call an aggregate function of the outer columns.
    const mayBeValid = scope.selected?.grouping && parameters.length > 0;
    if (mayBeValid && error instanceof SparkError && error.condition === "INVALID_WHERE_CONDITION")
      throw outerAggregate();
    throw error;
  }
}

/** Resolves a node's subqueries, applies its rule, and turns each use of a subquery in the result into a join. */
export async function withSubqueries(
  owner: Plan,
  nodes: readonly Subquery[],
  input: Pick<Relation, "scope"> & Partial<Relation>,
  environment: Environment,
  applyRule: (environment: Environment) => Relation | Promise<Relation>,
): Promise<Relation> {
  if (nodes.length === 0 && !environment.outer) return applyRule(environment);
  const subqueries: PreparedSubquery[] = [];
  for (const node of nodes) {
    if (subqueries.some((other) => is(other.node, node) && isRepeatable(other.relation.plan))) continue;
    const inner = await resolveInner(node.query, scopeSeenFrom(owner, input.scope), environment);
    checkSubquery(node, inner, owner);
    subqueries.push({ ...inner, node, placeholder: newAttribute(fieldOf("subquery", BOOLEAN), environment) });
  }
  const inner = { ...environment, subqueries };
  const readsBefore = environment.outer?.reads;
  const relation = await applyRule(inner);
  if (environment.outer?.reads !== readsBefore) checkOuterReads(owner, relation, environment);
  if (nodes.length === 0) return relation;
  checkGroupedSubqueries(owner, relation, inner);
  return { ...relation, plan: attachSubqueries(relation.plan, input.plan, inner) };
}

/** A condition on groups may also read the keys that the select list left out. */
function scopeSeenFrom({ kind }: Plan, scope: Scope): Scope {
  const isCondition = kind === "lateFilter" || kind === "filter";
  return isCondition && scope.selected?.grouping ? { ...scope, hidden: scope.selected.input } : scope;
}

/** The plans that a node's expressions mention. Rules do not wait, so these are dealt with before the rule. */
interface Parts {
  readonly frames: Plan[];
  readonly subqueries: Subquery[];
}

/** Every subquery has one of these words, so other text need not be parsed twice. */
const QUERY_WORD = /select|values|table|from/i;

export function partsOf(node: Plan, { session }: Environment): Parts {
  const parts: Parts = { frames: [], subqueries: [] };
  const pending = nestedIn<Expression>(node, "expression");
  for (const part of pending) {
    if (part.kind === "column" || part.kind === "literal") continue;
    if (part.kind === "frameColumn") parts.frames.push(part.frame);
    if (part.kind === "subquery") parts.subqueries.push(part);
    if (part.kind === "sqlText" && QUERY_WORD.test(part.text)) pending.push(session.parseExpression(part.text));
    for (const child of childrenOf<Expression>(part)) pending.push(child);
  }
  return parts;
}
