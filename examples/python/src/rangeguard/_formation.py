"""The check before a flight."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from . import _native2, _native3
from ._arguments import Floats, Options, checked_options, pairs, rows

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True, eq=False)
class Formation:
    """How well a formation can be monitored.

    Attributes:
        smallest_alert_limit: The limit at which every robot could be cleared. It is infinite if there is none.
        robots: The same for each robot, in the order of the positions.
    """

    @dataclass(frozen=True, eq=False)
    class Robot:
        """How well one robot can be monitored.

        Attributes:
            smallest_alert_limit: The limit at which it is cleared about nine times in ten, or infinity.
            weak_direction: The level unit vector along which its error shows least.
        """

        smallest_alert_limit: float
        weak_direction: Floats

    smallest_alert_limit: float
    robots: list[Robot]


def check_formation(
    positions: ArrayLike, links: ArrayLike | None = None, anchors: ArrayLike | None = None, **options: Unpack[Options]
) -> Formation:
    """Tells, before a flight, at which alert limit a formation's robots could be cleared.

    Args:
        positions: The robots' places, of shape (n, 2) or (n, 3).
        links: The pairs that range to each other, of shape (m, 2). Robots are numbered from 0, and anchors after
            them. By default every robot ranges to every other, and to every anchor.
        anchors: Surveyed points, with as many axes as the positions.
        options: See `Options`. Give the sigmas that the monitor will have.
    """
    places = rows(positions, (2, 3), "positions")
    dim = places.shape[1]
    surveyed = rows([] if anchors is None else anchors, (dim,), "anchors")
    check = _native2.check_formation if dim == 2 else _native3.check_formation
    found = check(list(places), None if links is None else pairs(links), list(surveyed), checked_options(options))
    return Formation(found["smallest_alert_limit"], [Formation.Robot(**robot) for robot in found["robots"]])
