"""A loaded schema."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict

from . import _dfdl
from .errors import DataWarning, Findings
from .portable import Origin
from .records import Records, Source

if TYPE_CHECKING:
    from typing_extensions import Unpack

StrPath: TypeAlias = str | os.PathLike[str]

# How much of a file is looked at to tell its record format.
SAMPLE = 64 << 10


class Options(TypedDict, total=False):
    """The keywords that `parse`, `unparse` and `read` share."""

    variables: Mapping[str, str | int]
    """The values of external variables."""
    validate: bool
    """Whether to check facets and occurrence bounds."""
    strict: bool | None
    """Whether doubtful data is refused or passes in silence. By default it gets a `DataWarning`."""
    limits: Mapping[str, int]
    """Bounds on work and memory, such as `stream_buffer`."""


def _native_options(options: Options) -> _dfdl.Options:
    for name in options.keys() - Options.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {name!r}")
    variables = {name: _text(value) for name, value in options.get("variables", {}).items()}
    limits = dict(options.get("limits", {}))
    return _dfdl.Options(variables, options.get("validate", False), options.get("strict"), limits)


def _text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


class Schema:
    """A checked schema with one root element. Threads can share it, and it can be pickled."""

    def __init__(
        self,
        path: StrPath,
        root: str | None = None,
        *,
        include: StrPath | Iterable[StrPath] = (),
        dialect: Literal["standard", "daffodil"] = "standard",
        lenient: bool = False,
        unqualified_path_steps: Literal["noNamespace", "defaultNamespace", "preferDefaultNamespace"] | None = None,
    ) -> None:
        """Loads a DFDL schema. The arguments mean what the flags of the `dfdl` command do."""
        directories = [include] if isinstance(include, str | os.PathLike) else include
        path = Path(path).parent.resolve() / Path(path).name
        resolved = tuple(Path(each).resolve() for each in directories)
        self.__setstate__((Origin(path, root, resolved, dialect, lenient, unqualified_path_steps), None))

    @classmethod
    def from_copybook(cls, path: StrPath, **options: StrPath | int | Sequence[StrPath] | None) -> "Schema":
        """Loads a COBOL copybook.

        The keywords are the flags of `dfdl copybook`, such as `record_format="variable"` and `encoding="1047"`.
        `when` and `copy_dir` also take a list.
        """
        flags = []
        for name, value in options.items():
            values = [_text(each) for each in (value if isinstance(value, list | tuple) else [value])]
            if value is not None:
                flags += [(name, each) for each in (values if name in ("when", "copy_dir") else [",".join(values)])]
        self = cls.__new__(cls)
        self._native = _dfdl.Schema.from_copybook(Path(path), flags)
        assert self._native.translation is not None
        text, self._records = self._native.translation
        place = Path("/copybook.dfdl.xsd")
        self._origin = Origin(place, files={place: text.encode()})
        return self

    def __getstate__(self) -> tuple[Origin, str | None]:
        return self._origin, self._records

    def __setstate__(self, state: tuple[Origin, str | None]) -> None:
        self._native, self._origin = state[0].load()
        self._records = state[1]

    def __repr__(self) -> str:
        return f"<dfdl.Schema of {self.root}>"

    @property
    def root(self) -> str:
        """The name of the root element."""
        return self._native.root

    @property
    def warnings(self) -> list[str]:
        """What is allowed but probably a mistake, each with its place in the schema."""
        return self._native.warnings

    @property
    def notes(self) -> list[str]:
        """What was chosen, such as the root or the reading of a `REDEFINES`."""
        return self._native.notes

    def parse(self, data: bytes | bytearray | memoryview, **options: "Unpack[Options]") -> dict[str, Any]:
        """Parses a whole document to dicts and lists. The one key at the top is the root's name."""
        data = data if isinstance(data, bytes) else memoryview(data).tobytes()
        value, findings = self._native.parse(data, _native_options(options))
        Findings().report(findings)
        return value

    def unparse(self, value: dict[str, Any], **options: "Unpack[Options]") -> bytes:
        """Writes the data of a value such as `parse` gives."""
        data, findings = self._native.unparse(value, _native_options(options))
        Findings().report(findings)
        return data

    def read(
        self,
        source: Source | list[Source],
        *,
        records: str | None = None,
        on_error: Literal["stop", "skip"] = "stop",
        jobs: int | None = None,
        **options: "Unpack[Options]",
    ) -> Records:
        """The records of a path, bytes or a binary file, or of a list of them, as an Arrow stream.

        `records` is the path of the elements that are the rows, by default the items of the main array.
        `jobs` is how many parts of an input are converted side by side, by default one for each core.
        """
        sources = list(source) if isinstance(source, list | tuple) else [source]
        for each in sources:
            if isinstance(each, str | os.PathLike):
                self._check_file(each)
        return Records(self._table(records, on_error, _cores() if jobs is None else jobs, options), sources)

    def _table(self, records: str | None, on_error: str, jobs: int, options: Options) -> _dfdl.Table:
        if on_error not in ("stop", "skip"):
            raise ValueError(f"on_error must be 'stop' or 'skip', not {on_error!r}")
        if jobs < 1:
            raise ValueError("jobs must be at least 1")
        native = _native_options(options)
        return _dfdl.Table(self._native, records or self._records, native, on_error == "skip", jobs)

    def _check_file(self, path: StrPath) -> None:
        """Fails early on a file that is not there, and warns of one that does not fit a copybook's options."""
        size = os.stat(path).st_size
        # What is read from a pipe would be lost.
        if os.path.isfile(path) or os.path.isdir(path):
            with open(path, "rb") as file:
                advice = self._native.misfit(file.read(SAMPLE), size)
            if advice is not None:
                warnings.warn(DataWarning(f"{os.fspath(path)}: {advice}"), stacklevel=3)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
