"""Tells a team of robots which of them are wrong about where they are.

Give a `Monitor` the positions that the robots claim and the ranges between them, and it returns a `Verdict` on each.
`Monitor.replay` takes a whole log at once. `check_formation` tells, before a flight, which alert limit a formation can
support. `Agent` and `Tally` run the same method on the robots themselves, and `Admm` and `Scp` are the solver alone.

Lengths are in metres in one frame with z up, and times are in seconds on one clock.
"""

from . import _native3
from ._agent import Agent, Tally
from ._arguments import Accuracy, Options
from ._formation import Formation, check_formation
from ._monitor import Monitor
from ._results import Calibration, Cause, Fix, Reason, Report, Status, SuspectLink, Verdict
from ._solver import Admm, Jacobian, Scp, SolveResult, StopReason, linearize

__version__: str = _native3.version

__all__ = [
    "Accuracy",
    "Admm",
    "Agent",
    "Calibration",
    "Cause",
    "Fix",
    "Formation",
    "Jacobian",
    "Monitor",
    "Options",
    "Reason",
    "Report",
    "Scp",
    "SolveResult",
    "Status",
    "StopReason",
    "SuspectLink",
    "Tally",
    "Verdict",
    "check_formation",
    "linearize",
]
