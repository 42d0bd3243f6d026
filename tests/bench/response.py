"""Times a response curve of 20 frequencies against one of its points by time stepping, at equal error. Both solve
heave.ini on its own mesh. The error is the larger relative error of the added mass and the damping, against potential
flow. The time stepping is at omega = 8, and is refined until it has the curve's error there. The table also has the
time stepping that only matches the curve's worst error of four frequencies, which is not judged."""

import csv
import subprocess
import sys
from pathlib import Path

from timing import must_run, side_by_side

CASE = str(Path(__file__).resolve().parents[2] / "data/cases/heave.ini")
EXACT = {6: (10.757, 89.61), 8: (9.408, 80.15), 10: (9.522, 61.03), 12: (10.443, 41.93)}
CURVE = ["couple", CASE, "--set", "disc.free=y", "--response", "6:12:19,12.333"]
# Steps in a period, and periods, in order of cost.
CHOICES = [(20, 5), (30, 7), (30, 10), (45, 10), (60, 10), (60, 14), (90, 14)]
OUTPUT = Path("response.flo")


def rows(*command: str) -> list[dict[str, float]]:
    text = subprocess.run(["post", *command, str(OUTPUT)], check=True, capture_output=True, text=True).stdout
    return [{name: float(value) for name, value in row.items()} for row in csv.DictReader(text.splitlines())]


def error(omega: int, added_mass: float, damping: float) -> float:
    return max(abs(added_mass / EXACT[omega][0] - 1), abs(damping / EXACT[omega][1] - 1))


def stepping(steps: int, periods: int) -> list[str]:
    return ["couple", CASE, "--set", f"time.step=2*pi/omega/{steps}", "--set", f"time.end={periods}*2*pi/omega",
            "--set", "output.every=1000000"]


def main() -> int:
    must_run(CURVE, OUTPUT)
    errors = {round(row["omega"]): error(round(row["omega"]), row["disc.added_mass.yy"], row["disc.damping.yy"])
              for row in rows("response") if round(row["omega"], 6) in EXACT}
    tried = []
    for steps, periods in CHOICES:
        must_run(stepping(steps, periods), OUTPUT)
        fit = rows("harmonic", "--body", "disc", "--period", "2*pi/8")[0]
        tried.append((steps, periods, error(8, fit["added_mass"], fit["equivalent_damping"])))
        if tried[-1][2] <= errors[8]:
            break
    chosen = [tried[-1], next((run for run in tried if run[2] <= max(errors.values())), tried[-1])]
    curve, *points = side_by_side([CURVE] + [stepping(steps, periods) for steps, periods, _ in chosen], OUTPUT)
    print("| Method | Frequencies | Error at omega = 8 | Worst error | Seconds |\n|---|---|---|---|---|")
    print(f"| `--response` | 20 | {errors[8]:.2%} | {max(errors.values()):.2%} | {curve:.2f} |")
    for (steps, periods, reached), seconds in zip(chosen, points):
        print(f"| {periods} periods of {steps} steps | 1 | {reached:.2%} | | {seconds:.2f} |")
    return curve >= points[0]


if __name__ == "__main__":
    sys.exit(main())
