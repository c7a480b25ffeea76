import { col, desc, lit, sum, type Column, type DataFrame, type RelationalGroupedDataset } from "../../../lib/index.js";

interface Person {
  name: string;
  age: number;
  home: { city: string };
}
declare const people: DataFrame<Person>;
declare const text: string;
declare const texts: string[];

// @ts-expect-error A misspelt name.
people.orderBy("name", "agee");
// @ts-expect-error A misspelt column.
people.sortWithinPartitions(col("agee").desc());
// @ts-expect-error A misspelt key.
people.orderBy(desc("agee"));
// @ts-expect-error After a count.
people.repartition(2, "agee");
// @ts-expect-error Under an alias.
people.select(col("agee").as("years"));
// @ts-expect-error On its own.
people.select(col("agee"));
// @ts-expect-error Only a sort or a shuffle sees a hidden column.
people.drop("age").select("age");
// @ts-expect-error A misspelt group.
people.groupBy("agee");

people.orderBy(text, col(text), desc(text), ...texts);
people.orderBy("AGE", "home.city", "p.name", "`age`", people.col("age"), col("age").plus(1), "current_date");
people.select("name").orderBy("age").repartition("home");
people.drop("age").withColumnRenamed("name", "who").sortWithinPartitions(col("age").desc(), "name", "who");
people.groupBy("name").agg(sum("age").as("total")).orderBy("total");
people.select(col("other").outer());

export let plain: DataFrame = people.select("name");
plain = plain.orderBy("anything").select("else").join(people);
export const wider: DataFrame<{ name: string }> = people.drop("age");
export const grouped: RelationalGroupedDataset = people.groupBy("name");
export const columns: Column[] = [col("a"), lit(1).as("b"), col("a").cast("int"), desc("a")];
// @ts-expect-error A loose row is not a known one.
export const claimed: DataFrame<Person> = plain;

export function sortedBy<Key extends string>(frame: DataFrame, key: Key): DataFrame {
  return frame.orderBy(key, desc(key)).select(key);
}

export function firstRows<Shape>(frame: DataFrame<Shape>): Promise<Shape[]> {
  return frame.orderBy(text).limit(3).collect();
}
