"""Measures of the language server while a file is edited."""

import random
import time
from pathlib import Path

from editor import editing
from programs import Failed, milliseconds, percentile
from subjects import Edge, Subject

TIMED_AXIOMS = 25
EDITS_AT_READINGS = (0, 1_000, 5_000, 10_000)
PAUSE_BETWEEN_HOVERS = 0.005


def _elk_updates(subject: Subject, classpath: str, additions: list[Edge]) -> list[float]:
    pairs = subject.ofn.with_name("additions.txt")
    pairs.write_text("".join(f"{sub}\t{sup}\n" for sub, sup in additions), encoding="utf-8")
    driver = Path(__file__).with_name("ElkUpdates.java")
    output = subject.programs.output(["java", "-cp", classpath, driver, subject.ofn, pairs])
    return [int(line.split()[1]) / 1e9 for line in output.splitlines() if line.startswith("nanoseconds ")]


def _is_within_el(subject: Subject) -> bool:
    beyond = ("Union", "Complement", "AllValues", "Cardinality", "OneOf")
    text = subject.ofn.read_text(encoding="utf-8")
    return not any(f"{word}{ending}(" in text for word in beyond for ending in ("", "Of", "From"))


def edit_latency(subject: Subject) -> dict[str, str]:
    """From adding or removing a subsumption to final diagnostics, beside ELK's warm update or a run of Konclude.

    ELK is timed only where the concepts are within its logic, and has no text to parse.
    """
    programs, additions = subject.programs, subject.new_parents(TIMED_AXIOMS)
    with editing(subject.dl, programs) as editor:
        start = time.perf_counter()
        editor.open()
        editor.settle()
        opening = time.perf_counter() - start
        own = [seconds for sub, sup in additions for seconds in editor.add_and_remove(f"<{sub}> ⊑ <{sup}>")]
    figures = {"Opening": opening, "Edit, median": percentile(own, 50), "Edit, 90th percentile": percentile(own, 90)}
    if programs.elk_classpath and _is_within_el(subject):
        updates = _elk_updates(subject, programs.elk_classpath, additions)
        figures |= {"ELK, median": percentile(updates, 50), "ELK, 90th percentile": percentile(updates, 90)}
    elif konclude := programs.konclude_classification(subject.ofn):
        figures["Konclude"] = konclude.seconds
    return {column: milliseconds(seconds) for column, seconds in figures.items()}


def hover_latency(subject: Subject) -> dict[str, str]:
    """Hovers on random concepts while the first classification runs, and after it."""
    lines = subject.dl.read_text(encoding="utf-8").split("\n")
    declarations = [number for number, line in enumerate(lines) if line.startswith("concept ")]
    if not declarations:
        raise Failed("it has no concepts")
    chance = random.Random(0)
    busy: list[float] = []
    idle: list[float] = []
    for _ in range(subject.programs.runs):
        with editing(subject.dl, subject.programs) as editor:
            editor.open()
            while editor.state == "reasoning":
                busy.append(editor.hover(chance.choice(declarations), len("concept ")))
                time.sleep(PAUSE_BETWEEN_HOVERS)
            idle += [editor.hover(line, len("concept ")) for line in chance.choices(declarations, k=50)]
    return {
        "Hovers while busy": f"{len(busy):,}",
        "Busy, 95th percentile": milliseconds(percentile(busy, 95)) if busy else "",
        "Busy, slowest": milliseconds(max(busy)) if busy else "",
        "Idle, 95th percentile": milliseconds(percentile(idle, 95)),
    }


def memory_over_edits(subject: Subject) -> dict[str, str]:
    """The server's resident memory as subsumptions are added and removed, half of them with a new name."""
    row = {}
    with editing(subject.dl, subject.programs) as editor:
        editor.open()
        editor.settle()
        for number, (sub, sup) in enumerate(subject.new_parents(max(EDITS_AT_READINGS) // 2 + 1)):
            if 2 * number in EDITS_AT_READINGS:
                row[f"After {2 * number:,} edits"] = f"{editor.resident_mebibytes():,.0f} MiB"
            editor.add_and_remove(f"<{sub}{number if number % 2 else ''}> ⊑ <{sup}>")
    return row
