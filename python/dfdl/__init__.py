"""Reads and writes any data that a DFDL schema or a COBOL copybook describes.

schema = dfdl.Schema("orders.dfdl.xsd", root="orders")  # or dfdl.Schema.from_copybook("orders.cpy")
value = schema.parse(data)
data = schema.unparse(value)
table = pyarrow.table(schema.read("orders.dat"))
"""

import importlib
from types import ModuleType

from ._dfdl import Batch
from .errors import DataWarning, Error, LimitError, ParseError, SchemaError, UnparseError, ValidationError
from .records import Records
from .schema import Schema

__all__ = [
    "Batch",
    "DataWarning",
    "Error",
    "LimitError",
    "ParseError",
    "Records",
    "Schema",
    "SchemaError",
    "UnparseError",
    "ValidationError",
]


def __getattr__(name: str) -> ModuleType:
    # Only `dfdl.spark` needs PySpark, so it is imported on first use.
    if name == "spark":
        return importlib.import_module("dfdl.spark")
    raise AttributeError(f"module 'dfdl' has no attribute {name!r}")
