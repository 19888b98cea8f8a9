"""Times Admm::solve beside SCS and Clarabel, which take the same problem as a second-order cone program."""

from __future__ import annotations

import json
import math
import time
from collections.abc import Callable
from importlib.util import find_spec
from statistics import median
from typing import Any

from programs import BUILD, note, output
from races import spread

MILLIMETRE = 1e-3
TOLERANCES = [10 ** (-half / 2) for half in range(2, 17)]  # loosest first
REPEATS = 5

Points = list[list[float]]
Solver = Callable[[float], tuple[Points, float]]  # a tolerance gives the corrections and the seconds


class ConeProgram:
    """min Σ tᵢ subject to R x = z and ‖xᵢ‖ ≤ tᵢ, with each robot's variables in the order t, x, y, z."""

    def __init__(self, robots: int, rows: list[list[Any]]) -> None:
        import numpy
        from scipy import sparse

        equalities = sparse.lil_matrix((len(rows), 4 * robots))
        for row, (first, second, *gradient, _) in enumerate(rows):
            for axis, slope in enumerate(gradient, start=1):
                equalities[row, 4 * first + axis] = slope
                equalities[row, 4 * second + axis] = -slope
        self.robots = robots
        self.rows = len(rows)
        self.a = sparse.vstack([equalities, -sparse.eye(4 * robots)], format="csc")
        self.b = numpy.array([row[-1] for row in rows] + [0.0] * (4 * robots))
        self.c = numpy.array([1.0, 0.0, 0.0, 0.0] * robots)
        self.no_squares = sparse.csc_matrix((4 * robots, 4 * robots))

    def corrections(self, variables: list[float]) -> Points:
        return [variables[4 * robot + 1 : 4 * robot + 4] for robot in range(self.robots)]

    def by_scs(self, tolerance: float) -> tuple[Points, float]:
        import scs

        data, cones = {"A": self.a, "b": self.b, "c": self.c}, {"z": self.rows, "q": [4] * self.robots}
        found = scs.solve(data, cones, eps_abs=tolerance, eps_rel=tolerance, verbose=False)
        return self.corrections(list(found["x"])), (found["info"]["setup_time"] + found["info"]["solve_time"]) / 1e3

    def by_clarabel(self, tolerance: float) -> tuple[Points, float]:
        import clarabel

        settings = clarabel.DefaultSettings()
        settings.verbose = False
        settings.max_threads = 1
        settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = tolerance
        cones = [clarabel.ZeroConeT(self.rows)] + [clarabel.SecondOrderConeT(4)] * self.robots
        found = clarabel.DefaultSolver(self.no_squares, self.c, self.a, self.b, cones, settings).solve()
        return self.corrections(found.x), found.solve_time  # which includes its set-up


def worst_error(found: Points, exact: Points) -> float:
    return max(map(math.dist, found, exact))


def seconds_of(solve: Solver, tolerance: float) -> float:
    """What the solver reports, or the call's processor time where another program has made that the less."""
    start = time.process_time()
    reported = solve(tolerance)[1]
    return min(reported, time.process_time() - start)


def best_seconds(solve: Solver, exact: Points) -> float:
    """At the loosest tolerance that brings every robot within a millimetre."""
    for tolerance in TOLERANCES:
        if worst_error(solve(tolerance)[0], exact) <= MILLIMETRE:
            return min(seconds_of(solve, tolerance) for _ in range(REPEATS))
    return math.inf


def against_conic_solvers(robots: int, problems: int) -> list[str]:
    """A row of the table. Without the peers it has rangeguard's time alone."""
    missing = [name for name in ("scs", "clarabel", "scipy") if find_spec(name) is None]
    answers, errors, scs, clarabel = [], [], [], []
    for attack in range(problems):
        note(f"solving problem {attack + 1} of {problems} for {robots} robots")
        answers.append(json.loads(output(BUILD / "bench/bench_solver", str(robots), str(attack), str(REPEATS))))
        if not missing:
            program = ConeProgram(robots, answers[-1]["rows"])
            exact = program.by_clarabel(1e-10)[0]
            errors.append(worst_error(answers[-1]["x"], exact))
            scs.append(best_seconds(program.by_scs, exact))
            clarabel.append(best_seconds(program.by_clarabel, exact))

    def milliseconds(seconds: list[float]) -> str:
        return f"{float(f'{1e3 * median(seconds):.3g}'):g} ms"

    ours = [answer["seconds"] for answer in answers]
    own = [milliseconds(ours), spread([answer["iterations"] for answer in answers], 0, "")]
    if missing:
        return [f"{robots:,}", f"skipped: this Python lacks {', '.join(missing)}", *own, "n/a", "n/a", "n/a"]
    gain = spread([min(peers) / seconds for seconds, *peers in zip(ours, scs, clarabel)], 1, "×")
    return [f"{robots:,}", gain, *own, f"{1e3 * max(errors):.2f} mm", milliseconds(scs), milliseconds(clarabel)]
