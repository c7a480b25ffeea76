import { List } from "immutable";
import { SparkError } from "../../common/errors.js";
import type { GroupingSets as WrittenSets } from "../../plan/plan.js";
import { resolvedPlan, type Aggregation, type Expand, type ResolvedPlan } from "../../plan/resolved-plan.js";
import { transformUp } from "../../plan/traverse.js";
import { mapNested, withFields } from "../../plan/tree.js";
import { constant, type Attribute, type TypedExpression } from "../../plan/typed-expression.js";
import { BIGINT, fieldOf, INT, TINYINT } from "../../types/sql-type.js";
import type { Environment } from "../environment.js";
import { applyFunction } from "../expressions/apply-function.js";
import { newAttribute } from "../relation.js";
import { isSubqueryColumn } from "../subqueries/references.js";

/** A grouping id has one bit for each key. */
const MOST_KEYS = 64;

export function setsOf<Key>(form: WrittenSets["form"], elements: readonly Key[][]): Key[][] {
  switch (form) {
    case "sets":
      return [...elements];
    case "rollup":
      return [...elements.map((_, dropped) => elements.slice(0, elements.length - dropped).flat()), []];
    case "cube":
      return crossSets(elements.map((element) => [element, []]));
  }
}

/** The cross product: one set from each list, concatenated. */
export function crossSets<Key>(lists: readonly Key[][][]): Key[][] {
  return lists.reduce((sets, list) => sets.flatMap((set) => list.map((other) => [...set, ...other])), [[]]);
}

/** Plans grouping sets as an Expand, which repeats each row per set with nulls for the keys that the set omits. */
export class GroupingSets {
  readonly keys: readonly Attribute[];
  /** Extra keys that distinguish the sets: the grouping id, and the set's position if a set is listed twice. */
  readonly labels: readonly Attribute[];
  readonly #projections: List<List<TypedExpression>>;

  constructor(
    keys: readonly Attribute[],
    sets: readonly number[][],
    private readonly environment: Environment,
  ) {
    if (keys.length > MOST_KEYS)
      throw new SparkError("GROUPING_SIZE_LIMIT_EXCEEDED", `Grouping sets may have ${MOST_KEYS} keys at most.`);
    const ids = sets.map((set) =>
      BigInt.asIntN(
        64,
        keys.reduce((id, _, i) => 2n * id + (set.includes(i) ? 0n : 1n), 0n),
      ),
    );
    const labels = [fieldOf("grouping_id", BIGINT, false)];
    if (new Set(ids).size < ids.length) labels.push(fieldOf("grouping_position", INT, false));
    this.keys = keys.map(({ name, type }) => newAttribute(fieldOf(name, type), environment));
    this.labels = labels.map((label) => newAttribute(label, environment));
    const project = (set: readonly number[], position: number) => [
      ...keys.map((key, i) => (set.includes(i) ? key : constant(key.type, null))),
      ...[constant(BIGINT, ids[position]), constant(INT, position)].slice(0, labels.length),
    ];
    this.#projections = List(sets.map((set, position) => List(project(set, position))));
  }

  expand(child: ResolvedPlan): Expand {
    return resolvedPlan({
      kind: "expand",
      child,
      output: List([...this.keys, ...this.labels]),
      projections: this.#projections,
    });
  }

  /** `grouping(key)`, for the key at this position. */
  isRolledUp(position: number): TypedExpression {
    if (position < 0)
      throw new SparkError("GROUPING_COLUMN_MISMATCH", "The argument of grouping() must be a key of GROUP BY.");
    const { settings } = this.environment;
    const mask = constant(BIGINT, BigInt.asIntN(64, 1n << BigInt(this.keys.length - 1 - position)));
    const isKept = applyFunction(
      "=",
      [applyFunction("&", [this.labels[0], mask], settings), constant(BIGINT, 0n)],
      settings,
    );
    return applyFunction("if", [isKept, constant(TINYINT, 0), constant(TINYINT, 1)], settings);
  }

  /** `grouping_id(keys)`, for the keys at these positions. */
  idOf(positions: readonly number[]): TypedExpression {
    const listsAll = positions.length === this.keys.length && positions.every((position, i) => position === i);
    if (listsAll || positions.length === 0) return this.labels[0];
    const message = "grouping_id() takes no arguments, or all the keys of GROUP BY in their order.";
    throw new SparkError("GROUPING_ID_COLUMN_MISMATCH", message);
  }
}

/** Adds the attributes that the aggregations read to an `expand`, and rewrites the aggregations to read the copies. */
export function passThrough(node: Expand, aggregations: readonly Aggregation[], environment: Environment) {
  let expand = node;
  const copies = new Map(node.output.map((attribute) => [attribute.id, attribute] as const));
  const copyOf = (part: TypedExpression) => {
    if (part.kind !== "attribute" || isSubqueryColumn(part, environment)) return part;
    const known = copies.get(part.id);
    if (known) return known;
    const copy = newAttribute(part, environment);
    const projections = expand.projections.map((projection) => projection.push(part));
    expand = withFields(expand, { output: expand.output.push(copy), projections });
    copies.set(part.id, copy);
    return copy;
  };
  const rewritten = aggregations.map((aggregation) =>
    mapNested(aggregation, "typedExpression", (value: TypedExpression) =>
      value === aggregation.attribute ? value : transformUp(value, copyOf),
    ),
  );
  return { expand, aggregations: rewritten };
}
