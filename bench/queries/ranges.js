// Joins of 200,000 points with 20,000 intervals, which no hash table can serve.
const POINTS = "(SELECT (id * 7919) % 200000 AS id FROM range(200000) r(id)) a";
const intervals = (length) => `(SELECT id * 10 AS lo, id * 10 + ${length} AS hi FROM range(20000) r(id)) b`;
const join = (type, length) =>
  `SELECT count(*), sum(a.id - b.lo) FROM ${POINTS} ${type} JOIN ${intervals(length)} ON a.id BETWEEN b.lo AND b.hi`;

export const RANGE_QUERIES = {
  disjoint: join("INNER", "7"),
  overlapping: join("INNER", "id % 97"),
  "left-nested": join("LEFT", "CASE WHEN id % 5000 = 0 THEN 200000 ELSE 7 END"),
};
