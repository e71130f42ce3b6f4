"""A schema with the content of all its files, which another machine can load."""

import tempfile
from dataclasses import dataclass, field, replace
from pathlib import Path

from . import _dfdl


@dataclass(frozen=True)
class Origin:
    """Where a DFDL schema is, and how it is loaded. The paths are absolute."""

    path: Path
    root: str | None = None
    include: tuple[Path, ...] = ()
    dialect: str = "standard"
    lenient: bool = False
    path_steps: str | None = None
    files: dict[Path, bytes] = field(default_factory=dict)
    """If there are any, they are read in place of the file system."""

    def load(self) -> tuple[_dfdl.Schema, "Origin"]:
        """Gives the schema, and an origin that has all the files that it was read from."""
        if not self.files:
            schema = self._schema(self.path, list(self.include))
            return schema, replace(self, files={path: path.read_bytes() for path in schema.files})

        # The files keep their places relative to each other, so each finds those that it includes.
        with tempfile.TemporaryDirectory(prefix="dfdl-") as directory:
            top = Path(directory)

            def moved(path: Path) -> Path:
                return top.joinpath(*path.parts[1:])

            for path, content in self.files.items():
                moved(path).parent.mkdir(parents=True, exist_ok=True)
                moved(path).write_bytes(content)
            include = [moved(path) for path in self.include] + [top]
            for path in include:
                path.mkdir(parents=True, exist_ok=True)
            return self._schema(moved(self.path), include), self

    def _schema(self, path: Path, include: list[Path]) -> _dfdl.Schema:
        return _dfdl.Schema(path, self.root, include, self.dialect, self.lenient, self.path_steps)
