import { parseArgs } from "node:util";

export const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];

export async function timed(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

/** In milliseconds, after one run to warm up. */
export async function medianTime(runs, action) {
  const times = [];
  for (let run = 0; run <= runs; run++) times.push(await timed(action));
  return median(times.slice(1));
}

/** Each option takes the type of its default. `wanted` tells whether the other arguments pick any of some names. */
export function commandLine(defaults) {
  const entries = Object.entries(defaults);
  const types = entries.map(([name, value]) => [name, { type: value === false ? "boolean" : "string" }]);
  const { values, positionals } = parseArgs({ options: Object.fromEntries(types), allowPositionals: true });
  const options = entries.map(([name, value]) => [name, value.constructor(values[name] ?? value)]);
  const wanted = (...names) => positionals.length === 0 || names.some((name) => positionals.includes(name));
  return { ...Object.fromEntries(options), wanted };
}

export function printRow(title, ...cells) {
  console.log(title.padEnd(20) + cells.map((cell) => String(cell).padStart(12)).join(""));
}

export function printMean(ratios) {
  const mean = Math.exp(ratios.reduce((total, ratio) => total + Math.log(ratio), 0) / ratios.length);
  console.log(
    `our time over the fastest peer's: geometric mean ${mean.toFixed(2)}, worst ${Math.max(...ratios).toFixed(2)}\n`,
  );
}
