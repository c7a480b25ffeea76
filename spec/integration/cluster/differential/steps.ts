// The steps of a random chain. Each says what is still promised after it, as docs/sorting.md does.
import fc from "fast-check";
import { col, explode, explode_outer, type SparkSession } from "../../../../lib/index.js";
import { BIGINT, fieldOf, type Field } from "../../../../lib/types/sql-type.js";
import { arbitraryTable } from "../../../support/arbitraries.js";
import { call, Dice, listed, ONLY_PARTITIONS, ONLY_ROWS, type Chain } from "./chain.js";
import {
  aggregate,
  nullSafeEquality,
  predicate,
  sameType,
  scalar,
  sortKeys,
  windowed,
  type Typed,
} from "./expressions.js";

type Step = (chain: Chain, dice: Dice) => Chain;

const namesOf = (fields: readonly Field[]) => fields.map(({ name }) => name);

function source(dice: Dice): Chain {
  const promises = { placed: true, unmoved: true, sortedBy: [] };
  if (dice.between(0, 7) === 0) {
    const bounds = [0, dice.between(0, 30), dice.between(1, 2), dice.between(1, 3)] as const;
    const build = (spark: SparkSession) => spark.range(...bounds);
    return { ...promises, text: `range(${bounds})`, fields: [fieldOf("id", BIGINT)], build };
  }
  const { rows, schema, fields } = dice.draw(arbitraryTable({ maps: false, depth: dice.oneOf([0, 0, 1, 2]) }));
  const text = `${rows.length} rows of ${schema.simpleString()}`;
  return { ...promises, text, fields, build: (spark) => spark.createDataFrame(rows, schema) };
}

function addColumn(chain: Chain, dice: Dice, [column, type]: Typed, changes: Partial<Chain> = {}): Chain {
  const name = dice.freshName();
  return call(chain, "withColumn", [name, column], { ...changes, fields: [...chain.fields, fieldOf(name, type)] });
}

const filter: Step = (chain, dice) => call(chain, "filter", [predicate(dice, chain.fields)]);
const compute: Step = (chain, dice) => addColumn(chain, dice, scalar(dice, chain.fields));
const window: Step = (chain, dice) => addColumn(chain, dice, windowed(dice, chain.fields), ONLY_ROWS);

const select: Step = (chain, dice) => {
  const fields = dice.someOf(chain.fields);
  const firstLost = chain.sortedBy.findIndex((name) => !namesOf(fields).includes(name));
  const sortedBy = firstLost < 0 ? chain.sortedBy : chain.sortedBy.slice(0, firstLost);
  return call(chain, "select", namesOf(fields), { fields, sortedBy });
};

const generate: Step = (chain, dice) => {
  const { name, type } = chain.fields.find((field) => field.type.kind === "array") ?? chain.fields[0];
  if (type.kind !== "array") return compute(chain, dice);
  return addColumn(chain, dice, [dice.oneOf([explode, explode_outer])(name), type.element]);
};

const orderBy: Step = (chain, dice) => {
  const keys = dice.someOf(chain.fields, 3);
  return call(chain, "orderBy", sortKeys(dice, keys), { ...ONLY_ROWS, sortedBy: namesOf(keys) });
};

const sortWithinPartitions: Step = (chain, dice) => {
  const keys = dice.someOf(chain.fields, 3);
  const sortedBy = chain.placed ? namesOf(keys) : [];
  return call(chain, "sortWithinPartitions", sortKeys(dice, keys), { unmoved: false, sortedBy });
};

/** Which rows come first is promised only under an order without ties. */
const limit: Step = (chain, dice) => {
  const promises = { ...ONLY_ROWS, sortedBy: namesOf(chain.fields) };
  const sorted = call(chain, "orderBy", sortKeys(dice, chain.fields), promises);
  const skipped = dice.between(0, 2) === 0 ? call(sorted, "offset", [dice.between(0, 3)]) : sorted;
  return call(skipped, "limit", [dice.between(0, 15)]);
};

