import type { Expression } from "../../plan/expression.js";
import type { Plan } from "../../plan/plan.js";
import { printExpression } from "../../plan/print-expression.js";
import { typeName } from "../../types/sql-type.js";

/** The method that `console.log` looks for in Node, Deno and Bun. */
export const INSPECT = Symbol.for("nodejs.util.inspect.custom");

const LONGEST_TEXT = 120;
const MOST_STEPS = 6;

/** Where the rows come from and the last steps that they take. The schema would need a query, and options may be secret. */
export function describeFrame(root: Plan): string {
  const steps: string[] = [];
  let source = root;
  for (let input = inputOf(source); input; input = inputOf(source)) {
    steps.push(source.kind);
    source = input;
  }
  const shown = steps.length > MOST_STEPS ? [...steps.slice(0, MOST_STEPS), "..."] : steps;
  return `DataFrame(${[shortened(describeSource(source)), ...shown.reverse()].join(" -> ")})`;
}

export function describeColumn(node: Expression): string {
  return `Column(${shortened(printExpression(node))})`;
}

function inputOf(node: Plan): Plan | null {
  if ("child" in node) return node.child;
  return "left" in node ? node.left : null;
}

function describeSource(source: Plan): string {
  if (source.kind === "table") return source.name.join(".");
  if (source.kind === "read") return source.format ? `${source.format} files` : "files";
  if (source.kind === "tableFunction") return `${source.name}(${source.args.map(printExpression).join(", ")})`;
  if (source.kind !== "local") return "query";
  return `[${source.data.fields.map(({ name, type }) => `${name}: ${typeName(type)}`).join(", ")}]`;
}

function shortened(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}...` : text;
}
