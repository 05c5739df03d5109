#!/usr/bin/env python3
"""Times dlsp beside Konclude and ELK, on a folder of ontologies or on generated ones. Prints Markdown tables."""

import argparse
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import cold
import generate
import live
from programs import Failed, Programs
from subjects import Subject, ontologies_in

PROJECT = Path(__file__).resolve().parent.parent

Row = dict[str, str]
MEASURES: dict[str, Callable[[Subject], Row]] = {
    "cold": cold.classification,
    "scale": cold.scale,
    "justification": cold.first_justification,
    "edit": live.edit_latency,
    "hover": live.hover_latency,
    "memory": live.memory_over_edits,
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="ontologies in any format (default: generated ones)")
    parser.add_argument("--measure", action="append", choices=MEASURES, help="may be repeated (default: all)")
    parser.add_argument("--match", default="", metavar="REGEX", help="only the ontologies whose name has this in it")
    parser.add_argument("--dlsp", type=Path, help="the program to time (default: a release build of this checkout)")
    parser.add_argument("--elk", metavar="CLASSPATH", help="the jars of ELK and the OWL API, such as 'elk/*'")
    parser.add_argument("--runs", type=int, default=3, help="how often each process is timed (default: 3)")
    parser.add_argument("--timeout", type=float, default=300, metavar="SECONDS", help="for one step (default: 300)")
    parser.add_argument("--size", type=int, default=23_000, help="concepts in the generated light ontology")
    return parser.parse_args()


def built_dlsp() -> Path:
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=PROJECT, check=True)
    return PROJECT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "dlsp"


def machine() -> str:
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    name = processor[1] if processor else platform.machine()
    return f"{len(os.sched_getaffinity(0))} cores of {name}, {memory:.0f} GiB, load {os.getloadavg()[0]:.1f}"


def print_table(title: str, measure: Callable[[Subject], Row], subjects: list[Subject]) -> bool:
    """Says whether every row was measured."""
    rows, is_complete = [], True
    for subject in subjects:
        print(f"{title}: {subject.name}", file=sys.stderr)
        try:
            rows.append(
                {"Ontology": subject.name, "Concepts": f"{len(subject.hierarchy.concepts):,}"} | measure(subject)
            )
        except Failed as failure:
            rows.append({"Ontology": subject.name, "Failure": str(failure)})
            is_complete = False
    columns = sorted({column: None for row in rows for column in row}, key=lambda column: column == "Failure")
    print(f"\n## {title}\n\n{(measure.__doc__ or '').splitlines()[0]}\n")
    for cells in [columns, ["---"] * len(columns), *([row.get(column, "") for column in columns] for row in rows)]:
        print("| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |", flush=True)
    return is_complete


def main() -> int:
    arguments = parse_arguments()
    if sys.platform != "linux" or not shutil.which("time"):
        sys.exit("this needs Linux and GNU time (apt-get install time)")
    dlsp = (arguments.dlsp or built_dlsp()).resolve()
    programs = Programs(dlsp, shutil.which("Konclude"), arguments.elk, arguments.runs, arguments.timeout)
    if not programs.konclude:
        print("Konclude is not on the PATH (apt-get install konclude), so dlsp is timed alone", file=sys.stderr)
    with tempfile.TemporaryDirectory(prefix="dlsp-bench-") as scratch:
        folder = arguments.folder or generate.into(Path(scratch, "generated"), arguments.size)
        files = [(name, path) for name, path in ontologies_in(folder) if re.search(arguments.match, name)]
        subjects = [Subject(name, path, Path(scratch, str(n)), programs) for n, (name, path) in enumerate(files)]
        if not subjects:
            sys.exit(f"no ontology in {folder} matches")
        print(f"# {programs.output([dlsp, '--version']).strip()} on {machine()}")
        largest = [max(subjects, key=lambda subject: subject.source.stat().st_size)]
        titles = arguments.measure or MEASURES
        complete = [print_table(title, MEASURES[title], largest if title == "scale" else subjects) for title in titles]
    return 0 if all(complete) else 1


if __name__ == "__main__":
    sys.exit(main())
