import { SparkError } from "../common/errors.js";
import { nameKey } from "../common/names.js";
import type { Settings } from "../common/settings.js";
import type { Plan } from "../plan/plan.js";
import type { Attribute } from "../plan/typed-expression.js";
import type { Environment } from "./environment.js";
import { quoteName } from "./names.js";
import type { Selected } from "./rules/selection.js";

interface Keyed {
  readonly key: string;
}

/**
 * An index from name key to positions for each list of columns. It is built on the first look-up and moved along as the
 * list grows, so that a long `withColumn` chain does not take quadratic time.
 */
const indexes = new WeakMap<readonly Keyed[], Map<string, number[]>>();

/** A list this short is quicker to search than to index. */
const SHORT_LIST = 32;

export function positionsOf(columns: readonly Keyed[], key: string): readonly number[] {
  if (columns.length <= SHORT_LIST) return [...columns.keys()].filter((position) => columns[position].key === key);
  return (indexes.get(columns) ?? indexFrom(columns, 0, new Map())).get(key) ?? [];
}

/** Moves the index to a list that starts with the same keys. */
export function handOnIndex(from: readonly Keyed[], to: readonly Keyed[]): void {
  const index = indexes.get(from);
  indexes.delete(from);
  if (index) indexFrom(to, from.length, index);
}

function indexFrom(columns: readonly Keyed[], start: number, index: Map<string, number[]>): Map<string, number[]> {
  for (let position = start; position < columns.length; position++) {
    const { key } = columns[position];
    const positions = index.get(key);
    if (positions) positions.push(position);
    else index.set(key, [position]);
  }
  indexes.set(columns, index);
  return index;
}

/** A name for an attribute. Renaming a column creates a new ScopeColumn and leaves the plan unchanged. */
export interface ScopeColumn {
  readonly name: string;
  readonly key: string;
  /** The name's optional prefix, such as a table alias. */
  readonly qualifier: readonly string[];
  readonly attribute: Attribute;
  /** Shared by the copies that `SELECT a, a` makes, which are not ambiguous. Each alias has its own. */
  readonly identity: number;
  /** The length of a table's CHAR column, whose values are padded with spaces. */
  readonly paddedLength?: number;
  /** For a USING key, the two sides' own key columns. Only a qualified name or `df.col` resolves to them. */
  readonly hiddenKeys?: readonly ScopeColumn[];
}

/** The columns that names can resolve to above a plan. */
export interface Scope {
  readonly columns: readonly ScopeColumn[];
  /** The scope below the nearest projection. Filters, sorts and shuffles may use its columns too. */
  readonly hidden: Scope | null;
  /** Marks the boundary of a cached plan, whose cache holds no column of this scope or those below. */
  readonly cached?: Plan;
  /** Set when a select list produced these columns. */
  readonly selected?: Selected;
}

/** The column that a multipart name starts with, and the nested fields that follow. */
interface ColumnMatch {
  readonly column: ScopeColumn;
  /** The column's name in the letter case of the reference, which Spark uses in the output. */
  readonly spelling: string;
  readonly fields: readonly string[];
}

/** The most parts that a qualifier has: catalog, database and table. */
const LONGEST_QUALIFIER = 3;

export function columnNamed(name: string, attribute: Attribute, environment: Environment): ScopeColumn {
  return { name, key: nameKey(name, environment.settings), qualifier: [], attribute, identity: environment.nextId() };
}

export function hasQualifier({ qualifier }: ScopeColumn, written: readonly string[], settings: Settings): boolean {
  const skipped = qualifier.length - written.length;
  return (
    skipped >= 0 && written.every((part, i) => nameKey(part, settings) === nameKey(qualifier[skipped + i], settings))
  );
}

export function hiddenKeysOf(columns: readonly ScopeColumn[]): ScopeColumn[] {
  return columns.flatMap(({ hiddenKeys }) => hiddenKeys ?? []);
}

/** Tries the longest qualifier first, so `t.a` is a table's column before it is a struct's field. */
export function matchColumn(
  columns: readonly ScopeColumn[],
  parts: readonly string[],
  settings: Settings,
): ColumnMatch | undefined {
  for (let position = Math.min(parts.length - 1, LONGEST_QUALIFIER); position >= 0; position--) {
    const key = nameKey(parts[position], settings);
    const qualifier = parts.slice(0, position);
    const named = positionsOf(columns, key).map((at) => columns[at]);
    const shown = named.filter((column) => hasQualifier(column, qualifier, settings));
    const found =
      shown.length > 0 ? shown : hiddenKeysOf(named).filter((key) => hasQualifier(key, qualifier, settings));
    if (found.length === 0) continue;
    if (found.some(({ identity }) => identity !== found[0].identity)) throw ambiguousReference(parts, found);
    return { column: found[0], spelling: parts[position], fields: parts.slice(position + 1) };
  }
}

function ambiguousReference(parts: readonly string[], found: readonly ScopeColumn[]): SparkError {
  const choices = found.map(({ qualifier, name }) => quoteName(...qualifier, name)).join(" or ");
  return new SparkError("AMBIGUOUS_REFERENCE", `The name ${quoteName(...parts)} could mean ${choices}.`);
}
