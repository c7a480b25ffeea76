import { valueReader, vectorFromValues } from "../../columnar/values.js";
import { SparkError } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";
import { bindExpression } from "../../functions/evaluation/bind.js";
import { compileExpression } from "../../functions/evaluation/compile.js";
import { isDeterministic } from "../../functions/evaluation/constant.js";
import { rowsOf } from "../../functions/rows.js";
import { partitionColumnAt } from "../../io/file-table.js";
import { conjunctsOf } from "../../plan/conditions.js";
import type { FileScan, ResolvedPlan } from "../../plan/resolved-plan.js";
import { someNode } from "../../plan/traverse.js";
import { withFields } from "../../plan/tree.js";
import type { TypedExpression } from "../../plan/typed-expression.js";
import { chainOf, stack, type ChainOperator } from "../chain.js";
import { readsOnly } from "../conditions.js";
import { allOf, predicateOf } from "../file-predicate.js";
import { expressionsOf } from "../properties.js";

/** Tells a file scan what the filters above it will reject, so that it need not read that. The filters stay. */
export function skipFiles(plan: ResolvedPlan, settings: Settings): ResolvedPlan {
  const { source, operators } = chainOf(plan);
  if (source.kind !== "fileScan") return plan;
  const terms = leadingTerms(operators);
  if (terms.length === 0) return plan;
  const fields = new Map(source.output.toArray().map(({ id }, at) => [id, source.positions.get(at)!]));
  const predicate = allOf(terms.map((term) => predicateOf(term, true, ({ id }) => fields.get(id))));
  return stack(withFields(source, { predicate, keptFiles: filesPassing(terms, source, fields, settings) }), operators);
}

/** The conditions that every row must meet before any step can tell that other rows are missing. */
function leadingTerms(operators: readonly ChainOperator[]): TypedExpression[] {
  const terms: TypedExpression[] = [];
  for (const operator of operators) {
    if (!["filter", "compute", "select", "discard"].includes(operator.kind)) break;
    if (![...expressionsOf(operator)].every(isDeterministic)) break;
    if (operator.kind === "filter") terms.push(...conjunctsOf(operator.condition));
  }
  return terms;
}

/** Evaluates the terms that read only partition columns, with one row standing for each file. */
function filesPassing(
  terms: readonly TypedExpression[],
  { table, keptFiles }: FileScan,
  fields: ReadonlyMap<number, number>,
  settings: Settings,
): readonly number[] {
  const ids = [...fields.keys()].filter((id) => partitionColumnAt(table, fields.get(id)!));
  const partitions = ids.map((id) => partitionColumnAt(table, fields.get(id)!)!);
  const isOnFolders = (term: TypedExpression) =>
    readsOnly(term, new Set(ids)) && !someNode(term, ({ kind }) => kind === "userApply");

  return terms.filter(isOnFolders).reduce((files, term) => {
    const columns = partitions.map(({ field, values }) =>
      vectorFromValues(
        field.type,
        files.map((file) => values[file]),
      ),
    );
    try {
      const evaluate = compileExpression(
        bindExpression(term, (id) => ids.indexOf(id)),
        settings,
      );
      const passes = valueReader(evaluate(rowsOf({ length: files.length, columns }, 0)));
      return files.filter((_, row) => passes(row) === true);
    } catch (error) {
      // It is for the filter to fail, and only if a row reaches it.
      if (error instanceof SparkError) return files;
      throw error;
    }
  }, keptFiles);
}
