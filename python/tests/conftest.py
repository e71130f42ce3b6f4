"""Files for the tests, and the `dfdl` command, which the variable `DFDL` can name."""

import os
import struct
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import pytest

COPYBOOK = """
       01  SALE.
           05  SALE-NO   PIC 9(10).
           05  BUYER     PIC X(200).
           05  PRICE     PIC S9(5)V99 COMP-3.
           05  PARTS     OCCURS 2.
               10  CODE-NO   PIC 9(4) COMP.
"""

KINDS = """<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:dfdl="http://www.ogf.org/dfdl/dfdl-1.0/">
  <xs:include schemaLocation="../common/format.xsd"/>
  <xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/"><dfdl:format ref="lines"/></xs:appinfo></xs:annotation>
  <xs:element name="file"><xs:complexType><xs:sequence dfdl:separator="%NL;" dfdl:separatorPosition="postfix">
    <xs:element name="row" maxOccurs="unbounded"><xs:complexType><xs:sequence dfdl:separator="{ $mark }">
      <xs:element name="text" type="xs:string" nillable="true" dfdl:nilKind="literalValue" dfdl:nilValue="-"/>
      <xs:element name="small"><xs:simpleType>
        <xs:restriction base="xs:unsignedByte"><xs:maxInclusive value="200"/></xs:restriction>
      </xs:simpleType></xs:element>
      <xs:element name="big" type="xs:integer"/>
      <xs:element name="real" type="xs:double"/>
      <xs:element name="yes" type="xs:boolean" dfdl:textBooleanTrueRep="Y" dfdl:textBooleanFalseRep="N"/>
      <xs:element name="day" type="xs:date" dfdl:calendarPattern="yyyyMMdd"/>
      <xs:element name="clock" type="xs:time" dfdl:calendarPattern="HHmmss" dfdl:calendarTimeZone=""/>
      <xs:element name="local" type="xs:dateTime" dfdl:calendarPattern="yyyyMMddHH" dfdl:calendarTimeZone=""/>
      <xs:element name="instant" type="xs:dateTime" dfdl:calendarPattern="yyyyMMddHHxx"/>
      <xs:element name="raw" type="xs:hexBinary" dfdl:lengthKind="explicit" dfdl:length="2"/>
      <xs:element name="text" type="xs:string"/>
    </xs:sequence></xs:complexType></xs:element>
  </xs:sequence></xs:complexType></xs:element>
</xs:schema>"""

FORMAT = """<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:dfdl="http://www.ogf.org/dfdl/dfdl-1.0/">
  <xs:include schemaLocation="org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>
  <xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/">
    <dfdl:defineVariable name="mark" type="xs:string" defaultValue="," external="true"/>
    <dfdl:defineFormat name="lines">
      <dfdl:format ref="GeneralFormat" lengthKind="delimited" encoding="UTF-8" textNumberPattern="0.###"
          calendarPatternKind="explicit" calendarTimeZone="UTC" outputNewLine="%LF;" textStandardInfinityRep="Inf"/>
    </dfdl:defineFormat>
  </xs:appinfo></xs:annotation>
</xs:schema>"""


@dataclass
class Sample:
    schema: Path
    data: Path


@dataclass
class Sales:
    copybook: Path
    data: Path
    rows: list[dict[str, Any]]
    bad: bytes
    bad_offset: int


@pytest.fixture
def examples() -> Path:
    return Path(__file__).parents[2] / "examples"


@pytest.fixture
def kinds(tmp_path: Path) -> Sample:
    """A schema in two files with every kind of value, and one line of its data."""
    for name, text in [("schemas/main/kinds.xsd", KINDS), ("schemas/common/format.xsd", FORMAT)]:
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text(text)
    line = b'-,200,123456789012345678901234,-Inf,Y,20240229,235958,2024010203,2024010203+0130,\x00\xff,"\xc3\xa9\n'
    (tmp_path / "kinds.txt").write_bytes(line)
    return Sample(tmp_path / "schemas/main/kinds.xsd", tmp_path / "kinds.txt")


@pytest.fixture
def sales(tmp_path: Path) -> Callable[..., Sales]:
    """Writes a file of sales without our code, with the values that it holds. One record can be bad."""

    def write(count: int, record_format: str = "fixed", bad_index: int | None = None) -> Sales:
        made = Sales(tmp_path / "sale.cpy", tmp_path / "sales.dat", [], b"", 0)
        data = bytearray()
        for index in range(count):
            cents, buyer = (index * 7919) % 10**7 * (-1) ** index, f"Jörg {index}"
            price = bytes.fromhex(f"{abs(cents):07}{'d' if cents < 0 else 'c'}") if index % 9 else b"\x40" * 4
            number = "not digits" if index == bad_index else f"{index:010}"
            record = f"{number}{buyer:200}".encode("cp037") + price + struct.pack(">HH", index % 10000, 7)
            if record_format == "variable":
                record = struct.pack(">HH", len(record) + 4, 0) + record
            if index == bad_index:
                made.bad, made.bad_offset = record, len(data)
            else:
                amount = Decimal(cents).scaleb(-2) if index % 9 else None
                parts = [{"CODE_NO": index % 10000}, {"CODE_NO": 7}]
                made.rows.append({"SALE_NO": index, "BUYER": buyer, "PRICE": amount, "PARTS": parts})
            data += record
        made.copybook.write_text(COPYBOOK)
        made.data.write_bytes(data)
        return made

    return write


@pytest.fixture
def command() -> Callable[..., subprocess.CompletedProcess[str]]:
    def run(*arguments: object) -> subprocess.CompletedProcess[str]:
        words = [os.environ.get("DFDL", "dfdl"), *map(str, arguments)]
        return subprocess.run(words, capture_output=True, text=True, check=False)

    return run
