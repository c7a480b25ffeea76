import js from "@eslint/js";
import tseslint from "typescript-eslint";

/** Each folder of lib/, with the folders that it may import. No folder imports one that is listed after it. */
const LAYERS = {
  types: [],
  platform: ["types"],
  wasm: [],
  columnar: ["types", "wasm"],
  io: ["types", "platform", "wasm", "columnar"],
  plan: ["types", "columnar", "io"],
  sql: ["types", "plan"],
  engine: ["types", "platform", "wasm", "columnar", "io", "plan"],
  optimizer: ["types", "columnar", "io", "plan", "engine"],
  analyzer: ["types", "platform", "columnar", "io", "plan", "engine"],
  embedded: ["types", "platform", "columnar", "io", "plan", "sql", "engine", "optimizer", "analyzer"],
  connect: ["types", "platform", "columnar", "plan", "sql"],
  api: ["types", "platform", "columnar", "plan", "sql", "embedded", "connect"],
  testing: ["types", "columnar", "plan", "engine", "api"],
};

/** These hold row data, where persistent collections would be too slow. */
const WITHOUT_IMMUTABLE = ["columnar", "io"];

function layerRules([layer, allowed]) {
  const forbidden = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [
    {
      regex: `^(\\.\\./)+((${forbidden.join("|")})/|index\\.js$)`,
      message: `lib/${layer} may import only: ${allowed.join(", ") || "itself"}.`,
    },
    ...(layer === "platform" ? [] : [{ regex: "^node:", message: "Node's modules stay behind lib/platform." }]),
    ...(WITHOUT_IMMUTABLE.includes(layer) ? [{ regex: "^immutable$", message: "Row data is typed arrays." }] : []),
  ];
  const dynamicImports = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression > Literal[value=/${regex.replaceAll("/", "\\u002F")}/]`,
    message,
  }));
  return {
    files: [`lib/${layer}/**/*.ts`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-syntax": ["error", ...dynamicImports],
      "no-restricted-globals": layer === "platform" ? "off" : ["error", "process", "Buffer", "require", "setImmediate"],
    },
  };
}

export default [
  { ignores: ["dist", "docs/api"] },
  js.configs.recommended,
  ...tseslint.configs.recommended,
  { rules: { eqeqeq: "error", "no-eval": "error" } },
  { files: ["lib/**"], rules: { "no-new-func": "error" } },
  { files: ["**/*.{js,cjs}"], rules: { "no-undef": "off" } },
  ...Object.entries(LAYERS).map(layerRules),
];
