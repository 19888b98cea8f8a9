"""Times Monitor.replay and a plain C++ loop in turns, on the same logs, and prints the ratios as Markdown.

It needs the installed package, pandas, pkg-config and a C++ compiler.
"""

import argparse
import os
import shlex
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import rangeguard

HERE = Path(__file__).resolve().parent
Rows = NDArray[np.float64]


def make_log(robots: int, epochs: int) -> tuple[Rows, Rows]:
    """A circling team, in which each robot ranges to up to six others, and one is spoofed for the second half."""
    dice = np.random.default_rng(robots)
    times = np.arange(epochs) / 10
    phase = 0.2 * times[:, None] + np.arange(robots)
    truth = dice.uniform(0, 20, (robots, 3)) + np.stack([np.cos(phase), np.sin(phase), 0 * phase], axis=2)
    claims = truth + dice.normal(0, 0.1, truth.shape)
    claims[epochs // 2 :, 0, 0] += 4
    links = np.array([(one, (one + step) % robots) for one in range(robots) for step in range(1, min(robots, 7))])
    metres = np.linalg.norm(truth[:, links[:, 0]] - truth[:, links[:, 1]], axis=2)
    metres += dice.normal(0, 0.1, metres.shape)
    return (
        np.column_stack([times.repeat(robots), np.tile(np.arange(robots), epochs), claims.reshape(-1, 3)]),
        np.column_stack([times.repeat(len(links)), np.tile(links, (epochs, 1)), metres.ravel()]),
    )


def as_frames(positions: Rows, ranges: Rows, names: NDArray[Any]) -> tuple[pd.DataFrame, pd.DataFrame]:
    claims = pd.DataFrame(positions, columns=["time", "robot", "x", "y", "z"])
    readings = pd.DataFrame(ranges, columns=["time", "from", "to", "range"])
    for frame, column in [(claims, "robot"), (readings, "from"), (readings, "to")]:
        frame[column] = names[frame[column].to_numpy(dtype=int)]
    return claims, readings


def compare(program: Path, robots: int, epochs: int, turns: int) -> str:
    positions, ranges = make_log(robots, epochs)
    files = program.with_name("positions"), program.with_name("ranges")
    positions.tofile(files[0])
    ranges.tofile(files[1])
    logs: list[tuple[Any, Any]] = [
        (positions, ranges),
        as_frames(positions, ranges, np.arange(robots)),
        as_frames(positions, ranges, np.array([f"uav{robot}" for robot in range(robots)])),
    ]
    ratios: list[list[float]] = [[] for _ in logs]
    for _ in range(turns):
        seconds, healthy = map(float, subprocess.check_output([program, *files]).split())
        for log, found in zip(logs, ratios):
            start = time.process_time()
            verdicts = rangeguard.Monitor().replay(*log)
            found.append((time.process_time() - start) / seconds)
            if abs((verdicts["status"] == "healthy").sum() - healthy) > 1e-3 * len(positions):
                raise SystemExit("Python and C++ give different verdicts.")
    return f"| {robots} | " + " | ".join(f"{median(found):.2f}" for found in ratios) + " |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="only see that it runs")
    quick = parser.parse_args().quick
    eigen = shlex.split(subprocess.check_output(["pkg-config", "--cflags", "eigen3"], text=True))
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "plain_loop")
        flags = ["-std=c++17", "-O0" if quick else "-O3", "-DNDEBUG", f"-I{HERE.parents[1] / 'include'}", *eigen]
        subprocess.run([os.environ.get("CXX", "c++"), *flags, HERE / "plain_loop.cpp", "-o", program], check=True)
        print("| robots | arrays | DataFrames | DataFrames with names as text |\n|---|---|---|---|")
        for robots in (3, 7, 30):
            print(compare(program, robots, epochs=50 if quick else 200_000 // robots, turns=1 if quick else 5))


if __name__ == "__main__":
    main()
