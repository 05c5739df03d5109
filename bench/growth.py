#!/usr/bin/env python3
"""Measures how `dlsp check` grows from one size of input to ten times that, and prints a Markdown table."""

import argparse
import resource
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from programs import Cost, milliseconds
from run import built_dlsp, machine

Files = dict[str, str]
MAIN = "main.dl"


def lines(size: int, line: Callable[[int], str]) -> Files:
    return {MAIN: "".join(f"{line(number)}\n" for number in range(size))}


def names(size: int, separator: str) -> str:
    return separator.join(f"C{number}" for number in range(size))


def chain_of_files(size: int) -> Files:
    files = {f"{number}.dl": f'import "{number + 1}.dl"\nC{number} ⊑ C{number + 1}\n' for number in range(1, size)}
    return files | {MAIN: 'import "1.dl"\n', f"{size}.dl": ""}


SHAPES: dict[str, tuple[int, Callable[[int], Files]]] = {
    "A chain of subclasses": (10_000, lambda size: lines(size, lambda n: f"C{n + 1} ⊑ C{n}")),
    "Names in one conjunction": (1_000, lambda size: {MAIN: f"A ≡ {names(size, ' ⊓ ')}\n"}),
    "Names in one `disjoint`": (1_000, lambda size: {MAIN: f"disjoint {names(size, ', ')}\n"}),
    "Assertions": (10_000, lambda size: lines(size, lambda n: f"r(a{n}, a{n + 1})" if n % 2 else f"a{n} : C{n % 100}")),
    "Syntax errors": (1_000, lambda size: lines(size, lambda n: f"C{n} ⊑ (D ⊓")),
    "Files in a chain of imports": (100, chain_of_files),
    "Separate files in a folder": (100, lambda size: {f"{n}.dl": "A ≡ B ⊓ ∃r.C\nD ⊑ A\n" for n in range(size)}),
}


def cost(dlsp: Path, files: Files, runs: int) -> Cost:
    """The least processor time of all threads together, which other work on the machine hardly changes."""
    with tempfile.TemporaryDirectory() as name:
        folder, costs, target = Path(name), [], MAIN if MAIN in files else "."
        for file, text in files.items():
            (folder / file).write_text(text, encoding="utf-8")
        for _ in range(runs):
            before = resource.getrusage(resource.RUSAGE_CHILDREN)
            timed = ["time", "--quiet", "--format=%M", "--output=peak", str(dlsp), "check", "--timeout=60", target]
            status = subprocess.run(timed, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).returncode
            after = resource.getrusage(resource.RUSAGE_CHILDREN)
            seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
            if status > 1:
                raise SystemExit(f"dlsp check ended with status {status}")
            costs.append(Cost(seconds, int((folder / "peak").read_text()) / 1024))
        return min(costs, key=lambda it: it.seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--dlsp", type=Path, help="the program to time (default: a release build of this checkout)")
    parser.add_argument("--runs", type=int, default=3, help="how often each process is timed (default: 3)")
    arguments = parser.parse_args()
    dlsp = (arguments.dlsp or built_dlsp()).resolve()
    print(f"{machine()}\n\n| Input | Size | Time | Memory | Ten times the size | Memory |\n|---|--:|--:|--:|--:|--:|")
    for title, (size, generate) in SHAPES.items():
        costs = [cost(dlsp, generate(count), arguments.runs) for count in (size, 10 * size)]
        figures = " | ".join(f"{milliseconds(it.seconds)} | {it.mebibytes:.0f} MiB" for it in costs)
        print(f"| {title} | {size:,} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
