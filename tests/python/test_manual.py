"""Runs the code that the manual shows. It needs rangeguard-simulate and rangeguard-replay on the path."""

import os
import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import rangeguard

ROOT = Path(__file__).resolve().parents[2]


def code(page, language):
    blocks = re.findall(rf"^```{language}\n(.*?)^```$", (ROOT / page).read_text(), re.DOTALL | re.MULTILINE)
    assert blocks
    return "\n".join(blocks)


@pytest.fixture
def flight(tmp_path, monkeypatch):
    """Works in the folder where the guide's commands have left their flight and its verdicts."""
    monkeypatch.chdir(tmp_path)
    subprocess.run(["bash", "-ec", code("docs/guide.md", "sh")], check=True)


def run_python(page):
    Path("page.py").write_text(code(page, "python"))
    return runpy.run_path("page.py")


def test_the_readme_shows_the_quick_start():
    assert code("README.md", "python") == (ROOT / "examples/python/quick_start.py").read_text()


def test_the_guide_in_python(flight):
    names = run_python("docs/guide.md")
    assert names["plan"].smallest_alert_limit < 1 < names["convoy"].smallest_alert_limit


def test_the_guide_in_cpp(tmp_path):
    (tmp_path / "guide.hpp").write_text(code("docs/guide.md", "cpp"))
    eigen = shlex.split(subprocess.check_output(["pkg-config", "--cflags-only-I", "eigen3"], text=True))
    flags = ["-std=c++17", "-Wall", "-Werror", "-ffast-math", "-fno-finite-math-only", f"-I{ROOT / 'include'}", "-I."]
    compiler = os.environ.get("CXX", "c++")
    subprocess.run([compiler, *flags, *eigen, ROOT / "tests/python/guide_flight.cpp"], cwd=tmp_path, check=True)
    subprocess.run([tmp_path / "a.out"], check=True)


def test_the_python_page(flight):
    names = run_python("docs/python.md")
    assert set(names["faulty"]["robot"]) == {"small2", "large1"}
    assert names["result"].converged


def test_replay_agrees_with_the_program(flight):
    # In the program's order: that of the samples within one stamp moves a correction by millimetres.
    positions = pd.read_csv("flight/positions.csv").sort_values(["time", "robot"])
    tables = positions, pd.read_csv("flight/ranges.csv").sort_values(["time", "from", "to"])
    ours, theirs = pd.DataFrame(rangeguard.Monitor().replay(*tables)), pd.read_csv("verdicts.csv")
    both = ours.round({"time": 6}).merge(theirs, on=["time", "robot"], suffixes=("", "_program"))
    assert len(both) == len(ours) == len(theirs)
    assert (both["status"] == both["status_program"]).mean() > 0.995
    assert (both["correction_x"] - both["correction_x_program"]).abs().median() < 1e-3


def test_the_example_plots_a_flight(flight, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["plot_flight.py", "flight/positions.csv", "flight/ranges.csv", "plot.png"])
    errors = runpy.run_path(str(ROOT / "examples/python/plot_flight.py"))["errors"]
    assert Path("plot.png").read_bytes().startswith(b"\x89PNG")
    last = {line.get_label(): line.get_ydata()[-1] for line in errors.lines}
    assert last["large1"] == pytest.approx(3.35, abs=0.5) and last["large2"] < 0.5
