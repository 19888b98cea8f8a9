"""Runs contenders in turns, and compares them lap by lap."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from statistics import mean, median
from typing import Any

from programs import BUILD, Unavailable, can_build, note, output

EPOCHS_PER_ATTACK = 50


@dataclass(frozen=True)
class Entry:
    module: str
    kind: str
    robots: int


@dataclass(frozen=True)
class Schedule:
    flights: int
    turn: int  # epochs that a contender runs before the next one does
    work: str = "swarm"
    neighbours: int = 8
    epochs: int = 0  # zero for the usual flight


@dataclass(frozen=True)
class Run:
    """One entry's flights. Every flight has the same work and the same results, so only their times differ."""

    laps: list[float]  # s for each robot and epoch
    epochs: list[float]  # s of each epoch, as the median over the flights
    figures: dict[str, float]


def laps_of(flights: list[list[float]], schedule: Schedule) -> list[float]:
    """A lap is a flight, or an attack where flights are few: anything shorter would hide its dear epochs."""
    if schedule.work == "still":
        return [median(times[k : k + schedule.turn]) for times in flights for k in range(0, len(times), schedule.turn)]
    length = len(flights[0]) if len(flights) >= 3 else EPOCHS_PER_ATTACK
    return [mean(times[k : k + length]) for times in flights for k in range(0, len(times), length)]


class Runs(dict[Entry, Run]):
    def __missing__(self, entry: Entry) -> Run:
        raise Unavailable(entry.module)


@lru_cache(maxsize=None)
def race(schedule: Schedule, *entries: Entry) -> Runs:
    """Entries that this machine cannot build are left out."""
    present = [entry for entry in entries if can_build(entry.module)]
    runs = Runs()
    if not present:
        return runs
    words = [f"{entry.module}:{entry.kind}:{entry.robots}" for entry in present]
    note(f"racing {' '.join(words)}")
    numbers = map(str, (schedule.neighbours, schedule.flights, schedule.turn, schedule.epochs))
    lines = output(BUILD / "bench/bench_race", schedule.work, *numbers, *words).splitlines()
    flights: list[list[dict[str, Any]]] = [json.loads(line) for line in lines]
    for entry, records in zip(present, zip(*flights)):
        times = [record.pop("seconds") for record in records]
        laps = [lap / entry.robots for lap in laps_of(times, schedule)]
        runs[entry] = Run(laps, [median(epoch) for epoch in zip(*times)], records[0])
    return runs


def spread(values: Sequence[float], digits: int, unit: str) -> str:
    """The median, then the least and the most; from nine values up, the quartiles."""
    ordered = sorted(values)
    trim = len(ordered) // 4 if len(ordered) >= 9 else 0
    ends = f" ({ordered[trim]:.{digits}f}-{ordered[-1 - trim]:.{digits}f})" if len(ordered) > 1 else ""
    return f"{median(ordered):.{digits}f}{unit}{ends}"


def ratio(over: Run, under: Run, digits: int = 1, factor: float = 1) -> str:
    return spread([factor * a / b for a, b in zip(over.laps, under.laps)], digits, "×")


def timed(run: Run) -> str:
    return f"{median(run.laps) * 1e6:.2f} µs, {run.figures['right']:.2%} right"
