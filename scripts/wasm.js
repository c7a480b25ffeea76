// Compiles lib/wasm/assembly into lib/wasm/binary.ts. With --check, it fails if that file is out of date instead.
import { readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const TARGET = "lib/wasm/binary.ts";
const FLAGS = [
  ..."-O3 --noAssert --runtime stub --enable simd --importMemory --zeroFilledMemory".split(" "),
  ..."--use abort= --disableWarning 201 --bindings raw --outFile kernels.wasm".split(" "),
  // Names in a profile.
  ...(process.argv.includes("--names") ? ["--debug"] : []),
];

const files = new Map();
const { error } = await asc.main(["lib/wasm/assembly/index.ts", ...FLAGS], {
  stderr: process.stderr,
  writeFile: (name, contents) => void files.set(name, contents),
});
if (error) throw error;

const signatures = Array.from(
  files.get("kernels.d.ts").matchAll(/export function (\w+\(.*\): \w+;)/g),
  ([, signature]) => `  ${signature.replaceAll(/boolean|__Internref\d+|__Record\d+<\w+>/g, "number")}`,
);
const text = `// Made from assembly/ by \`npm run wasm\`.

export interface Kernels {
${signatures.join("\n")}
}

export const KERNELS_BASE64 =
  "${Buffer.from(files.get("kernels.wasm")).toString("base64")}";
`;
if (!process.argv.includes("--check")) writeFileSync(TARGET, text);
else if (readFileSync(TARGET, "utf8") !== text) throw new Error(`${TARGET} is out of date: run npm run wasm.`);
