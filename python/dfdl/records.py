"""The records of some inputs, as a stream of Arrow batches."""

import os
from collections.abc import Iterator, Sequence
from typing import IO, TypeAlias

from . import _dfdl
from .errors import Error, Findings

Source: TypeAlias = str | os.PathLike[str] | bytes | IO[bytes]


def read_source(
    table: _dfdl.Table, source: Source, findings: Findings, name: str | None, partition: str | None = None
) -> Iterator[_dfdl.Batch | Error]:
    """Gives the batches of one input, and the errors of the records that are skipped."""
    try:
        batches = table.open(source, partition)
        while True:
            item, found = batches.advance()
            findings.report(found, name)
            if item is None:
                return
            if isinstance(item, Error):
                item.file = name
            yield item
    except Error as error:
        error.file = name
        raise


class Records:
    """What `Schema.read` gives. pyarrow, Polars and DuckDB take it as a table, and iterating gives its batches.

    Nothing is read until then, and each use reads the inputs again. A file object can be used only once.
    """

    def __init__(self, table: _dfdl.Table, sources: Sequence[Source]) -> None:
        self._table = table
        self._sources = sources
        self._is_spent = False
        self.skipped: list[Error] = []
        """With `on_error="skip"`, the error of each record that the last reading skipped."""
        self.error: Error | None = None
        """What ended the last reading. Arrow's interface passes on only the text of an error."""

    def __iter__(self) -> Iterator[_dfdl.Batch]:
        if self._is_spent:
            raise ValueError("the file object has been read already; give a path to read the data again")
        self._is_spent = any(hasattr(source, "read") for source in self._sources)
        self.skipped, self.error = [], None
        findings = Findings()
        try:
            for source in self._sources:
                name = os.fspath(source) if isinstance(source, str | os.PathLike) else None
                for item in read_source(self._table, source, findings, name):
                    if isinstance(item, Error):
                        self.skipped.append(item)
                    else:
                        yield item
        except Error as error:
            self.error = error
            raise

    def __arrow_c_schema__(self) -> object:
        return self._table.__arrow_c_schema__()

    def __arrow_c_stream__(self, requested_schema: object | None = None) -> object:
        return self._table.stream(iter(self))
