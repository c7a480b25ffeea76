// Writes to a path, and is killed just before the given rename.
import fs from "node:fs";
import { NEW, writeNamed } from "../../support/output.js";

const [path, mode, fatal] = process.argv.slice(2);
const { rename } = fs.promises;
let count = 0;
fs.promises.rename = (from, to) => {
  if (fs.existsSync(from) && ++count === Number(fatal)) process.kill(process.pid, "SIGKILL");
  return rename(from, to);
};
await writeNamed(path, mode, NEW);
