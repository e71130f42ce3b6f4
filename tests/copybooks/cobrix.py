"""Compares our reading of Cobrix's test data with Cobrix's, and writes the data back.

Usage: DFDL=target/debug/dfdl python3 tests/copybooks/cobrix.py FOLDER
"""

import re
import sys
import tempfile
import tomllib
from pathlib import Path
from typing import Any

from command import dfdl, layout, leaves, records

# Cobrix trims both ends of text, of controls too. In COBOL only the padding means nothing.
TRIMMED = "".join(map(chr, [*range(0x21), *range(0x7F, 0xA0)]))


def is_listed(name: str, patterns: dict[str, str]) -> bool:
    return any(re.fullmatch(pattern, name) for pattern in patterns)


def value_faults(ours: list[Any], folder: Path, known: dict[str, Any]) -> list[str]:
    theirs = records((folder / "first-records.ndjson").read_bytes())
    kept = [row for at, row in enumerate(theirs, 1) if str(at) not in known.get("skipped", {})]
    faults, count = [], 0
    for number, (our, their) in enumerate(zip(ours[: len(kept)], kept, strict=True), 1):
        expected = leaves(their)
        for path, value in leaves(our).items():
            name = path.rsplit("/", 1)[1]
            if re.fullmatch(r"FILLER(_\d+)?|RECORD_REST", name):
                continue
            if is_listed(name, known.get("different", {})):
                continue
            if value is None and is_listed(name, known.get("blank", {})):
                continue
            count += 1
            if (value.strip(TRIMMED) if isinstance(value, str) else value) != expected.get(path):
                faults.append(f"record {number}, {path}: {value!r}, not {expected.get(path)!r}")
    print(f"{folder.name}: {count} values of {len(kept)} records")
    return faults if count else ["no value was compared"]


def byte_faults(data: bytes, written: bytes, copybook: Path, known: dict[str, Any]) -> list[str]:
    if len(data) != len(written):
        return [f"{len(written)} bytes are written for {len(data)}"]
    record, *items = layout(copybook)
    respelled = {
        offset
        for item in items
        if is_listed(item.name, known.get("respelled", {}))
        for offset in range(item.offset, item.offset + item.size)
    }
    changed = (at for at in range(len(data)) if data[at] != written[at])
    return [f"byte {at} has changed" for at in changed if at % record.size not in respelled]


def check(folder: Path, known: dict[str, Any]) -> list[str]:
    copybook, data, faults = folder / "layout.cpy", folder / "data.dat", []
    readings: list[list[str]] = [[], *known.get("readings", [])]
    for reading in readings:
        options: list[str | Path] = ["--copybook", copybook, "-I", "ndjson", *reading]
        options += known.get("options", [])
        with tempfile.TemporaryDirectory() as scratch:
            rejects = Path(scratch, "rejects")
            skip: list[str | Path] = ["--on-error", "skip", "--rejects", rejects]
            parsed = dfdl("parse", *options, data, *(skip if "skipped" in known else []))
            rejected = rejects.read_bytes() if rejects.exists() else b""
        faults += value_faults(records(parsed), folder, known)
        written = dfdl("unparse", *options, data=parsed)
        faults += byte_faults(data.read_bytes().replace(rejected, b""), written, copybook, known)
    return [f"{folder.name}: {fault}" for fault in faults[:20]]


def main() -> None:
    known = tomllib.loads(Path(__file__).with_suffix(".toml").read_text())
    folders = sorted(copybook.parent for copybook in Path(sys.argv[1]).glob("*/layout.cpy"))
    faults = [fault for folder in folders for fault in check(folder, known.get(folder.name, {}))]
    sys.exit("\n".join(faults) or (0 if folders else "there is no copybook"))


if __name__ == "__main__":
    main()
