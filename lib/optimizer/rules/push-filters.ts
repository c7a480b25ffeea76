import { List } from "immutable";
import { isDeterministic } from "../../functions/evaluation/constant.js";
import { conjunctsOf, visitAttributes } from "../../plan/conditions.js";
import { hasRole } from "../../plan/operators.js";
import { resolvedPlan, resolvedClause, type Definition, type ResolvedPlan } from "../../plan/resolved-plan.js";
import { mapNested, withFields } from "../../plan/tree.js";
import { syntheticAttribute, type Attribute, type TypedExpression } from "../../plan/typed-expression.js";
import { chainOf, withChild, type ChainOperator } from "../chain.js";
import { filterBy } from "../conditions.js";
import { isDeterministicOperator, isSortOrRepartition } from "../properties.js";

/**
 * Catalyst's PushPredicateThroughNonJoin and CombineFilters: pushes predicates below projections, sorts and shuffles,
 * as far as a limit or a nondeterministic operator. This is observable, as round robin and local relations assign
 * partitions by counting the surviving rows. Runs after `pruneColumns`.
 *   Filter (id > 1)                =>   RoundRobinShuffle count=2
 *   +- RoundRobinShuffle count=2        +- Filter (id > 1)
 */
export function pushFilters(plan: ResolvedPlan): ResolvedPlan {
  const chain = chainOf(plan);
  if (!chain.operators.some(({ kind }) => kind === "filter")) return plan;
  let region = new PushdownRegion(chain.source);
  for (const operator of chain.operators) {
    if (operator.kind === "filter" && (region.sortsOrRepartitions || isDeterministicOperator(operator))) {
      const staying: TypedExpression[] = [];
      for (const predicate of conjunctsOf(operator.condition)) {
        if (isDeterministic(predicate)) region.pushDown(predicate);
        else staying.push(predicate);
      }
      if (staying.length > 0) region = new PushdownRegion(filterBy(staying, region.finish()));
    } else if (!hasRole(operator, "limit") && isDeterministicOperator(operator)) {
      region.add(operator);
    } else {
      region = new PushdownRegion(withChild(operator, region.finish()));
    }
  }
  return region.finish();
}

interface PendingDefinition {
  readonly definition: Definition;
  /** Its position among the region's definitions. */
  readonly rank: number;
  /** Set above a sort or a shuffle, where a copy is pushed down so that the column is not carried through. */
  readonly copied: boolean;
}

/** Consecutive operators that a predicate can pass. It is pushed to the bottom with the definitions that it reads. */
class PushdownRegion {
  sortsOrRepartitions = false;
  private readonly operators: ChainOperator[] = [];
  /** The conjuncts of the next filter to be placed on `bottom`. */
  private conditions: TypedExpression[] = [];
  /** Definitions that have not been pushed down, by attribute id. */
  private readonly pending = new Map<number, PendingDefinition>();
  /** For each pushed definition, the attribute that holds its value at the bottom. */
  private readonly pushed = new Map<number, Attribute>();

  constructor(private bottom: ResolvedPlan) {}

  add(operator: ChainOperator): void {
    this.operators.push(operator);
    this.sortsOrRepartitions ||= isSortOrRepartition(operator);
    if (operator.kind !== "compute") return;
    for (const definition of operator.definitions) {
      const rank = this.pending.size + this.pushed.size;
      this.pending.set(definition.attribute.id, { definition, rank, copied: this.sortsOrRepartitions });
    }
  }

  pushDown(condition: TypedExpression): void {
    const definitions = this.takeDefinitionsFor(condition).map(({ definition: { attribute, value }, copied }) => {
      const column = copied ? syntheticAttribute(attribute.name, attribute.type, attribute.nullable) : attribute;
      this.pushed.set(attribute.id, column);
      return resolvedClause({ kind: "definition", attribute: column, value: this.atBottom(value) });
    });
    if (definitions.length > 0) {
      // Earlier predicates go first, since they may guard these definitions against errors.
      const child = filterBy(this.conditions, this.bottom);
      this.bottom = resolvedPlan({ kind: "compute", definitions: List(definitions), child });
      this.conditions = [];
    }
    this.conditions.push(this.atBottom(condition));
  }

  finish(): ResolvedPlan {
    const stayed = ({ attribute: { id } }: Definition) => this.pushed.get(id)?.id !== id;
    return this.operators.reduce(
      (child: ResolvedPlan, operator) => {
        if (operator.kind !== "compute") return withChild(operator, child);
        const definitions = operator.definitions.filter(stayed);
        return definitions.size === 0 ? child : withFields(operator, { definitions, child });
      },
      filterBy(this.conditions, this.bottom),
    );
  }

  /** Removes and returns the pending definitions that a condition depends on transitively, in their original order. */
  private takeDefinitionsFor(condition: TypedExpression): PendingDefinition[] {
    const taken: PendingDefinition[] = [];
    const take = ({ id }: Attribute) => {
      const entry = this.pending.get(id);
      if (entry) taken.push(entry);
      this.pending.delete(id);
    };
    visitAttributes(condition, take);
    for (const { definition } of taken) visitAttributes(definition.value, take);
    return taken.sort((a, b) => a.rank - b.rank);
  }

  private readonly atBottom = (expression: TypedExpression): TypedExpression => {
    if (expression.kind === "attribute") return this.pushed.get(expression.id) ?? expression;
    return this.pushed.size === 0 ? expression : mapNested(expression, "typedExpression", this.atBottom);
  };
}
