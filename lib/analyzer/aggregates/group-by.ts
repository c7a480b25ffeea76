import { isFoldable } from "../../engine/expressions/constant.js";
import { attributesIn } from "../../plan/conditions.js";
import { sameTree } from "../../plan/equality.js";
import type { Expression } from "../../plan/expression.js";
import type { Aggregate } from "../../plan/relational-plan.js";
import { constant, type TypedExpression } from "../../plan/typed-expression.js";
import { locate, SparkError } from "../../types/errors.js";
import { INT } from "../../types/sql-type.js";
import type { Environment } from "../environment.js";
import { misplacedWindow } from "../expressions/misplaced.js";
import { parsed, resolveItem } from "../expressions/resolve-expression.js";
import { plainSite } from "../expressions/sites.js";
import type { Site, Term } from "../expressions/term.js";
import { keyOf, quoteName } from "../names.js";
import type { Relation } from "../relation.js";
import { Selection } from "../rules/selection.js";
import type { Scope } from "../scope.js";
import { draftItems, type DraftItem } from "./draft.js";
import { crossSets, setsOf } from "./grouping-sets.js";
import { Grouping, type GroupBy } from "./grouping.js";

type Written = Pick<Aggregate, "groupBy" | "columns" | "form">;

export function resolveAggregate(node: Written, input: Relation, environment: Environment): Relation {
  const keys = new KeyResolver(node, input.scope, environment);
  const selection = new Selection(input, environment, new Grouping(input, keys.resolve(), environment));
  const showsKeys = node.form === "dataFrame" ? environment.settings.retainGroupColumns : node.form === "pipe";
  const shown = showsKeys ? shownKeys(node, keys.terms).map((term) => selection.addTerm(term)) : [];
  const columns = node.columns.toArray().flatMap((item, index) => {
    const key = keys.chosenItems.get(index);
    return key ? selection.addTerm(key) : selection.addItem(item);
  });
  return selection.finish([...shown, ...columns]);
}

/** A key that several grouping sets name is shown once. */
function shownKeys({ groupBy }: Written, terms: readonly Term[]): readonly Term[] {
  if (!groupBy.some((item) => item.kind === "groupingSets" && item.form === "sets")) return terms;
  return terms.filter((term, i) => terms.findIndex((other) => sameTree(other.value, term.value)) === i);
}

/** As in Spark, constants take no part in hashing the groups. One key must stay, or no rows would still make a group. */
function withoutConstants(keys: readonly TypedExpression[]): readonly TypedExpression[] {
  const varying = keys.filter((key) => !isFoldable(key));
  return varying.length > 0 || keys.length === 0 ? varying : [constant(INT, 0)];
}

/** Resolves the keys of GROUP BY, which may point into the select list by position, by alias or with ALL. */
class KeyResolver {
  /** The keys as they were written, in order. */
  readonly terms: Term[] = [];
  /** The items of the select list that are keys. They are not resolved again, as `rand()` would come out otherwise. */
  readonly chosenItems = new Map<number, Term>();
  readonly #site: Site;
  #draft: readonly DraftItem[] | undefined;

  constructor(
    private readonly node: Written,
    scope: Scope,
    environment: Environment,
  ) {
    const site = plainSite(scope, environment);
    const lookUp = (parts: readonly string[]) => site.lookUp(parts) ?? this.#lookUpAlias(parts);
    this.#site = { ...site, lookUp, expandsStars: true, place: "groupBy" };
  }

  resolve(): GroupBy {
    if (this.#isAll()) return { keys: withoutConstants(this.#inferKeys()) };
    const items = this.node.groupBy.toArray();
    const resolveAll = (keys: Iterable<Expression>) => [...keys].flatMap((key) => this.#resolveKey(key));
    const lists = items.map((item) =>
      item.kind === "groupingSets" ? setsOf(item.form, item.elements.toArray().map(resolveAll)) : [resolveAll([item])],
    );
    const keys = this.terms.map(({ value }) => value);
    const hasSets = items.some(({ kind }) => kind === "groupingSets");
    return hasSets ? { keys, sets: crossSets(lists) } : { keys: withoutConstants(keys) };
  }

  get #items(): readonly DraftItem[] {
    return (this.#draft ??= draftItems(this.node.columns.toArray(), this.#site.scope, this.#site.environment));
  }

  #resolveKey(written: Expression): TypedExpression[] {
    const key = parsed(written, this.#site.environment);
    const isPosition =
      key.kind === "literal" && key.type.kind === "int" && key.value !== null && this.node.form === "select";
    const terms = isPosition ? [this.#itemAt(Number(key.value), key)] : resolveItem(key, this.#site);
    this.terms.push(...terms);
    return terms.map(({ value }) => value);
  }

  #itemAt(position: number, { origin }: Expression): Term {
    const item = this.#items[position - 1] as DraftItem | undefined;
    const fail = (condition: string, fault: string) =>
      locate(new SparkError(condition, `Cannot group by column ${position}: ${fault}.`), origin);
    if (this.node.columns.some(({ kind }) => kind === "star"))
      throw fail("STAR_GROUP_BY_POS", "the select list has a star");
    if (!item) throw fail("GROUP_BY_POS_OUT_OF_RANGE", `positions run from 1 to ${this.#items.length}`);
    if (item.aggregates) throw fail("GROUP_BY_POS_AGGREGATE", "it calls an aggregate function");
    return this.#choose(item);
  }

  #lookUpAlias(parts: readonly string[]): Term | undefined {
    const { environment } = this.#site;
    if (this.node.form !== "select" || parts.length > 1) return undefined;
    const isNamed = (name = "") => keyOf(name, environment.settings) === keyOf(parts[0], environment.settings);
    const item = this.#items.find(({ term }) => isNamed(term.name ?? term.castName));
    if (item?.aggregates)
      throw new SparkError(
        "GROUP_BY_AGGREGATE",
        `Cannot group by ${quoteName(...parts)}: it calls an aggregate function.`,
      );
    return item && this.#choose(item);
  }

  /** ALL is no keyword: it has its meaning only as the one key, and if no column has that name. */
  #isAll(): boolean {
    const [key, ...others] = this.node.groupBy;
    if (key?.kind !== "column" || others.length > 0 || this.node.form !== "select") return false;
    return key.parts.join(".").toLowerCase() === "all" && !this.#site.lookUp(key.parts.toArray());
  }

  #inferKeys(): TypedExpression[] {
    const keys = this.#items.filter(({ aggregates }) => !aggregates).map((item) => this.#choose(item).value);
    const inputs = new Set(this.#site.scope.columns.map(({ attribute }) => attribute.id));
    const loose = this.#items.find(({ term }) => attributesIn(term.value).some(({ id }) => inputs.has(id)));
    if (keys.length > 0 || !loose) return keys;
    const message = `GROUP BY ALL cannot tell the keys in ${loose.term.describe()}. List them instead.`;
    throw new SparkError("UNRESOLVED_ALL_IN_GROUP_BY", message);
  }

  #choose({ term, index, readsAlias, readsWindow }: DraftItem): Term {
    if (readsWindow) throw misplacedWindow("groupBy");
    if (readsAlias) {
      const message = `Cannot group by ${term.describe()}, which uses another alias of the select list.`;
      throw new SparkError("UNSUPPORTED_FEATURE.LATERAL_COLUMN_ALIAS_IN_GROUP_BY", message);
    }
    if (index !== null) this.chosenItems.set(index, term);
    return term;
  }
}
