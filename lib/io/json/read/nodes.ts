// The kernels see a schema as a list of nodes, and find a key's node by its name and its parent.
import { inTask } from "../../../columnar/task-memory.js";
import { vectorFromValues } from "../../../columnar/values.js";
import type { BytesVector } from "../../../columnar/vector.js";
import { STRING, type SqlType } from "../../../types/sql-type.js";
import { filled, runKernel, updated } from "../../../wasm/run-kernel.js";
import { COVERS_ALL, COVERS_LONG } from "../../../wasm/text-codes.js";
import { Workspace } from "../../../wasm/workspace.js";
import { TOKEN, type JsonDocument } from "../document.js";

const NO_PARENT = -1;

/** Runs a kernel that looks keys up among these nodes. */
function withNodes(names: readonly string[], parents: readonly number[], run: () => number | null): number | null {
  const { offsets, data } = vectorFromValues(STRING, names) as BytesVector;
  const bits = 34 - Math.clz32(names.length);
  const tableBytes = 4 * 2 ** bits + 4 * names.length;
  return Workspace.use(8 * names.length + data.length + tableBytes, (workspace) => {
    const [parentsAt, offsetsAt, namesAt] = [Int32Array.from(parents), offsets, data].map((array) =>
      workspace.add(array),
    );
    workspace.kernels.indexNodes(parentsAt, offsetsAt, namesAt, names.length, workspace.reserve(tableBytes), bits);
    return run();
  });
}

/**
 * For each of these distinct names, the token of its value in each object, or 0. A negative object has no values.
 * Returns null if the kernel cannot tell, as where a key is repeated.
 */
export function fieldTokens(
  document: JsonDocument,
  objects: Int32Array,
  names: readonly string[],
): Int32Array[] | null {
  if (names.length === 0) return [];
  const { length } = objects;
  const columns = inTask(Int32Array, names.length * length).fill(0);
  const find = () => runKernel("findFields", document.bytes, document.tokens, objects, length, updated(columns));
  if (
    !withNodes(
      names,
      names.map(() => 0),
      find,
    )
  )
    return null;
  return names.map((_, field) => columns.subarray(field * length, (field + 1) * length));
}

/** The positions of those of these records that may widen the type. Null if the kernel cannot tell. */
export function uncoveredRecords(document: JsonDocument, roots: Int32Array, type: SqlType): Int32Array | null {
  const [names, parents, kinds]: [string[], number[], number[]] = [[], [], []];
  function add(name: string, parent: number, own: SqlType): void {
    const node = names.push(name) - 1;
    parents.push(parent);
    kinds.push(kindBits(TOKEN.null) | (COVERED[own.kind] ?? 0));
    if (own.kind === "array") add("", NO_PARENT, own.element);
    if (own.kind === "struct") for (const field of own.fields) add(field.name, node, field.type);
  }
  add("", NO_PARENT, type);
  const found = inTask(Int32Array, roots.length);
  const find = () =>
    runKernel(
      "findUncovered",
      document.bytes,
      document.tokens,
      roots,
      roots.length,
      Int32Array.from(kinds),
      filled(found),
    );
  const count = withNodes(names, parents, find);
  return count === null ? null : found.subarray(0, count);
}

export function kindBits(...kinds: number[]): number {
  return kinds.reduce((bits, kind) => bits | (1 << kind), 0);
}

/** As `coverTest` has it. */
const COVERED: Partial<Record<SqlType["kind"], number>> = {
  string: COVERS_ALL,
  boolean: kindBits(TOKEN.true, TOKEN.false),
  bigint: kindBits(TOKEN.integer),
  double: kindBits(TOKEN.integer, TOKEN.fraction) | COVERS_LONG,
  array: kindBits(TOKEN.array),
  struct: kindBits(TOKEN.object),
};
