import type { RunOptions } from "../../common/run-options.js";
import type { Command } from "../../plan/command.js";
import type { Plan } from "../../plan/plan.js";
import type { Catalog } from "../catalog.js";
import type { Session, Snapshot } from "../session.js";
import { answer } from "./answer.js";
import { describeQuery, describeTable, explainQuery, set, showTables } from "./inspect.js";
import { createTable, drop, insert, truncate } from "./tables.js";
import { createSqlView } from "./views.js";

export async function runCommand(command: Command, session: Session, options: RunOptions): Promise<Plan> {
  const change = async (makeCatalog: (snapshot: Snapshot) => Catalog | Promise<Catalog>) => {
    await session.change(makeCatalog);
    return answer([], []);
  };
  switch (command.kind) {
    case "createTable":
      return change((snapshot) => createTable(command, snapshot, options));
    case "createView":
      return change((snapshot) => createSqlView(command, snapshot));
    case "insert":
      return change((snapshot) => insert(command, snapshot, options));
    case "truncate":
      return change((snapshot) => truncate(command, snapshot));
    case "drop":
      return change((snapshot) => drop(command, snapshot));
    case "describeTable":
      return describeTable(command, session);
    case "describeQuery":
      return describeQuery(command.query, session);
    case "showTables":
      return showTables(command, session.snapshot.catalog);
    case "explain":
      return explainQuery(command, session);
    case "set":
      return set(command, session.configuration);
    case "reset":
      session.configuration.reset(command.key);
      return answer([], []);
  }
}
