import { attributesIn } from "../../plan/conditions.js";
import type { Expression } from "../../plan/expression.js";
import type { Definition, ResolvedPlan } from "../../plan/resolved-plan.js";
import { Grouping } from "../aggregates/grouping.js";
import type { Environment } from "../environment.js";
import { selectListContext } from "../expressions/resolution-contexts.js";
import { resolveItem } from "../expressions/resolve-expression.js";
import type { ResolutionContext, ResolvedExpression } from "../expressions/resolved-expression.js";
import type { Relation } from "../relation.js";
import { explodeOver, generate, generatorIn, type Generation } from "../reshaping/generation.js";
import type { Scope, ScopeColumn } from "../scope.js";
import { Windows } from "../windows/windows.js";
import { computeOver, SelectList } from "./select-list.js";

/** What HAVING, QUALIFY and ORDER BY need to know about the select list below them. */
export interface Selected {
  readonly input: Scope;
  readonly grouping: Grouping | undefined;
  readonly hasWindows: boolean;
  /** Set if Spark would have a Project above the aggregate, so that ORDER BY cannot add aggregate functions. */
  readonly isSealed: boolean;
  /** The ids of attributes that depend on a window function or a generator. */
  readonly lateIds: ReadonlySet<number>;
}

/** Splits a select list into the operators that compute it: aggregate, windows, generators and projections. */
export class Selection {
  readonly #context: ResolutionContext;
  readonly #list: SelectList;
  readonly #grouping: Grouping;
  readonly #windows = new Windows();
  readonly #generations: Generation[] = [];
  readonly #generated = new Set<ScopeColumn>();

  /** Without a GROUP BY, the list aggregates only if it calls an aggregate function. */
  constructor(
    private readonly input: Relation,
    environment: Environment,
    private readonly groupBy?: Grouping,
  ) {
    this.#list = new SelectList(environment);
    this.#grouping = groupBy ?? new Grouping(input, { keys: [] }, environment);
    const context = selectListContext(input.scope, this.#list.aliases, environment);
    // Spark treats a generator's column as an input, not a lateral alias, which affects generated column names.
    const lookUp = (parts: readonly string[]) => {
      const resolved = context.lookUp(parts);
      return resolved?.column && this.#generated.has(resolved.column)
        ? { ...resolved, describe: () => parts[0] }
        : resolved;
    };
    this.#context = { ...context, lookUp, aggregates: this.#grouping, windows: this.#windows, place: "select" };
  }

  addItem(item: Expression): ScopeColumn[] {
    const generator = generatorIn(item, this.#context.environment);
    if (!generator) return resolveItem(item, this.#context).map((resolved) => this.addResolved(resolved));
    const generation = generate(generator, this.#context);
    this.#generations.push(generation);
    const columns = generation.columns.map((resolved) => this.addResolved(resolved));
    for (const column of columns) this.#generated.add(column);
    return columns;
  }

  /** A bare column reference keeps its qualifier and its identity. */
  addResolved(resolved: ResolvedExpression): ScopeColumn {
    const value = this.#grouping.bind(resolved.value);
    if (resolved.castName !== undefined) return this.#list.define(resolved.castName, value);
    const name = resolved.name ?? resolved.describe();
    if (resolved.column && value.kind === "attribute") return { ...resolved.column, name, attribute: value };
    return this.#list.defineAlias(name, value);
  }

  finish(columns: readonly ScopeColumn[], hidden: Scope | null = this.input.scope): Relation {
    const grouping = this.groupBy ?? (this.#grouping.aggregations.length > 0 ? this.#grouping : undefined);
    const lateIds = this.#lateIds();
    const plan = grouping ? this.#groupedPlan(grouping, columns, lateIds) : this.#ungroupedPlan();
    const selected = {
      input: this.input.scope,
      grouping,
      hasWindows: this.#windows.attributes().length > 0,
      isSealed: lateIds.size > 0,
      lateIds,
    };
    return { plan, scope: { columns, hidden: grouping ? null : hidden, selected } };
  }

  /** Generators run before windows, unless a generator reads a window's result. */
  #ungroupedPlan(): ResolvedPlan {
    const waits = ({ collection }: Generation) => attributesIn(collection).some(({ id }) => this.#windows.defines(id));
    const generated = this.#generations.filter((each) => !waits(each)).reduce(explodeOver, this.input.plan);
    return this.#list.computeOver(this.#generations.filter(waits).reduce(explodeOver, this.#windows.over(generated)));
  }

  /** Expressions that need no window or generator are computed first, so that HAVING can go between. */
  #groupedPlan(grouping: Grouping, columns: readonly ScopeColumn[], lateIds: ReadonlySet<number>): ResolvedPlan {
    const { definitions } = this.#list;
    const values = [
      ...columns.map(({ attribute }) => attribute),
      ...definitions.map(({ value }) => value),
      ...this.#generations.map(({ collection }) => collection),
      ...this.#windows.inputs(),
    ];
    for (const value of values) grouping.checkGrouped(value);
    const isLate = ({ attribute }: Definition) => lateIds.has(attribute.id);
    const grouped = computeOver(
      grouping.plan(),
      definitions.filter((definition) => !isLate(definition)),
    );
    return computeOver(this.#generations.reduce(explodeOver, this.#windows.over(grouped)), definitions.filter(isLate));
  }

  #lateIds(): Set<number> {
    const generated = this.#generations.flatMap(({ position, item }) => [position, item]);
    const ids = new Set([...this.#windows.attributes(), ...generated].map(({ id }) => id));
    if (ids.size === 0) return ids;
    for (const { attribute, value } of this.#list.definitions)
      if (attributesIn(value).some(({ id }) => ids.has(id))) ids.add(attribute.id);
    return ids;
  }
}
