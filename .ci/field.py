"""Usage: field.py REPLAY [GROUP...], or field.py --list. Runs the field suite's groups, all at their own limits
but for the floors below."""

from __future__ import annotations

import importlib
import runpy
import sys
from dataclasses import replace
from pathlib import Path

SUITE = Path(__file__).resolve().parents[2] / "shared/field"

# These robots see few landmarks, and mostly each other. Their floors on `cleared` were set when a neighbour's claim
# could clear a robot, and cannot stand beside the guarantee over clusters; docs/accuracy.md shows the flight.
CLEARED = {"mrclam": 0.23, "mrclam-own": 0.19}


def main() -> int:
    sys.path.insert(0, str(SUITE))
    suite = importlib.import_module("groups")
    groups = suite.GROUPS | suite.HARDER
    if sys.argv[1:] == ["--list"]:
        print(*groups)
        return 0
    for name, floor in CLEARED.items():
        groups[name] = replace(groups[name], floors=groups[name].floors | {"cleared": floor})
    return int(runpy.run_path(str(SUITE / "check"))["main"](groups))


if __name__ == "__main__":
    sys.exit(main())
