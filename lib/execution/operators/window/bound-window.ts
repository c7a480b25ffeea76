import type { Batch } from "../../../columnar/batch.js";
import { keysInOrder, rowComparator, type Comparator, type SortKey } from "../../../columnar/sort/comparator.js";
import type { Vector } from "../../../columnar/vector.js";
import type { EvaluationMode, Settings } from "../../../common/settings.js";
import type { Argument } from "../../../functions/definition.js";
import { findFunction, functionNamed } from "../../../functions/registry.js";
import { fastKernel } from "../../../functions/window/aggregates.js";
import type { FrameKernel, Ranking } from "../../../functions/window/definition.js";
import type { Bound } from "../../../functions/window/frames.js";
import { mergingKernel } from "../../../functions/window/kernels/merging.js";
import type { SqlType } from "../../../types/sql-type.js";

/** A window and its functions as plain data. Every expression is bound to a column or a constant. */
export interface BoundWindow {
  readonly partitionKeys: readonly SortKey[];
  readonly orderKeys: readonly SortKey[];
  readonly calls: readonly BoundCall[];
  /** How many leading input columns are passed through, before the results. */
  readonly width: number;
}

export interface BoundCall {
  readonly name: string;
  readonly type: SqlType;
  readonly evaluationMode: EvaluationMode | null;
  readonly args: readonly BoundArgument[];
  /** WITHIN GROUP. */
  readonly orderings: readonly (BoundArgument & Omit<SortKey, "column">)[];
  readonly filter: number | null;
  readonly start: Bound;
  readonly end: Bound;
}

export interface BoundArgument extends Argument {
  /** Null for a constant. */
  readonly column: number | null;
}

export type FrameCall = BoundCall & { readonly kernel: FrameKernel };
export type CompiledCall = FrameCall | (BoundCall & { readonly kernel: Ranking });

export function isFrameCall(call: CompiledCall): call is FrameCall {
  return call.kernel.kind === "frame";
}

/** Whether every row's frame is its whole partition. */
export function isTotal({ start, end }: BoundCall): boolean {
  return [start, end].every((bound) => bound.kind === "offset" && !Number.isFinite(bound.offset));
}

export function compileCall(bound: BoundCall, settings: Settings): CompiledCall {
  const call = { ...bound, settings: { ...settings, ...bound.evaluationMode } };
  const kernel =
    findFunction("window", call.name)?.compile(call) ??
    fastKernel(call) ??
    mergingKernel(functionNamed("aggregate", call.name), { ...call, distinct: false });
  if (kernel.kind === "ranking") return { ...bound, kernel };
  if (!kernel.ownFrame) return { ...bound, kernel };
  const [first, last] = kernel.ownFrame;
  return { ...bound, kernel, start: { kind: "offset", offset: first }, end: { kind: "offset", offset: last + 1 } };
}

export function columnsOf(keys: readonly SortKey[]): number[] {
  return keys.map(({ column }) => column);
}

export function orderColumnsOf({ orderKeys }: BoundWindow, { columns }: Batch): Vector[] {
  return orderKeys.map(({ column }) => columns[column]);
}

/** Compares a candidate's ORDER BY keys with the boundary values of a current row's RANGE frame. */
export function reachComparator(
  { orderKeys }: BoundWindow,
  candidateKeys: readonly Vector[],
  reach: readonly number[],
  current: Batch,
): Comparator {
  const values = reach.map((column) => current.columns[column]);
  return rowComparator(keysInOrder(orderKeys), candidateKeys, values);
}
