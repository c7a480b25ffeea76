import { functionNamed, functionNames } from "../lib/functions/registry.js";
import { isSparkFunction, sparkFunctionNames } from "../lib/functions/spark-names.js";

export const FUNCTIONS_PAGE = new URL("../docs/functions.md", import.meta.url);

/** The parser or the analyzer rewrites these, so no registry holds them. */
const REWRITTEN = ["!=", "<>", "case", "struct", "grouping", "grouping_id", "window"];

function namesByKind(): [kind: string, names: string[]][] {
  const isHigherOrder = (name: string) => "lambdaParameters" in functionNamed("scalar", name);
  const kinds = {
    scalar: functionNames("scalar").filter((name) => !isHigherOrder(name)),
    "higher-order": functionNames("scalar").filter(isHigherOrder),
    aggregate: functionNames("aggregate"),
    window: functionNames("window"),
    generator: functionNames("generator"),
    syntax: REWRITTEN,
  };
  return Object.entries(kinds).map(([kind, names]) => [kind, names.filter(isSparkFunction).sort()]);
}

/** The names of Spark's functions that the embedded engine runs. */
export function implementedNames(): Set<string> {
  return new Set(namesByKind().flatMap(([, names]) => names));
}

const listed = (names: readonly string[]) => names.map((name) => `\`${name.replaceAll("|", "\\|")}\``).join(" ");

export function functionsPage(): string {
  const implemented = implementedNames();
  const all = sparkFunctionNames();
  const rows = namesByKind().map(([kind, names]) => `| ${kind} | ${listed(names)} |`);
  return `# Functions

The embedded engine runs ${implemented.size} of the ${all.length} functions and operators of Spark 4.3. Call them in SQL, or import
their builders, which take the arguments of Spark's Scala API. \`npm run docs:functions\` writes this page.

| kind | names |
| --- | --- |
${rows.join("\n")}

## Limits

What cannot be done exactly fails with \`UNSUPPORTED_FEATURE.EMBEDDED\`.

| functions | refused |
| --- | --- |
| regular expressions, which are in Java's dialect | \`\\G\`, \`\\X\`, \`\\N\`, Unicode blocks, \`\\p{java...}\`; a back-reference that ignores case, or whose group may be unset; reading a group that some rounds of a repetition leave empty; repeating a group that prefers to match nothing |
| \`format_string\`, \`printf\` | \`%g\`, \`%a\`, \`%h\`, \`%t\`; dates, times, binary and nested values |
| \`format_number\` | patterns with exponents, percentages, quotes or a negative form |
| \`to_char\`, \`to_varchar\`, \`to_number\` | binary; a number format that is not, in this order, a sign, \`$\`, digits, a fraction and a sign |
| \`window\` | anywhere but in an aggregation; durations that are not strings |
| \`uniform\` | bounds that are decimals, strings or nulls |
| \`approx_count_distinct\` | a deviation below 0.0022; maps and collated strings |
| \`replace\`, \`instr\`, \`split\` and most others that search text | collations other than UTF8_BINARY |

Trigonometric and exponential functions use JavaScript's \`Math\`, whose last digit can differ from the JVM's.

## Not implemented

${listed(all.filter((name) => !implemented.has(name)))}
`;
}
