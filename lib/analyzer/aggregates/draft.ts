import { attributesIn } from "../../plan/conditions.js";
import type { Expression } from "../../plan/expression.js";
import type { Attribute } from "../../plan/typed-expression.js";
import { BIGINT, fieldOf, TINYINT } from "../../types/sql-type.js";
import type { Environment } from "../environment.js";
import { selectListContext } from "../expressions/resolution-contexts.js";
import { resolveItem } from "../expressions/resolve-expression.js";
import type { ResolutionContext, ResolvedExpression } from "../expressions/resolved-expression.js";
import { newAttribute } from "../relation.js";
import { generate, generatorIn } from "../reshaping/generation.js";
import { columnNamed, type Scope, type ScopeColumn } from "../scope.js";
import { Windows } from "../windows/windows.js";
import type { AggregateSink } from "./calls.js";

/** A select-list column, provisionally resolved before the grouping expressions are known. */
export interface DraftItem {
  readonly resolved: ResolvedExpression;
  /** Its index in the select list, or null if it is one of several columns expanded from one item. */
  readonly index: number | null;
  readonly aggregates: boolean;
  readonly readsAlias: boolean;
  readonly readsWindow: boolean;
}

/** Resolves a select list only to find the targets of GROUP BY ordinals and aliases. Aggregate calls are discarded. */
export function draftItems(items: readonly Expression[], scope: Scope, environment: Environment): DraftItem[] {
  const aggregated = new Set<number>();
  const standIn = (attribute: Attribute) => (aggregated.add(attribute.id), attribute);
  const aggregates: AggregateSink = {
    add: ({ attribute }) => standIn(attribute),
    groupingValue: (name) => standIn(newAttribute(fieldOf(name, name === "grouping" ? TINYINT : BIGINT), environment)),
    bind: (value) => value,
  };
  const aliases: ScopeColumn[] = [];
  const windows = new Windows();
  const context: ResolutionContext = {
    ...selectListContext(scope, aliases, environment),
    aggregates,
    windows,
    place: "select",
  };
  const draft = (resolved: ResolvedExpression, index: number | null, callsAggregate: boolean): DraftItem => {
    const ids = attributesIn(resolved.value).map(({ id }) => id);
    const item = {
      resolved,
      index,
      aggregates: callsAggregate || ids.some((id) => aggregated.has(id)),
      readsAlias: aliases.some(({ attribute }) => ids.includes(attribute.id)),
      readsWindow: ids.some((id) => windows.defines(id)),
    };
    if (resolved.name === undefined || resolved.column) return item;
    const attribute = newAttribute(
      { name: resolved.name, type: resolved.value.type, nullable: resolved.value.nullable },
      environment,
    );
    aliases.push(columnNamed(resolved.name, item.aggregates ? standIn(attribute) : attribute, environment));
    return item;
  };
  return items.flatMap((item, index) => {
    const before = aggregated.size;
    const generator = generatorIn(item, environment);
    // GROUP BY cannot refer to a generator's columns, since the generator runs after the aggregate.
    const expressions = generator
      ? generate(generator, context).columns.map((resolved) => ({ ...resolved, name: undefined }))
      : resolveItem(item, context);
    const callsAggregate = generator !== undefined || aggregated.size > before;
    return expressions.map((resolved) => draft(resolved, expressions.length === 1 ? index : null, callsAggregate));
  });
}
