import { attributesIn, isEquality } from "../../plan/conditions.js";
import type { ResolvedPlan } from "../../plan/resolved-plan.js";
import { transformUp } from "../../plan/traverse.js";
import type { Attribute, TypedExpression } from "../../plan/typed-expression.js";
import { isOrderable, typeDdl } from "../../types/sql-type.js";
import type { Environment } from "../environment.js";
import { applyFunction } from "../expressions/apply-function.js";
import { aggregateOf, computeAll, joinOf, type Conjuncts } from "../joins/builders.js";
import { unsupportedSubquery } from "./checks.js";
import type { InnerQuery } from "./prepare.js";
import { freshCopy, mapExpressions, pairUp, readsAny, substitute, type Substitution } from "./rewrite.js";
import { repeatable } from "./shared-rows.js";

/** A decorrelated plan, free of outer references. `conditions` are the correlated predicates pulled up from it. */
export interface Decorrelated {
  readonly plan: ResolvedPlan;
  readonly conditions: Conjuncts;
  /** Set after a domain join: the attributes that hold, in each row, the values of the outer references. */
  readonly domain?: readonly Attribute[];
}

/** The state for decorrelating one subquery against its outer plan. Parameters are its outer references. */
export class Correlation {
  readonly inner: ResolvedPlan;
  readonly parameters: readonly Attribute[];
  /** Maps each parameter to its expression over the outer plan. */
  readonly arguments: Substitution;

  constructor(
    /** Decorrelation may replace this plan, so read it only after `lift`. */
    public outer: ResolvedPlan,
    { relation, parameters }: InnerQuery,
    private readonly values: Conjuncts,
    readonly environment: Environment,
  ) {
    const unmark = (node: TypedExpression) =>
      node.kind === "apply" && node.name === "internal:outer" && this.isCorrelated(node) ? node.args.get(0)! : node;
    this.parameters = parameters.map(({ attribute }) => attribute);
    this.arguments = pairUp(this.parameters, values);
    this.inner = transformUp(relation.plan, (node) => mapExpressions(node, (value) => transformUp(value, unmark)));
  }

  readonly isCorrelated = (value: TypedExpression): boolean => readsAny(value, this.arguments);

  apply(name: string, ...args: TypedExpression[]): TypedExpression {
    return applyFunction(name, args, this.environment.settings);
  }

  /** The join conditions between the outer plan and a decorrelated plan. */
  joinConjuncts({ conditions }: Pick<Decorrelated, "conditions">): TypedExpression[] {
    return conditions.map((condition) => substitute(condition, this.arguments));
  }

  /** Adds a domain join: joins the plan with the distinct outer values, so that outer references become attributes. */
  bind(lifted: Decorrelated): Required<Decorrelated> {
    if (lifted.domain) return { ...lifted, domain: lifted.domain };
    const { plan, domain } = this.distinctArguments();
    const conjuncts = lifted.conditions.map((condition) => substitute(condition, pairUp(this.parameters, domain)));
    return this.carrying(joinOf("inner", lifted.plan, plan, conjuncts), domain);
  }

  carrying(plan: ResolvedPlan, domain: readonly Attribute[]): Required<Decorrelated> {
    return { plan, domain, conditions: this.same(domain, this.parameters) };
  }

  same(left: Conjuncts, right: Conjuncts): TypedExpression[] {
    return left.map((value, position) => this.apply("<=>", value, right[position]));
  }

  distinctArguments(): Required<Decorrelated> {
    const odd = this.parameters.find(({ type }) => !isOrderable(type));
    if (odd) {
      const message = `The subquery cannot depend on ${odd.name} in this way, as ${typeDdl(odd.type)} has no equality.`;
      throw unsupportedSubquery("UNSUPPORTED_CORRELATED_REFERENCE_DATA_TYPE", message);
    }
    this.outer = repeatable(this.outer, this.environment);
    const copy = freshCopy(this.outer, this.environment);
    const { plan, columns } = computeAll(copy.plan, this.values.map(copy.rename), this.environment);
    return this.carrying(aggregateOf(plan, columns), columns);
  }

  /**
   * Finds keys that partition the rows so that each outer row matches one group. Correlated equalities supply them
   * directly; any other predicate needs a domain join.
   */
  keyed(lifted: Decorrelated): Decorrelated & { readonly keys: readonly Attribute[] } {
    const equalities = lifted.conditions.map((condition) => this.asEquality(condition));
    if (equalities.includes(undefined)) {
      const bound = this.bind({ ...lifted, domain: undefined });
      return { ...bound, keys: bound.domain };
    }
    const inner = equalities.flatMap((equality) => equality?.inner ?? []);
    const { plan, columns: keys } = computeAll(lifted.plan, inner, this.environment);
    let next = 0;
    const conditions = equalities.map((equality) =>
      equality!.inner ? this.apply(equality!.name, keys[next++], equality!.outer) : equality!.outer,
    );
    return {
      plan,
      keys,
      conditions,
      domain: lifted.domain?.every((one) => keys.some(({ id }) => id === one.id)) ? lifted.domain : undefined,
    };
  }

  /** A predicate on outer references alone also qualifies, with no inner side. */
  private asEquality(
    condition: TypedExpression,
  ): { name: string; inner?: TypedExpression; outer: TypedExpression } | undefined {
    const isOuter = (value: TypedExpression) => attributesIn(value).every(({ id }) => this.arguments.has(id));
    if (isOuter(condition)) return { name: "=", outer: condition };
    if (!isEquality(condition)) return undefined;
    const inner = condition.args.find((side) => !this.isCorrelated(side));
    const outer = condition.args.find(isOuter);
    return inner && outer && { name: condition.name, inner, outer };
  }
}
