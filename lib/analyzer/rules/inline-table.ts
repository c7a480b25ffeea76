import { MORSEL_ROWS } from "../../columnar/batch.js";
import { LocalData } from "../../columnar/local-data.js";
import { valueReader, vectorFromValues } from "../../columnar/values.js";
import { locate, SparkError } from "../../common/errors.js";
import { bindExpression } from "../../functions/evaluation/bind.js";
import { compileExpression } from "../../functions/evaluation/compile.js";
import { evaluateConstant, isFoldable } from "../../functions/evaluation/constant.js";
import { rowsOf } from "../../functions/rows.js";
import type { Expression } from "../../plan/expression.js";
import type { InlineTable } from "../../plan/plan.js";
import { commonType } from "../../types/coercion.js";
import { fieldOf, isNested, sameType, typeDdl, typeName, type Field, type SqlType } from "../../types/sql-type.js";
import type { Value } from "../../types/value.js";
import type { Environment } from "../environment.js";
import { implicitCast } from "../expressions/casts.js";
import { emptyContext } from "../expressions/resolution-contexts.js";
import { resolveExpression } from "../expressions/resolve-expression.js";
import type { ResolutionContext } from "../expressions/resolved-expression.js";
import { newAttribute, type Relation } from "../relation.js";
import { collationsIn } from "../type-rewrites.js";
import { resolveLocal } from "./scans.js";

interface Cell {
  readonly type: SqlType;
  readonly value: Value;
  readonly nullable?: boolean;
}

interface TypeGroup {
  readonly type: SqlType;
  readonly rows: number[];
}

/** Evaluates VALUES during analysis, column by column, like Catalyst's ResolveInlineTables. */
export function resolveInlineTable(node: InlineTable, environment: Environment): Relation {
  const context: ResolutionContext = { ...emptyContext(environment), place: "values" };
  const rows = node.rows.toArray().map((row) => row.toArray());
  checkWidths(rows);
  const columns = rows[0].map((_, position) => {
    const cells = rows.map((row) => evaluateCell(row[position], context));
    return unifyColumn(`col${position + 1}`, cells, environment);
  });
  const batches = [];
  for (let start = 0; start < rows.length; start += MORSEL_ROWS) {
    const end = Math.min(start + MORSEL_ROWS, rows.length);
    const vectors = columns.map(({ field, values }) => vectorFromValues(field.type, values.slice(start, end)));
    batches.push({ length: end - start, columns: vectors });
  }
  const fields = columns.map(({ field }) => field);
  return resolveLocal(new LocalData(fields, batches), environment);
}

function checkWidths(rows: readonly Expression[][]): void {
  const odd = rows.findIndex((row) => row.length !== rows[0].length);
  if (odd < 0) return;
  const message = `The first row of VALUES has ${rows[0].length} columns, but row ${odd + 1} has ${rows[odd].length}.`;
  throw locate(new SparkError("INVALID_INLINE_TABLE.NUM_COLUMNS_MISMATCH", message), rows[odd][0]?.origin ?? null);
}

/** Nearly every cell of a large table is a literal, which needs no resolving. */
function evaluateCell(node: Expression, context: ResolutionContext): Cell {
  if (node.kind === "literal") return { type: node.type, value: node.value };
  const { value, describe } = resolveExpression(node, context);
  if (value.kind === "constant") return { type: value.type, value: value.value };
  if (!isFoldable(value)) {
    const message = `VALUES holds only constants, and ${describe()} is not one.`;
    throw locate(
      new SparkError("INVALID_INLINE_TABLE.CANNOT_EVALUATE_EXPRESSION_IN_INLINE_TABLE", message),
      node.origin,
    );
  }
  try {
    return { type: value.type, nullable: value.nullable, value: evaluateConstant(value, context.environment.settings) };
  } catch (cause) {
    if (!(cause instanceof SparkError)) throw cause;
    const message = `${describe()} in VALUES failed: ${cause.message.split("\n")[0]}`;
    throw locate(
      new SparkError("INVALID_INLINE_TABLE.FAILED_SQL_EXPRESSION_EVALUATION", message, { cause }),
      node.origin,
    );
  }
}

function unifyColumn(name: string, cells: Cell[], environment: Environment): { field: Field; values: Value[] } {
  const groups = groupByType(cells);
  const types = groups.map((group) => group.type);
  // Spark finds this common type by its non-ANSI rules even in ANSI mode: INT and FLOAT give FLOAT.
  const type = commonType(types, false, { promoteStrings: false });
  if (!type || mixesCollations(types)) {
    const message = `The column ${name} of VALUES mixes ${types.map(typeDdl).join(" and ")}, which have no common type.`;
    throw new SparkError("INVALID_INLINE_TABLE.INCOMPATIBLE_TYPES_IN_INLINE_TABLE", message);
  }
  const values = cells.map(({ value }) => value);
  for (const group of groups) if (!sameType(group.type, type)) castInPlace(values, group, type, environment);
  return { field: fieldOf(name, type, values.includes(null) || cells.some((cell) => cell.nullable)), values };
}

/** Collation precedence applies to a function's arguments, but not to the rows of VALUES. */
function mixesCollations(types: readonly SqlType[]): boolean {
  const lists = types.map(collationsIn).filter((collations) => collations.length > 0);
  return lists.some((list) => list.length === lists[0].length && list.join() !== lists[0].join());
}

function groupByType(cells: readonly Cell[]): TypeGroup[] {
  const groups = new Map<string, TypeGroup>();
  cells.forEach(({ type }, row) => {
    // A nested type's name omits the nullability of its parts.
    const key = isNested(type) ? JSON.stringify(type) : typeName(type);
    const group = groups.get(key);
    if (group) group.rows.push(row);
    else groups.set(key, { type, rows: [row] });
  });
  return [...groups.values()];
}

function castInPlace(values: Value[], { type, rows }: TypeGroup, target: SqlType, environment: Environment): void {
  const { settings } = environment;
  const cast = implicitCast(newAttribute(fieldOf("cell", type), environment), target, settings);
  const bound = bindExpression(cast, () => 0);
  const written = rows.map((row) => values[row]);
  const batch = { length: rows.length, columns: [vectorFromValues(type, written)] };
  const read = valueReader(compileExpression(bound, settings)(rowsOf(batch, 0)));
  rows.forEach((row, i) => (values[row] = read(i)));
}
