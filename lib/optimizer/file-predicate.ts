import { allOf, type Predicate } from "../io/predicate.js";
import { constant, type Apply, type TypedExpression } from "../plan/typed-expression.js";
import { BOOLEAN, isAtomic } from "../types/sql-type.js";
import { compareColumn, type FieldOf, type Operator } from "./file-comparison.js";

/** For each comparison, the operators of which one must hold when it is true, and likewise when it is false. */
const OUTCOMES = new Map<string, readonly [whenTrue: Operator[], whenFalse: Operator[]]>([
  ["=", [["="], ["<", ">"]]],
  ["!=", [["<", ">"], ["="]]],
  ["<", [["<"], [">="]]],
  ["<=", [["<="], [">"]]],
  [">", [[">"], ["<="]]],
  [">=", [[">="], ["<"]]],
]);

const MIRRORED = { "=": "=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;

/** A file predicate implied by the condition evaluating to `outcome` (so not null), or null if there is none. */
export function predicateOf(condition: TypedExpression, outcome: boolean, fieldOf: FieldOf): Predicate | null {
  if (condition.kind === "attribute") return compareColumn(condition, "=", constant(BOOLEAN, outcome), fieldOf);
  if (condition.kind !== "apply") return null;
  const [first, ...others] = condition.args;
  const [whenAll, whenAny] = outcome ? [allOf, anyOf] : [anyOf, allOf];
  const compare = (name: string, other: TypedExpression) => comparison(name, first, other, outcome, fieldOf);
  switch (condition.name) {
    case "not":
      return predicateOf(first, !outcome, fieldOf);
    case "and":
      return whenAll([first, ...others].map((term) => predicateOf(term, outcome, fieldOf)));
    case "or":
      return whenAny([first, ...others].map((term) => predicateOf(term, outcome, fieldOf)));
    case "isnull":
    case "isnotnull":
      return nullTest(first, outcome === (condition.name === "isnull"), fieldOf);
    case "in":
      return whenAny(others.map((item) => compare("=", item)));
    case "between":
      return whenAll([compare(">=", others[0]), compare("<=", others[1])]);
    case "<=>":
      return outcome && !(first.nullable && others[0].nullable) ? compare("=", others[0]) : null;
    case "startswith":
    case "like":
      return outcome ? prefixTest(condition, fieldOf) : null;
    default:
      return OUTCOMES.has(condition.name) ? compare(condition.name, others[0]) : null;
  }
}

function anyOf(terms: readonly (Predicate | null)[]): Predicate | null {
  if (terms.includes(null)) return null;
  const known = terms.flatMap((term) => (term?.kind === "or" ? term.terms : (term ?? [])));
  return known.length === 1 ? known[0] : { kind: "or", terms: known };
}

function comparison(name: string, left: TypedExpression, right: TypedExpression, outcome: boolean, fieldOf: FieldOf) {
  const operators = OUTCOMES.get(name)![outcome ? 0 : 1];
  return anyOf(
    operators.map((operator) => {
      if (right.kind === "constant") return compareColumn(left, operator, right, fieldOf);
      return left.kind === "constant" ? compareColumn(right, MIRRORED[operator], left, fieldOf) : null;
    }),
  );
}

function nullTest(operand: TypedExpression, isNull: boolean, fieldOf: FieldOf): Predicate | null {
  const field = operand.kind === "attribute" && isAtomic(operand.type) ? fieldOf(operand) : undefined;
  return field === undefined ? null : { kind: isNull ? "isNull" : "isNotNull", field };
}

/** Turns the prefix `ab` into the range from `ab` up to `ac`. */
function prefixTest({ name, args }: Apply, fieldOf: FieldOf): Predicate | null {
  const [text, pattern, escape] = args;
  if (pattern.kind !== "constant" || typeof pattern.value !== "string") return null;
  if (escape && !(escape.kind === "constant" && escape.value === "\\")) return null;
  const prefix = name === "like" ? pattern.value.split(/[%_\\]/)[0] : pattern.value;
  // LIKE reads any invalid byte as U+FFFD, so such a prefix does not bound the bytes.
  if (prefix === "" || /[\uFFFD\p{Surrogate}]/u.test(prefix)) return null;
  const bound = (operator: Operator, value: string) =>
    compareColumn(text, operator, constant(pattern.type, value), fieldOf);
  // Below the surrogates, the next code unit is also the next character in UTF-8 order.
  const last = prefix.charCodeAt(prefix.length - 1);
  const above = last < 0xd7ff ? bound("<", prefix.slice(0, -1) + String.fromCharCode(last + 1)) : null;
  return allOf([bound(">=", prefix), above]);
}
