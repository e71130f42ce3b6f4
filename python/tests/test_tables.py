"""`Schema.read` and the command's files, as pyarrow, DuckDB and Polars see them."""

import datetime as dt
import io
import math
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import Any

import duckdb
import polars
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from conftest import Sales, Sample

import dfdl

# Enough for several batches.
COUNT = 16_000


def test_the_three_libraries_take_the_stream(sales: Callable[..., Sales]) -> None:
    made = sales(COUNT)
    records = dfdl.Schema.from_copybook(made.copybook).read(made.data, jobs=2)
    table = pa.table(records)
    table.validate(full=True)
    assert table.to_pylist() == made.rows
    assert polars.DataFrame(records).to_dicts() == made.rows
    total = sum(row["PRICE"] or 0 for row in made.rows)
    assert duckdb.sql("select count(*), sum(PRICE) from records").fetchall() == [(COUNT, total)]
    assert [pa.record_batch(batch) for batch in records] == table.to_batches()
    assert len(table.to_batches()) > 2


@pytest.mark.parametrize("record_format", ["fixed", "variable"])
def test_the_files_of_the_command_read_back(
    sales: Callable[..., Sales], command: Callable[..., Any], tmp_path: Path, record_format: str
) -> None:
    made = sales(COUNT, record_format, bad_index=9000)
    flags = ["--record-format", record_format, "--on-error", "skip", "--rejects", tmp_path / "bad"]
    for name in ["out.parquet", "out.arrow"]:
        assert command("parse", "--copybook", made.copybook, made.data, *flags, "-o", tmp_path / name).returncode == 3
        assert (tmp_path / "bad").read_bytes() == made.bad
    assert pq.read_table(tmp_path / "out.parquet").to_pylist() == made.rows
    assert pa.ipc.open_file(tmp_path / "out.arrow").read_all().to_pylist() == made.rows
    found = duckdb.read_parquet(str(tmp_path / "out.parquet")).fetchall()
    assert found == [tuple(row.values()) for row in made.rows]


def test_every_kind_of_column_reads_back(kinds: Sample, command: Callable[..., Any], tmp_path: Path) -> None:
    row = {
        "text": None,
        "small": 200,
        "big": Decimal(123456789012345678901234),
        "real": -math.inf,
        "yes": True,
        "day": dt.date(2024, 2, 29),
        "clock": dt.time(23, 59, 58),
        "local": dt.datetime.fromisoformat("2024-01-02T03:00"),
        "instant": dt.datetime.fromisoformat("2024-01-02T01:30+00:00"),
        "raw": b"\x00\xff",
        "text_2": '"é',
    }
    out = tmp_path / "out.parquet"
    assert command("parse", "-s", kinds.schema, kinds.data, "-o", out).returncode == 0
    assert pq.read_table(out).to_pylist() == [row]
    assert duckdb.read_parquet(str(out)).to_arrow_table().to_pylist() == [row]
    assert pa.table(dfdl.Schema(kinds.schema).read(kinds.data)).to_pylist() == [row]


def test_no_records_still_have_columns(
    sales: Callable[..., Sales], command: Callable[..., Any], tmp_path: Path
) -> None:
    made = sales(0)
    assert command("parse", "--copybook", made.copybook, made.data, "-o", tmp_path / "out.parquet").returncode == 0
    for table in [
        pq.read_table(tmp_path / "out.parquet"),
        pa.table(dfdl.Schema.from_copybook(made.copybook).read(b"")),
    ]:
        assert (table.num_rows, table.column_names) == (0, ["SALE_NO", "BUYER", "PRICE", "PARTS"])


def test_a_bad_record_stops_or_is_skipped(sales: Callable[..., Sales]) -> None:
    made = sales(100, bad_index=40)
    schema = dfdl.Schema.from_copybook(made.copybook)
    records = schema.read(made.data)
    with pytest.raises(dfdl.ParseError) as caught:
        list(records)
    place = (str(made.data), "/records/SALE[41]/SALE_NO", made.bad_offset)
    assert (caught.value.file, caught.value.path, caught.value.offset) == place
    with pytest.raises(pa.ArrowInvalid, match=r"SALE\[41\]"):
        pa.table(records)
    assert records.error is not None and records.error.offset == made.bad_offset

    records = schema.read(made.data, on_error="skip")
    assert pa.table(records).to_pylist() == made.rows
    assert [(bad.record, bad.record_offset, bad.data) for bad in records.skipped] == [(41, made.bad_offset, made.bad)]


def test_bytes_paths_and_file_objects(sales: Callable[..., Sales], tmp_path: Path) -> None:
    made = sales(3)
    schema, data = dfdl.Schema.from_copybook(made.copybook), made.data.read_bytes()
    records = schema.read([data, str(made.data), io.BytesIO(data)])
    assert duckdb.sql("select SALE_NO from records").fetchall() == [(0,), (1,), (2,)] * 3
    with pytest.raises(ValueError, match="read already"):
        list(records)
    with pytest.raises(FileNotFoundError):
        schema.read(tmp_path / "none.dat")

    class Broken(io.RawIOBase):
        def read(self, size: int = -1) -> bytes:
            raise TimeoutError("too slow")

    with pytest.raises(TimeoutError, match="too slow"):
        list(schema.read(Broken()))


def test_a_file_that_does_not_fit_gets_advice(sales: Callable[..., Sales]) -> None:
    made = sales(3, "variable")
    with pytest.warns(dfdl.DataWarning, match="variable would fit"):
        dfdl.Schema.from_copybook(made.copybook).read(made.data)


def test_the_manual_goes_from_a_copybook_to_a_query(
    examples: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    page = (examples.parent / "docs/mainframe.md").read_text()
    program, _, output = page.split("```python\n")[1].split("```")[:3]
    monkeypatch.chdir(examples.parent)
    exec(program, {})  # noqa: S102
    assert capsys.readouterr().out.strip() == output.removeprefix("text").strip()
