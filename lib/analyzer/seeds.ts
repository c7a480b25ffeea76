import type { Expression } from "../plan/expression.js";
import type { Plan } from "../plan/plan.js";
import { RANDOM_WORD, withSeed } from "../plan/seeds.js";
import { transformDown } from "../plan/traverse.js";
import { mapNested } from "../plan/tree.js";
import type { SessionState } from "./session-state.js";

/**
 * Seeds for random calls that have none, as in Catalyst's ResolveRandomSeed. Spark analyzes a DataFrame once, but we
 * analyze it again inside every derived DataFrame, so each node's seeds are memoized.
 */
export class Seeds {
  readonly #seeded = new WeakMap<Plan, Plan>();
  readonly #views = new WeakMap<Plan, Seeds>();

  /** Seeds the random calls in the node's own expressions, but not in its children. */
  fill(node: Plan, session: SessionState): Plan {
    // VALUES allows no random call, and may be large.
    if (node.kind === "inlineTable") return node;
    let seeded = this.#seeded.get(node);
    if (!seeded) {
      seeded = mapNested(node, "expression", (root: Expression) => transformDown(root, (part) => seed(part, session)));
      this.#seeded.set(node, seeded);
    }
    return seeded;
  }

  /** Spark stores a SQL view as text, so each reference to one draws new seeds. */
  insideView(mention: Plan): Seeds {
    const seeds = this.#views.get(mention) ?? new Seeds();
    this.#views.set(mention, seeds);
    return seeds;
  }
}

/** The seeds of DataFrames, which are the same wherever one is used. */
export const FRAME_SEEDS = new Seeds();

function seed(part: Expression, session: SessionState): Expression {
  if (part.kind === "sqlText" && RANDOM_WORD.test(part.text)) return seed(session.parseExpression(part.text), session);
  return part.kind === "call" && !session.findUserFunction(part.name) ? withSeed(part) : part;
}
