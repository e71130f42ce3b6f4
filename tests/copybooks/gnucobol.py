"""Compares our offsets, sizes and values with GnuCOBOL's, on generated copybooks.

Usage: DFDL=target/debug/dfdl python3 tests/copybooks/gnucobol.py [COUNT [SEED]]
"""

import io
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from command import dfdl, layout, leaves, records
from generate import Generator, Item, Value, source

BATCH = 50
PROGRAM = """IDENTIFICATION DIVISION. PROGRAM-ID. SAMPLE. DATA DIVISION. WORKING-STORAGE SECTION.
01 HERE USAGE POINTER. 01 HERE-N REDEFINES HERE PIC 9(18) COMP-5.
01 SIZE-N PIC 9(9).
COPY "records.cpy".
PROCEDURE DIVISION.
{}
STOP RUN.
"""


def subscripted(item: Item, indexes: list[int]) -> str:
    return item.name + (f"({' '.join(str(index + 1) for index in indexes)})" if indexes else "")


def first_occurrences(item: Item, depth: int = 0) -> Iterator[tuple[Item, str]]:
    depth += bool(item.occurs)
    yield item, subscripted(item, [0] * depth)
    for member in item.members:
        yield from first_occurrences(member, depth)


def values(item: Item, path: str, indexes: list[int]) -> Iterator[tuple[str, str, Value]]:
    """Each value, with its name in COBOL and its path in JSON."""
    path += "/" + item.name.replace("-", "_")
    occurrences = [(f"{path}/{at}", [*indexes, at]) for at in range(item.occurs)]
    for own_path, own in occurrences or [(path, indexes)]:
        if item.values:
            yield subscripted(item, own), own_path, item.values[sum(own) % len(item.values)]
        for member in item.members:
            yield from values(member, own_path, own)


def statements(record: Item) -> Iterator[str]:
    """Shows the address and the size of each item, and then the record with its values."""
    for item in record.members:
        if "DEPENDING" in item.clauses:
            yield f"MOVE 4 TO {item.clauses.split()[-1]}"
    for _, name in first_occurrences(record):
        yield f"SET HERE TO ADDRESS OF {name} MOVE FUNCTION LENGTH({name}) TO SIZE-N"
        yield "DISPLAY HERE-N ' ' SIZE-N"
    for name, _, value in values(record, "", []):
        yield f"MOVE {value!r} TO {name}" if isinstance(value, str) else f"MOVE {value:f} TO {name}"
    yield f"MOVE FUNCTION LENGTH({record.name}) TO SIZE-N DISPLAY SIZE-N DISPLAY {record.name}."


def check(batch: list[Item], signs: str, folder: Path) -> Iterator[str]:
    copybook = folder / "records.cpy"
    copybook.write_text("".join(map(source, batch)))
    body = "\n".join(line for record in batch for line in statements(record))
    (folder / "sample.cob").write_text(PROGRAM.format(body))
    compiler = ["cobc", "-x", "-free", "-w", "-O0", "-std=ibm", f"-fsign={signs}", "sample.cob"]
    subprocess.run(compiler, cwd=folder, check=True)
    shown = io.BytesIO(subprocess.check_output([folder / "sample"]))

    ours, data = {item.name: item for item in layout(copybook)}, b""
    for record in batch:
        start = 0
        for item, _ in first_occurrences(record):
            address, size = map(int, shown.readline().split())
            start = start or address
            # The compilers give slack bytes to different groups.
            has_slack = item is not record and item.members and "SYNC" in source(item)
            if ours[item.name][1:] != (address - start, size) and not has_slack:
                yield f"{ours[item.name]} is {size} at {address - start} in\n{source(record)}"
        size = int(shown.readline())
        data += (size + 4).to_bytes(2) + b"\0\0" + shown.read(size + 1)[:-1]

    options: list[str | Path] = ["--copybook", copybook, "-I", "ndjson", "--little-endian"]
    options += ["--record-format", "variable", "--encoding", "ascii", "--overpunch", signs.lower()]
    for record in batch:
        options += ["--when", f"{record.name}:{record.members[0].name}={record.name}"]
    parsed = dfdl("parse", *options, data=data)
    for record, row in zip(batch, records(parsed), strict=True):
        found = leaves(row)
        for name, path, value in values(record, "", []):
            if found.get(path) != value:
                yield f"{name} is {found.get(path)!r}, not {value!r}, in\n{source(record)}"
    written = dfdl("unparse", *options, data=parsed)
    if written != data:
        at = next(at for at in range(len(data)) if data[at : at + 1] != written[at : at + 1])
        near = slice(max(at - 12, 0), at + 12)
        yield f"{written[near]!r} is written for {data[near]!r}"


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 300
    generator = Generator(int(sys.argv[2]) if len(sys.argv) > 2 else 1)
    generated = [generator.record(f"R{at:04}", at % 3 == 0) for at in range(count)]
    faults: list[str] = []
    for at in range(0, count, BATCH):
        with tempfile.TemporaryDirectory() as folder:
            signs = "EBCDIC" if at // BATCH % 2 else "ASCII"
            faults += check(generated[at : at + BATCH], signs, Path(folder))
    items = sum(len(list(first_occurrences(record))) for record in generated)
    moved = sum(len(list(values(record, "", []))) for record in generated)
    print(f"{count} copybooks, {items} items, {moved} values: {len(faults)} differences")
    sys.exit("\n".join(faults[:10]) or 0)


if __name__ == "__main__":
    main()
