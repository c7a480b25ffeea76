import assert from "node:assert/strict";

const SAMPLED_ROWS = 2000;

/** Holds our answer against DuckDB's table `expected`. A `partial` answer lacks rows of `t`, so it has no checksum. */
export async function verify(duck, table, { keys = [], sums = [], sortedBy, partial, added = "zip" }) {
  const ask = async (sql) => (await duck.runAndReadAll(sql)).getRowsJS();
  assert.equal(table.numRows, Number((await ask("SELECT count(*) FROM expected"))[0][0]), "row count");
  const step = Math.ceil(table.numRows / SAMPLED_ROWS);
  for (const key of keys) {
    const column = table.getChild(key);
    for (const [row, value] of await ask(`SELECT rowid, ${key} FROM expected WHERE rowid % ${step} = 0`))
      assert.equal(column.at(Number(row)), value, `${key}, row ${row}`);
  }
  for (const name of sums) {
    const column = table.getChild(name);
    // A sum of doubles depends on the order of its terms.
    for (const [row, value] of await ask(`SELECT rowid, ${name} FROM expected`))
      assert.ok(Math.abs(column.at(Number(row)) - value) <= 1e-7 * Math.max(1, Math.abs(value)), `${name}, row ${row}`);
  }
  if (sortedBy) verifyPartitions(table, sortedBy);
  if (!partial) assert.equal(checksum(table, added), (await ask(checksumQuery(added)))[0][0], "checksum");
}

/** Each row is in the partition that Spark's hash of its INT key gives, in order of the `descending` column, nulls first. */
function verifyPartitions(table, { key, partitions, descending }) {
  const [keys, values] = [key, descending].map((name) =>
    Array.from(table.getChild(name), (value) => value ?? Infinity),
  );
  const partitionOf = (row) => ((murmur3(keys[row]) % partitions) + partitions) % partitions;
  for (let row = 1; row < keys.length; row++) {
    const step = partitionOf(row) - partitionOf(row - 1);
    assert.ok(step > 0 || (step === 0 && values[row] <= values[row - 1]), `the place of row ${row}`);
  }
}

/** Murmur3 of four bytes, with Spark's seed. */
function murmur3(int) {
  const rotated = (value, bits) => (value << bits) | (value >>> (32 - bits));
  const mixed = Math.imul(rotated(Math.imul(int, 0xcc9e2d51), 15), 0x1b873593);
  let hash = (Math.imul(rotated(42 ^ mixed, 13), 5) + 0xe6546b64) ^ 4;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** It ties the columns of each row together, the one that the workload `added` included. */
const checksumQuery = (added) =>
  `SELECT sum((k % 97 + 1) * (zip % 13 + coalesce(age, 99) + if(d > 0, 5, 0) + ascii(name[-1]) + ${added} % 11))::double FROM expected`;

function checksum(table, added) {
  const { k, d, zip, age, name, [added]: extra } = table.toColumns();
  let total = 0;
  for (let i = 0; i < table.numRows; i++)
    total +=
      ((k[i] % 97) + 1) *
      ((zip[i] % 13) + (age[i] ?? 99) + (d[i] > 0 ? 5 : 0) + name[i].at(-1).charCodeAt(0) + (extra[i] % 11));
  return total;
}
