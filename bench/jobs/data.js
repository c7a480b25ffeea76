import { join } from "node:path";

export const quoted = (path) => `'${path.replaceAll("'", "''")}'`;

export function filesIn(folder) {
  const names = {
    salesCsv: "sales.csv",
    sales: "sales.parquet",
    visitsJson: "visits.jsonl",
    visits: "visits.parquet",
    shards: "shards",
  };
  return Object.fromEntries(Object.entries(names).map(([key, name]) => [key, join(folder, name)]));
}

const below = (bound, salt) => `(hash(i * 32 + ${salt}) % ${bound})::bigint`;
const oneOf = (words, salt) => `string_split('${words}', ',')[1 + ${below(words.split(",").length, salt)}]`;
const WORDS =
  "quick,late,final,bold,even,regular,pending,express,special,silent,orders,parcels,deposits,accounts,requests,ideas";

/** Sixteen columns, of the types and the numbers of distinct values that TPC-H's line items have. */
const SALES = `i // 4 AS order_id, ${below(100_000, 1)} AS part_id, ${below(5000, 2)} AS supplier_id, (1 + i % 4)::int AS line,
  (1 + ${below(50, 3)})::decimal(15, 2) AS quantity, (900 + ${below(10_000_000, 4)} / 100)::decimal(15, 2) AS price,
  (${below(11, 5)} / 100)::decimal(15, 2) AS discount, (${below(9, 6)} / 100)::decimal(15, 2) AS tax,
  ${oneOf("A,N,R", 7)} AS returned, ${oneOf("F,O", 8)} AS status, DATE '1992-01-02' + ${below(2526, 9)}::int AS shipped,
  shipped + ${below(150, 10)}::int - 75 AS promised, shipped + 1 + ${below(30, 11)}::int AS received,
  ${oneOf("BY HAND,TO A LOCKER,NONE,CASH ON DELIVERY", 12)} AS handling, ${oneOf("AIR,BIKE,MAIL,RAIL,SHIP,TRUCK,VAN", 13)} AS carrier,
  concat(${oneOf(WORDS, 14)}, ' ', ${oneOf(WORDS, 15)}, if(i % 10 = 0, ', ', ' '), ${oneOf(WORDS, 16)}, ' ', ${below(100_000, 17)}) AS remark`;

const VISITS = `i AS id, 'user' || ${below(200_000, 1)} AS visitor, (TIMESTAMP '2025-01-01' + to_seconds(${below(31_536_000, 2)}))::varchar AS time,
  ${oneOf("open,search,save,order", 3)} AS action, concat('https://store.example/item/', ${below(50_000, 4)}, '?from=', hex(${below(2 ** 24, 5)})) AS url,
  ${below(100_000, 6)} / 100 AS amount, {town: 'Town ' || ${below(900, 7)}, postcode: (10000 + ${below(40_000, 8)})::int} AS address`;

/** Three million sales and two million visits, times the scale. */
export async function createFiles(duck, folder, scale) {
  const { salesCsv, sales, visitsJson, visits, shards } = filesIn(folder);
  await duck.run(`
    COPY (SELECT ${SALES} FROM range(${3e6 * scale}) r(i)) TO ${quoted(sales)};
    COPY (FROM ${quoted(sales)}) TO ${quoted(salesCsv)};
    COPY (SELECT ${VISITS} FROM range(${2e6 * scale}) r(i)) TO ${quoted(visits)};
    COPY (FROM ${quoted(visits)}) TO ${quoted(visitsJson)};
    COPY (SELECT *, id % 1000 AS shard FROM ${quoted(visits)}) TO ${quoted(shards)} (FORMAT parquet, PARTITION_BY shard)`);
}

export function people(count) {
  const draw = (id, salt, bound) => (Math.imul((id * 4 + salt) ^ (id >>> 7), 0x9e3779b1) >>> 1) % bound;
  return Array.from({ length: count }, (_, id) => ({
    id,
    name: `p${draw(id, 0, 2 ** 31).toString(36)}`,
    zip: 10_000 + draw(id, 1, 40_000),
    age: id % 20 === 0 ? null : draw(id, 2, 90),
    score: draw(id, 3, 1e9) / 1000,
  }));
}
