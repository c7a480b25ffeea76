import { is } from "immutable";
import type { SortKey } from "../../columnar/sort/comparator.js";
import type { Settings } from "../../common/settings.js";
import { evaluateConstant, isDeterministic, isFoldable } from "../../functions/evaluation/constant.js";
import type { Bound } from "../../functions/window/frames.js";
import { printExpression } from "../../plan/print-expression.js";
import { resolvedClause, type Ordering, type ResolvedWindow, type Windowing } from "../../plan/resolved-plan.js";
import { typed, type Attribute, type TypedExpression } from "../../plan/typed-expression.js";
import { columnsOf, type BoundArgument, type BoundCall } from "../operators/window/bound-window.js";
import { evaluateWindow } from "../operators/window/window.js";
import { isClusteredBy, isSortedBy, ONE_PARTITION, type PhysicalProperties } from "./physical-properties.js";
import { repeatable } from "./plan-exchange.js";
import { above, compute, listed, positionIn, withProperties, type Planned } from "./planned.js";

export function planWindow(node: ResolvedWindow, input: Planned, settings: Settings): Planned {
  const [partitionBy, orderings] = [node.partitionBy.toArray(), node.orderings.toArray()];
  const grouping = groupingOrder(partitionBy, input.properties);
  const order = [...grouping, ...orderings];
  const clustered = isClusteredBy(input.properties, partitionBy);
  const sorted = order.length === 0 || (clustered && isSortedBy(input.properties, order));

  const binder = new Binder(input, settings);
  const [partitionKeys, orderKeys] = [grouping, orderings].map((keys) => keys.map((key) => binder.sortKey(key)));
  const calls = node.windowings.toArray().map((windowing) => binder.call(windowing, orderKeys));
  const results = node.windowings.toArray().map(({ aggregation }) => aggregation.attribute);
  const windowed = above(
    binder.withColumns(),
    sorted ? "Window" : "SortAndWindow",
    () =>
      `[${results.map((result) => printExpression(result)).join(", ")}], partitionBy=${listed(partitionBy)}, orderBy=${listed(orderings)}`,
    evaluateWindow({ partitionKeys, orderKeys, calls, width: input.output.length }, { clustered, sorted }),
    [...input.output, ...results],
  );
  const placed = clustered ? input.properties : ONE_PARTITION;
  return withProperties(windowed, sorted ? placed : { ...placed, order: repeatable(order) });
}

/** Any ordering of the partition keys groups a window's rows, so the input's is reused if it has one. */
function groupingOrder(keys: readonly TypedExpression[], properties: PhysicalProperties): Ordering[] {
  const leading = properties.order.slice(0, keys.length);
  const isAmong = (some: readonly TypedExpression[], others: readonly TypedExpression[]) =>
    some.every((key) => others.some((other) => is(key, other)));
  const known = leading.map(({ key }) => key);
  if (isClusteredBy(properties, keys) && isAmong(keys, known) && isAmong(known, keys)) return leading;
  return keys.map((key) => resolvedClause({ kind: "ordering", key, ascending: true, nullsFirst: true }));
}

/** Binds expressions to column positions, and collects those that must be computed first. */
class Binder {
  private readonly computed: { attribute: Attribute; value: TypedExpression }[] = [];

  constructor(
    private readonly input: Planned,
    private readonly settings: Settings,
  ) {}

  withColumns(): Planned {
    return this.computed.length > 0 ? compute(this.input, this.computed) : this.input;
  }

  sortKey({ key, ascending, nullsFirst }: Ordering): SortKey {
    return { column: this.column(key), ascending, nullsFirst };
  }

  call({ aggregation, unit, start, end }: Windowing, orderKeys: readonly SortKey[]): BoundCall {
    const { name, attribute, evaluationMode, args, orderings, filter } = aggregation;
    const bound = (limit: number | TypedExpression, past: boolean): Bound => {
      if (typeof limit !== "number") return { kind: "value", columns: [this.column(limit)], past };
      if (unit === "range" && limit === 0) return { kind: "value", columns: columnsOf(orderKeys), past };
      return { kind: "offset", offset: limit + Number(past) };
    };
    return {
      name,
      type: attribute.type,
      evaluationMode,
      args: args.toArray().map((arg) => this.argument(arg)),
      orderings: orderings
        .toArray()
        .map(({ key, ascending, nullsFirst }) => ({ ...this.argument(key), ascending, nullsFirst })),
      filter: filter && this.column(filter),
      start: bound(start, false),
      end: bound(end, true),
    };
  }

  private argument(value: TypedExpression): BoundArgument {
    const { type, nullable } = value;
    return isFoldable(value)
      ? { type, nullable, column: null, constant: evaluateConstant(value, this.settings) }
      : { type, nullable, column: this.column(value), constant: undefined };
  }

  private column(value: TypedExpression): number {
    const { output } = this.input;
    if (value.kind === "attribute") return positionIn(output, value.id);
    const known = this.computed.findIndex((column) => isDeterministic(value) && is(column.value, value));
    if (known >= 0) return output.length + known;
    const { type, nullable } = value;
    // Nothing refers to it but by position, so it needs no id of its own.
    this.computed.push({ attribute: typed({ kind: "attribute", id: -1, name: "key", type, nullable }), value });
    return output.length + this.computed.length - 1;
  }
}
