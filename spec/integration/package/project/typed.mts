import * as flintframe from "flintframe";
import * as testing from "flintframe/testing";
import check from "./check.cjs";

const spark = flintframe.SparkSession.builder().create();
const people = spark.createDataFrame([{ age: 50 }, { age: 18 }]).orderBy(flintframe.col("age").asc());
await testing.assertDataFrameEqual(people, [{ age: 18 }, { age: 50 }], { checkRowOrder: true });
await testing.assertSortedWithinPartitions(people, "age", flintframe.col("age").desc());
// @ts-expect-error A count is a number, which shows that the types have not decayed to `any`.
(await people.count()) satisfies string;
await spark.stop();
await check(flintframe, testing);
