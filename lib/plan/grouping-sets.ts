import type { List } from "immutable";
import { unsupported } from "../common/errors.js";
import type { Expression } from "./expression.js";
import { printExpression } from "./print-expression.js";

type Sets = List<List<Expression>>;

/**
 * Arranges grouping sets so that their keys first appear in the order of `keys`, the list written beside them. That
 * order numbers the bits of `grouping_id()`.
 */
export function inKeyOrder(sets: Sets, keys: List<Expression>): Sets {
  if (keys.isEmpty()) return sets;
  const spelling = (key: Expression) => printExpression(key).toLowerCase();
  const spellings = keys.map(spelling).toOrderedSet().toList();
  const position = (key: Expression) => spellings.indexOf(spelling(key));
  const sorted = sets.map((set) => set.sortBy(position));
  const arrangements = [
    sorted,
    sorted.sortBy((set) => -set.size),
    sorted.sortBy((set) => set.map(position).max() ?? keys.size),
  ];
  const appearances = (arranged: Sets) =>
    arranged
      .flatMap((set) => set.map(spelling))
      .toOrderedSet()
      .toList();
  const found = arrangements.find((arranged) => appearances(arranged).equals(spellings));
  if (!found) throw unsupported("grouping sets that do not name exactly the keys listed beside them, in their order");
  return found;
}
