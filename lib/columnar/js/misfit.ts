import { SparkError } from "../../common/errors.js";

/** A conversion error that does not yet know its row. `locateMisfit` adds that. */
export class Misfit extends Error {
  /** The fields that lead to the value, outermost first. */
  readonly path: string[] = [];

  constructor(
    readonly condition: string,
    problem: string,
  ) {
    super(problem);
  }
}

/** Notes the field in which an error was met, and returns the error. */
export function inField(error: unknown, name: string): unknown {
  if (error instanceof Misfit) error.path.unshift(name);
  return error;
}

/** Turns a `Misfit` into the error that users see. `row` counts from 0, and is null for a lone value. */
export function locateMisfit(error: unknown, row: number | null): unknown {
  if (!(error instanceof Misfit)) return error;
  const place = row === null ? "In a literal" : `In the row at index ${row}`;
  const field = error.path.length > 0 ? `, ${row === null ? "field" : "column"} \`${error.path.join("`.`")}\`` : "";
  return new SparkError(error.condition, `${place}${field}: ${error.message}.`);
}
