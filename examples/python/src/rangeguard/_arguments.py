"""Checks what callers pass, so that a mistake is named here and never reaches the compiled code."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

Floats = NDArray[np.float64]

LARGEST_ID = 2**32 - 1


class Options(TypedDict, total=False):
    """The keywords that describe a team's sensors. Most users set only the first three.

    Attributes:
        position_sigma: The noise of an honest robot's own estimate, per axis. The default is 0.1 m.
        range_sigma: The noise of a range. The default is 0.1 m.
        alert_limit: The smallest position error that is worth an alarm. The default is 1 m.
        vertical_sigma: The noise of an honest height. The default, 0, means as `position_sigma`.
        integrity_risk: The chance that an epoch clears a robot that is just at the limit. The default is 0.01.
        bearing_sigma: The noise of a bearing. The default is 0.01 rad.
        tdoa_sigma: The noise of a time difference. The default is 0.1 m.
        angle_sigma: The noise of an angle. The default is 0.01 rad.
        persistence: How long an error must last to raise an alarm, or be gone to clear it. The default is 0.5 s.
        max_age: How late a sample may arrive. The default is 3 s.
        forget_after: How long a robot may be unheard before it leaves the report. The default is 10 s.
        max_searches: How many lost robots one update may search for. The default, 0, means all.
    """

    position_sigma: float
    range_sigma: float
    alert_limit: float
    vertical_sigma: float
    integrity_risk: float
    bearing_sigma: float
    tdoa_sigma: float
    angle_sigma: float
    persistence: float
    max_age: float
    forget_after: float
    max_searches: int


class Accuracy(NamedTuple):
    """The sigmas that a receiver states with a fix. They count where they are worse than the options.

    Zero states nothing, and an infinite `vertical` is a fix without a height.
    """

    horizontal: float = 0.0
    vertical: float = 0.0


def checked_options(options: Mapping[str, Any]) -> dict[str, float]:
    checked: dict[str, float] = {}
    for name, value in options.items():
        if name not in Options.__annotations__:
            raise TypeError(f"there is no option {name!r}; the options are {', '.join(Options.__annotations__)}")
        checked[name] = whole(value, name) if name == "max_searches" else number(value, name)
    return checked


def checked_dim(dim: int) -> int:
    if dim not in (2, 3):
        raise ValueError(f"dim must be 2 or 3, not {dim!r}")
    return int(dim)


def number(value: float, name: str) -> float:
    if isinstance(value, float):
        return value
    if np.ndim(value) != 0:
        raise ValueError(f"{name} must be one number, not an array of shape {np.shape(value)}")
    if not hasattr(value, "__float__"):
        raise TypeError(f"{name} must be a number, not {value!r}")
    return float(value)


def whole(value: float, name: str, largest: int = LARGEST_ID) -> int:
    """Also takes a float such as 3.0, which is how an id comes out of a row of an array."""
    result = value if isinstance(value, int) else number(value, name)
    if not 0 <= result <= largest or result % 1:
        raise ValueError(f"{name} must be a whole number from 0 to {largest}, not {value}")
    return int(result)


def floats(values: ArrayLike, name: str) -> Floats:
    try:
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be an array of numbers: {error}") from None


def vector(values: ArrayLike, size: int, name: str) -> Floats:
    array = floats(values, name)
    if array.shape != (size,):
        raise ValueError(f"{name} must have shape ({size},), not {array.shape}")
    return array


def rows(values: ArrayLike, widths: tuple[int, ...], name: str) -> Floats:
    array = floats(values, name)
    if array.shape == (0,):
        return array.reshape(0, widths[-1])
    if array.ndim != 2 or array.shape[1] not in widths:
        shapes = " or ".join(f"(n, {width})" for width in widths)
        raise ValueError(f"{name} must have shape {shapes}, not {array.shape}")
    return array


def require_ids(values: Floats, name: str) -> None:
    with np.errstate(invalid="ignore"):
        wrong = values.astype(np.uint32) != values
    if wrong.any():
        raise ValueError(f"{name} must hold whole numbers from 0 to {LARGEST_ID}, not {values[wrong][0]}")


def pairs(links: ArrayLike) -> list[list[int]]:
    array = rows(links, (2,), "links")
    require_ids(array, "links")
    result: list[list[int]] = array.astype(np.uint32).tolist()
    return result


def xyzw(quaternion: ArrayLike, scalar_first: bool) -> Floats:
    array = vector(quaternion, 4, "quaternion")
    return np.roll(array, -1) if scalar_first else array


def sigmas(accuracy: tuple[float, float] | None) -> tuple[float, float]:
    if accuracy is None:
        return 0.0, 0.0
    horizontal, vertical = vector(accuracy, 2, "accuracy")
    return horizontal, vertical


def octets(message: ReadableBuffer) -> bytes:
    return bytes(memoryview(message))
