"""Builds the benchmark programs, and says what built them."""

from __future__ import annotations

import json
import os
import re
import resource
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("BENCH_BUILD_DIR", ROOT / "build-bench"))


class Unavailable(Exception):
    """This machine lacks what a measurement needs."""


@dataclass(frozen=True)
class Variant:
    scalar: str
    native: bool

    def __str__(self) -> str:
        return self.scalar + (", native" if self.native else "")

    def module(self, source: str) -> str:
        return f"{source}_{self.scalar}" + ("_native" if self.native else "")


def output(*command: str | Path) -> str:
    """A command's standard output. If it fails, this program ends with what it said."""
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def note(text: str) -> None:
    """One line of progress on a terminal, which the next line of either stream overwrites."""
    if sys.stderr.isatty():
        print(f"\033[K{text[:70]}", end="\r", file=sys.stderr, flush=True)


def can_build(target: str) -> bool:
    return any((BUILD / folder / "CMakeFiles" / f"{target}.dir").is_dir() for folder in ("bench", "tests/embedded"))


def build(targets: list[str]) -> None:
    """Those that this machine can build, in one go, so that all its cores compile."""
    targets = sorted(set(filter(can_build, targets)))
    note(f"building {' '.join(targets)}")
    output("cmake", "--build", BUILD, "--target", *targets)


def available_bytes() -> float:
    meminfo = Path("/proc/meminfo")
    found = re.search(r"MemAvailable:\s*(\d+) kB", meminfo.read_text()) if meminfo.exists() else None
    return 1024 * float(found[1]) if found else 0


def compile_command(source: str) -> list[str]:
    """The compiler and include paths that CMake found for a file of bench/."""
    entries = json.loads((BUILD / "compile_commands.json").read_text())
    words = next(shlex.split(entry["command"]) for entry in entries if entry["file"].endswith(source))
    paths = [word for before, word in zip(words, words[1:]) if word.startswith(("-I", "-isystem")) or before == "-isystem"]
    return [words[0], *paths]


def compile_seconds(variant: Variant) -> float:
    """Processor time to compile one_monitor.cpp at -O2."""
    note(f"compiling one monitor in {variant}")
    flags = ["-std=c++17", "-O2", f"-DSCALAR={variant.scalar}"] + ["-march=native"] * variant.native
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output(*compile_command("race.cpp"), *flags, "-c", ROOT / "bench/one_monitor.cpp", "-o", BUILD / "one_monitor.o")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    compiler = output(compile_command("race.cpp")[0], "--version").splitlines()[0]
    return f"{model[1] if model else os.uname().machine}, {os.cpu_count()} cores, {compiler}"
