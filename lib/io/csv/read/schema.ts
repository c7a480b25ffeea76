import { SparkError } from "../../../common/errors.js";
import type { Settings } from "../../../common/settings.js";
import { nanosWarning } from "../../../text/datetime/calendar.js";
import { fieldOf, STRING, typeName, VOID, type Field } from "../../../types/sql-type.js";
import { readInTask } from "../../deferred.js";
import { inspectAll, INSPECTED_BYTES } from "../../inspect.js";
import { CsvFile } from "./csv-file.js";
import { lostAs, type CodeSigns } from "./detect/codes.js";
import { detectValues, staysText } from "./detect/values.js";
import { columnNames, firstRecord, type FirstRecord } from "./header.js";
import { inferChunk, type Inference } from "./infer.js";
import type { CsvInput } from "./input.js";
import type { CsvOptions } from "./options.js";

/** Schema inference: names come from the first record, and types from all records. */
export async function discoverSchema(inputs: readonly CsvInput[], settings: Settings): Promise<Field[]> {
  // Spark starts with the largest file.
  const ordered = inputs.toSorted((a, b) => b.file.size - a.file.size);
  for (const { file, options } of ordered) {
    const { source, start } = await CsvFile.open(file, options);
    const first = await firstRecord(source, start);
    if (!first) continue;
    const names = columnNames(
      first.values.map((value) => (options.header ? value : null)),
      settings.caseSensitive,
    );
    // If the header has a column named like the corrupt record column, it is ordinary data.
    for (const input of settings.detectOptions && names.includes(options.corruptColumn) ? inputs : [])
      if (input.isUnset("columnNameOfCorruptRecord")) input.findings.chosen.set("columnNameOfCorruptRecord", "");
    if (!options.inferSchema) return names.map((name) => fieldOf(name, STRING));
    const infer = () => inferColumns(ordered, names, first, settings);
    return settings.detectOptions ? inferDetecting(ordered, first, infer) : (await infer()).map(({ field }) => field);
  }
  return [];
}

interface InferredColumn {
  /** The field, with the type that Spark infers. */
  readonly field: Field;
  readonly codes: CodeSigns;
}

/** Infers as Spark does, and again if detection changes the options. A column that would lose data stays STRING. */
async function inferDetecting(inputs: readonly CsvInput[], first: FirstRecord, infer: () => Promise<InferredColumn[]>) {
  const plain = await infer();
  const lossless = plain.map(({ field, codes }) => (lostAs(field.type, codes) ? fieldOf(field.name, STRING) : field));
  const keptText = new Set<number>();
  let hasChosen = false;
  for (const group of groupsBySeparator(inputs)) {
    const verdict = await detectValues(group, lossless, first.text);
    for (const input of group) {
      for (const [name, value] of verdict.chosen) input.findings.chosen.set(name, value);
      input.findings.doubts.push(...verdict.doubts);
      input.nullWord = verdict.nullWord;
    }
    for (const position of verdict.keptText) keptText.add(position);
    hasChosen ||= verdict.chosen.size > 0;
  }
  const columns = hasChosen ? await infer() : plain;
  const doubts = doubtsOf(columns.filter((_, position) => !keptText.has(position)));
  for (const { findings } of inputs) findings.doubts.push(...doubts);
  return columns.map(({ field, codes }, position) =>
    keptText.has(position) || lostAs(field.type, codes) ? fieldOf(field.name, STRING) : field,
  );
}

function doubtsOf(columns: readonly InferredColumn[]): string[] {
  const coded = columns.flatMap(({ field: { name, type }, codes }) => {
    const example = lostAs(type, codes);
    return example === undefined ? [] : { name, example };
  });
  const cut = columns.filter(({ field, codes }) => field.type.kind === "timestamp" && codes.finerTime);
  return [
    ...(coded.length > 0
      ? [`${staysText(coded)} no other type would give such values back: a schema can say otherwise.`]
      : []),
    ...cut.map(({ field }) => nanosWarning(field.name)),
  ];
}

/** Files with the same delimiter are assumed to come from one program, so they share detected options. */
function groupsBySeparator(inputs: readonly CsvInput[]): CsvInput[][] {
  const separatorOf = ({ findings }: CsvInput) => findings.chosen.get("sep");
  return [...new Set(inputs.map(separatorOf))].map((sep) => inputs.filter((input) => separatorOf(input) === sep));
}

async function inferColumns(
  inputs: readonly CsvInput[],
  names: readonly string[],
  first: FirstRecord,
  settings: Settings,
): Promise<InferredColumn[]> {
  let inference: Inference = names.map(() => ({ type: VOID, codes: {} }));
  async function* jobs() {
    for (const input of inputs) {
      for await (const data of input.dataChunks(first.text, INSPECTED_BYTES)) {
        if (inference.every(({ type }) => type.kind === "string")) return;
        const timeZone = data.options.timeZone ?? settings.timeZone;
        const job = { ...data, inference, timeZone, watchesCodes: settings.detectOptions };
        yield { job, size: data.chunk.end - data.chunk.start };
      }
    }
  }
  // The outcome depends on the order of the values, but soon stops changing. So each chunk starts from what was known
  // when it was sent, and is gone through again only if both it and an earlier chunk have changed that.
  const same = (a: Inference, b: Inference) => JSON.stringify(a) === JSON.stringify(b);
  for await (const [job, found] of inspectAll(inputs[0].request, jobs(), inferChunk)) {
    if (same(found, job.inference) || same(found, inference)) continue;
    inference = job.inference === inference ? found : await readInTask(() => inferChunk({ ...job, inference }));
  }
  return inference.map(({ type, codes }, at) => ({
    field: fieldOf(names[at], type.kind === "void" ? STRING : type),
    codes,
  }));
}

export function checkSchema(fields: readonly Field[], options: CsvOptions): void {
  for (const { name, type } of fields) {
    if (["void", "array", "map", "struct"].includes(type.kind)) {
      throw new SparkError(
        "UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE",
        `CSV cannot hold the column \`${name}\`, whose type is ${typeName(type)}.`,
      );
    }
    if (type.kind === "string" && type.limit) {
      throw new SparkError(
        "UNSUPPORTED_CHAR_OR_VARCHAR_AS_STRING",
        `The column \`${name}\` of a file must be a string, not ${typeName(type)}.`,
      );
    }
    if (name === options.corruptColumn && type.kind !== "string") {
      throw new SparkError(
        "INVALID_CORRUPT_RECORD_TYPE",
        `The column \`${name}\` holds corrupt records, so it must be a string, not ${typeName(type)}.`,
      );
    }
  }
}
