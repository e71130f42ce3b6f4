"""The data source, on a cluster of two executor processes that listen only on loopback."""

import datetime as dt
import os
import shutil
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pyarrow.parquet as pq
import pyspark
import pytest
from conftest import Sales, Sample
from pyspark.sql import SparkSession

import dfdl


@pytest.fixture(scope="module")
def spark(tmp_path_factory: pytest.TempPathFactory) -> Iterator[SparkSession]:
    directory = tmp_path_factory.mktemp("spark")
    os.environ.update(
        SPARK_LOCAL_IP="127.0.0.1",
        SPARK_LOCAL_HOSTNAME="127.0.0.1",
        SPARK_HOME=os.path.dirname(pyspark.__file__),
        SPARK_SCALA_VERSION="2.13",
        SPARK_LOCAL_DIRS=str(directory),
        SPARK_WORKER_DIR=str(directory),
        PYSPARK_PYTHON=sys.executable,
    )
    # The quick compiler alone starts Java in half the time.
    java = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
    settings = {
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.host": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.master.rest.enabled": "false",
        "spark.driver.extraJavaOptions": java,
        "spark.executor.extraJavaOptions": java,
        "spark.scheduler.minRegisteredResourcesRatio": "1",
        "spark.scheduler.maxRegisteredResourcesWaitingTime": "120s",
        "spark.cores.max": "2",
        "spark.task.maxFailures": "1",
        "spark.sql.warehouse.dir": str(directory),
    }
    session = SparkSession.builder.master("local-cluster[2,1,1024]").config(map=settings).getOrCreate()
    dfdl.spark.register(session)
    yield session
    session.stop()


@pytest.mark.parametrize("record_format", ["fixed", "variable"])
def test_many_partitions_give_the_rows_of_the_command(
    spark: SparkSession, sales: Callable[..., Sales], command: Callable[..., Any], tmp_path: Path, record_format: str
) -> None:
    made = sales(5000, record_format, bad_index=3210)
    flags = ["--record-format", record_format, "--on-error", "skip", "-o", tmp_path / "out.parquet"]
    assert command("parse", "--copybook", made.copybook, made.data, *flags).returncode == 3

    def load(**options: str) -> Any:
        reader = spark.read.format("dfdl").option("copybook", str(made.copybook))
        return reader.options(record_format=record_format, partition_size=80_000, **options).load(str(made.data))

    skipping, stopping = load(on_error="skip", rejects=str(tmp_path / "bad")), load()
    made.copybook.unlink()
    assert skipping.rdd.getNumPartitions() == 14
    rows = [row.asDict(recursive=True) for row in skipping.collect()]
    assert rows == pq.read_table(tmp_path / "out.parquet").to_pylist() == made.rows
    assert [file.read_bytes() for file in (tmp_path / "bad").iterdir()] == [made.bad]
    with pytest.raises(Exception, match=r"in /records/SALE\[3211\]/SALE_NO"):
        stopping.collect()


def test_both_executors_read(spark: SparkSession, sales: Callable[..., Sales]) -> None:
    made = sales(2000)
    frame = spark.read.format("dfdl").options(copybook=str(made.copybook), partition_size=80_000).load(str(made.data))
    # The parent of a task's Python process belongs to one executor.
    parents = frame.rdd.mapPartitions(lambda rows: [(os.getppid(), len(list(rows)))]).collect()
    assert (len({parent for parent, _ in parents}), sum(count for _, count in parents)) == (2, 2000)


def test_a_schema_in_several_files_on_several_inputs(spark: SparkSession, kinds: Sample, tmp_path: Path) -> None:
    folder = tmp_path / "inputs"
    folder.mkdir()
    for name in ["a.txt", "b.txt"]:
        shutil.copy(kinds.data, folder / name)
    (folder / "_SUCCESS").write_text("not data")
    frame = (
        spark.read.format("dfdl").option("schema", str(kinds.schema)).load([folder.as_uri(), str(tmp_path / "k*.txt")])
    )
    shutil.rmtree(kinds.schema.parents[1])
    assert frame.schema.simpleString() == (
        "struct<text:string,small:smallint,big:decimal(38,0),real:double,yes:boolean,day:date,clock:string,"
        "local:timestamp_ntz,instant:timestamp,raw:binary,text_2:string>"
    )
    rows = frame.selectExpr("small", "day", "clock", "local", "unix_seconds(instant)").collect()
    instant = dt.datetime.fromisoformat("2024-01-02T03:00+01:30")
    row = (200, dt.date(2024, 2, 29), "23:59:58.000000", instant.replace(tzinfo=None), instant.timestamp())
    assert [tuple(each) for each in rows] == [row] * 3


def test_a_misspelt_option_is_refused(spark: SparkSession, kinds: Sample) -> None:
    with pytest.raises(Exception, match="there is no option on_eror"):
        spark.read.format("dfdl").options(schema=str(kinds.schema), on_eror="skip").load(str(kinds.data))
