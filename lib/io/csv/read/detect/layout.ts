import { decodeUtf8 } from "../../../../columnar/utf8.js";
import type { Field } from "../../../../types/sql-type.js";
import { HEAD_SIZE } from "../../../text/read/detection.js";
import { openText, readHead } from "../../../text/read/text-file.js";
import { CARRIAGE_RETURN, Dialect, LINE_FEED, matches, SPACE } from "../dialect.js";
import type { CsvInput } from "../input.js";
import { BACKSLASH, quotingAt } from "../quoting.js";
import { chooseShape } from "./separator.js";
import { isFigure, sampleRows, shapeOf, type Row, type Shape } from "./shape.js";
import { settleSparkOutput } from "./spark-output.js";

const SHAPE_SIZE = 64 * 2 ** 10;

/** Chooses `encoding`, `sep`, `skipRows`, the trimming of spaces, `escape` and `multiLine` from the head of a file. */
export async function detectLayout(input: CsvInput): Promise<void> {
  if (await settleSparkOutput(input)) return;
  const head = await readHead(await openText(input.file, input.options.encoding, input.findings));
  // The sampler cannot split rows on a custom `lineSep`.
  if (!/^[\r\n]*$/.test(input.options.lineSeparator ?? "")) return;
  const sample = decodeUtf8(head, 0, Math.min(head.length, SHAPE_SIZE));
  detectShape(input, head.length > SHAPE_SIZE ? sample.replace(/(?<=[\r\n])[^\r\n]*$/, "") : sample);
  detectQuoting(input, head.subarray(afterLines(head, input.options.skipRows)));
}

function detectShape(input: CsvInput, sample: string): void {
  const { chosen, doubts } = input.findings;
  const { isWrittenBySpark } = input;
  const declared = isWrittenBySpark ? undefined : /^"?sep=(.)"?[,;\t]*[\r\n]/i.exec(sample)?.[1];
  if (declared !== undefined && input.isUnset("skipRows")) chosen.set("skipRows", "1");
  const { options } = input;
  const given = input.isUnset("sep") ? declared : options.separator;
  const schema = input.request.schema?.filter(({ name }) => name !== options.corruptColumn);
  const names = schema?.map(({ name }) => name);
  const expected = { hasHeader: options.header, seeksTitle: input.isUnset("skipRows") && !isWrittenBySpark, names };
  const shapeUnder = (separator: string) => shapeOf(sampleRows(sample, separator, options), separator, expected);
  const shape =
    given === undefined ? chooseShape(sample, shapeUnder, options, schema?.length, doubts) : shapeUnder(given);

  if (input.isUnset("sep") && shape.separator !== ",") chosen.set("sep", shape.separator.replace("\\", "\\\\"));
  if (shape.hasTitle) chosen.set("skipRows", String(shape.rows[0].line));
  if (isWrittenBySpark) return;
  detectPadding(shape, schema, input);
  doubts.push(...doubtsOf(shape, input));
}

/** Trims spaces that pad numbers or dates, or that pad the header names and either most rows or none. */
function detectPadding({ rows }: Shape, schema: readonly Field[] | undefined, input: CsvInput): void {
  const { chosen, doubts } = input.findings;
  const { header } = input.options;
  const sides = {
    ignoreLeadingWhiteSpace: {
      isPadded: (cell: string) => cell.startsWith(" "),
      fits: ({ cells }: Row) => cells.slice(1).some(Boolean) && cells.slice(1).every((cell) => /^( |$)/.test(cell)),
    },
    ignoreTrailingWhiteSpace: {
      isPadded: (cell: string) => /\S +$/.test(cell),
      fits: ({ cells }: Row) => cells.slice(0, -1).some((cell) => /\S +$/.test(cell)),
    },
  };
  for (const [option, { isPadded, fits }] of Object.entries(sides)) {
    if (!input.isUnset(option)) continue;
    const hasPaddedNames = !schema && header && rows.length > 0 && fits(rows[0]);
    if (hasPaddedNames && !rows.slice(1).some(({ cells }) => cells.some(isPadded))) chosen.set(option, "true");
    if (chosen.has(option) || rows.filter(fits).length <= rows.length / 2) continue;
    // With a schema, padding matters only in columns whose parser rejects spaces.
    const minds = (cell: string, column: number) =>
      schema ? !["string", "double", "float", undefined].includes(schema[column]?.type.kind) : isFigure(cell);
    const isInTheWay = rows
      .slice(header ? 1 : 0)
      .some(({ cells }) => cells.some((cell, column) => isPadded(cell) && minds(cell, column)));
    if (isInTheWay || hasPaddedNames) chosen.set(option, "true");
    else if (option === "ignoreLeadingWhiteSpace")
      doubts.push(`A space follows each separator, and is read as part of the value: set ${option}.`);
  }
}

