import { columnsOf } from "../../io/file-table.js";
import type { Predicate } from "../../io/predicate.js";
import { printExpression } from "../../plan/print-expression.js";
import type { FileScan } from "../../plan/resolved-plan.js";
import { constant } from "../../plan/typed-expression.js";
import type { Field } from "../../types/sql-type.js";
import { listed } from "./planned.js";

const MOST_TERMS = 25;

/** The columns that a file scan reads, and what it will skip. */
export function describeScan({ table, output, predicate, keptFiles }: FileScan): string {
  const parts = [listed(output)];
  if (keptFiles.length < table.files.length) parts.push(`files=${keptFiles.length} of ${table.files.length}`);
  if (predicate) parts.push(`predicate=${printPredicate(predicate, columnsOf(table))}`);
  return parts.join(", ");
}

function printPredicate(predicate: Predicate, fields: readonly Field[]): string {
  switch (predicate.kind) {
    case "compare": {
      const { name, type } = fields[predicate.field];
      return `${name} ${predicate.operator} ${printExpression(constant(type, predicate.value))}`;
    }
    case "isNull":
      return `${fields[predicate.field].name} IS NULL`;
    case "isNotNull":
      return `${fields[predicate.field].name} IS NOT NULL`;
    case "and":
    case "or": {
      if (predicate.terms.length === 0) return String(predicate.kind === "and");
      const terms = predicate.terms.slice(0, MOST_TERMS).map((term) => printPredicate(term, fields));
      if (predicate.terms.length > MOST_TERMS) terms.push("...");
      return `(${terms.join(` ${predicate.kind.toUpperCase()} `)})`;
    }
  }
}
