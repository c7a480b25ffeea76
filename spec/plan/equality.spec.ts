import { expect } from "chai";
import { is, Set, type ValueObject } from "immutable";
import { queryOf } from "../sql/support.js";

const QUERY = "SELECT a, b + 1 AS c FROM t WHERE a IN (SELECT x FROM u) SORT BY c DESC";
const OTHERS = [
  QUERY.replace("b + 1", "b + 2"),
  QUERY.replace("b + 1", "b + 1L"),
  QUERY.replace("FROM u", "FROM v"),
  QUERY.replace("SORT BY", "ORDER BY"),
  QUERY.replace("DESC", "ASC"),
];

const valueOf = (text: string) => queryOf(text) as unknown as ValueObject;

describe("a plan, as a value", () => {
  it("equals another parse of its query, however that is spaced", () => {
    for (const text of [QUERY, QUERY.replaceAll(" ", "\n ")]) {
      const [first, second] = [QUERY, text].map(valueOf);
      expect(first).not.to.equal(second);
      expect(is(first, second)).to.equal(true);
      expect(first.equals(second)).to.equal(true);
      expect(first.hashCode()).to.equal(second.hashCode());
    }
  });

  it("differs from the plan of another query", () => {
    for (const text of OTHERS) {
      const [first, second] = [QUERY, text].map(valueOf);
      expect(is(first, second), text).to.equal(false);
      expect(first.equals(second), text).to.equal(false);
      expect(first.hashCode(), text).not.to.equal(second.hashCode());
    }
  });

  it("is kept once by a Set", () => {
    expect(Set([QUERY, QUERY].map(valueOf)).size).to.equal(1);
    expect(Set([QUERY, ...OTHERS, ...OTHERS].map(valueOf)).size).to.equal(1 + OTHERS.length);
  });
});