/** Warnings about things that look wrong but are still read as Spark reads them. */
function doubtsOf(shape: Shape, input: CsvInput): string[] {
  const doubts: string[] = [];
  if (shape.doubtfulTitle) {
    doubts.push(
      "The first line may be a title, and is read as part of the table: set skipRows to the number of title lines, or to 0.",
    );
  }
  const empty = shape.rows.find(({ cells }) => cells.length > 1 && cells.every((cell) => cell === ""));
  if (empty && input.isUnset("sep")) {
    doubts.push(
      `Line ${empty.line + 1} has only separators, and such empty rows are read as rows of nulls: ` +
        'na.drop("all") removes them, and setting sep accepts them.',
    );
  }
  return doubts;
}

function detectQuoting(input: CsvInput, bytes: Uint8Array): void {
  const { options } = input;
  const dialect = new Dialect(options, null);
  const escapes = new Set<string | null>();
  let spansLines = false;
  const backslashes = { doubled: false, lone: false };
  for (let at = bytes.indexOf(dialect.quote); at >= 0; at = bytes.indexOf(dialect.quote, at + 1)) {
    const quoting = beginsField(dialect, bytes, at) ? quotingAt(dialect, bytes, at, bytes.length) : undefined;
    // The sample may have cut this field short.
    if (!quoting || (quoting.end === bytes.length && bytes.length > HEAD_SIZE / 2)) continue;
    escapes.add(quoting.escape);
    spansLines ||= quoting.spansLines;
    const field = bytes.subarray(at, quoting.end);
    for (const [run] of field.includes(BACKSLASH) ? decodeUtf8(field).matchAll(/\\+/g) : [])
      backslashes[run.length % 2 === 0 ? "doubled" : "lone"] = true;
    at = quoting.end;
  }
  const { chosen, doubts } = input.findings;
  if (input.isUnset("escape") && !escapes.has("backslash")) {
    // A writer that escapes backslashes escapes all of them.
    if (escapes.has("doubling") || (backslashes.doubled && backslashes.lone)) chosen.set("escape", options.quote);
    else if (backslashes.doubled && !input.isWrittenBySpark) {
      doubts.push(
        `Two backslashes in quotes are read as one: set escape to '${options.quote}' to keep both, or to a backslash.`,
      );
    }
  }
  if (input.isUnset("multiLine") && spansLines) chosen.set("multiLine", "true");
}

function beginsField(dialect: Dialect, bytes: Uint8Array, at: number): boolean {
  const { separator, options } = dialect;
  while (options.trimLeading && bytes[at - 1] === SPACE) at--;
  return at === 0 || dialect.lineEndingAt(bytes, at - 1) > 0 || matches(bytes, at - separator.length, separator);
}

function afterLines(bytes: Uint8Array, count: number): number {
  let at = 0;
  for (; count > 0 && at < bytes.length; at++) {
    if (bytes[at] === LINE_FEED || (bytes[at] === CARRIAGE_RETURN && bytes[at + 1] !== LINE_FEED)) count--;
  }
  return at;
}
