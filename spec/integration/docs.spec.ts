import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { expect } from "chai";
import ts from "typescript";
import { anchors, codeBlocks, relativeLinks, type CodeBlock } from "../support/markdown.js";

const TOPICS = readdirSync("docs").filter((name) => name.endsWith(".md"));
const PAGES = ["README.md", ...TOPICS.map((name) => `docs/${name}`)];

const read = (path: string) => readFileSync(path, "utf8");

/** Runs each page in a new session. A page may take for granted `col`, `lit`, `spark` and `people` (`person` in SQL). */
const RUNNER = `
  import { writeFileSync } from "node:fs";
  import { SparkSession, col, lit } from "flintframe";
  import { personTable } from "./person.mjs";

  Object.assign(globalThis, { col, lit });
  const outcomes = {};
  for (const name of process.argv.slice(2)) {
    globalThis.spark = SparkSession.builder().getOrCreate();
    globalThis.people = personTable(spark);
    await people.createOrReplaceTempView("person");
    outcomes[name] = await import("./" + name + ".mjs").then(() => "ran", (error) => error.stack);
    await spark.stop();
  }
  writeFileSync("outcomes.json", JSON.stringify(outcomes));
`;

function runnableBlocks(page: string): CodeBlock[] {
  return codeBlocks(read(page)).filter(({ language }) => language === "ts" || language === "sql");
}

function sqlAsCode(script: string): string {
  const statements = script.split(/;\s*$/m).filter((statement) => statement.trim() !== "");
  return statements.map((statement) => `await (await spark.sql(${JSON.stringify(statement)})).collect();`).join("\n");
}

/** Unlike an import declaration, the result may stand inside braces. */
function withDynamicImports(code: string): string {
  return code.replace(/^import (type )?([^;]+?) from (".+");/gm, (_, typeOnly, clause: string, source) => {
    if (typeOnly) return "";
    const pattern = clause
      .replace(/^\w+$/, "{ default: $& }")
      .replace("* as ", "")
      .replace(/\btype \w+,?/g, "")
      .replaceAll(" as ", ": ");
    return `const ${pattern} = await import(${source});`;
  });
}

/** Each block is nested in the one before, so it sees the earlier names and may declare them again. */
function programOf(page: string): string {
  const parts = runnableBlocks(page).map(({ language, code }) =>
    language === "sql" ? sqlAsCode(code) : withDynamicImports(code),
  );
  return `export {};\n${parts.reduceRight((later, part) => `{\n${part}\n${later}}\n`, "")}`;
}

function javaScriptOf(source: string): string {
  return ts.transpile(source, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 });
}

/** Makes the folder a project that has the bundled package installed, and runs the pages there in one process. */
async function runPages(pages: readonly string[], folder: string): Promise<Record<string, string>> {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(resolve("."), join(folder, "node_modules/flintframe"), "junction");
  cpSync("examples/books.csv", join(folder, "examples/books.csv"));
  writeFileSync(join(folder, "person.mjs"), javaScriptOf(read("examples/person.ts")));
  writeFileSync(join(folder, "run.mjs"), RUNNER);
  for (const page of pages) writeFileSync(join(folder, `${basename(page)}.mjs`), javaScriptOf(programOf(page)));
  const names = pages.map((page) => basename(page));
  const env = { ...process.env, SPARK_REMOTE: undefined };
  await promisify(execFile)(process.execPath, ["run.mjs", ...names], { cwd: folder, env });
  return JSON.parse(read(join(folder, "outcomes.json")));
}

function isBroken(link: string, page: string): boolean {
  const [path, anchor] = link.split("#");
  const target = path ? join(dirname(page), path) : page;
  return !existsSync(target) || (anchor !== undefined && !anchors(read(target)).includes(anchor));
}

describe("the manual's code", () => {
  const pages = PAGES.filter((page) => runnableBlocks(page).length > 0);
  let folder: string;
  let outcomes: Record<string, string>;

  before(async () => {
    folder = mkdtempSync(join(tmpdir(), "flintframe-manual-"));
    outcomes = await runPages(pages, folder);
  });
  after(() => rmSync(folder, { recursive: true, force: true }));

  for (const page of pages) {
    it(`runs in ${page}`, () => {
      const outcome = outcomes[basename(page)];
      expect(outcome, outcome).to.equal("ran");
    });
  }
});

describe("the manual's links", () => {
  for (const page of PAGES) {
    it(`lead somewhere from ${page}`, () => {
      expect(relativeLinks(read(page)).filter((link) => isBroken(link, page))).to.deep.equal([]);
    });
  }

  it("lead from the README to every page", () => {
    expect(["README.md", ...relativeLinks(read("README.md"))]).to.include.members(PAGES);
  });
});
