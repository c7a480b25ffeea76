import type { Plan } from "../../plan/plan.js";
import { checkLimit } from "../../types/limits.js";
import { decode } from "../protocol/codec.js";
import { Relation } from "../protocol/relations.js";
import { toJoin, toSetOperation } from "./combining.js";
import type { PlanContext } from "./context.js";
import { newSite, type Site } from "./expression.js";
import { identifier, newPlanId, planIdOf } from "./names.js";
import { fromEmbeddedSql } from "./refusals.js";
import { pin, withDayValues, withNumericColumns, withPlainValues } from "./rewrites.js";
import { toRange, toRead } from "./sources.js";
import { toUnary } from "./unary.js";

export type { PlanContext };

export function toRelation(plan: Plan, context: PlanContext): Promise<Relation> {
  return new Translation(context).relationOf(plan, 0);
}

/** Attaches the plans that the subqueries of `root` point at. */
async function withSubqueries(
  root: Relation,
  site: Site,
  translate: (plan: Plan) => Promise<Relation>,
): Promise<Relation> {
  if (site.subqueries.size === 0) return root;
  const references = await Promise.all(Array.from(site.subqueries, translate));
  return { withRelations: { root: { ...root, common: { planId: newPlanId() } }, references } };
}

/** A plan that appears twice, as in a self-join, is translated once. */
class Translation {
  readonly #context: PlanContext;
  readonly #relations = new Map<Plan, Promise<Relation>>();

  constructor(context: PlanContext) {
    this.#context = context;
  }

  relationOf(plan: Plan, depth: number): Promise<Relation> {
    const relation = this.#relations.get(plan) ?? this.#translate(plan, depth);
    this.#relations.set(plan, relation);
    return relation;
  }

  async #translate(plan: Plan, depth: number): Promise<Relation> {
    // Yielding empties the stack, so plain recursion can take a chain of any length.
    await undefined;
    checkLimit("planDepth", depth);
    const site = newSite();
    const below = (input: Plan) => this.relationOf(input, depth + 1);
    const relation = await withSubqueries(await this.#bodyOf(await pin(plan, this.#context), site, below), site, below);
    return { ...relation, common: { planId: planIdOf(plan) } };
  }

  async #bodyOf(node: Plan, site: Site, below: (input: Plan) => Promise<Relation>): Promise<Relation> {
    switch (node.kind) {
      case "table":
        return { read: { namedTable: { unparsedIdentifier: identifier(node.name) } } };
      case "tableFunction":
        return toRange(node);
      case "local":
        return this.#context.localRelation(node.data);
      case "serverRelation":
        return decode(Relation, node.encoded);
      case "read":
        return toRead(node);
      case "join":
        return toJoin(node, await below(node.left), await below(node.right), site);
      case "setOperation":
        return toSetOperation(node, await below(node.left), await below(node.right));
      case "numericAggregate":
        return this.#bodyOf(await withNumericColumns(node, this.#context), site, below);
      case "pivot": {
        const rewritten = (await withDayValues(node, this.#context)) ?? (await withPlainValues(node, this.#context));
        return rewritten ? this.#bodyOf(rewritten, site, below) : toUnary(node, await below(node.child), site);
      }
      case "inlineTable":
      case "oneRow":
      case "with":
      case "pinViews":
      case "lateFilter":
      case "lateralView":
        throw fromEmbeddedSql();
      default:
        return toUnary(node, await below(node.child), site);
    }
  }
}
