import { isAtomic, typeName, type SqlType } from "../../types/sql-type.js";
import { functionNamed } from "../registry.js";
import type { BoundExpression } from "./bind.js";

/** What is known of a subexpression, and of all that equal it. */
export interface Subexpression {
  readonly id: number;
  uses: number;
  /** Whether it is a function of its row alone: it keeps no state, and is in no lambda. */
  readonly isPure: boolean;
  readonly isConstant: boolean;
  /** The position of the one column that it is a function of, if there is just one. */
  readonly column: number | null;
  /** Whether its time and its result are small for any value. */
  readonly isCheap: boolean;
}

/** The predicates that take little time for any arguments. */
export const SIMPLE_PREDICATES = new Set(
  "= != < <= > >= <=> between in and or not isnull isnotnull like startswith endswith contains".split(" "),
);

/** Value numbering: finds the equal subexpressions of some expressions. */
export class Subexpressions {
  private readonly byKey = new Map<string, Subexpression>();
  private readonly byNode = new Map<BoundExpression, Subexpression>();

  constructor(expressions: readonly BoundExpression[]) {
    for (const expression of expressions) this.visit(expression);
  }

  of(expression: BoundExpression): Subexpression {
    return this.byNode.get(expression)!;
  }

  private visit(node: BoundExpression): Subexpression {
    const children = node.kind === "lambda" ? [node.body] : "args" in node ? node.args : [];
    const args = children.map((child) => this.visit(child));
    const isPure = isPureNode(node) && args.every((arg) => arg.isPure);
    const key = isPure ? keyOf(node, args) : null;
    const known = key === null ? undefined : this.byKey.get(key);
    if (known) known.uses++;
    const varying = args.filter((arg) => !arg.isConstant);
    const hasOneColumn = isPure && varying.length > 0 && varying.every(({ column }) => column === varying[0].column);
    const facts = known ?? {
      id: this.byNode.size,
      uses: 1,
      isPure,
      isConstant: isPure && node.kind !== "column" && varying.length === 0,
      column: node.kind === "column" ? node.position : hasOneColumn ? varying[0].column : null,
      isCheap: isCheapNode(node) && args.every((arg) => arg.isCheap),
    };
    if (key !== null) this.byKey.set(key, facts);
    this.byNode.set(node, facts);
    return facts;
  }
}

function isPureNode(node: BoundExpression): boolean {
  if (node.kind !== "apply") return node.kind === "column" || node.kind === "constant";
  const { nondeterministic, stateful } = functionNamed("scalar", node.name);
  return !nondeterministic && !stateful;
}

function isCheapNode(node: BoundExpression): boolean {
  if (node.kind !== "apply" || SIMPLE_PREDICATES.has(node.name)) return true;
  const isFixed = ({ type }: { type: SqlType }) => isAtomic(type) && type.kind !== "string" && type.kind !== "binary";
  return isFixed(node) && node.args.every(isFixed);
}

/** Null for a constant that is not a scalar, which is then equal to no other. */
function keyOf(node: BoundExpression, args: readonly Subexpression[]): string | null {
  if (node.kind === "column") return `#${node.position}`;
  const type = typeName(node.type);
  if (node.kind === "apply") return JSON.stringify([node.name, type, node.evaluationMode, args.map(({ id }) => id)]);
  if (node.kind !== "constant" || (typeof node.value === "object" && node.value !== null)) return null;
  return `${type} ${typeof node.value} ${Object.is(node.value, -0) ? "-0" : String(node.value)}`;
}
