"""What `Monitor` and `Agent` have in common."""

from __future__ import annotations

from numpy.typing import ArrayLike

from . import _native3
from ._arguments import number, vector, whole
from ._results import Calibration


class Judge:
    _native: _native3.Monitor | _native3.Agent
    _dim: int

    @property
    def dim(self) -> int:
        """The number of axes, 2 or 3."""
        return self._dim

    def add_anchor(self, id: int, position: ArrayLike) -> None:
        """Adds a surveyed point that carries a radio. Robots, anchors and radios share one space of ids."""
        self._native.add_anchor(whole(id, "id"), vector(position, self._dim, "position"))

    def remove(self, id: int) -> None:
        """Forgets a robot or an anchor with its radios and links, or one radio. Its id is then free for any use."""
        self._native.remove(whole(id, "id"))

    def reset(self) -> None:
        """Begins a new flight. It keeps the options, anchors and radios, and forgets all that was learned."""
        self._native.reset()

    def calibration(self) -> Calibration:
        """Returns what has been learned of the radios."""
        return Calibration(**self._native.calibration())

    def set_calibration(self, calibration: Calibration) -> None:
        """Starts from what an earlier flight learned of the radios. Raises ValueError for absurd values."""
        self._native.set_calibration(
            number(calibration.range_scale, "range_scale"),
            number(calibration.range_bias, "range_bias"),
            {whole(radio, "a radio's id"): number(bias, "a bias") for radio, bias in calibration.radio_biases.items()},
        )

    def _add_radio(self, radio: int, robot: int, offset: ArrayLike | None) -> None:
        place = vector([0] * self._dim if offset is None else offset, self._dim, "offset")
        self._native.add_radio(whole(radio, "radio"), whole(robot, "robot"), place)
