"""The monitor spread over the robots."""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar

from numpy.typing import ArrayLike

from . import _native2, _native3
from ._arguments import Options, checked_dim, checked_options, number, octets, sigmas, vector, whole, xyzw
from ._judge import Judge
from ._results import Fix, Report, Verdict, to_fix, to_report, to_verdict

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer
    from typing_extensions import Unpack


class Agent(Judge):
    """One robot's share of the monitor. Its own samples and its neighbours' messages go in.

    You carry the messages, over any transport. All agents of a team need the same clock, frame, options and anchors.
    They may be a mix of Python and C++.

    Args:
        id: This robot's id.
        dim: 2 or 3.
        options: See `Options`.
    """

    rounds_per_epoch: ClassVar[int] = _native3.rounds_per_epoch
    """How often to call `update` with each epoch's time."""

    _native: _native3.Agent

    def __init__(self, id: int, dim: int = 3, **options: Unpack[Options]) -> None:
        self._id = whole(id, "id")
        self._dim = checked_dim(dim)
        self._native = (_native2.Agent if dim == 2 else _native3.Agent)(self._id, checked_options(options))

    @property
    def id(self) -> int:
        """This robot's id."""
        return self._id

    def add_radio(self, radio: int, offset: ArrayLike | None = None, *, robot: int | None = None) -> None:
        """Adds a radio of this robot, or of the given one, at an offset in the body frame.

        An agent tells its neighbours of its own radios, so it need not be told of theirs.
        """
        self._add_radio(radio, self._id if robot is None else robot, offset)

    def add_position(self, time: float, position: ArrayLike, accuracy: tuple[float, float] | None = None) -> None:
        """Adds where this robot thinks it is, with the `Accuracy` that its receiver states, if any."""
        self._native.add_position(number(time, "time"), vector(position, self._dim, "position"), *sigmas(accuracy))

    def add_attitude(self, time: float, quaternion: ArrayLike, *, scalar_first: bool = False) -> None:
        """Adds this robot's attitude, as (x, y, z, w), or as (w, x, y, z) with `scalar_first`."""
        self._native.add_attitude(number(time, "time"), xyzw(quaternion, scalar_first))

    def add_range(self, time: float, to: int, metres: float, *, radio: int | None = None, sigma: float = 0.0) -> None:
        """Adds a distance that this robot, or one of its radios, measured. `sigma` is the reading's own noise."""
        ends = self._id if radio is None else whole(radio, "radio"), whole(to, "to")
        self._native.add_range(number(time, "time"), *ends, number(metres, "metres"), number(sigma, "sigma"))

    def add_bearing(self, time: float, to: int, direction: ArrayLike) -> None:
        """Adds the direction toward `to`, in the shared frame."""
        self._native.add_bearing(number(time, "time"), whole(to, "to"), vector(direction, self._dim, "direction"))

    def add_tdoa(self, time: float, first: int, second: int, metres: float) -> None:
        """Adds the distance to `first`, minus that to `second`."""
        others = whole(first, "first"), whole(second, "second")
        self._native.add_tdoa(number(time, "time"), *others, number(metres, "metres"))

    def add_angle(self, time: float, first: int, second: int, radians: float) -> None:
        """Adds the unsigned angle between `first` and `second`, as seen from this robot."""
        others = whole(first, "first"), whole(second, "second")
        self._native.add_angle(number(time, "time"), *others, number(radians, "radians"))

    def receive(self, message: ReadableBuffer) -> None:
        """Takes any agent's message, in any order. One that is malformed is set aside and counted."""
        self._native.receive(octets(message))

    def update(self, time: float) -> Verdict:
        """Takes one round, and returns the verdict on this robot. Broadcast `message()` after each."""
        return to_verdict(self._native.update(number(time, "time")))

    def message(self) -> bytes:
        """Returns what to broadcast. It is empty before the first update."""
        return self._native.message()

    def report(self) -> Report:
        """Returns the last verdict, with the alarm, the anchors, this robot's suspect links and what it set aside."""
        return to_report(self._native.report())

    def fix(self) -> Fix | None:
        """Returns where this robot's links alone put it at the last update, or None if they cannot place it."""
        return to_fix(self._native.fix())


class Tally:
    """Gathers agents' verdicts from their messages. A robot is healthy only while its neighbours bear it out.

    Args:
        dim: 2 or 3.
        options: The same as the agents'.
    """

    def __init__(self, dim: int = 3, **options: Unpack[Options]) -> None:
        self._native = (_native2.Tally if checked_dim(dim) == 2 else _native3.Tally)(checked_options(options))

    def receive(self, message: ReadableBuffer) -> None:
        """Takes any agent's message, in any order. One that is malformed is set aside and counted."""
        self._native.receive(octets(message))

    def update(self, time: float) -> Report:
        """Returns a verdict on each robot that has been heard."""
        return to_report(self._native.update(number(time, "time")))
