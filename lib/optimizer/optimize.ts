import { List } from "immutable";
import type { Settings } from "../common/settings.js";
import { resolvedPlan, type ResolvedPlan } from "../plan/resolved-plan.js";
import { transformDown } from "../plan/traverse.js";
import { mapNested } from "../plan/tree.js";
import { chainOf, isJunction } from "./chain.js";
import { isSortOrRepartition } from "./properties.js";
import { collapseRepartitions, removeRepeatedShuffles } from "./rules/eliminate-shuffles.js";
import {
  eliminateSorts,
  removeConstantOrderings,
  removeOneRowSorts,
  removeRepeatedSorts,
} from "./rules/eliminate-sorts.js";
import { filterBeforeExplode } from "./rules/filter-before-explode.js";
import { filterLocalRows } from "./rules/filter-local-rows.js";
import { foldConstants, removeConstantFilters } from "./rules/fold-constants.js";
import { ignoreSortsAndShuffles } from "./rules/ignore-sorts-and-shuffles.js";
import { eliminateSlices, pushSlices } from "./rules/limits.js";
import { narrowSource } from "./rules/narrow-source.js";
import { propagateEmpty } from "./rules/propagate-empty.js";
import { discardDeadColumns, pruneColumns } from "./rules/prune-columns.js";
import { pushFilters } from "./rules/push-filters.js";
import { pushIntoSource } from "./rules/push-into-source.js";
import { skipFiles } from "./rules/skip-files.js";

type Rule = (plan: ResolvedPlan, settings: Settings) => ResolvedPlan;

/**
 * Some of Spark's optimisations decide which rows land in which partition, so we make the same ones. Their order
 * shows too, and is Spark's: a rule is listed again wherever Spark would give it another chance.
 */
const PLACEMENT_RULES: readonly Rule[] = [
  foldConstants,
  removeConstantOrderings,
  pruneColumns,
  filterLocalRows,
  propagateEmpty,
  eliminateSlices,
  pushFilters,
  removeConstantFilters,
  pushIntoSource,
  eliminateSlices,
  eliminateSortsAndShuffles,
  filterLocalRows,
  propagateEmpty,
  removeOneRowSorts,
  eliminateSlices,
];

/** Spark looks only at neighbours, and dropping a column between two steps parts them, so `discard` comes first. */
const SORT_AND_SHUFFLE_RULES: readonly Rule[] = [
  pruneColumns,
  discardDeadColumns,
  collapseRepartitions,
  pruneColumns,
  discardDeadColumns,
  removeRepeatedSorts,
  removeRepeatedShuffles,
  eliminateSorts,
];

/** These only save work: the rows, their partitions and their order stay the same. */
const ECONOMY_RULES: readonly Rule[] = [pruneColumns, narrowSource, pushSlices, discardDeadColumns, skipFiles];

const CHAIN_RULES = [...PLACEMENT_RULES, ...ECONOMY_RULES];

export function optimize(plan: ResolvedPlan, settings: Settings): ResolvedPlan {
  return optimizeInputs(applyRules(CHAIN_RULES, filterBeforeExplode(plan), settings), settings);
}

/** A plan with as many rows as this one, and no columns. */
export function optimizeForCount(plan: ResolvedPlan, settings: Settings): ResolvedPlan {
  const withoutColumns = resolvedPlan({ kind: "select", columns: List(), child: plan });
  return optimizeInputs(
    applyRules([...PLACEMENT_RULES, ignoreSortsAndShuffles, ...ECONOMY_RULES], withoutColumns, settings),
    settings,
  );
}

/** A rule sees one chain. Each chain hands filters and the list of needed columns down to those beneath its source. */
function optimizeInputs(plan: ResolvedPlan, settings: Settings): ResolvedPlan {
  if (!isJunction(chainOf(plan).source)) return plan;
  const optimizeChain = (input: ResolvedPlan) => applyRules(CHAIN_RULES, input, settings);
  return transformDown(plan, (node) => (isJunction(node) ? mapNested(node, "resolvedPlan", optimizeChain) : node));
}

function eliminateSortsAndShuffles(plan: ResolvedPlan, settings: Settings): ResolvedPlan {
  return chainOf(plan).operators.filter(isSortOrRepartition).length < 2
    ? plan
    : applyRules(SORT_AND_SHUFFLE_RULES, plan, settings);
}

function applyRules(rules: readonly Rule[], plan: ResolvedPlan, settings: Settings): ResolvedPlan {
  return rules.reduce((result, rule) => rule(result, settings), plan);
}
