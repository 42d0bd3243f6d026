"""Measures how the cost of a step grows with the number of grains, as they settle at one packing.
Prints a Markdown table, and fails if ten times the grains cost more than LIMIT times as much.
Usage: grains.py [--cpu], in the folder for results."""

import sys
from pathlib import Path

from problems import CASES
from timing import couple, side_by_side

COUNTS = (30, 300)
STEPS = 20
LIMIT = 15


def pile(count: int, steps: int) -> list[str]:
    """The command that runs pile.ini with this many grains, in a box of the same shape with as much room for each."""
    scale = (count / 30) ** 0.5
    box = f"mesh.box=0, {9.5 * scale}, 0, {12 * scale}"
    return couple(CASES / "pile.ini", box, f"grain.count={count}", f"time.end={steps}*0.1", "output.every=1000")


def main() -> int:
    times = side_by_side([pile(count, steps) for count in COUNTS for steps in (0, STEPS)], Path("grains.flo"))
    costs = [(whole - start) / STEPS for start, whole in zip(times[::2], times[1::2])]
    print("| Grains | Seconds to start | Seconds a step |\n|--:|--:|--:|")
    for count, start, cost in zip(COUNTS, times[::2], costs):
        print(f"| {count} | {start:.2f} | {cost:.3f} |")
    print(f"\nTen times the grains cost {costs[1] / costs[0]:.1f} times as much, and may cost {LIMIT} times.")
    return int(costs[1] > LIMIT * costs[0])


if __name__ == "__main__":
    sys.exit(main())
