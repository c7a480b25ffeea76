import { expect } from "chai";
import { failureOf } from "../support/failure.js";
import { caseFiles, casesIn, type Case, type Result } from "./case.js";
import { expectRows, expectSame } from "./compare.js";
import { answer, sessionFor, type Answer } from "./run-case.js";
import { answerCall } from "./type-rules.js";

function expectAnswer({ value, schema, nullable, groups }: Answer, expected: Result): void {
  if ("value" in expected) return expectSame(value, expected.value, "the value");
  expect(schema, "the schema").to.deep.equal(expected.schema);
  if (expected.nullable) expect(nullable, "which columns are nullable").to.deep.equal(expected.nullable);
  if ("rows" in expected) return expectRows(groups[0], expected.rows, expected.order, "the rows");
  if ("sample" in expected) {
    expect(groups[0].length, "the row count").to.equal(expected.rowCount);
    for (const [index, row] of Object.entries(expected.sample)) expectSame(groups[0][+index], row, `row ${index}`);
    return;
  }
  expect(groups.length, "the partition count").to.equal(expected.partitionCount);
  groups.forEach((rows, id) => expectRows(rows, expected.partitions[id] ?? [], expected.order, `partition ${id}`));
}

async function check(test: Case): Promise<void> {
  const expected = test.expect ?? expect.fail("This case has no answer yet: see `npm run record`.");
  if ("each" in expected) return void expect(answerCall(test, Object.keys(expected.each))).to.deep.equal(expected.each);
  const actual = answer(await sessionFor(test), test, "partitions" in expected);
  if (!("error" in expected)) return expectAnswer(await actual, expected);
  await failureOf(actual, test.ours ?? expected.error);
  expect(test.ours, "`ours` marks a condition that differs from Spark's").not.to.equal(expected.error);
}

const titleOf = ({ name, js, sql, call }: Case) => name ?? js ?? sql ?? call?.join(" ");

describe("Spark's recorded answers", () => {
  for (const file of caseFiles()) {
    for (const { line, test } of casesIn(file)) it(`${file}:${line} ${titleOf(test)}`, () => check(test));
  }
});
