import type { CsvOptions } from "../options.js";

const MOST_ROWS = 200;
const MOST_TITLE_ROWS = 20;
/** A number, a date or a time, in any format. */
const FIGURE = /^\s*[+-]?\d[\d.,:/' T-]*$/;

export interface Row {
  /** A quoted cell is trimmed, but keeps the spaces before its opening quote. */
  readonly cells: readonly string[];
  /** The zero-based line number. */
  readonly line: number;
  readonly followsGap: boolean;
}

/** The head of a file, as split by one candidate delimiter. */
export interface Shape {
  readonly separator: string;
  /** The rows from the header on. */
  readonly rows: readonly Row[];
  /** The number of fields in the first row. */
  readonly width: number;
  /** Whether there are several columns, and nearly every row has them all. */
  readonly isTable: boolean;
  readonly hasTitle: boolean;
  /** Whether a blank line or a multi-word phrase confirms that the title is not a column name. */
  readonly hasSureTitle: boolean;
  readonly doubtfulTitle: boolean;
}

/** Splits the first non-blank rows. It accepts either style of escape, since the escape is not yet known. */
export function sampleRows(text: string, separator: string, { quote, comment, skipRows }: CsvOptions): Row[] {
  const [mark, stop] = [quote, separator].map((text) => text.replace(/[^\w\s]/g, "\\$&"));
  const quoted = `( *)${mark}(?:((?:[^${mark}]|${mark}${mark})*)|((?:[^${mark}\\\\]|\\\\[^])*))${mark} *`;
  const field = new RegExp(`(?:${quote ? quoted : "(?!)()()()"}|([^\r\n]*?))(${stop}|\r\n?|\n|$)`, "y");
  const ignored = /[^\r\n]*(\r\n?|\n|$)/y;
  const rows: Row[] = [];
  let followsGap = false;
  for (let at = 0, line = 0; at < text.length && rows.length < MOST_ROWS;) {
    const start = at;
    const cells: string[] = [];
    const pattern = line < skipRows || text[at] === comment ? ignored : field;
    for (let isLast = false; !isLast; at = pattern.lastIndex) {
      pattern.lastIndex = at;
      const match = pattern.exec(text)!;
      if (pattern === field) cells.push(match[4] ?? match[1] + (match[2] ?? match[3]).trim());
      isLast = match[5] !== separator;
    }
    if (cells.length > 1 || cells[0]?.trim()) rows.push({ cells, line, followsGap });
    followsGap = filled(cells) === 0;
    line += text.slice(start, at).match(/\r\n?|\n/g)?.length ?? 0;
  }
  return rows;
}

/** The caller's options and schema, which limit what may count as a title line. */
interface Expectations {
  readonly hasHeader: boolean;
  readonly seeksTitle: boolean;
  /** The columns of the caller's schema. */
  readonly names: readonly string[] | undefined;
}

export function shapeOf(all: readonly Row[], separator: string, expected: Expectations): Shape {
  const usual = usualWidth(all);
  const isFull = ({ cells }: Row) => cells.length === usual && filled(cells) > Math.max(usual / 2, 1);
  const first = expected.seeksTitle ? all.slice(0, MOST_TITLE_ROWS).findIndex(isFull) : 0;
  const below = all.slice(first);
  const mayHaveTitle = first > 0 && isRegular(below);
  const hasTitle = mayHaveTitle && isTitle(all.slice(0, first), below, expected);
  const rows = hasTitle ? below : all;
  const doubtfulTitle =
    mayHaveTitle &&
    !hasTitle &&
    filled(all[0].cells) === 1 &&
    filled(all[0].cells.slice(1)) === 0 &&
    (expected.hasHeader || all[0].cells.length === 1) &&
    !isProse(below);
  const hasSureTitle = hasTitle && (first > 1 || rows[0].followsGap || isPhrase(all[0]) || all[0].cells.length > 1);
  const isTable = isRegular(rows) && !isProse(rows);
  return { separator, rows, width: rows[0]?.cells.length ?? 0, isTable, hasTitle, hasSureTitle, doubtfulTitle };
}

function isTitle(
  above: readonly Row[],
  [header, ...data]: readonly Row[],
  { hasHeader, names }: Expectations,
): boolean {
  const spellsNames = ({ cells }: Row) =>
    cells.map((cell) => cell.trim().toLowerCase()).join() === names?.join().toLowerCase();
  if (names && (!hasHeader || spellsNames(above[0]))) return false;
  if (names && spellsNames(header)) return true;
  if (isProse([header, ...data])) return false;
  const areCaptions = above.every(({ cells }) => filled(cells.slice(1)) === 0);
  // A full-width first row is data or a header with blank names, unless it is clearly a spreadsheet's title.
  if (above[0].cells.length >= header.cells.length && !above[0].cells.slice(1).some((cell) => cell.startsWith(" "))) {
    if (!hasHeader || names || !areCaptions || header.cells.some(isFigure)) return false;
    const isTypedBelow = header.cells.some(
      (_, column) =>
        data.length > 0 &&
        data.every(({ cells }) => !cells[column] || isFigure(cells[column])) &&
        data.some(({ cells }) => cells[column]),
    );
    const isBlank = filled(above[0].cells) === 0;
    return isBlank ? isTypedBelow || above.length > 1 : header.followsGap || (isTypedBelow && isPhrase(above[0]));
  }
  if (above.every(({ cells }) => filled(cells) === 0)) return hasHeader && !header.cells.some(isFigure);
  if (!hasHeader && isFigure(above[0].cells[0])) return false;
  if (areCaptions && header.followsGap) return true;
  // A header may lack a name or two.
  const isShortHeader = ({ cells }: Row) =>
    filled(cells) > Math.max(header.cells.length / 2, 1) && !cells[1].startsWith(" ");
  if (!hasHeader || (isShortHeader(above[0]) && !header.followsGap)) return false;
  if (!header.cells.some(isFigure) && hasFigures(data)) return true;
  // A single-column header would not be followed by rows of several fields, and a title has several words.
  return areCaptions && header.cells.length > 2 && isPhrase(above[0]) && !isFigure(header.cells[0]);
}

function isPhrase({ cells }: Row): boolean {
  return /\S \S/.test(cells[0]);
}

/** In prose, a space follows each punctuation mark, and no column is numeric. */
function isProse(rows: readonly Row[]): boolean {
  const later = rows.flatMap(({ cells }) => cells.slice(1));
  return later.every((cell) => cell === "" || cell.startsWith(" ")) && !hasFigures(rows.slice(1));
}

/** Whether some column is mostly figures. */
function hasFigures(rows: readonly Row[]): boolean {
  const isMostly = (column: number) => rows.filter(({ cells }) => isFigure(cells[column])).length > rows.length / 2;
  return rows.length > 0 && rows[0].cells.some((_, column) => isMostly(column));
}

function isRegular(rows: readonly Row[]): boolean {
  const width = rows[0]?.cells.length;
  const others = rows.filter(({ cells }) => cells.length !== width).length;
  return width > 1 && others <= (rows.length > 3 ? Math.max(rows.length / 5, 1) : 0);
}

function usualWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

export function isFigure(cell = ""): boolean {
  return FIGURE.test(cell);
}

function filled(cells: readonly string[]): number {
  return cells.filter((cell) => cell.trim() !== "").length;
}
