"""Runs the `dfdl` command that the environment variable DFDL names."""

import json
import os
import subprocess
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

SKIPPED_RECORDS = 3


class Item(NamedTuple):
    name: str
    offset: int
    size: int


def dfdl(*arguments: str | Path, data: bytes = b"") -> bytes:
    command = [os.environ.get("DFDL", "dfdl"), *map(str, arguments)]
    done = subprocess.run(command, input=data, capture_output=True, check=False)
    if done.returncode not in (0, SKIPPED_RECORDS):
        raise SystemExit(f"dfdl {arguments[0]} failed:\n{done.stderr.decode()}")
    return done.stdout


def layout(copybook: Path) -> list[Item]:
    rows = map(str.split, dfdl("copybook", copybook, "--layout").decode().splitlines()[1:])
    return [Item(row[3], int(row[0]), int(row[1])) for row in rows]


def records(ndjson: bytes) -> list[Any]:
    return [json.loads(line, parse_float=Decimal) for line in ndjson.splitlines()]


def leaves(value: Any, path: str = "") -> dict[str, Any]:
    """The simple values of a record, by paths such as `/GROUP/TABLE/0/ITEM`."""
    if not isinstance(value, dict | list):
        return {path: value}
    members = value.items() if isinstance(value, dict) else enumerate(value)
    return {
        inner: leaf
        for key, member in members
        for inner, leaf in leaves(member, f"{path}/{key}").items()
    }
