import { List } from "immutable";
import { sameTree } from "../../plan/equality.js";
import type { Expression } from "../../plan/expression.js";
import type { Subquery } from "../../plan/relational-expression.js";
import { typed, type Attribute, type TypedExpression } from "../../plan/typed-expression.js";
import { commonType } from "../../types/coercion.js";
import { SparkError } from "../../types/errors.js";
import { BOOLEAN, isOrderable, type SqlType } from "../../types/sql-type.js";
import type { Environment } from "../environment.js";
import { implicitCast } from "../expressions/casts.js";
import { extractPath } from "../expressions/extraction.js";
import { columnTerm } from "../expressions/sites.js";
import { STRENGTH } from "../expressions/strength.js";
import type { Site, Term } from "../expressions/term.js";
import { typeDdl } from "../../types/type-ddl.js";
import { newAttribute } from "../relation.js";
import { matchColumn, type Scope, type ScopeColumn } from "../scope.js";
import { unsupportedSubquery } from "./checks.js";
import type { OuterScope, PreparedSubquery } from "./prepare.js";

/**
 * A subquery is a call of `internal:subquery` until its node's rule is done. The arguments are its placeholder, the
 * outer columns that it reads and the values before IN, so a rule checks and rewrites those as it does any others.
 */
export function subqueryTerm(node: Subquery, site: Site, resolve: (node: Expression, site: Site) => Term): Term {
  const { subqueries } = site.environment;
  // Random subqueries that are spelt alike are not one. Any other may have been parsed twice.
  const subquery =
    subqueries.find((each) => each.node === node) ?? subqueries.find((each) => sameTree(each.node, node));
  if (!subquery) throw unsupportedSubquery("SCALAR_SUBQUERY_IN_VALUES", "VALUES cannot hold a subquery.");
  const { placeholder, parameters, relation } = subquery;
  const outputs = relation.scope.columns.map(({ attribute }) => attribute);
  const values = node.values.toArray().map((value) => resolve(value, site));
  const compared = node.form === "in" ? comparedValues(values, outputs, site.environment) : [];
  const args = List<TypedExpression>([placeholder, ...parameters.map(({ source }) => source), ...compared]);
  const type = node.form === "scalar" ? outputs[0].type : BOOLEAN;
  const nullable = node.form === "in" ? [...compared, ...outputs].some((one) => one.nullable) : node.form === "scalar";
  return {
    value: typed({
      kind: "apply",
      name: "internal:subquery",
      args,
      type,
      nullable,
      dialect: null,
      origin: node.origin,
    }),
    describe: () => describeSubquery(subquery, values),
    strength: STRENGTH.implicit,
  };
}

function comparedValues(values: readonly Term[], outputs: readonly Attribute[], { settings }: Environment) {
  if (values.length !== outputs.length) {
    const message = `IN has ${values.length} values to its left, but its subquery has ${outputs.length} columns.`;
    throw new SparkError("DATATYPE_MISMATCH.IN_SUBQUERY_LENGTH_MISMATCH", message);
  }
  return values.map(({ value, describe }, i) => {
    const type = commonType([value.type, outputs[i].type], settings.ansi);
    if (type && isOrderable(type)) return implicitCast(value, type, settings);
    throw incomparable(describe(), value.type, outputs[i].type, type !== undefined);
  });
}

function incomparable(text: string, left: SqlType, right: SqlType, areAlike: boolean): SparkError {
  const message = `IN cannot compare ${text}, which is ${typeDdl(left)}, with the subquery's ${typeDdl(right)}.`;
  return new SparkError(
    `DATATYPE_MISMATCH.${areAlike ? "INVALID_ORDERING_TYPE" : "IN_SUBQUERY_DATA_TYPE_MISMATCH"}`,
    message,
  );
}

function describeSubquery({ node, parameters }: PreparedSubquery, values: readonly Term[]): string {
  const outer = parameters.map(({ name }) => name).join(", ");
  if (node.form !== "in") return `${node.form === "scalar" ? "scalarsubquery" : "exists"}(${outer})`;
  const texts = values.map((value) => value.describe());
  const left = texts.length === 1 ? texts[0] : `named_struct(${texts.map((text) => `'${text}', ${text}`).join(", ")})`;
  return `(${left} IN (listquery(${outer})))`;
}

/** A name that means nothing inside a subquery may be a column of the query around it. */
export function lookUpOuter(parts: readonly string[], { environment }: Site): Term | undefined {
  const { outer, settings } = environment;
  const cachesPassed = [];
  for (let scope: Scope | null | undefined = outer?.scope; outer && scope; scope = scope.hidden) {
    if (scope.cached) cachesPassed.push(scope.cached);
    const match = matchColumn(scope.columns, parts, settings);
    if (!match) continue;
    for (const plan of cachesPassed) environment.bypassedCaches.add(plan);
    outer.reads++;
    const attribute = parameterFor(match.column, outer, environment);
    const term = extractPath(columnTerm({ ...match.column, attribute }, match.spelling), match.fields, settings);
    // It is no column of this query, so a select list has to define one for it, which like a cast's is no alias.
    const value = term.value === attribute ? copyOf(attribute) : term.value;
    const describe = () =>
      [`outer(${[...match.column.qualifier, match.spelling].join(".")})`, ...match.fields].join(".");
    return { ...term, value, column: undefined, castName: term.name, describe };
  }
}

function copyOf(value: Attribute): TypedExpression {
  const { type, nullable } = value;
  return typed({ kind: "apply", name: "internal:outer", args: List.of(value), type, nullable, dialect: null });
}

function parameterFor({ attribute: source, name }: ScopeColumn, { parameters }: OuterScope, environment: Environment) {
  const known = parameters.find((parameter) => parameter.source.id === source.id);
  if (known) return known.attribute;
  const attribute = newAttribute(source, environment);
  parameters.push({ attribute, source, name });
  return attribute;
}

/** Whether it is a subquery's placeholder or an outer reference, and so is no column of the node's input. */
export function isSubqueryColumn({ id }: Attribute, { subqueries, outer }: Environment): boolean {
  return (
    subqueries.some(({ placeholder }) => placeholder.id === id) ||
    (outer?.parameters.some(({ attribute }) => attribute.id === id) ?? false)
  );
}
