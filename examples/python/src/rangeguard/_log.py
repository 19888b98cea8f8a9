"""Turns a log's tables into the columns that native/replay.hpp plays, and its results into a table."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Callable, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native3
from ._arguments import Floats, floats, require_ids, rows, whole
from ._results import Status

FIRST_FREE_ID = 2**31  # far from those that people choose
MOST_EPOCHS = 10_000_000
LONGEST_TAIL = 3600.0  # s for which measurements may go on after the last position


class NamedColumns(Protocol):
    def keys(self) -> Any: ...
    def __getitem__(self, name: str, /) -> Any: ...


Table = NamedColumns | ArrayLike


class Memo(dict[Any, float]):
    """Calls a function once for each key. A lookup is quicker than one through `functools.cache`."""

    def __init__(self, function: Callable[[Any], float]) -> None:
        self._function = function

    def __missing__(self, key: Any) -> float:
        return self.setdefault(key, self._function(key))


class Reader:
    """Reads the tables of one log, and numbers the robots that they name by text."""

    def __init__(self, dim: int, names: dict[str, int]) -> None:
        self._axes = "xyz"[:dim]
        self._names = names
        self._has_text = False
        taken = set(names.values())
        self._free_ids = (id for id in itertools.count(FIRST_FREE_ID) if id not in taken)

    def tables(
        self,
        positions: Table,
        attitudes: Table | None,
        ranges: Table | None,
        bearings: Table | None,
        tdoa: Table | None,
        angles: Table | None,
    ) -> list[list[Floats]]:
        return [
            self._columns(positions, "positions", ["robot"], self._axes, ["sigma", "vertical_sigma"]),
            self._columns(attitudes, "attitudes", ["robot"], ["qx", "qy", "qz", "qw"]),
            self._columns(ranges, "ranges", ["from", "to"], ["range"], ["sigma"]),
            self._columns(bearings, "bearings", ["from", "to"], self._axes),
            self._columns(tdoa, "tdoa", ["source", "first", "second"], ["difference"]),
            self._columns(angles, "angles", ["at", "first", "second"], ["angle"]),
        ]

    def verdicts(self, columns: list[NDArray[Any]]) -> dict[str, NDArray[Any]]:
        status, reason, alarm, time, robot, *lengths = columns
        bounds = ["bound_horizontal", "bound_vertical"][: len(self._axes) - 1]
        titles = ["integrity", *(f"correction_{axis}" for axis in self._axes), *bounds, *self._axes]
        return {
            "time": time,
            "robot": self._named(robot.astype(np.int64)),
            "status": np.array([member.name for member in Status], dtype=object)[status],
            "reason": np.array(_native3.reasons, dtype=object)[reason],
            "alarm": alarm.astype(bool),
            **dict(zip(titles, lengths, strict=True)),
        }

    def _columns(
        self, table: Table | None, title: str, ids: Sequence[str], values: Sequence[str], sigmas: Sequence[str] = ()
    ) -> list[Floats]:
        needed = ["time", *ids, *values]
        columns = {}
        for name, cells in by_name([] if table is None else table, title, needed, sigmas).items():
            label = f"the column {name!r} of {title}"
            column = self._ids(cells, label) if name in ids else to_numbers(cells, label)
            columns[name] = np.where(np.isnan(column), 0.0, column) if name in sigmas else column  # NaN states nothing
        columns = in_order_of_time(columns)
        unstated = np.broadcast_to(0.0, columns["time"].shape)
        return [columns.get(name, unstated) for name in [*needed, *sigmas]]

    def _ids(self, cells: NDArray[Any], label: str) -> Floats:
        if cells.dtype.kind in "OTU":
            ids = Memo(lambda cell: float(self._id_of(cell, label)))
            return np.fromiter(map(ids.__getitem__, cells.tolist()), np.float64, len(cells))
        column = to_numbers(cells, label)
        require_ids(column, label)
        return column

    def _id_of(self, cell: str | float, label: str) -> int:
        if not isinstance(cell, str):
            return whole(cell, f"a number in {label}")
        self._has_text = True
        if cell in self._names:
            return whole(self._names[cell], f"names[{cell!r}]")
        # pandas reads a column such as 1, 2, "gate" as text, while another holds the same robots as numbers.
        if re.fullmatch("0|[1-9][0-9]{0,8}", cell):
            return int(cell)
        return self._names.setdefault(cell, next(self._free_ids))

    def _named(self, ids: NDArray[np.int64]) -> NDArray[Any]:
        if not self._has_text:
            return ids
        names = {id: name for name, id in self._names.items()}
        distinct = np.unique(ids)
        text = np.array([names.get(id, str(id)) for id in distinct.tolist()], dtype=object)
        return text[np.searchsorted(distinct, ids)]


def by_name(table: Any, title: str, needed: list[str], optional: Sequence[str]) -> dict[str, NDArray[Any]]:
    wanted = [*needed, *optional]
    if hasattr(table, "keys"):
        names = list(table.keys())
    elif getattr(getattr(table, "dtype", None), "names", None):
        names = list(table.dtype.names)
    else:
        # One of two optional columns is refused, since a height given to a 2D monitor would pass for a sigma.
        array = rows(table, tuple(sorted({len(needed), len(wanted)})), f"{title} ({', '.join(wanted)})")
        return dict(zip(wanted, array.T, strict=False))
    if missing := [name for name in needed if name not in names]:
        raise ValueError(f"{title} has no column {', '.join(missing)}; its columns are {', '.join(map(str, names))}")
    if "y" in needed and "z" not in needed and "z" in names:
        raise ValueError(f"{title} has a column z, but the monitor has dim=2; drop the column, or use dim=3")
    columns = {name: np.asarray(table[name]) for name in wanted if name in names}
    shapes = {name: column.shape for name, column in columns.items()}
    if len(set(shapes.values())) != 1 or columns["time"].ndim != 1:
        raise ValueError(f"the columns of {title} must be one-dimensional and of one length, not {shapes}")
    return columns


def to_numbers(cells: NDArray[Any], label: str) -> Floats:
    if cells.dtype.kind in "mM":  # NumPy would give these in their own unit, usually nanoseconds
        raise ValueError(f"{label} must be in seconds, not {cells.dtype}")
    return np.require(floats(cells, label), requirements="A")  # a packed record's fields are not aligned


def in_order_of_time(columns: dict[str, Floats]) -> dict[str, Floats]:
    """Rows without a finite time go first, where the monitor sets them aside and counts them."""
    time = columns["time"]
    if len(time) == 0 or (np.isfinite(time[-1]) and (time[:-1] <= time[1:]).all()):
        return columns
    time = np.where(np.isfinite(time), time, -np.inf)
    order = np.argsort(time, kind="stable")
    return {name: column[order] for name, column in (columns | {"time": time}).items()}


def epochs_of(tables: list[list[Floats]], rate: float) -> Floats:
    if not 0 < rate < math.inf:
        raise ValueError(f"rate must be a positive number of epochs a second, not {rate}")
    claims = tables[0][0]
    claims = claims[np.searchsorted(claims, -np.inf, side="right") :]
    if len(claims) == 0:
        raise ValueError("positions has no row with a finite time")
    start, end = float(claims[0]), float(claims[-1])
    for time, *_ in tables[1:]:
        if count := np.searchsorted(time, claims[-1] + LONGEST_TAIL, side="right"):
            end = max(end, float(time[count - 1]))
    span = max(end - start - 5e-7, 0) * rate  # rounding must not add an epoch
    if span >= MOST_EPOCHS:
        raise ValueError(
            f"the log runs from {start} to {end} s, which is over {MOST_EPOCHS:,} epochs; "
            "give times in seconds, and drop stray ones"
        )
    return start + np.arange(math.ceil(span) + 1) / rate
