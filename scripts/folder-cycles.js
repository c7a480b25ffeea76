// An ESLint rule: sibling folders of lib/ form no cycle at run time, whether directly or through a file beside them.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const RUNTIME_IMPORT = /^(?:import|export) (?!type )[^;]*?from "(\.[^"]+)"|\bimport\("(\.[^"]+)"\)/gm;

/** The two entries of one folder that an import leads between: `lib/a/x.ts` to `lib/b/y.ts` is `lib/a` to `lib/b`. */
function siblingsOf(file, specifier) {
  const [from, to] = [file, posix.join(file, "..", specifier.replace(/\.js$/, ".ts"))].map((path) => path.split("/"));
  const depth = from.findIndex((part, i) => part !== to[i]) + 1;
  return [from, to].map((parts) => parts.slice(0, depth).join("/"));
}

function readGraph(root) {
  const edges = new Map();
  for (const name of readdirSync(`${root}/lib`, { recursive: true }).filter((name) => name.endsWith(".ts"))) {
    const file = `lib/${name.replaceAll("\\", "/")}`;
    for (const [, eager, lazy] of readFileSync(`${root}/${file}`, "utf8").matchAll(RUNTIME_IMPORT)) {
      const [from, to] = siblingsOf(file, eager ?? lazy);
      edges.set(from, (edges.get(from) ?? new Set()).add(to));
    }
  }
  return edges;
}

const isFolder = (entry) => !entry.endsWith(".ts");

/** A path from `start` to `goal` with a folder on it before the goal, if there is one. */
function pathThroughFolder(edges, start, goal) {
  const seen = new Set();
  const paths = [[start]];
  for (const path of paths) {
    const passesFolder = path.some(isFolder);
    for (const next of edges.get(path.at(-1)) ?? []) {
      if (next === goal && passesFolder) return [...path, next];
      if (next === goal || seen.has(`${passesFolder} ${next}`)) continue;
      seen.add(`${passesFolder} ${next}`);
      paths.push([...path, next]);
    }
  }
}

let graph;

export const noFolderCycles = {
  create(context) {
    const file = context.filename.slice(context.cwd.length + 1).replaceAll("\\", "/");
    function check(node) {
      const specifier = node.source?.value;
      if (!specifier?.startsWith(".") || node.importKind === "type" || node.exportKind === "type") return;
      const [from, to] = siblingsOf(file, specifier);
      const path = isFolder(from) && pathThroughFolder((graph ??= readGraph(context.cwd)), to, from);
      if (path) context.report({ node, message: `This import closes a cycle: ${[from, ...path].join(" → ")}.` });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};
