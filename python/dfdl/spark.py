"""A data source for Spark 4.

    dfdl.spark.register(spark)
    claims = spark.read.format("dfdl").option("copybook", "claims.cpy").load("claims.dat")

The driver loads the schema and sends it along, so an executor needs only this package and the data.
"""

import contextlib
import glob
import hashlib
import json
import os
import sys
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import pyarrow as pa
from pyarrow import fs
from pyspark.sql import SparkSession
from pyspark.sql.datasource import DataSource, DataSourceReader, InputPartition
from pyspark.sql.pandas.types import from_arrow_schema
from pyspark.sql.types import StructType

from . import _dfdl
from .errors import Error, Findings
from .records import Source, read_source
from .schema import Options, Schema

__all__ = ["DfdlDataSource", "register"]

PARTITION_SIZE = 64 << 20

# Spark has no unsigned numbers. These are the types that it reads from Parquet for them.
SIGNED = {
    pa.uint8(): pa.int16(),
    pa.uint16(): pa.int32(),
    pa.uint32(): pa.int64(),
    pa.uint64(): pa.decimal128(20, 0),
}


def register(spark: SparkSession) -> None:
    """Makes `spark.read.format("dfdl")` work in a session."""
    spark.dataSource.register(DfdlDataSource)


def spark_type(own: pa.DataType) -> pa.DataType:
    """The nearest Arrow type that Spark has. A cast to it is exact, or fails."""
    if pa.types.is_struct(own):
        return pa.struct([field.with_type(spark_type(field.type)) for field in own])
    if pa.types.is_list(own):
        return pa.list_(pa.field("element", spark_type(own.value_type)))
    if pa.types.is_time(own):
        return pa.string()
    if pa.types.is_timestamp(own):
        return pa.timestamp("us", own.tz)
    return SIGNED.get(own, own)


@dataclass
class File:
    """A file of data. One that is named by a URI is read through pyarrow's file systems."""

    path: str
    size: int
    system: fs.FileSystem | None

    @contextlib.contextmanager
    def opened(self) -> Iterator[Source]:
        if self.system is None:
            yield self.path
        else:
            with self.system.open_input_file(self.path) as file:
                yield file


@dataclass
class Partition(InputPartition):
    file: File
    offset: int
    bounds: str


def locate(place: str) -> tuple[fs.FileSystem | None, str]:
    return fs.FileSystem.from_uri(place) if "://" in place else (None, os.path.abspath(place))


def files_at(place: str) -> list[File]:
    """A file, the files in a directory, or the local files that a pattern matches."""
    system, path = locate(place)
    lister = system or fs.LocalFileSystem()
    paths = [path] if system or os.path.exists(path) else sorted(glob.glob(path))
    entries = [entry for entry in lister.get_file_info(paths) if entry.type != fs.FileType.NotFound]
    if not entries:
        raise FileNotFoundError(f"there is no file {place}")
    files = []
    for entry in entries:
        if entry.is_file:
            files.append(File(entry.path, entry.size, system))
            continue
        # As for Spark's own sources, a name that starts with `.` or `_` is not data.
        inner = [each for each in lister.get_file_info(fs.FileSelector(entry.path)) if each.base_name[0] not in "._"]
        for each in sorted(inner, key=lambda each: each.path):
            if not each.is_file:
                raise IsADirectoryError(f"{entry.path} holds the directory {each.base_name}; name the files to read")
            files.append(File(each.path, each.size, system))
    return files


def flag(name: str, text: str) -> bool:
    if text.lower() not in ("true", "false"):
        raise ValueError(f"the option {name} must be true or false, not {text!r}")
    return text.lower() == "true"


def load_schema(options: dict[str, str]) -> Schema:
    """Loads the schema or the copybook, and refuses any option that is not for it."""
    lists = {name: options.pop(name).split(";") for name in ("when", "copy_dir", "include") if name in options}
    if ("copybook" in options) == ("schema" in options):
        raise ValueError("give one of the options copybook and schema")
    if "copybook" in options:
        return Schema.from_copybook(options.pop("copybook"), **options, **lists)
    path, include = options.pop("schema"), lists.pop("include", [])
    names = options.keys() & {"root", "dialect", "unqualified_path_steps"}
    words: dict[str, Any] = {name: options.pop(name) for name in names}
    lenient = flag("lenient", options.pop("lenient", "false"))
    for name in options | lists:
        raise ValueError(f"there is no option {name} for a DFDL schema")
    return Schema(path, include=include, lenient=lenient, **words)


