"""The centralized monitor."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike, NDArray

from . import _log, _native2, _native3
from ._arguments import Options, checked_dim, checked_options, number, sigmas, vector, whole, xyzw
from ._judge import Judge
from ._log import Table
from ._results import Fix, Report, to_fix, to_report

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Monitor(Judge):
    """Judges a whole team: positions and measurements go in, and verdicts come out.

    Samples may come at any rate, late or out of order. A bad value, such as NaN or a negative range, is set aside and
    counted in the report. An argument of the wrong shape raises ValueError, and so does a bad option.

    Args:
        dim: 2 or 3.
        options: See `Options`. Start with `position_sigma`, `range_sigma` and `alert_limit`.
    """

    _native: _native3.Monitor

    def __init__(self, dim: int = 3, **options: Unpack[Options]) -> None:
        self._dim = checked_dim(dim)
        self._native = (_native2.Monitor if dim == 2 else _native3.Monitor)(checked_options(options))
        self._report: Report | None = None
        self.names: dict[str, int] = {}
        """The id of each text by which a log names a robot. `replay` adds new names; enter anchors and radios first."""

    def add_radio(self, radio: int, robot: int, offset: ArrayLike | None = None) -> None:
        """Adds a radio that ranges may name. Its offset is in the robot's body frame: x forward, y left, z up."""
        self._add_radio(radio, robot, offset)

    def add_position(
        self, time: float, id: int, position: ArrayLike, accuracy: tuple[float, float] | None = None
    ) -> None:
        """Adds where a robot says it is, with the `Accuracy` that its receiver states, if any."""
        place = vector(position, self._dim, "position")
        self._native.add_position(number(time, "time"), whole(id, "id"), place, *sigmas(accuracy))

    def add_attitude(self, time: float, robot: int, quaternion: ArrayLike, *, scalar_first: bool = False) -> None:
        """Adds the turn from a robot's body frame into the shared one. It matters only to radios with an offset.

        The quaternion is (x, y, z, w), as in ROS and SciPy, or (w, x, y, z) with `scalar_first`.
        """
        self._native.add_attitude(number(time, "time"), whole(robot, "robot"), xyzw(quaternion, scalar_first))

    def add_range(self, time: float, from_: int, to: int, metres: float, sigma: float = 0.0) -> None:
        """Adds a distance that `from_` measured. Each end is a robot, a radio or an anchor.

        `sigma` is this reading's own noise. It counts where it is worse than `range_sigma`.
        """
        ends = whole(from_, "from_"), whole(to, "to")
        self._native.add_range(number(time, "time"), *ends, number(metres, "metres"), number(sigma, "sigma"))

    def add_bearing(self, time: float, from_: int, to: int, direction: ArrayLike) -> None:
        """Adds the direction from `from_` toward `to`, in the shared frame. Its length does not matter."""
        ends = whole(from_, "from_"), whole(to, "to")
        self._native.add_bearing(number(time, "time"), *ends, vector(direction, self._dim, "direction"))

    def add_tdoa(self, time: float, source: int, first: int, second: int, metres: float) -> None:
        """Adds the distance from `source` to `first`, minus that from `source` to `second`."""
        robots = whole(source, "source"), whole(first, "first"), whole(second, "second")
        self._native.add_tdoa(number(time, "time"), *robots, number(metres, "metres"))

    def add_angle(self, time: float, at: int, first: int, second: int, radians: float) -> None:
        """Adds the unsigned angle between `first` and `second`, as seen from `at`."""
        robots = whole(at, "at"), whole(first, "first"), whole(second, "second")
        self._native.add_angle(number(time, "time"), *robots, number(radians, "radians"))

    def update(self, time: float) -> Report:
        """Ends an epoch and judges every robot. The report is a copy, which later calls leave as it is."""
        self._report = to_report(self._native.update(number(time, "time")))
        return self._report

    def report(self) -> Report | None:
        """Returns the report of the last epoch, also after `replay`, or None before the first."""
        return self._report

    def fix(self, id: int) -> Fix | None:
        """Returns where a robot's links alone put it at the last update, or None if they cannot place it."""
        return to_fix(self._native.fix(whole(id, "id")))

    def reset(self) -> None:
        """Begins a new flight. It keeps the options, anchors and radios, and forgets all that was learned."""
        super().reset()
        self._report = None

    def replay(
        self,
        positions: Table,
        ranges: Table | None = None,
        *,
        attitudes: Table | None = None,
        bearings: Table | None = None,
        tdoa: Table | None = None,
        angles: Table | None = None,
        rate: float = 10.0,
    ) -> dict[str, NDArray[Any]]:
        """Judges a whole log at the speed of C++, and returns the verdicts as columns for `pandas.DataFrame`.

        Each table is a DataFrame, a dict of columns or a structured array with the names below, or else a plain
        two-dimensional array with the columns in that order. The rows may be in any order. Robots are named by
        their ids, or by text: see `names`.

        Args:
            positions: time, robot, x, y, and z in 3D; optionally sigma and vertical_sigma.
            ranges: time, from, to, range; optionally sigma.
            attitudes: time, robot, qx, qy, qz, qw.
            bearings: time, from, to, x, y, and z in 3D.
            tdoa: time, source, first, second, difference.
            angles: time, at, first, second, angle.
            rate: Epochs a second. They begin at the first position.

        Returns:
            A row for each robot and epoch, and for each anchor while it is faulty. The columns are time, robot, status,
            reason, alarm, integrity, correction_x, correction_y, correction_z, bound_horizontal, bound_vertical, and
            the corrected position x, y, z. Those about height are left out in 2D. Afterwards, `report()` tells what
            was set aside.
        """
        reader = _log.Reader(self._dim, self.names)
        tables = reader.tables(positions, attitudes, ranges, bearings, tdoa, angles)
        epochs = _log.epochs_of(tables, number(rate, "rate"))
        if self._report is not None and epochs[0] < self._report.time:
            raise ValueError(
                f"the log begins at {epochs[0]} s, but this monitor has reached {self._report.time} s; "
                "call reset() first, or make a new monitor"
            )
        columns, last = self._native.replay(tables, epochs)
        if last is not None:
            self._report = to_report(last)
        return reader.verdicts(columns)
