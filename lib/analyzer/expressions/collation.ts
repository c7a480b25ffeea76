import { SparkError } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";
import type { TypedExpression } from "../../plan/typed-expression.js";
import { containsType, type Collation, type SqlType } from "../../types/sql-type.js";
import { collationsIn, mapStrings } from "../type-rewrites.js";
import { implicitCast } from "./casts.js";
import { PRECEDENCE, precedencesOf } from "./collation-precedence.js";
import type { ResolvedExpression } from "./resolved-expression.js";

/** Functions whose arguments need no common collation. */
const INDEPENDENT_ARGUMENTS = ["collate", "named_struct", "hash", "xxhash64"];

const isCollated = (type: SqlType) => type.kind === "string" && type.collation !== "UTF8_BINARY";

/** Casts a call's string arguments to the collation of highest precedence, like Catalyst's CollationTypeCoercion. */
export function reconcileCollations(
  name: string,
  args: readonly ResolvedExpression[],
  settings: Settings,
): TypedExpression[] {
  const values = args.map(({ value }) => value);
  if (INDEPENDENT_ARGUMENTS.includes(name) || !values.some(({ type }) => containsType(type, isCollated))) return values;
  for (const positions of coercionGroups(name, args)) {
    const group = positions.map((position) => args[position]);
    const winners = collationsIn(group[0].value.type).map((_, place) => winningCollation(name, group, place));
    for (const position of positions) {
      let place = 0;
      const type = mapStrings(values[position].type, () => ({ kind: "string", collation: winners[place++] }));
      values[position] = implicitCast(values[position], type, settings);
    }
  }
  return values;
}

/** Arguments share collations if their types hold equally many strings. A map's keys and values are separate groups. */
function coercionGroups(name: string, args: readonly ResolvedExpression[]): number[][] {
  const groups = new Map<string, number[]>();
  args.forEach(({ value }, position) => {
    const key = `${collationsIn(value.type).length} ${name === "map" ? position % 2 : 0}`;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(position);
  });
  return [...groups.values()];
}

/** The collation of highest precedence for the string at index `place` in the arguments' types. */
function winningCollation(name: string, group: readonly ResolvedExpression[], place: number): Collation {
  const precedences = group.map((resolved) => precedencesOf(resolved)[place]);
  const precedence = precedences.reduce((a, b) => Math.max(a, b));
  const highest = group.filter((_, i) => precedences[i] === precedence);
  const collations = [...new Set(highest.map(({ value }) => collationsIn(value.type)[place]))];
  if (collations.length === 1) return collations[0];
  const conflict = `The arguments of ${name} have the collations ${collations.join(" and ")}.`;
  if (precedence === PRECEDENCE.explicit)
    throw new SparkError("COLLATION_MISMATCH.EXPLICIT", `${conflict} Keep one COLLATE.`);
  throw new SparkError("INDETERMINATE_COLLATION_IN_EXPRESSION", `${conflict} Choose one with COLLATE.`);
}
