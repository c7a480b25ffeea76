import { SparkError } from "../../../common/errors.js";
import { checkLimit } from "../../../common/limits.js";
import { fieldOf, STRING, structOf, type Field, type SqlType } from "../../../types/sql-type.js";
import { pause } from "../../pause.js";
import type { Findings } from "../../text/read/detection.js";
import { mergeTypes, canonicalType, typeFinder } from "../infer.js";
import type { JsonOptions } from "../options.js";
import { chunksOf } from "./chunks.js";
import { coverTest } from "./covers.js";
import type { JsonFile } from "./layout.js";
import { MALFORMED, Records } from "./records.js";

const CHUNK_SIZE = 2 ** 20;
const MOST_FIELDS = 20_480;

interface Flaw {
  readonly records: Records;
  readonly record: number;
  readonly findings: Findings | undefined;
}

/** Infers the schema from all records. With `findings` (one per file), the first corrupt record is reported. */
export async function inferFields(
  files: readonly JsonFile[],
  options: JsonOptions,
  findings: readonly Findings[],
  signal: AbortSignal | undefined,
): Promise<readonly Field[]> {
  const inference = new Inference(options);
  let firstFlaw: Flaw | undefined;
  for (const [i, file] of files.entries()) {
    for await (const chunk of chunksOf(file, options.syntax, CHUNK_SIZE)) {
      const records = await Records.read(file, chunk, options.syntax);
      const record = inference.addAll(records, file);
      if (record >= 0 && options.mode === "FAILFAST") throw await failFast(records, record);
      if (record >= 0) firstFlaw ??= { records, record, findings: findings.at(i) };
      await pause(signal);
    }
  }
  if (firstFlaw) await pointOut(firstFlaw, inference.hasRecord, options);
  const corrupt = firstFlaw && options.mode === "PERMISSIVE" ? [fieldOf(options.corruptColumn, STRING)] : [];
  const type = canonicalType(mergeTypes(inference.type, structOf(corrupt)), options);
  return type?.kind === "struct" ? type.fields : [];
}

class Inference {
  type: SqlType = structOf([]);
  hasRecord = false;
  private covers: ReturnType<typeof coverTest> = () => false;
  /** How many records were merged since `covers` was made. */
  private merges = 0;
  private readonly typeAt: ReturnType<typeof typeFinder>;

  constructor(private readonly options: JsonOptions) {
    this.typeAt = typeFinder(options);
  }

  /** Returns the index of the first corrupt record, or -1. */
  addAll({ document, roots }: Records, file: JsonFile): number {
    let firstFlaw = -1;
    for (let record = 0; record < roots.length; record++) {
      const root = roots[record];
      if (root !== MALFORMED && this.covers(document, root)) continue;
      const isRow = root !== MALFORMED && this.add(this.typeAt(document, root), file);
      if (!isRow && firstFlaw < 0) firstFlaw = record;
    }
    return firstFlaw;
  }

  private add(type: SqlType, { text }: JsonFile): boolean {
    while (type.kind === "array") type = type.element;
    if (type.kind !== "struct") return type.kind === "void";
    this.hasRecord = true;
    this.type = mergeTypes(this.type, type);
    const count = fieldCount(this.type, 0);
    if (count > MOST_FIELDS) {
      const message = `${text.path} has over ${MOST_FIELDS} different keys. Give a schema, with a MAP where keys are data.`;
      throw new SparkError("LIMIT_EXCEEDED", message);
    }
    // Compiling the test is slow for a wide schema, so wait for several merges before recompiling.
    if (++this.merges > count / 64) [this.covers, this.merges] = [coverTest(this.type, this.options), 0];
    return true;
  }
}

function fieldCount(type: SqlType, depth: number): number {
  checkLimit("typeDepth", depth);
  if (type.kind === "array") return fieldCount(type.element, depth + 1);
  return type.kind === "struct"
    ? type.fields.reduce((sum, field) => sum + 1 + fieldCount(field.type, depth + 1), 0)
    : 0;
}

async function pointOut({ records, record, findings }: Flaw, hasRecord: boolean, { corruptColumn }: JsonOptions) {
  if (!findings) return;
  if (!hasRecord) {
    const reason = "this is not a JSON object, and nor is any other record, so the file may be in another format";
    throw await records.errorAt(record, "UNSUPPORTED_FEATURE.QUERY_ONLY_CORRUPT_RECORD_COLUMN", reason);
  }
  findings.doubts.push(
    `Records that are not JSON objects became rows of nulls, with their text in \`${corruptColumn}\`. ` +
      `The first begins ${records.beginning(record)}. Set the option mode to keep, drop or refuse them.`,
  );
}

function failFast(records: Records, record: number): Promise<SparkError> {
  const isJson = records.roots[record] !== MALFORMED;
  const condition = isJson ? "INVALID_JSON_RECORD_TYPE" : "MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION";
  return records.errorAt(record, condition, `it is not ${isJson ? "a JSON object" : "JSON"}, and the mode is FAILFAST`);
}
