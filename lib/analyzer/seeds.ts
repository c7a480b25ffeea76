import type { Expression } from "../plan/expression.js";
import type { Plan } from "../plan/plan.js";
import { RANDOM_WORD, withSeed } from "../plan/seeds.js";
import { transformDown } from "../plan/traverse.js";
import { mapNested } from "../plan/tree.js";
import type { SessionState } from "./session-state.js";

/**
 * The seeds of the random calls that were given none, as in Catalyst's ResolveRandomSeed. Spark analyses a DataFrame
 * once. We analyse it again inside each that is derived from it, so what was drawn for a node is remembered.
 */
export class Seeds {
  readonly #seeded = new WeakMap<Plan, Plan>();
  readonly #views = new WeakMap<Plan, Seeds>();

  /** The node with a seed in each random call of its own expressions. Its children stay as they are. */
  fill(node: Plan, session: SessionState): Plan {
    // VALUES takes no random call, and may be large.
    if (node.kind === "inlineTable") return node;
    let seeded = this.#seeded.get(node);
    if (!seeded) {
      seeded = mapNested(node, "expression", (root: Expression) => transformDown(root, (part) => seed(part, session)));
      this.#seeded.set(node, seeded);
    }
    return seeded;
  }

  /** Spark keeps a SQL view as text, so each mention of one draws anew. */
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
