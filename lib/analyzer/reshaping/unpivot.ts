import { SparkError } from "../../common/errors.js";
import { combined } from "../../plan/conditions.js";
import type { Expression } from "../../plan/expression.js";
import type { Unpivot } from "../../plan/plan.js";
import { resolvedPlan } from "../../plan/resolved-plan.js";
import { constant } from "../../plan/typed-expression.js";
import { commonType } from "../../types/coercion.js";
import { STRING, typeDdl, type SqlType } from "../../types/sql-type.js";
import type { Environment } from "../environment.js";
import { applyFunction } from "../expressions/apply-function.js";
import { implicitCast } from "../expressions/casts.js";
import { resolvedColumn, plainContext } from "../expressions/resolution-contexts.js";
import { resolveItem } from "../expressions/resolve-expression.js";
import type { ResolutionContext, ResolvedExpression } from "../expressions/resolved-expression.js";
import type { Relation } from "../relation.js";
import { Selection } from "../rules/selection.js";
import { withRows } from "./lateral-view.js";

/** The columns that are unpivoted into one row. */
interface Group {
  readonly expressions: readonly ResolvedExpression[];
  readonly alias?: string | null;
}

export function resolveUnpivot(node: Unpivot, input: Relation, environment: Environment): Relation {
  const { settings } = environment;
  const { ids, groups } = resolveColumns(node, plainContext(input.scope, environment));
  const types = valueTypes(groups, node.valueColumns.size);
  const rows = groups.map(({ expressions, alias }) => [
    constant(
      STRING,
      alias ?? expressions.map((resolved) => resolved.name ?? resolved.castName ?? resolved.describe()).join("_"),
    ),
    ...expressions.map(({ value }, i) => implicitCast(value, types[i], settings)),
  ]);
  const selection = new Selection(input, environment);
  const kept = selection.finish(
    ids.map((id) => selection.addResolved(id)),
    null,
  );
  const { plan, scope } = withRows(kept, [node.nameColumn, ...node.valueColumns], rows, environment);
  if (node.includeNulls) return { plan, scope };
  const present = scope.columns
    .slice(-types.length)
    .map(({ attribute }) => applyFunction("isnotnull", [attribute], settings));
  return { plan: resolvedPlan({ kind: "filter", child: plan, condition: combined("or", present) }), scope };
}

function resolveColumns(node: Unpivot, context: ResolutionContext): { ids: ResolvedExpression[]; groups: Group[] } {
  const resolveAll = (items: Iterable<Expression>) => [...items].flatMap((item) => resolveItem(item, context));
  const ids = node.ids && resolveAll(node.ids);
  const groups = node.groups?.toArray().map(({ columns, alias }) => ({ expressions: resolveAll(columns), alias }));
  return {
    ids: ids ?? columnsBesides(groups?.flatMap(({ expressions }) => expressions) ?? [], context),
    groups: groups ?? columnsBesides(ids ?? [], context).map((resolved) => ({ expressions: [resolved] })),
  };
}

function columnsBesides(
  expressions: readonly ResolvedExpression[],
  { scope }: ResolutionContext,
): ResolvedExpression[] {
  const computed = expressions.find(({ column }) => !column);
  if (computed) {
    const message = `To find the remaining columns, UNPIVOT needs plain columns, and ${computed.describe()} is not one.`;
    throw new SparkError("UNPIVOT_REQUIRES_ATTRIBUTES", message);
  }
  const named = new Set(expressions.map(({ column }) => column?.identity));
  return scope.columns.filter(({ identity }) => !named.has(identity)).map((column) => resolvedColumn(column));
}

function valueTypes(groups: readonly Group[], width: number): SqlType[] {
  if (groups.length === 0) throw new SparkError("UNPIVOT_REQUIRES_VALUE_COLUMNS", "There is no column to unpivot.");
  if (groups.some(({ expressions }) => expressions.length !== width))
    throw new SparkError("UNPIVOT_VALUE_SIZE_MISMATCH", `Each group to unpivot must have ${width} columns.`);
  return Array.from({ length: width }, (_, i) => {
    const types = groups.map(({ expressions }) => expressions[i].value.type);
    const type = commonType(types, false, { promoteStrings: false });
    if (type) return type;
    const message = `The columns to unpivot have no common type: ${[...new Set(types.map(typeDdl))].join(", ")}.`;
    throw new SparkError("UNPIVOT_VALUE_DATA_TYPE_MISMATCH", message);
  });
}
