import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { replacing } from "../../../support/execution.js";

/** What `work` prints. */
export async function printed(work: () => Promise<unknown>): Promise<string> {
  const lines: string[] = [];
  await replacing(console, "log", () => (line: string) => lines.push(line), work);
  return lines.join("\n");
}

/** What another Node process prints. It fails unless that process ends by itself, and well. */
export async function printedByNode(args: string[], variables: NodeJS.ProcessEnv = {}): Promise<string> {
  const options = { env: { ...process.env, ...variables }, timeout: 300_000 };
  return (await promisify(execFile)(process.execPath, args, options)).stdout;
}

/** The same, for statements that use the bundled package. They find a session in `spark`. */
export function printedByProgram(statements: string, variables: NodeJS.ProcessEnv): Promise<string> {
  const start = `import { SparkSession } from "flintframe"; const spark = SparkSession.builder().getOrCreate();`;
  return printedByNode(["--input-type=module", "--eval", `${start}\n${statements}`], variables);
}
