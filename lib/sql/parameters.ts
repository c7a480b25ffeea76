import { locate, SparkError, type Origin } from "../common/errors.js";
import type { SqlParameters } from "../plan/backend.js";
import type { Expression } from "../plan/expression.js";
import { withFields } from "../plan/tree.js";

/** Binds a statement's parameter markers as the parser meets them. A value is never parsed as SQL. */
export class ParameterBinder {
  private positionalCount = 0;
  private namedCount = 0;

  constructor(private readonly values: SqlParameters) {}

  /** The value of `:name`, or of the next `?` if there is no name. */
  bind(name: string | null, origin: Origin): Expression {
    const value = name === null ? this.nextPositional() : this.named(name);
    if (this.positionalCount > 0 && this.namedCount > 0) {
      const message = "A statement may have ? markers or :name markers, but not both.";
      throw locate(new SparkError("INVALID_QUERY_MIXED_QUERY_PARAMETERS", message), origin);
    }
    if (value) return value.kind === "literal" ? withFields(value, { origin }) : value;
    const marker = name === null ? `number ${this.positionalCount}` : `:${name}`;
    throw locate(new SparkError("UNBOUND_SQL_PARAMETER", `No value was given for parameter ${marker}.`), origin);
  }

  private nextPositional(): Expression | undefined {
    const index = this.positionalCount++;
    return "get" in this.values ? undefined : this.values[index];
  }

  private named(name: string): Expression | undefined {
    this.namedCount++;
    return "get" in this.values ? this.values.get(name) : undefined;
  }
}
