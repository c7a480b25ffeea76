import { SparkError } from "../../types/errors.js";
import { BOOLEAN } from "../../types/sql-type.js";
import type { FunctionDefinition } from "./definition.js";
import { valueReader } from "../../columnar/values.js";

/** The analyzer marks subqueries and outer references with these, and replaces them all before a plan leaves it. */
const marker = (name: string): FunctionDefinition => ({
  names: [name],
  arity: [1, Infinity],
  signature: ({ args }) => ({ inputs: args.map(({ type }) => type), result: args[0].type }),
  compile: () => {
    throw new TypeError(`${name} was left in an analysed plan`);
  },
});

/** A scalar subquery's value, given whether the subquery had several rows. */
const singleValue: FunctionDefinition = {
  names: ["internal:single_value"],
  arity: [2, 2],
  signature: ({ args: [value] }) => ({ inputs: [value.type, BOOLEAN], result: value.type, nullable: true }),
  compile:
    ({ args: [value, several] }) =>
    (rows) => {
      const hasSeveral = valueReader(several.evaluate(rows));
      for (let row = 0; row < rows.length; row++) {
        if (!hasSeveral(row)) continue;
        throw new SparkError("SCALAR_SUBQUERY_TOO_MANY_ROWS", "A subquery used as a value gave more than one row.");
      }
      return value.evaluate(rows);
    },
};

export const subqueryFunctions = [marker("internal:subquery"), marker("internal:outer"), singleValue];
