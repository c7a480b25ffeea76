import { List } from "immutable";
import { SparkError } from "../../common/errors.js";
import { plan, type Plan } from "../../plan/plan.js";
import { BOOLEAN, fieldOf, STRING, typeName, type Field } from "../../types/sql-type.js";
import { DEFAULT_SCHEMA, findTable, findView, type Catalog } from "../catalog.js";
import type { Configuration } from "../configuration.js";
import { explain } from "../explain.js";
import type { Session } from "../session.js";
import { answer, type CommandOf } from "./answer.js";

const textField = (name: string) => fieldOf(name, STRING, false);

/** Describes a table from its declaration, since a query would drop the lengths of CHAR and VARCHAR. */
export async function describeTable({ name }: CommandOf<"describeTable">, session: Session): Promise<Plan> {
  const { catalog, settings } = session.snapshot;
  const table = findView(catalog, name, settings) ? undefined : findTable(catalog, name, settings);
  return table ? describe(table.fields) : describeQuery(plan({ kind: "table", name: List(name) }), session);
}

export async function describeQuery(query: Plan, session: Session): Promise<Plan> {
  return describe((await session.analyze(query)).fields);
}

function describe(fields: readonly Field[]): Plan {
  const rows = fields.map(({ name, type }) => [name, typeName(type), null]);
  return answer([textField("col_name"), textField("data_type"), fieldOf("comment", STRING)], rows);
}

export function showTables({ what, pattern }: CommandOf<"showTables">, { tables, views }: Catalog): Plan {
  const matches = nameMatcher(pattern ?? "*");
  const listed = (names: Iterable<string>) => [...names].filter(matches).sort();
  const nameField = textField(what === "tables" ? "tableName" : "viewName");
  return answer(
    [textField("namespace"), nameField, fieldOf("isTemporary", BOOLEAN, false)],
    [
      ...listed(what === "tables" ? tables.keys() : []).map((name) => [DEFAULT_SCHEMA, name, false]),
      ...listed(views.keys()).map((name) => ["", name, true]),
    ],
  );
}

/** Spark's pattern is a list of regular expressions split by `|`, with `*` as wildcard. Invalid ones match nothing. */
function nameMatcher(pattern: string): (name: string) => boolean {
  const choices = pattern
    .trim()
    .split("|")
    .flatMap((choice) => {
      try {
        return [new RegExp(`^${choice.replace(/\*+/g, ".*")}$`, "is")];
      } catch {
        return [];
      }
    });
  return (name) => choices.some((choice) => choice.test(name));
}

export function set({ key, value }: CommandOf<"set">, configuration: Configuration): Plan {
  if (key !== null && value !== null) configuration.set(key, value);
  const rows = key === null ? configuration.entries() : [[key, configuration.get(key) ?? "<undefined>"]];
  return answer([textField("key"), textField("value")], rows);
}

/** As in Spark, EXPLAIN of a query that cannot be planned returns the error as its result. */
export async function explainQuery({ query, mode }: CommandOf<"explain">, session: Session): Promise<Plan> {
  const lines = await explain(query, mode, session).then(
    (text) => [text],
    (error: unknown) => {
      if (!(error instanceof SparkError)) throw error;
      return ["Error occurred during query planning: ", ...error.message.split("\n")];
    },
  );
  return answer(
    [fieldOf("plan", STRING)],
    lines.map((line) => [line]),
  );
}
