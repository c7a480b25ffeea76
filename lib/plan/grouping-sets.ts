import type { List } from "immutable";
import { unsupported } from "../common/errors.js";
import type { Expression } from "./expression.js";
import { printExpression } from "./print-expression.js";

type Sets = List<List<Expression>>;

/**
 * Reorders grouping sets so that their keys first appear in the order of `keys`, the GROUP BY list written before them.
 * That order numbers the bits of `grouping_id()`.
 */
export function inKeyOrder(sets: Sets, keys: List<Expression>): Sets {
  if (keys.isEmpty()) return sets;
  const spelling = (key: Expression) => printExpression(key).toLowerCase();
  const spellings = keys.map(spelling).toOrderedSet().toList();
  const position = (key: Expression) => spellings.indexOf(spelling(key));
  const sorted = sets.map((set) => set.sortBy(position));
  const candidates = [
    sorted,
    sorted.sortBy((set) => -set.size),
    sorted.sortBy((set) => set.map(position).max() ?? keys.size),
  ];
  const appearances = (candidate: Sets) =>
    candidate
      .flatMap((set) => set.map(spelling))
      .toOrderedSet()
      .toList();
  const found = candidates.find((candidate) => appearances(candidate).equals(spellings));
  if (!found) throw unsupported("grouping sets that do not name exactly the keys listed beside them, in their order");
  return found;
}
