"""Compares the times that flotsam and other solvers (its peers) take to reach the same error. Prints a Markdown table
with a row for each of flotsam's settings, and fails if the best of them misses the problem's aim.
Usage: race.py [--cpu] [PROBLEM...], in the folder for results. --cpu counts processor time instead of wall time."""

import math
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, Sequence

from problems import PROBLEMS, Problem, Program
from timing import best_of_repeats, time_once


@dataclass(frozen=True)
class Run:
    program: Program
    mesh: int
    steps: int
    seconds: float
    error: float


def sweep(problem: Problem, program: Program) -> list[Run]:
    """Times the program on each of its meshes and numbers of steps. A run's error is taken as the largest of its own
    and those of all finer runs, so that a lucky cancellation cannot win."""
    output, runs = Path(f"{problem.name}.out"), []
    if program.steps == (1,):
        time_once(program.command(program.meshes[0], 1), output)  # lets a peer compile its forms
    for mesh in program.meshes:
        for steps in program.steps:
            usage = best_of_repeats(program.command(mesh, steps), output)
            if usage:
                runs.append(Run(program, mesh, steps, usage.seconds, problem.error(program.read(output))))
            found = f"{runs[-1].seconds:.3f} s, error {runs[-1].error:.2e}" if usage else "failed"
            print(f"{problem.name}: {program.name}, mesh {mesh}, {steps} steps: {found}", file=sys.stderr)
    return [
        Run(program, run.mesh, run.steps, run.seconds,
            max(other.error for other in runs if other.mesh >= run.mesh and other.steps >= run.steps))
        for run in runs]


def pareto_front(runs: list[Run]) -> list[Run]:
    """The runs that have a smaller error than every faster run, in order of time."""
    kept: list[Run] = []
    for run in sorted(runs, key=lambda run: run.seconds):
        if not kept or run.error < kept[-1].error:
            kept.append(run)
    return kept


def time_at_target(runs: list[Run], target: float) -> Optional[tuple[float, Run]]:
    """The time at which a Pareto front reaches the target error, interpolated on logarithmic axes, and the first run
    that meets the target."""
    for before, run in zip([None, *runs], runs):
        if run.error <= target:
            fraction = math.log(target / run.error) / math.log(before.error / run.error) if before else 0
            return run.seconds * (before.seconds / run.seconds) ** fraction if before else run.seconds, run
    return None


def fastest(problem: Problem, programs: Sequence[Program], table: list[str]) -> list[tuple[float, Run]]:
    """Each program's time at the target, fastest first. Adds the programs' Pareto fronts to the table."""
    found = []
    for program in programs:
        runs = pareto_front(sweep(problem, program))
        table += [f"{program.name},{run.mesh},{run.steps},{run.seconds:.4g},{run.error:.3g}" for run in runs]
        found.append(time_at_target(runs, problem.target))
    return sorted((pair for pair in found if pair), key=lambda pair: pair[0])


def race(problem: Problem) -> bool:
    table = ["program,mesh,steps,seconds,error"]
    ours, peers = fastest(problem, problem.ours, table), fastest(problem, problem.peers, table)
    Path(f"{problem.name}.csv").write_text("\n".join(table) + "\n")
    if not ours or not peers:
        print(f"| {problem.name} | {problem.target:g} | {'no peer' if ours else 'flotsam never'} reached it | | | | |")
        return False
    peer_seconds, peer = peers[0]
    # The rows follow the order of problem.ours, which has the defaults first.
    for seconds, run in sorted(ours, key=lambda pair: problem.ours.index(pair[1].program)):
        two = best_of_repeats(run.program.command(run.mesh, run.steps), Path("threads.out"), 2)
        on_two_threads = f"{peer_seconds / seconds * run.seconds / two.seconds:.1f}" if two else "failed"
        print(f"| {problem.name} | {problem.target:g} | {run.program.name} | {peer.program.name} | "
              f"{peer_seconds / seconds:.1f} | {on_two_threads} | {problem.aim:g} |", flush=True)
    return peer_seconds / ours[0][0] >= problem.aim


def main() -> None:
    names = [word for word in sys.argv[1:] if word != "--cpu"]
    print("| Problem | Error | Settings | Fastest peer | Times as fast | On two threads | Aim |")
    print("|---|---|---|---|---|---|---|")
    missed = [problem.name for problem in PROBLEMS if (not names or problem.name in names) and not race(problem)]
    if missed:
        sys.exit(f"bench: the ratio is missed on {', '.join(missed)}")


main()
