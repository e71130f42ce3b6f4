"""`Schema`, with `parse` and `unparse`."""

import datetime as dt
import math
import pickle
import shutil
import sys
import threading
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import Any

import pytest
from conftest import Sales, Sample

import dfdl

ROW = {
    "text": None,
    "small": 200,
    "big": 123456789012345678901234,
    "real": -math.inf,
    "yes": True,
    "day": dt.date(2024, 2, 29),
    "clock": dt.time(23, 59, 58),
    "local": dt.datetime.fromisoformat("2024-01-02T03:00"),
    "instant": dt.datetime.fromisoformat("2024-01-02T03:00+01:30"),
    "raw": b"\x00\xff",
    "text#2": '"é',
}


def test_every_kind_of_value_goes_both_ways(kinds: Sample) -> None:
    schema, data = dfdl.Schema(kinds.schema, root="file"), kinds.data.read_bytes()
    value = schema.parse(bytearray(data))
    assert value == {"file": {"row": [ROW]}}
    assert schema.unparse(value) == data
    assert schema.unparse(value, variables={"mark": ";"}) == data.replace(b",", b";")


def test_a_copybook_gives_exact_decimals(examples: Path) -> None:
    schema = dfdl.Schema.from_copybook(examples / "schemas/claims.cpy", when=["HOME:KIND=H"])
    data = (examples / "data/claims.dat").read_bytes()
    value = schema.parse(data)
    first, second, _ = value["records"]["CLAIM"]
    assert (str(first["CLAIMED"]), second["PAID"], second["HOME"]["ROOMS"]) == ("1840.50", None, 3)
    assert schema.unparse(value) == data
    first["CLAIMED"] = Decimal("1E+3")
    assert schema.parse(schema.unparse(value))["records"]["CLAIM"][0]["CLAIMED"] == 1000
    first["CLAIMED"] = Decimal("0.001")
    with pytest.raises(dfdl.UnparseError) as caught:
        schema.unparse(value)
    assert caught.value.path == "/records/CLAIM[1]/CLAIMED"


def test_a_parse_error_has_its_place(kinds: Sample) -> None:
    line = kinds.data.read_bytes()
    with pytest.raises(dfdl.ParseError) as caught:
        dfdl.Schema(kinds.schema).parse(line + line.replace(b"200", b"x"))
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.path, error.offset, error.line, error.column) == ("/file/row[2]/small", len(line) + 2, 2, 3)


def test_validation_is_asked_for(kinds: Sample) -> None:
    schema, data = dfdl.Schema(kinds.schema), kinds.data.read_bytes().replace(b"200", b"201")
    assert schema.parse(data)["file"]["row"][0]["small"] == 201
    with pytest.raises(dfdl.ValidationError) as caught:
        schema.parse(data, validate=True)
    assert (caught.value.path, caught.value.offset) == ("/file/row[1]/small", 2)
    with pytest.raises(dfdl.LimitError):
        schema.parse(data, limits={"digits": 5})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"small": 256}, "out of range"),
        ({"small": 1.5}, "small"),
        ({"text": b"abc"}, "bytes are only for xs:hexBinary"),
        ({"text": {1, 2}}, "a set is not a value"),
        ({"text": "a,b"}, "holds a delimiter"),
        ({"big": Decimal("1e999999999")}, "too many digits"),
        ({"smal": 1}, "smal"),
        ({3: 1}, "a key is not a str"),
    ],
)
def test_a_wrong_value_is_refused(kinds: Sample, change: dict[Any, Any], message: str) -> None:
    with pytest.raises(dfdl.UnparseError, match=message) as caught:
        dfdl.Schema(kinds.schema).unparse({"file": {"row": [ROW | change]}})
    assert caught.value.path.startswith("/file/row")


def test_a_value_that_holds_itself_is_refused(kinds: Sample) -> None:
    value: dict[str, Any] = {}
    value["file"] = value
    with pytest.raises(dfdl.UnparseError, match="holds itself"):
        dfdl.Schema(kinds.schema).unparse(value)


def test_mistakes_in_loading(kinds: Sample, examples: Path, tmp_path: Path) -> None:
    with pytest.raises(OSError, match="none.xsd"):
        dfdl.Schema(tmp_path / "none.xsd")
    with pytest.raises(ValueError, match="record_fromat"):
        dfdl.Schema.from_copybook(examples / "schemas/claims.cpy", record_fromat="variable")
    with pytest.raises(TypeError, match="valid"):
        dfdl.Schema(kinds.schema).parse(b"", valid=True)
    kinds.schema.write_text(kinds.schema.read_text().replace("xs:double", "xs:doble"))
    with pytest.raises(dfdl.SchemaError, match="doble"):
        dfdl.Schema(kinds.schema)


def test_a_pickle_needs_none_of_the_files(kinds: Sample) -> None:
    pickled = pickle.dumps(dfdl.Schema(kinds.schema))
    shutil.rmtree(kinds.schema.parents[1])
    again = pickle.loads(pickle.dumps(pickle.loads(pickled)))
    assert again.parse(kinds.data.read_bytes()) == {"file": {"row": [ROW]}}


def test_other_threads_run_during_a_parse(sales: Callable[..., Sales]) -> None:
    made = sales(20_000)
    schema, data = dfdl.Schema.from_copybook(made.copybook), made.data.read_bytes()
    events: list[str] = []
    has_begun = threading.Event()
    other = threading.Thread(target=lambda: has_begun.wait() and events.append("other"))
    interval = sys.getswitchinterval()
    # Python then never takes the lock from a thread that does not give it up.
    sys.setswitchinterval(1000)
    try:
        other.start()
        has_begun.set()
        schema.parse(data)
        events.append("parsed")
    finally:
        sys.setswitchinterval(interval)
    other.join()
    assert events == ["other", "parsed"]
