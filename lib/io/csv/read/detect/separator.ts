import type { CsvOptions } from "../options.js";
import type { Shape } from "./shape.js";

export const OTHER_SEPARATORS = ["\t", ";", "|"];

/** Picks the delimiter. The comma wins unless another delimiter gives a table and the comma does worse. */
export function chooseShape(
  sample: string,
  shapeUnder: (separator: string) => Shape,
  { header }: CsvOptions,
  schemaWidth: number | undefined,
  doubts: string[],
): Shape {
  const comma = shapeUnder(",");
  if (schemaWidth === 1 || (comma.width === schemaWidth && comma.isTable && !comma.hasTitle)) return comma;
  const others = OTHER_SEPARATORS.filter((separator) => sample.includes(separator)).map(shapeUnder);
  // Ragged rows are acceptable if this delimiter splits the header and the comma does not.
  const splitsHeader = ({ width, rows }: Shape) =>
    header && comma.width === 1 && width > 1 && rows.filter(({ cells }) => cells.length > 1).length > rows.length / 2;
  const [rival] = others
    .filter((shape) => (shape.isTable || splitsHeader(shape)) && shape.hasTitle === shape.hasSureTitle)
    .sort((a, b) => Number(b.isTable) - Number(a.isTable) || b.width - a.width);
  if (!rival) {
    const titled = comma.width === 1 && others.find(({ doubtfulTitle, hasTitle }) => doubtfulTitle || hasTitle);
    if (titled) doubts.push(`${ambiguity(titled.separator)} Set skipRows too if the first line is a title.`);
    return comma;
  }
  const fitsSchema = ({ width }: Shape) => width === schemaWidth;
  if (fitsSchema(comma) !== fitsSchema(rival)) return fitsSchema(comma) ? comma : rival;
  if (!comma.isTable) return header && comma.width > rival.width && !rival.hasTitle ? comma : rival;
  if (comma.hasTitle !== rival.hasTitle) return comma.hasTitle ? rival : comma;
  if (hasOnlyDecimalCommas(rival, header) || (header && rival.width > comma.width)) return rival;
  doubts.push(ambiguity(rival.separator));
  return comma;
}

function hasOnlyDecimalCommas({ rows }: Shape, header: boolean): boolean {
  const cells = rows.slice(header ? 1 : 0).flatMap(({ cells }) => cells.filter((cell) => cell.includes(",")));
  return cells.length > 0 && cells.every((cell) => /^[+-]?[\d.]+,\d+$/.test(cell));
}

export function ambiguity(separator: string): string {
  return `The separator is taken to be a comma, but may be ${JSON.stringify(separator)}: set sep to say which.`;
}
