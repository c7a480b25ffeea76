import { expect } from "chai";
import { ESLint } from "eslint";

describe("the layer rule", () => {
  const eslint = new ESLint();
  async function brokenRules(filePath: string, code: string) {
    const [{ messages }] = await eslint.lintText(code, { filePath });
    return messages.map(({ ruleId }) => ruleId);
  }

  const refused = [
    ...["plan", "functions", "analyzer", "optimizer"].map((layer) => [
      `lib/${layer}/a.ts`,
      'import type {} from "../execution/execute-plan.js";',
      "no-restricted-imports",
    ]),
    ["lib/execution/runtime/a.ts", 'import "../operators/sort.js";', "flintframe/no-folder-cycles"],
    ["lib/functions/kit/a.ts", 'import "../registry.js";', "flintframe/no-folder-cycles"],
    ["lib/sql/grammar/a.ts", 'export * from "../../analyzer/analyze.js";', "no-restricted-imports"],
    ["lib/execution/a.ts", 'import type {} from "../index.js";', "no-restricted-imports"],
    ["lib/io/a.ts", 'import "node:fs";', "no-restricted-imports"],
    ["lib/columnar/a.ts", 'import "immutable";', "no-restricted-imports"],
    ["lib/types/a.ts", 'await import("../api/column.js");', "no-restricted-syntax"],
    ["lib/api/a.ts", "process.exit();", "no-restricted-globals"],
  ];
  for (const [file, code, rule] of refused) {
    it(`refuses ${code} in ${file}`, async () => expect(await brokenRules(file, code)).to.include(rule));
  }

  it("allows imports of lower layers, and Node's modules in lib/platform", async () => {
    expect(await brokenRules("lib/execution/a.ts", 'import "../plan/plan.js";')).to.deep.equal([]);
    expect(await brokenRules("lib/platform/a.ts", 'import "node:fs";')).to.deep.equal([]);
  });
});
