// CSV and JSON are written a column at a time: values are printed as cells, and the cells are then joined into records.
import { checkOffset } from "../../../columnar/allocator.js";
import { BytesBuilder } from "../../../columnar/bytes-builder.js";
import { inTask, shortened } from "../../../columnar/task-memory.js";
import { statesOf } from "../../../columnar/text/parse-column.js";
import { completed } from "../../../columnar/text/print-column.js";
import { encodeUtf8 } from "../../../columnar/utf8.js";
import { valueReader } from "../../../columnar/values.js";
import { bytesVector, usedBytes, type BytesVector } from "../../../columnar/vector.js";
import { STRING } from "../../../types/sql-type.js";
import { filled, runKernel, updated } from "../../../wasm/run-kernel.js";
import { Workspace } from "../../../wasm/workspace.js";

/** How the kernel quotes a cell. Its characters are single bytes. */
export interface Quoting {
  /** For each byte, the bits of wasm/text-codes.ts that say what it needs. */
  readonly marks: Uint8Array;
  readonly trimLeading: boolean;
  readonly trimTrailing: boolean;
  readonly quote: string;
  readonly escape: string;
  readonly escapeEscape: string;
}

/** Quotes text. `spell` defines the result, and gets the rows that the kernel leaves: all, without a `quoting`. */
export function quoteCells(vector: BytesVector, quoting: Quoting | null, spell: (text: string) => string): BytesVector {
  const { length, valid } = vector;
  const read = valueReader(vector);
  const spellRow = (row: number) => spell(read(row) as string);
  if (!quoting) return completed(vector, null, spellRow);
  const { marks, trimLeading, trimTrailing, quote, escape, escapeEscape } = quoting;
  const [used, empty] = [usedBytes(vector), encodeUtf8(spell(""))];
  const [states, offsets] = [statesOf(vector), inTask(Int32Array, length + 1)];
  const data = inTask(Uint8Array, 2 * used.length + Math.max(2, empty.length) * length);
  const left = runKernel(
    "quoteCells",
    ...([vector.offsets, used, length, updated(states), marks, Number(trimLeading), Number(trimTrailing)] as const),
    ...([quote.charCodeAt(0), escape.charCodeAt(0), escapeEscape.charCodeAt(0), empty, empty.length] as const),
    ...([filled(offsets), filled(data)] as const),
  );
  if (left === null) return completed(vector, null, spellRow);
  const quoted = bytesVector(STRING, offsets, shortened(data, offsets[length]), valid);
  return left === 0 ? quoted : completed(quoted, states, spellRow);
}

export interface CellColumn {
  readonly cells: BytesVector;
  /** What goes before each cell, and what goes in place of both for a null. */
  readonly prefix: string;
  readonly forNull: string;
}

/** Makes a record of each row's cells. An `opener` takes the place of its first byte. An empty record has no ending. */
export function joinCells(given: readonly CellColumn[], length: number, opener: string, ending: string): BytesVector {
  const columns = given.map(({ cells, prefix, forNull }) => {
    return { ...cells, used: usedBytes(cells), prefix: encodeUtf8(prefix), forNull: encodeUtf8(forNull) };
  });
  const end = encodeUtf8(ending);
  const size = columns.reduce(
    (total, { used, prefix, forNull, valid }) =>
      total + used.length + length * Math.max(prefix.length, valid ? forNull.length : 0),
    length * (opener.length + end.length),
  );
  const inWasm = (workspace: Workspace) => {
    const layout = columns.flatMap(({ offsets, used, valid, prefix, forNull }) => [
      ...[workspace.add(offsets), workspace.add(used) - offsets[0], workspace.add(valid)],
      ...[workspace.add(prefix), prefix.length, workspace.add(forNull), forNull.length],
    ]);
    const [offsets, data] = [inTask(Int32Array, length + 1), inTask(Uint8Array, size)];
    const [layoutAt, endAt] = [workspace.add(Int32Array.from(layout)), workspace.add(end)];
    const first = opener.charCodeAt(0) || 0;
    const outputs = [workspace.output(offsets), workspace.output(data)] as const;
    workspace.kernels.joinCells(layoutAt, columns.length, length, first, endAt, end.length, ...outputs);
    return { offsets, data };
  };
  const copied = columns.reduce(
    (total, { prefix, forNull }) => total + 5 * length + prefix.length + forNull.length + 32,
    end.length,
  );
  const joined = Workspace.use(2 * checkOffset(size) + copied + 4 * length, inWasm, 5 * columns.length + 4);
  if (joined) return bytesVector(STRING, joined.offsets, shortened(joined.data, joined.offsets[length]));

  const builder = new BytesBuilder(length, size);
  for (let row = 0; row < length; row++) {
    const parts = columns.flatMap(({ data, offsets, valid, prefix, forNull }) =>
      valid?.[row] === 0 ? [forNull] : [prefix, data.subarray(offsets[row], offsets[row + 1])],
    );
    const written = parts.filter((part) => part.length > 0);
    builder.appendText(opener);
    written.forEach((part, i) => builder.appendBytes(part, i === 0 ? opener.length : 0));
    if (opener || written.length > 0) builder.appendBytes(end);
    builder.endRow();
  }
  return builder.finish(STRING);
}
