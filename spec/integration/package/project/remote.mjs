// Runs a query on the server at the given address, and prints its values or the error's condition, as JSON.
/* global console, process */
import { SparkSession } from "flintframe";

const spark = SparkSession.builder().remote(process.argv[2]).create();
spark
  .range(1)
  .collect()
  .then(
    (rows) => rows.map(({ n }) => n),
    (error) => error.condition ?? error.stack,
  )
  .then((result) => console.log(JSON.stringify(result)))
  .finally(() => spark.stop());
