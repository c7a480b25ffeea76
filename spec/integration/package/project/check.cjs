// What each kind of project does with the package. It prints what it saw, as JSON.
module.exports = async function check({ SparkSession, SparkError }, { assertSortedWithinPartitions }) {
  let workerTasks = 0;
  process.on("worker", (worker) => worker.on("message", ({ kind }) => (workerTasks += kind === "done")));

  const spark = SparkSession.builder().master("local[2]").create();
  const numbers = spark.range(2_500_000).selectExpr("id * 7919 % 2500000 AS key", "id");
  const sorted = numbers.orderBy("key");
  // The main thread does the work until a worker is up, and a worker may take longer to start than one sort.
  const attempts = process.argv.includes("--no-worker") ? 1 : 10;
  for (let attempt = 0; attempt < attempts && workerTasks === 0; attempt++) {
    await assertSortedWithinPartitions(sorted, "key");
  }
  const usedThreads = workerTasks > 0;

  await sorted.limit(3).write.mode("overwrite").option("compression", "zstd").parquet("zstd");
  await spark.read.parquet("zstd").write.mode("overwrite").parquet("snappy");
  const keys = (await spark.read.parquet("snappy").orderBy("key").collect()).map(({ key }) => Number(key));
  const failure = await assertSortedWithinPartitions(numbers, "key").catch((error) => error);
  await spark.stop();
  console.log(JSON.stringify({ usedThreads, keys, oneErrorClass: failure instanceof SparkError }));
};