const optionalCount = (dice: Dice) => dice.oneOf([[], [dice.between(1, 4)]]);

const byHash: Step = (chain, dice) => {
  const keys = namesOf(dice.someOf(chain.fields, 2));
  return call(chain, "repartition", [...optionalCount(dice), ...keys], ONLY_PARTITIONS);
};

const byRange: Step = (chain, dice) => {
  const keys = sortKeys(dice, dice.someOf(chain.fields, 2));
  // A join may give more rows than Spark's sample holds.
  const placed = !chain.text.includes(".join(");
  return call(chain, "repartitionByRange", [...optionalCount(dice), ...keys], { ...ONLY_ROWS, placed });
};

const deal: Step = (chain, dice) =>
  call(chain, "repartition", [dice.between(1, 4)], { ...ONLY_ROWS, placed: chain.unmoved });

const coalesce: Step = (chain, dice) => call(chain, "coalesce", [dice.between(1, 2)], chain.unmoved ? {} : ONLY_ROWS);

/** Spark may keep the partitions that it is given, so those after a grouping are promised only if those were. */
const afterGrouping = ({ placed }: Chain) => ({ ...ONLY_ROWS, placed });

const distinct: Step = (chain) => call(chain, "distinct", [], afterGrouping(chain));

const group: Step = (chain, dice) => {
  const keys = dice.between(0, 5) === 0 ? [] : dice.someOf(chain.fields, 2);
  const results = Array.from({ length: dice.between(1, 3) }, () => {
    const [[column, type], name] = [aggregate(dice, chain.fields), dice.freshName()];
    return { column: column.as(name), field: fieldOf(name, type) };
  });
  const [names, columns] = [namesOf(keys), results.map(({ column }) => column)];
  return {
    ...afterGrouping(chain),
    text: `${chain.text}\n  .groupBy(${names}).agg(${listed(columns)})`,
    fields: [...keys, ...results.map(({ field }) => field)],
    build: (spark) =>
      chain
        .build(spark)
        .groupBy(...names)
        .agg(...columns),
  };
};

const join: Step = (left, dice) => {
  const other = dice.draw(fc.boolean()) ? filter(left, dice) : source(dice);
  const renamed = other.fields.map(({ type }) => fieldOf(dice.freshName(), type));
  const right = call(other, "toDF", namesOf(renamed));
  const both = [...left.fields, ...renamed];
  const equalities = left.fields.flatMap(({ name, type }) =>
    renamed
      .filter((field) => sameType(field.type, type))
      .map((field) => col(name)[dice.oneOf(["equalTo", nullSafeEquality(type)] as const)](col(field.name))),
  );
  const rest = predicate(dice, both);
  const on = equalities.length > 0 ? dice.oneOf(equalities.flatMap((equal) => [equal, equal.and(rest)])) : rest;
  const type = dice.oneOf(["inner", "left", "right", "full", "semi", "anti"]);
  return {
    ...ONLY_ROWS,
    text: `${left.text}\n  .join(${right.text.replaceAll("\n  ", "")}, ${listed([on, type])})`,
    fields: type === "semi" || type === "anti" ? left.fields : both,
    build: (spark) => left.build(spark).join(right.build(spark), on, type),
  };
};

/** Two joins could give a million rows. */
const firstJoin: Step = (chain, dice) => (chain.text.includes(".join(") ? byHash : join)(chain, dice);

const STEPS = [
  ...[filter, filter, compute, select, generate, limit, distinct, group, group, window, window, firstJoin, firstJoin],
  ...[orderBy, sortWithinPartitions, sortWithinPartitions, byHash, byHash, byRange, deal, coalesce],
];

export function randomChain(seed: number): Chain {
  const dice = new Dice(seed);
  let chain = source(dice);
  for (let left = dice.between(1, 5); left > 0; left--) chain = dice.oneOf(STEPS)(chain, dice);
  return chain;
}
