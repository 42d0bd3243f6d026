"""arrays.py SHAPES FRAMES...: a table of whether all, some or none of each file's frames have each array.

It fails if an array that SHAPES lists has another type or shape. The frames are read by the release's flo.py.
"""

import collections
import math
import sys
from pathlib import Path
from typing import Iterator

import flo


def sizes(frame: flo.Frame, prefix: str) -> dict[str, int]:
    """The letters of shapes.txt, for the frame itself or for the checkpoint in it."""
    counted = {"n": "mesh.nodes", "c": "mesh.cells", "f": "mesh.faces", "s": "surface.nodes", "b": "body.pose",
               "L": "time.past", "m": "body.modes"}
    known = {letter: len(frame[prefix + name]) for letter, name in counted.items() if prefix + name in frame}
    if "n" in known:
        d = frame[prefix + "mesh.nodes"].shape[1]
        known.update(d=d, k=3**d, j=3 ** (d - 1))
    return known


def size(formula: str, known: dict[str, int]) -> int:
    terms = [term.split("*") for term in formula.split("+")]
    return sum(math.prod(int(word) if word.isdigit() else known[word] for word in term) for term in terms)


def misfits(frame: flo.Frame, shapes: dict[str, list[str]]) -> Iterator[str]:
    known = {prefix: sizes(frame, prefix) for prefix in ("", "resume.")}
    for name, array in frame.items():
        prefix = "resume." if name.startswith("resume.") else ""
        # The release's remap left surface.modes at its old size in a rebuild, until surfstep replaced it.
        if name == "surface.modes" and "body.modes" not in frame:
            continue
        if released := shapes.get(name.removeprefix(prefix)):
            kind, *formulas = released
            if array.dtype.str[1:] != kind or array.ndim != len(formulas) or any(
                formula != "any" and size(formula, known[prefix]) != actual
                for formula, actual in zip(formulas, array.shape)
            ):
                yield f"{name} was {' '.join(released)}, and is {array.dtype.str[1:]} {array.shape}"


def main() -> None:
    lines = [line.split() for line in Path(sys.argv[1]).read_text("utf-8").splitlines()]
    shapes = {words[0]: words[1:] for words in lines if words and words[0] != "#"}
    paths = [Path(path) for path in sys.argv[2:]]
    table: dict[str, dict[Path, str]] = collections.defaultdict(dict)
    for path in paths:
        with path.open("rb") as stream:
            frames = list(flo.read(stream))
        if found := sorted({text for frame in frames for text in misfits(frame, shapes)}):
            sys.exit(f"{path}: " + "\n".join(found))
        # The steps that `every` leaves out would otherwise make each field one that only some frames have.
        frames = [frame for frame in frames if "mesh.nodes" in frame]
        for name, count in collections.Counter(name for frame in frames for name in frame).items():
            table[name][path] = "all" if count == len(frames) else "some"
    print("array", *(path.stem for path in paths), sep=",")
    for name in sorted(table):
        print(name, *(table[name].get(path, "never") for path in paths), sep=",")


if __name__ == "__main__":
    main()
