"""Times the monitor and its peers in turns, and prints the results as Markdown."""

from __future__ import annotations

import argparse
import subprocess
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from statistics import median
from typing import TypeVar

from conic import against_conic_solvers
from programs import BUILD, Unavailable, Variant, available_bytes, build, compile_seconds, machine, note
from races import Entry, Run, Runs, Schedule, race, ratio, spread, timed

VARIANTS = [Variant(scalar, native) for native in (False, True) for scalar in ("double", "float")]
PLAIN = VARIANTS[0]
SCHEDULES = {20: Schedule(7, 50), 1000: Schedule(3, 10), 10_000: Schedule(1, 2)}

Rows = Iterator[list[str]]
Item = TypeVar("Item")


def cells(make: Callable[[Item], str], items: Iterable[Item]) -> Iterator[str]:
    for item in items:
        try:
            yield make(item)
        except Unavailable:
            yield "n/a"


def monitor(variant: Variant, robots: int, kind: str = "epoch") -> Entry:
    return Entry(variant.module("monitor"), kind, robots)


def against_ceres(label: str, robots: int, schedule: Schedule, variants: list[Variant]) -> Rows:
    peer = Entry("ceres_peer", "epoch", robots)
    runs = race(schedule, peer, *(monitor(variant, robots) for variant in variants))
    solver = cells(lambda it: "CGNR" if runs[it].figures["iterative"] else "sparse Cholesky", [peer])
    yield [label, *solver, *cells(lambda variant: ratio(runs[peer], runs[monitor(variant, robots)]), variants)]
    yield ["per robot and epoch", *cells(lambda it: timed(runs[it]), [peer, *(monitor(v, robots) for v in variants)])]


def ceres_rows(variants: list[Variant]) -> Rows:
    for robots, schedule in SCHEDULES.items():
        if robots <= 1000 or len(variants) > 1:
            yield from against_ceres(f"**{robots:,} robots**", robots, schedule, variants)


def cold_rows(variants: list[Variant]) -> Rows:
    """One epoch each in turn, so that each finds its data gone from the nearest caches."""
    for robots, schedule in SCHEDULES.items():
        if robots <= 1000 or len(variants) > 1:
            yield from against_ceres(f"**{robots:,} robots**", robots, replace(schedule, turn=1), variants)


def rig_rows(variants: list[Variant]) -> Rows:
    return against_ceres("**7 robots**", 7, Schedule(3, 50, "rigged", neighbours=6), variants)


def admm_race(robots: int, neighbours: int, variants: list[Variant]) -> Runs:
    kinds = ("robust", "paper", "eigen_rows", "eigen_columns")
    entries = (Entry(variant.module("admm"), kind, robots) for variant in variants for kind in kinds)
    return race(Schedule(1, 5, "still", neighbours, 25 if robots > 1000 else 105), *entries)


def iteration_rows(graphs: list[tuple[int, int]], variants: list[Variant]) -> Rows:
    for method in ("robust", "paper"):
        for robots, neighbours in graphs:

            def run(variant: Variant, kind: str = method) -> Run:
                return admm_race(robots, neighbours, variants)[Entry(variant.module("admm"), kind, robots)]

            def against_eigen(variant: Variant) -> str:
                eigen = min(run(variant, "eigen_rows"), run(variant, "eigen_columns"), key=lambda it: median(it.laps))
                return f"{ratio(run(variant), eigen, 2)}, {median(run(variant).laps) * 1e9:.0f} ns"

            gain = cells(lambda native: ratio(*(run(Variant(s, native)) for s in ("double", "float")), 2), [True])
            yield [method, f"{robots:,}", str(neighbours), *cells(against_eigen, variants), *gain]


def solve_rows(variants: list[Variant]) -> Rows:
    for robots, problems in ((20, 15), (200, 9), (2000, 3)):
        if robots <= 1000 or len(variants) > 1:
            yield against_conic_solvers(robots, problems)


def growth_rows(robots: int, schedule: Schedule) -> Rows:
    if available_bytes() < 9000 * robots:  # the monitor, the flight and the frames of a turn
        yield [f"{robots:,}", "too little memory", "n/a", "n/a"]
        return
    small, large = race(schedule, monitor(PLAIN, 1000), monitor(PLAIN, robots)).values()
    yield [f"{robots:,}", ratio(large, small, 2), timed(large), timed(small)]


def slowest_rows(variants: list[Variant]) -> Rows:
    for robots, kind in ((20, "epoch"), (1000, "epoch"), (1000, "capped")):
        runs = race(Schedule(3, 10), *(monitor(variant, robots, kind) for variant in variants))

        def slowest(variant: Variant) -> str:
            run = runs[monitor(variant, robots, kind)]
            return f"{max(run.epochs) / median(run.epochs):.1f}×, {run.figures['right']:.2%} right"

        yield [f"{robots:,}" + (", `max_searches = 20`" if kind == "capped" else ""), *cells(slowest, variants)]


def thread_rows(_: list[Variant]) -> Rows:
    entries = monitor(PLAIN, 10_000, "wall"), Entry(PLAIN.module("threads"), "wall", 10_000), monitor(PLAIN, 10_000, "twins")
    runs = race(Schedule(2, 5), *entries)
    one, two, twins = (runs[entry] for entry in entries)
    same = "identical" if one.figures["digest"] == two.figures["digest"] else "**different**"
    yield [ratio(one, two, 2), ratio(one, twins, 2, factor=2), ratio(twins, two, 2, factor=0.5), same]


