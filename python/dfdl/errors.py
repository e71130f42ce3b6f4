"""What can go wrong. A file that cannot be read is an `OSError`, and a wrong argument a `ValueError`."""

import warnings
from collections.abc import Iterable

# One habit of a file's writer can give a warning for each record.
MOST_WARNINGS = 10


class Error(Exception):
    """The base of all the others. What is not known of the place is `None`."""

    file: str | None = None
    """The input, where it was given by its name."""
    path: str = ""
    """The element, such as `/file/record[2]/price`."""
    offset: int | None = None
    """The byte of the data, counted from 0."""
    line: int | None = None
    column: int | None = None

    record: int | None = None
    """Of a record that was skipped, its number from 1."""
    record_offset: int | None = None
    """Of a record that was skipped, the offset of its first byte."""
    data: bytes | None = None
    """Of a record that was skipped, its bytes."""

    def __str__(self) -> str:
        message = super().__str__()
        return message if self.file is None else f"{self.file}: {message}"


class SchemaError(Error):
    """The schema or the copybook is at fault."""


class ParseError(Error):
    """The data does not match the format, or a value does not fit its column."""


class UnparseError(Error):
    """The value cannot be written in the format."""


class ValidationError(Error):
    """With `validate=True`, a facet or an occurrence bound does not hold."""


class LimitError(Error):
    """The data would take more work or memory than the limits allow."""


class DataWarning(Error, UserWarning):
    """The data is doubtful, but was read."""


class Findings:
    """Raises the first validation error of one reading, and shows its first warnings."""

    def __init__(self) -> None:
        self.shown = 0

    def report(self, findings: Iterable[Error], file: str | None = None) -> None:
        for finding in findings:
            finding.file = file
            if not isinstance(finding, DataWarning):
                raise finding
            if self.shown < MOST_WARNINGS:
                self.shown += 1
                warnings.warn(finding, stacklevel=3)
