// Bundles lib/ into dist/. Node loads a few files several times faster than it loads hundreds.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { build } from "esbuild-wasm";

/** Every start needs these. They are inlined, so that it loads only the parts of them that we use. */
const INLINED = ["immutable", "@noble/hashes", "@uwdata/flechette", "fzstd"];

/** The tables of `toArrow` must be instances of the user's own Flechette, so its main entry point stays an import. */
const isInlined = (path) => path !== "@uwdata/flechette" && INLINED.some((name) => `${path}/`.startsWith(`${name}/`));

const otherPackages = {
  name: "other-packages",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, kind }) =>
      kind === "entry-point" || isInlined(path) ? null : { external: true },
    ),
};

const sources = new Map(
  readdirSync("lib", { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .sort()
    .map((name) => [resolve("lib", name), readFileSync(resolve("lib", name), "utf8")]),
);

const lazyModules = [...sources].flatMap(([path, text]) =>
  [...text.matchAll(/\bimport\("(\.[^"]+)\.js"\)/g)].map(([, target]) => resolve(path, "..", `${target}.ts`)),
);

/** What is already loaded wherever a module is: a worker runs the file formats too, and nothing else that is lazy. */
const loadedBefore = (path) => (/^(io|platform)\b/.test(relative("lib", path)) ? "execution/run-task.ts" : "index.ts");

/**
 * esbuild makes a chunk for each set of entry points that share a module, which would cut start-up into dozens of
 * files. Once each later entry point imports all that is loaded before it, those sets are the same.
 */
const fewChunks = {
  name: "few-chunks",
  setup(bundler) {
    const later = [...lazyModules, resolve("lib/testing/index.ts")];
    bundler.onResolve({ filter: /^loaded:/ }, ({ path }) => ({ path: resolve("lib", path.split(":")[1]) }));
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const prefix = later.includes(path) ? `import "loaded:${loadedBefore(path)}";` : "";
      return sources.has(path) ? { contents: prefix + sources.get(path), loader: "ts" } : null;
    });
  },
};

const buildId = createHash("sha256")
  .update([...sources.values()].join(""))
  .digest("hex")
  .slice(0, 16);

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: {
    index: "lib/index.ts",
    testing: "lib/testing/index.ts",
    "flintframe-worker": "lib/execution/flintframe-worker.ts",
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  mainFields: ["module", "main"],
  target: "es2023",
  define: { FLINTFRAME_BUILD: JSON.stringify(buildId) },
  plugins: [fewChunks, otherPackages],
  logLevel: "warning",
  // The imports of `fewChunks` run nothing, but they still count when chunks are made.
  logOverride: { "ignored-bare-import": "silent" },
});

const notices = INLINED.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`);
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", notices.join("\n\n"));
