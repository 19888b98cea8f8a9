"""The paper's two algorithms alone, for ranges. Robots are numbered from 0, in the order of their positions."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native2, _native3
from ._arguments import Floats, checked_dim, number, pairs, rows, vector, whole
from ._results import Word

MOST_ITERATIONS = 10**9


class StopReason(Word):
    """What ended a solve."""

    converged = "converged"
    """The corrections have settled, and fit every range to the tolerance."""
    inconsistent = "inconsistent"
    """No corrections fit every range, as with noise. They have settled at the least-squares fit."""
    max_iterations = "max_iterations"
    """Neither was shown in time. Call `solve` again to go on."""


@dataclass(frozen=True)
class SolveResult:
    """How a solve ended.

    Attributes:
        converged: Whether the reason is `StopReason.converged`.
        reason: What ended it.
        iterations: ADMM's iterations in all.
        steps: The number of linearizations.
        primal_residual: The worst misfit of a range, in metres.
        dual_residual: The longest move of a robot in the last iteration, in metres.
    """

    converged: bool
    reason: StopReason
    iterations: int
    steps: int
    primal_residual: float
    dual_residual: float


class Jacobian:
    """The system R x = z that `linearize` makes, with a row for each range."""

    def __init__(self, positions: ArrayLike, links: ArrayLike, ranges: ArrayLike) -> None:
        places = rows(positions, (2, 3), "positions")
        self._robots, self._dim = places.shape
        make = _native2.Jacobian if self._dim == 2 else _native3.Jacobian
        self._native = make(list(places), *to_measurements(links, ranges))

    def residual(self) -> Floats:
        """Returns z: measured minus predicted."""
        return self._native.residual()

    def to_dense(self) -> Floats:
        """Returns R, with each robot's axes side by side."""
        return self._native.to_dense()


def linearize(positions: ArrayLike, links: ArrayLike, ranges: ArrayLike) -> Jacobian:
    """Linearizes the ranges at the positions. A range that cannot be used, such as NaN, gets a row of zeros.

    Args:
        positions: Of shape (n, 2) or (n, 3).
        links: The two robots of each range, of shape (m, 2). Give each link once.
        ranges: Of shape (m,), in metres.
    """
    return Jacobian(positions, links, ranges)


class Admm:
    """The paper's Algorithm 2: the corrections of least total length that satisfy one linearization.

    Args:
        dim: 2 or 3.
        rho: In 1/metres. Give one only for the paper's own iterates; otherwise the solver chooses it, and is faster.
    """

    def __init__(self, dim: int = 3, rho: float | None = None) -> None:
        self._dim = checked_dim(dim)
        make = _native2.Admm if dim == 2 else _native3.Admm
        self._native = make() if rho is None else make(number(rho, "rho"))
        self._started = False

    def start(self, jacobian: Jacobian, corrections: ArrayLike | None = None) -> None:
        """Starts on a system. `corrections`, of shape (n, dim), are those that it was linearized with."""
        if jacobian._dim != self._dim:
            raise ValueError(f"the Jacobian has {jacobian._dim} axes, but this solver has dim={self._dim}")
        so_far = rows([] if corrections is None else corrections, (self._dim,), "corrections")
        if corrections is not None and len(so_far) != jacobian._robots:
            raise ValueError(f"corrections must have shape {(jacobian._robots, self._dim)}, not {so_far.shape}")
        self._native.start(jacobian._native, list(so_far))
        self._started = True

    def solve(self, tolerance: float = 1e-3, max_iterations: int = 2000) -> SolveResult:
        """Iterates until both residuals are within the tolerance, in metres. A second call goes on from there."""
        return to_result(self._begun().solve(*to_rule(tolerance, max_iterations)))

    def iterate(self, iterations: int = 1) -> None:
        """Takes a fixed number of iterations."""
        self._begun().iterate(whole(iterations, "iterations", MOST_ITERATIONS))

    def corrections(self) -> Floats:
        """Returns an array of shape (n, dim). The true positions are the reported ones plus these."""
        return self._begun().corrections()

    def _begun(self) -> _native3.Admm:
        if not self._started:
            raise RuntimeError("call start(linearize(positions, links, ranges)) first")
        return self._native


class Scp:
    """The paper's Algorithm 1: the sparse corrections that make the positions fit the ranges themselves.

    It linearizes again and again. Corrections carry over from call to call, so one solver can follow a flight.

    Args:
        dim: 2 or 3.
        rho: As for `Admm`.
    """

    def __init__(self, dim: int = 3, rho: float | None = None) -> None:
        self._dim = checked_dim(dim)
        make = _native2.Scp if dim == 2 else _native3.Scp
        self._native = make() if rho is None else make(number(rho, "rho"))
        self._corrections = np.zeros((0, self._dim))

    def solve(
        self,
        reported: ArrayLike,
        links: ArrayLike,
        ranges: ArrayLike,
        tolerance: float = 1e-3,
        max_iterations: int = 2000,
    ) -> SolveResult:
        """Takes steps until the corrections have settled. The arrays are as for `linearize`."""
        places = list(rows(reported, (self._dim,), "reported"))
        result, self._corrections = self._native.solve(
            places, *to_measurements(links, ranges), *to_rule(tolerance, max_iterations)
        )
        return to_result(result)

    def corrections(self) -> Floats:
        """Returns an array of shape (n, dim). The true positions are the reported ones plus these."""
        return self._corrections.copy()


def to_measurements(links: ArrayLike, ranges: ArrayLike) -> tuple[list[list[int]], list[float]]:
    ends = pairs(links)
    return ends, vector(ranges, len(ends), "ranges").tolist()


def to_rule(tolerance: float, max_iterations: int) -> tuple[float, int]:
    return number(tolerance, "tolerance"), whole(max_iterations, "max_iterations", MOST_ITERATIONS)


def to_result(fields: dict[str, Any]) -> SolveResult:
    fields["reason"] = StopReason[fields["reason"]]
    return SolveResult(**fields)
