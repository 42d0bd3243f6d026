"""agree.py RELEASED NOW [SHARE]: fails unless the second transcript holds all that the first does.

A table may gain columns at its right. One whose rows have names may gain rows. Numbers must agree to rounding or,
given SHARE, to that share of their column's range.
"""

import csv
import math
import sys
from pathlib import Path
from typing import Iterator, Optional

Table = list[list[str]]
NAMED_ROWS = ("array", "block", "quantity")
# In the tables of arrays.py, an array may come to be in more frames than it was.
ALLOWED = {"never": ("never", "some", "all"), "some": ("some", "all")}


def read(path: str) -> list[tuple[str, Table]]:
    parts = [part.splitlines() for part in ("\n" + Path(path).read_text("utf-8")).split("\n$ ")[1:]]
    return [(lines[0], list(csv.reader(lines[1:]))) for lines in parts]


def number(cell: str) -> Optional[float]:
    try:
        return float(cell)
    except ValueError:
        return None


def tolerance(cells: list[str], share: float) -> float:
    values = [value for value in map(number, cells) if value is not None] or [0]
    size = max(abs(value) for value in values)
    motion = max(values) - min(values) if len(values) > 1 else size
    return share * (motion + 1e-3 * size + 1e-5) if share else 1e-10 * size + 1e-12


def same(was: str, now: str, allowed: float) -> bool:
    a, b = number(was), number(now)
    if a is None or b is None:
        return now in ALLOWED.get(was, (was,))
    return math.isclose(a, b, rel_tol=0, abs_tol=allowed)


def differences(released: Table, now: Table, share: float) -> Iterator[str]:
    if not released or not now:
        if released:
            yield "it prints nothing"
        return
    header, rows, new_rows = released[0], released[1:], now[1:]
    if now[0][: len(header)] != header:
        yield f"the columns were {header}, and are {now[0]}"
        return
    named = header[0] in NAMED_ROWS
    if named:
        by_name = {row[0]: row for row in new_rows}
        yield from (f"{row[0]} is missing" for row in rows if row[0] not in by_name)
        new_rows = [by_name.get(row[0], row) for row in rows]
    if len(rows) != len(new_rows):
        yield f"there were {len(rows)} rows, and are {len(new_rows)}"
    for k, name in enumerate(header):
        of_column = tolerance([row[k] for row in rows], share)
        for row, new in zip(rows, new_rows):
            if not same(row[k], new[k], tolerance([row[k]], share) if named else of_column):
                yield f"at {header[0]} = {row[0]}, {name} was {row[k]}, and is {new[k]}"
                break


def main() -> None:
    released, now = read(sys.argv[1]), read(sys.argv[2])
    share = float(sys.argv[3]) if sys.argv[3:] else 0
    if not any(table for _, table in released) or [c for c, _ in released] != [c for c, _ in now]:
        sys.exit("the transcripts have no tables, or have different commands")
    found = [f"{c}: {text}" for (c, a), (_, b) in zip(released, now) for text in differences(a, b, share)]
    sys.exit("\n".join(found) or None)


if __name__ == "__main__":
    main()
