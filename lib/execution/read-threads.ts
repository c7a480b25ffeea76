import type { Settings } from "../common/settings.js";
import type { ReadThreads } from "../io/file-table.js";
import { taskRunner } from "./run-task.js";
import { streamOf } from "./runtime/morsel.js";
import { OperatorContext } from "./runtime/operator-context.js";
import { RunningQuery } from "./runtime/running-query.js";

/** Lends the workers to `openFiles`. Schema inference runs as a query of its own. */
export function readThreads(settings: Settings, signal: AbortSignal | undefined): ReadThreads {
  return {
    expect(bytes) {
      const query = new RunningQuery(settings, {}, taskRunner);
      query.takesThread(bytes);
      void query.close();
    },

    async *inspect(format, inspections) {
      async function* morsels() {
        for await (const { job, size } of inspections)
          yield { job, partition: 0, rows: size, bytes: size, taskInput: { kind: "inspect", format, job } as const };
      }
      const query = new RunningQuery(settings, { signal }, taskRunner);
      try {
        const results = new OperatorContext(query, "Inference").run(streamOf(0, morsels()), { kind: "result" });
        for await (const { morsel, output } of results) yield [morsel.job, output as object];
      } finally {
        await query.close();
      }
    },
  };
}