class DfdlReader(DataSourceReader):
    """All that one `load` asks for. It is pickled for the executors."""

    def __init__(self, given: Mapping[str, str]) -> None:
        options = {name.lower().replace("-", "_"): value for name, value in given.items()}
        places = json.loads(options.pop("paths", "[]")) + ([options.pop("path")] if "path" in options else [])
        if not places:
            raise ValueError("give `load` the files to read")
        self.files = [file for place in places for file in files_at(place)]
        self.records = options.pop("records", None)
        self.on_error = options.pop("on_error", "stop")
        self.partition_size = int(options.pop("partition_size", PARTITION_SIZE))
        self.rejects = locate(options.pop("rejects")) if "rejects" in options else None
        if self.rejects and self.on_error != "skip":
            raise ValueError("the option rejects needs on_error=skip")
        if self.partition_size < 0:
            raise ValueError("the option partition_size must not be negative")
        self.options = Options(
            variables=json.loads(options.pop("variables", "{}")),
            limits=json.loads(options.pop("limits", "{}")),
            validate=flag("validate", options.pop("validate", "false")),
            strict=flag("strict", options.pop("strict")) if "strict" in options else None,
        )
        self.schema = load_schema(options)
        self.columns = pa.schema(spark_type(pa.struct(pa.schema(self.table()))))

    def table(self) -> _dfdl.Table:
        # Spark runs a task on each core.
        return self.schema._table(self.records, self.on_error, 1, self.options)

    def partitions(self) -> list[InputPartition]:
        table = self.table()

        def cut(file: File) -> list[Partition]:
            with file.opened() as source:
                return [Partition(file, *each) for each in table.partitions(source, file.size, self.partition_size)]

        with ThreadPoolExecutor() as pool:
            return [partition for partitions in pool.map(cut, self.files) for partition in partitions]

    def read(self, partition: InputPartition | None) -> Iterator[Any]:
        # Spark gives `None` where there are no partitions.
        if not isinstance(partition, Partition):
            return
        with partition.file.opened() as source, contextlib.ExitStack() as stack:
            rejects = None
            for item in read_source(self.table(), source, Findings(), partition.file.path, partition.bounds):
                if not isinstance(item, Error):
                    yield pa.record_batch(item).cast(self.columns)
                    continue
                print(item, file=sys.stderr)
                if self.rejects:
                    rejects = rejects or stack.enter_context(open_rejects(self.rejects, partition))
                    rejects.write(item.data)


def open_rejects(place: tuple[fs.FileSystem | None, str], partition: Partition) -> Any:
    """The file for the bad records of one partition, which a task that is run again replaces."""
    system, directory = place[0] or fs.LocalFileSystem(), place[1]
    system.create_dir(directory)
    # Files in different directories may have one name.
    path = partition.file.path
    mark = hashlib.sha256(os.fsencode(path)).hexdigest()[:8]
    name = f"{os.path.basename(path)}.{mark}.{partition.offset:015}.rejects"
    return system.open_output_stream(f"{directory}/{name}", compression=None)


class DfdlDataSource(DataSource):
    """Reads the records of files by a DFDL schema or a COBOL copybook."""

    def __init__(self, options: dict[str, str]) -> None:
        super().__init__(options)
        self._reader = DfdlReader(options)

    @classmethod
    def name(cls) -> str:
        return "dfdl"

    def schema(self) -> StructType:
        return from_arrow_schema(self._reader.columns, prefer_timestamp_ntz=True)

    def reader(self, schema: StructType) -> DataSourceReader:
        if schema.simpleString() != self.schema().simpleString():
            raise ValueError("the columns come from the DFDL schema or the copybook; leave out `.schema(...)`")
        return self._reader
