import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { nextTurn } from "../../lib/platform/threads.js";

/** A full collection, with a turn after it for finalizers. */
export async function collectGarbage() {
  setFlagsFromString("--expose-gc");
  await nextTurn();
  runInNewContext("gc")();
  await nextTurn();
}
