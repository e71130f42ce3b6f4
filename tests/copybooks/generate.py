"""Makes random copybooks, with a value for each item."""

from dataclasses import dataclass, field
from decimal import Decimal
from itertools import count
from random import Random

Value = str | Decimal

# Each with its digits before and after the point. None has both V and BLANK WHEN ZERO, for which
# GnuCOBOL 3.1 gives the V a byte.
EDITED = [
    ("ZZZ9", 4, 0), ("Z(5)", 5, 0), ("ZZ,ZZ9.99", 5, 2), ("ZZZ.ZZ", 3, 2), ("9(3).9(3)", 3, 3),
    ("+9(4)", 4, 0), ("9(4)+", 4, 0), ("-9(3).99", 3, 2), ("9(3).99-", 3, 2), ("-ZZZ9", 4, 0),
    ("+ZZ,ZZ9.9", 5, 1), ("Z,ZZZ,ZZ9.99-", 7, 2), ("ZZZ9.99CR", 4, 2), ("ZZ9.99BDB", 3, 2),
    ("$ZZ,ZZ9.99", 5, 2), ("$$$,$$9.99", 5, 2), ("$$,$$$.99-", 4, 2), ("$,$$9", 3, 0),
    ("----9", 4, 0), ("-(5).99", 4, 2), ("+++,++9.9", 5, 1), ("**,**9.99", 5, 2),
    ("$***9.99CR", 4, 2), ("***.**", 3, 2), ("9,999", 4, 0), ("+9(3)V99", 3, 2), ("ZZ9V99-", 3, 2),
    ("9(4) BLANK WHEN ZERO", 4, 0), ("ZZ9.99- BLANK WHEN ZERO", 3, 2),
]  # fmt: skip
SIGNS = ["LEADING", "TRAILING", "LEADING SEPARATE", "IS TRAILING SEPARATE CHARACTER"]
USAGES = ["COMP", "BINARY", "COMP-4", "COMP-5", "COMP-3", "PACKED-DECIMAL"]


@dataclass
class Item:
    name: str
    clauses: str = ""
    members: list["Item"] = field(default_factory=list)
    occurs: int = 0
    """The number of occurrences that get a value."""
    values: list[Value] = field(default_factory=list)
    """What the occurrences take in turn."""


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = Random(seed)
        self.numbers = count(1)

    def name(self) -> str:
        return f"F-{next(self.numbers)}"

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def record(self, name: str, synchronizes: bool) -> Item:
        """The first item holds the record's name. Any table of varying size comes last."""
        members = [Item(self.name(), "PIC X(5)", values=[name]), *self.members(0, "", synchronizes)]
        if self.chance(0.25):
            used = self.random.randint(1, 4)
            usage = self.random.choice(["", *USAGES])
            counter = Item(self.name(), f"PIC 999 {usage}", values=[Decimal(used)])
            clauses = f"OCCURS 1 TO 4 DEPENDING ON {counter.name}"
            members += [counter, Item(self.name(), clauses, self.members(2, "", False), used)]
        return Item(name, members=members)

    def members(self, depth: int, usage: str, synchronizes: bool) -> list[Item]:
        members = []
        for _ in range(self.random.randint(1, 3 if depth else 6)):
            occurs = self.random.randint(2, 3) if self.chance(0.2) else 0
            if depth < 2 and self.chance(0.25):
                own = self.random.choice(USAGES) if not usage and self.chance(0.2) else ""
                # GnuCOBOL puts the slack bytes of a table before its last item, and IBM after it.
                inner = self.members(depth + 1, usage or own, synchronizes and not occurs)
                item = Item(self.name(), own, inner)
            else:
                item = self.number(usage, True, synchronizes) if usage else self.item(synchronizes)
            members.append(item)
            if occurs:
                item.clauses += f" OCCURS {occurs} TIMES"
                item.occurs = occurs
            # IBM puts slack bytes before a group that begins with SYNC, and GnuCOBOL inside it.
            elif self.chance(0.15) and not usage and not (item.members and "SYNC" in source(item)):
                members.append(Item(self.name(), f"REDEFINES {item.name} PIC X"))
        return members

    def item(self, synchronizes: bool) -> Item:
        kind = self.random.random()
        if kind < 0.2:
            size = self.random.randint(1, 12)
            clauses = self.random.choice(["X({})", "A({})", "X({}) JUSTIFIED RIGHT"]).format(size)
            texts: list[Value] = ["Mainframe"[: self.random.randint(1, size)] for _ in range(3)]
            return Item(self.name(), f"PIC {clauses}", values=texts)
        if kind < 0.45:
            picture, whole, places = self.random.choice(EDITED)
            is_signed = any(sign in picture for sign in ("+", "-", "CR", "DB"))
            values = self.decimals(whole + places, places, is_signed)
            return Item(self.name(), f"PIC {picture}", values=values)
        if kind < 0.5:
            clauses = self.random.choice(["COMP-1", "COMP-2"]) + " SYNC" * synchronizes
            quarters: list[Value] = [Decimal(self.random.randint(-999, 999)) / 4 for _ in range(3)]
            return Item(self.name(), clauses, values=quarters)
        return self.number(self.random.choice(["", "", "DISPLAY", *USAGES]), False, synchronizes)

    def number(self, usage: str, is_inherited: bool, synchronizes: bool) -> Item:
        is_binary = usage in USAGES[:4]
        # GnuCOBOL gives a short COMP-5 one byte, and IBM two.
        least = 3 if usage == "COMP-5" else 1
        digits = self.random.randint(least, 18 if is_binary else self.random.choice([9, 18, 31]))
        scale = self.random.choice([0, self.random.randint(0, digits)])
        picture = "9" * (digits - scale) + f"V9({scale})" if scale else f"9({digits})"
        # GnuCOBOL 3.1 counts a P among the digits that it stores, unless the usage is DISPLAY.
        if usage not in USAGES and digits < 15 and self.chance(0.2):
            leading = (f"PP9({digits})", digits + 2)
            picture, scale = self.random.choice([leading, (f"9({digits})PP", -2)])
        is_signed = self.chance(0.6)
        clauses = f"PIC {'S' * is_signed}{picture} {'' if is_inherited else usage}"
        if is_signed and usage not in USAGES and self.chance(0.5):
            clauses += f" SIGN {self.random.choice(SIGNS)}"
        # GnuCOBOL puts a binary number of 8 bytes on a multiple of 8, and IBM on one of 4.
        if synchronizes and is_binary and digits <= 9:
            clauses += " SYNC"
        return Item(self.name(), clauses, values=self.decimals(digits, scale, is_signed))

    def decimals(self, digits: int, scale: int, is_signed: bool) -> list[Value]:
        values: list[Value] = []
        for _ in range(3):
            units = self.random.randrange(10 ** self.random.randint(0, digits))
            sign = "-" if units and is_signed and self.chance(0.5) else ""
            values.append(Decimal(f"{sign}{units}E{-scale}"))
        return values


def source(item: Item, level: int = 1) -> str:
    entry = f"{level:02} {item.name} {item.clauses}".rstrip() + ".\n"
    return entry + "".join(source(member, level + 4) for member in item.members)
