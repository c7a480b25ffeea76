"""Runs SQL in real Spark or in DuckDB for spec/integration/interop: a JSON request a line in, a JSON answer a line out."""

import json
import logging
import sys
from pathlib import Path

import duckdb
from pyspark.sql import SparkSession


def start_spark(folder):
    settings = {
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        # The tables are tiny, so compiling anything well takes longer than running it.
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
        "spark.sql.codegen.wholeStage": "false",
        "spark.sql.adaptive.enabled": "false",
        "spark.sql.parquet.filterPushdown": "true",
        "spark.sql.shuffle.partitions": "4",
        "spark.sql.session.timeZone": "UTC",
        "spark.sql.warehouse.dir": str(folder / "warehouse"),
    }
    spark = SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()
    spark.sparkContext.setLogLevel("OFF")
    return spark


def rows_scanned(frame):
    """How many rows the file scan of a finished query let through, before any filter."""
    scan = frame._jdf.queryExecution().executedPlan().collectLeaves().head()
    return scan.metrics().apply("numOutputRows").value()


def main():
    logging.disable()
    spark = start_spark(Path(sys.argv[1]))
    duck = duckdb.connect(config={"autoinstall_known_extensions": False})
    duck.execute("SET TimeZone = 'UTC'")

    def answer(engine, sql):
        if engine == "duckdb":
            return {"rows": duck.execute(sql).fetchall()}
        frame = spark.sql(sql)
        rows = frame.collect()
        return {"rows": rows, "scanned": rows_scanned(frame)} if engine == "spark-scan" else {"rows": rows}

    for line in sys.stdin:
        try:
            reply = json.dumps(answer(**json.loads(line)))
        except Exception as error:
            reply = json.dumps({"error": str(error)[:2000]})
        print(reply, flush=True)
    spark.stop()


if __name__ == "__main__":
    main()
