/** A column: its type, and its values in SQL that Spark and flintframe both run. */
export interface EdgeColumn {
  readonly name: string;
  readonly type: string;
  readonly values: readonly string[];
}

const column = (name: string, type: string, ...values: string[]): EdgeColumn => ({ name, type, values });
const quoted = (...texts: string[]) => texts.map((text) => `'${text}'`);
const extremes = (most: string) => quoted(most, `-${most}`, "0");
const SPECIAL = quoted("NaN", "Infinity", "-Infinity", "-0.0", "0.0", "0.1");
const TIMES = quoted(
  "0001-01-01 00:00:00",
  "1582-10-10 12:00:00",
  "1969-12-31 23:59:59.999999",
  "9999-12-31 23:59:59.999999",
);

/** Every format holds these. */
export const SCALARS = [
  column("flag", "BOOLEAN", "true", "false"),
  column("tiny", "TINYINT", "-128", "127", "0"),
  column("small", "SMALLINT", "-32768", "32767", "0"),
  column("whole", "INT", "-2147483648", "2147483647", "0"),
  column("big", "BIGINT", ...quoted("-9223372036854775808", "9223372036854775807", "9007199254740993")),
  column("single", "FLOAT", ...SPECIAL, ...quoted("3.4028235E38", "1.4E-45")),
  column("wide", "DOUBLE", ...SPECIAL, ...quoted("1.7976931348623157E308", "4.9E-324")),
  column("decimal9", "DECIMAL(9,2)", ...extremes("9999999.99")),
  column("decimal18", "DECIMAL(18,0)", ...extremes("9".repeat(18))),
  column("decimal19", "DECIMAL(19,4)", ...extremes("999999999999999.9999")),
  column("decimal38", "DECIMAL(38,10)", ...extremes(`${"9".repeat(28)}.${"9".repeat(10)}`), "'-0.0000000001'"),
  column(
    "words",
    "STRING",
    ...quoted("", " padded ", 'a,"b"', "two\\nlines", "back\\\\slash", "é中😀", "😀".repeat(40)),
  ),
  column("born", "DATE", ...quoted("0001-01-01", "1582-10-10", "1969-12-31", "2024-02-29", "9999-12-31")),
  column("instant", "TIMESTAMP", ...TIMES),
  column("clock", "TIMESTAMP_NTZ", ...TIMES),
  column("months", "INTERVAL YEAR TO MONTH", ...quoted("-1-11", "0-0", "178956970-7")),
  column("span", "INTERVAL DAY TO SECOND", ...quoted("-1 02:03:04.000005", "0 00:00:00", "106751991 04:00:54.775807")),
];

/** CSV holds none of these. */
export const STRUCTURED = [
  column("bytes", "BINARY", "X''", "X'00FF80'", `X'${"FF".repeat(80)}'`),
  column("list", "ARRAY<INT>", "array()", "array(NULL)", "array(1, NULL, 3)"),
  column("lists", "ARRAY<ARRAY<STRING>>", "array(array(), NULL, array('a', NULL, ''))", "array()"),
  column("lookup", "MAP<STRING, ARRAY<DECIMAL(20,2)>>", "map()", "map('a', array(-1.25, NULL), 'b', NULL)"),
  column("pair", "STRUCT<a: TINYINT, b: STRUCT<c: DATE>>", "struct(1, struct(DATE'1000-01-01'))", "struct(NULL, NULL)"),
  column("pairs", "ARRAY<STRUCT<a: BOOLEAN, b: MAP<STRING, DOUBLE>>>", "array(struct(true, map('k', 1.5)), NULL)"),
];

export const PARQUET_ONLY = [
  column("nothing", "VOID", "NULL"),
  column("folded", "STRING COLLATE UTF8_LCASE", ...quoted("a", "B")),
  column("accented", "ARRAY<STRING COLLATE UNICODE_CI>", "array('é', 'Z')"),
];

/** Enough for values to repeat, so that dictionaries are used. */
export const ROW_COUNT = 40;

/** A query for one partition, whose `id` falls while each column goes round its values and a null. */
export function edgeTable(columns: readonly EdgeColumn[]): string {
  const expressions = columns.map(({ name, type, values }) => {
    const choices = values.map((value, position) => `WHEN ${position} THEN CAST(${value} AS ${type})`);
    return `CASE id % ${values.length + 1} ${choices.join(" ")} END AS ${name}`;
  });
  return `SELECT CAST(id AS INT) AS id, ${expressions.join(", ")} FROM range(${ROW_COUNT}, 0, -1, 1)`;
}

export function ddlOf(columns: readonly EdgeColumn[]): string {
  return ["id INT", ...columns.map(({ name, type }) => `${name} ${type}`)].join(", ");
}

/** A query for every value as text, which loses neither microseconds nor the sign of a zero, and for the types. */
export function asText(columns: readonly EdgeColumn[], source: string): string {
  const texts = columns.map(({ name, type }) => (type === "BINARY" ? `hex(${name})` : `CAST(${name} AS STRING)`));
  const types = `concat_ws(', ', ${columns.map(({ name }) => `typeof(${name})`).join(", ")})`;
  return `SELECT ${["id", ...texts, types].map((text, position) => `${text} AS c${position}`).join(", ")} FROM ${source}`;
}
