import { expect } from "chai";
import type { EncodedRow, Order } from "./case.js";

/** Deep equality. Fractions may differ in their last digits, as sums do with the order of their terms. */
function same(a: unknown, b: unknown): boolean {
  if (typeof a === "number" && typeof b === "number") {
    const exact = Number.isSafeInteger(a) && Number.isSafeInteger(b);
    return a === b || (!exact && Math.abs(a - b) <= 1e-11 * Math.max(Math.abs(a), Math.abs(b)));
  }
  if (!a || !b || typeof a !== "object" || typeof b !== "object") return a === b;
  if (Array.isArray(a) !== Array.isArray(b)) return false;
  if ("map" in a && "map" in b && Array.isArray(a.map) && Array.isArray(b.map)) {
    return Object.values(unmatched(a.map, b.map)).every((entries) => entries.length === 0);
  }
  const entries = Object.entries(a);
  return entries.length === Object.keys(b).length && entries.every(([key, item]) => same(item, Reflect.get(b, key)));
}

function unmatched(actual: unknown[], expected: unknown[]) {
  const onlyOurs = [...actual];
  const onlySparks = [];
  for (const item of expected) {
    const index = onlyOurs.findIndex((other) => same(item, other));
    if (index < 0) onlySparks.push(item);
    else onlyOurs.splice(index, 1);
  }
  return { onlyOurs, onlySparks };
}

export function expectSame(actual: unknown, expected: unknown, what: string): void {
  if (!same(actual, expected)) expect(actual, what).to.deep.equal(expected);
}

export function expectRows(actual: EncodedRow[], expected: EncodedRow[], order: Order, what: string): void {
  const { onlyOurs, onlySparks } = unmatched(actual, expected);
  expect(onlyOurs, `${what}, where they differ`).to.deep.equal(onlySparks);
  if (order === "any") return;
  const keys = (row: EncodedRow) => (order === "exact" ? row : order.map((column) => row[column]));
  expectSame(actual.map(keys), expected.map(keys), `the order of ${what}`);
}