def agent_rows(_: list[Variant]) -> Rows:
    agents, central = race(Schedule(3, 50), Entry(PLAIN.module("agents"), "epoch", 20), monitor(PLAIN, 20)).values()
    rounds, sent = agents.figures["rounds"], agents.figures["bytes"] / (20 * len(agents.epochs) / 10)
    each = spread([1e6 * lap / rounds for lap in agents.laps], 1, " µs")
    right, longest = f"{agents.figures['right']:.2%}", f"{agents.figures['longest']:.0f} B"
    yield [each, f"{rounds:.0f}", ratio(agents, central), right, longest, f"{sent / 1e3:.1f} kB/s"]


def memory_rows(variants: list[Variant]) -> Rows:
    for variant in variants[:2]:
        (run,) = race(Schedule(1, 1, neighbours=9), monitor(variant, 1000, "memory")).values()
        yield [str(variant), f"{run.figures['bytes'] / 1e6:.2f} KB" if run.figures["bytes"] else "n/a"]


def allocation_rows(variants: list[Variant]) -> Rows:
    for variant in variants[:2]:
        test = [BUILD / "tests/embedded/allocation_test", f"[{variant.scalar}],[control]"]
        yield [str(variant), "none" if subprocess.run(test, capture_output=True, check=False).returncode == 0 else "**some**"]


def compile_rows(_: list[Variant]) -> Rows:
    yield [str(PLAIN), spread([compile_seconds(PLAIN) for _ in range(3)], 1, " s")]


@dataclass(frozen=True)
class Table:
    title: str
    header: list[str]  # "*" stands for a column for each variant
    rows: Callable[[list[Variant]], Rows]
    targets: list[str]  # to build; "*" stands for each variant
    large: bool = False  # left out by --quick


ITERATION = ["method", "robots", "neighbours", "*", "float's gain, native"]
GROWTH = ["robots", "time per robot over that at 1,000", "per robot and epoch", "at 1,000"]
TABLES = {
    "cold": Table("Against Ceres, one epoch each in turn", ["", "Ceres", "*"], cold_rows, ["ceres_peer", "monitor_*"]),
    "ceres": Table("Against Ceres, many epochs in a row", ["", "Ceres", "*"], ceres_rows, ["ceres_peer", "monitor_*"]),
    "rig": Table("Against Ceres, with four anchors and two off-centre radios on each robot", ["", "Ceres", "*"],
                 rig_rows, ["ceres_peer", "monitor_*"]),
    "agent": Table("An agent among 20, in double",
                   ["a round", "rounds an epoch", "time over the monitor's", "right", "longest message", "sent"],
                   agent_rows, ["agents_double", "monitor_double"]),
    "admm": Table("One ADMM iteration, against two sparse products in Eigen", ITERATION,
                  lambda variants: iteration_rows([(1000, count) for count in (4, 8, 16, 32)], variants), ["admm_*"]),
    "sweep": Table("ADMM iteration at other sizes", ITERATION,
                   lambda variants: iteration_rows([(robots, 8) for robots in (20, 100, 10_000)], variants), ["admm_*"]),
    "solve": Table("`Admm::solve` to 1 mm, in double",
                   ["robots", "against the better peer", "rangeguard", "iterations", "worst error", "SCS", "Clarabel"],
                   solve_rows, ["bench_solver"]),
    "scaling": Table("Growth, in double", GROWTH, lambda _: growth_rows(100_000, Schedule(1, 10)), ["monitor_double"], True),
    "slowest": Table("Slowest epoch over the median", ["robots", "*"], slowest_rows, ["monitor_*"]),
    "threads": Table("Two threads at 10,000 robots, in double",
                     ["against one", "two separate monitors", "share of their gain", "results"],
                     thread_rows, ["threads_double", "monitor_double"], True),
    "memory": Table("Memory at 9 links a robot", ["scalar", "per robot"], memory_rows, ["monitor_*"]),
    "allocations": Table("Heap allocations after `reserve`", ["scalar", "per epoch"], allocation_rows, ["allocation_test"]),
    "compile": Table("Compiling one `Monitor` at `-O2`", ["scalar", "time"], compile_rows, []),
    "million": Table("A million robots, in double, over the first 1.5 s", GROWTH,
                     lambda _: growth_rows(1_000_000, Schedule(1, 5, epochs=15)), ["monitor_double"], True),
}


def show(table: Table, variants: list[Variant]) -> None:
    """Prints each row as soon as it is measured."""
    header = [word for name in table.header for word in (map(str, variants) if name == "*" else [name])]
    note("")
    print(f"### {table.title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    try:
        for row in table.rows(variants):
            note("")
            print(f"| {' | '.join(row)} |", flush=True)
    except Unavailable as missing:
        print(f"\nThis machine cannot build {missing}.")
    print()


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"of: {' '.join(TABLES)}; by default all but million")
    parser.add_argument("--quick", action="store_true", help="default flags and double only, and small swarms")
    options = parser.parse_args()
    if unknown := set(options.tables) - set(TABLES):
        parser.error(f"no table is called {' or '.join(sorted(unknown))}; choose from: {' '.join(TABLES)}")
    variants = [PLAIN] if options.quick else VARIANTS
    usual = [name for name, table in TABLES.items() if name != "million" and not (table.large and options.quick)]
    tables = [TABLES[name] for name in options.tables or usual]

    wanted = (target for table in tables for target in table.targets)
    build(["bench_race", "bench_monitor", *(v.module(t[:-2]) if "*" in t else t for t in wanted for v in variants)])
    for table in tables:
        show(table, variants)
    print("Brackets hold the least and the most of the laps, or from nine laps up their quartiles.")
    print(f"Measured on {machine()}.")


if __name__ == "__main__":
    main()
