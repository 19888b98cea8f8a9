"""What a monitor returns. Each result is a copy, which can be kept, pickled, or sent to another process."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

from ._arguments import Floats


class Word(str, Enum):
    """A member equals its name, so it compares with the text in a table of verdicts."""

    def __str__(self) -> str:
        return self.name


class Status(Word):
    """What is known of a robot's claim."""

    healthy = "healthy"
    """Its links put it within the alert limit of its claim."""
    faulty = "faulty"
    """Its links have ruled out every position within the alert limit, for `persistence`."""
    unverified = "unverified"
    """Neither can be said. The verdict's reason tells what is missing."""


class Reason(Word):
    """Why a verdict is not healthy."""

    none = "none"
    """It is healthy."""
    position_error = "position_error"
    """It is faulty."""
    too_few_links = "too_few_links"
    """Too few fresh readings reach it from robots that are themselves located."""
    geometry = "geometry"
    """Its links leave room for an error past the alert limit."""
    no_fix = "no_fix"
    """It has stopped reporting a position."""
    stuck_radio = "stuck_radio"
    """Its radio repeats old readings."""
    contradiction = "contradiction"
    """Claims and ranges disagree, and it may be the one that is wrong."""
    low_accuracy = "low_accuracy"
    """Its receiver states an accuracy too poor for the alert limit."""
    near_limit = "near_limit"
    """Its error is too near the alert limit to call, or has not lasted yet."""
    misfit = "misfit"
    """The whole team's ranges scatter far more than `range_sigma`."""
    no_majority = "no_majority"
    """No consistent majority exists."""
    silent = "silent"
    """A tally has not heard its agent lately."""


class Cause(Word):
    """Why a sample was set aside."""

    # In the order of C++'s all_causes.
    not_finite = "not_finite"
    """A value or a time is NaN or infinite."""
    impossible = "impossible"
    """No sensor measures it, such as a range that is not positive."""
    self_link = "self_link"
    """A measurement names one robot twice."""
    unknown_robot = "unknown_robot"
    """A measurement names a robot that has reported no position."""
    out_of_order = "out_of_order"
    """It came too late to be used, or an update was earlier than the last."""
    from_future = "from_future"
    """It was stamped well after the update that met it."""
    degenerate = "degenerate"
    """The geometry gives it no meaning, as when its robots coincide."""
    bad_message = "bad_message"
    """An agent's message is malformed, absurd or of an unknown version."""
    overflow = "overflow"
    """More readings waited than there is room for."""


@dataclass(frozen=True, eq=False)
class Verdict:
    """What is known of one robot or anchor.

    Attributes:
        id: The robot's id.
        status: Whether its claim is right.
        reason: Why it is not healthy.
        reported: Its claimed position, carried to the report's time.
        correction: The true position is `reported + correction`.
        integrity: The length of the correction.
        bound_horizontal: The truth lies within this of the corrected position. It is infinite when unknown.
        bound_vertical: The same for the height.
        range_bias: How long its ranges to a typical radio read.
        clock_offset: The seconds by which its stamps are ahead. They are already taken out.
    """

    id: int
    status: Status
    reason: Reason
    reported: Floats
    correction: Floats
    integrity: float
    bound_horizontal: float
    bound_vertical: float
    range_bias: float
    clock_offset: float


@dataclass(frozen=True)
class SuspectLink:
    """A reading that disagrees with the corrected positions: a blocked path, a bad radio or a forgery.

    Attributes:
        sensor: Its kind, such as "range".
        from_: The robot that measured it.
        to: The second robot that it names.
        excess: Measured minus expected, so a blocked range is positive.
    """

    sensor: str
    from_: int
    to: int
    excess: float


@dataclass(frozen=True, eq=False)
class Report:
    """What is known of the team at one time.

    Attributes:
        time: The time of the update.
        alarm: Whether a robot or anchor is faulty, or claims and ranges have disagreed for `persistence`.
        majority: False when no consistent majority exists. Every robot is then unverified.
        integrity: The sum of the robots' integrities.
        range_bias: A typical range reads `range_scale` times the distance, plus this.
        range_scale: See `range_bias`.
        range_sigma: How much the ranges are found to scatter. It is never less than the option.
        robots: A verdict on each robot.
        anchors: A verdict on each anchor, which is faulty when it is not where it was surveyed.
        suspect_links: This epoch's readings that do not fit.
        set_aside: How many samples have not been used since the start, by cause. `total()` adds them up.
    """

    time: float
    alarm: bool
    majority: bool
    integrity: float
    range_bias: float
    range_scale: float
    range_sigma: float
    robots: list[Verdict]
    anchors: list[Verdict]
    suspect_links: list[SuspectLink]
    set_aside: Counter[Cause]

    def find(self, id: int) -> Verdict | None:
        """Returns the verdict on a robot or anchor, or None if the report has none."""
        return next((verdict for verdict in self.robots + self.anchors if verdict.id == id), None)


@dataclass(frozen=True, eq=False)
class Fix:
    """Where a robot's links put it, without its own claim, so that its filter can fuse it.

    Attributes:
        position: An array of shape (dim,).
        covariance: An array of shape (dim, dim), in square metres. It holds the neighbours' errors too.
    """

    position: Floats
    covariance: Floats


@dataclass(frozen=True)
class Calibration:
    """What a monitor has learned of the radios, to give to the next flight's.

    Attributes:
        range_scale: A typical range reads this many times the distance, plus `range_bias`.
        range_bias: See `range_scale`.
        radio_biases: What the radios of each robot or anchor add to that, by its id.
    """

    range_scale: float = 1.0
    range_bias: float = 0.0
    radio_biases: dict[int, float] = field(default_factory=dict)


def to_verdict(fields: dict[str, Any]) -> Verdict:
    fields["status"] = Status[fields["status"]]
    fields["reason"] = Reason[fields["reason"]]
    return Verdict(**fields)


def to_report(fields: dict[str, Any]) -> Report:
    fields["robots"] = [to_verdict(robot) for robot in fields["robots"]]
    fields["anchors"] = [to_verdict(anchor) for anchor in fields["anchors"]]
    fields["suspect_links"] = [SuspectLink(**link) for link in fields["suspect_links"]]
    counts = zip(Cause, fields["set_aside"], strict=True)
    fields["set_aside"] = Counter({cause: count for cause, count in counts if count})
    return Report(**fields)


def to_fix(fields: dict[str, Any] | None) -> Fix | None:
    return None if fields is None else Fix(**fields)
