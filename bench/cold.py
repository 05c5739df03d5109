"""Measures of whole processes, from text to written answer."""

import random
import re
from dataclasses import replace

from programs import Cost, Failed, milliseconds
from subjects import Subject

COPIES = 16
QUESTIONS = 3


def _beside(own: Cost, konclude: Cost | None) -> dict[str, str]:
    row = {"dlsp": milliseconds(own.seconds), "dlsp, memory": f"{own.mebibytes:,.0f} MiB"}
    if konclude:
        row["Konclude"] = milliseconds(konclude.seconds)
        row["Konclude, memory"] = f"{konclude.mebibytes:,.0f} MiB"
        row["Time ratio"] = f"{own.seconds / konclude.seconds:.3f}"
        row["Memory ratio"] = f"{own.mebibytes / konclude.mebibytes:.2f}"
    return row


def classification(subject: Subject) -> dict[str, str]:
    """Wall time and peak memory of classifying from cold: dlsp from `.dl`, Konclude from functional syntax."""
    konclude = subject.programs.konclude_classification(subject.ofn)
    row = _beside(subject.programs.classification(subject.dl), konclude)
    if konclude:
        row["Same hierarchy"] = "yes" if subject.hierarchy.agrees_with(subject.ofn.with_suffix(".xml")) else "NO"
    return row


def _multiplied(text: str) -> str:
    """Copies of the axioms that share their roles, each with concepts of its own."""
    start = re.search(r"^Declaration\(", text, flags=re.MULTILINE)
    if not start:
        raise Failed("it has no concepts")
    header, axioms = text[: start.start()], text[start.start() :].removesuffix(")\n")
    concepts = set(re.findall(r"^Declaration\(Class\((.*)\)\)$", axioms, flags=re.MULTILINE))

    def mark(token: re.Match[str]) -> str:
        return re.sub(r">?$", "\0\\g<0>", token[0], count=1) if token[0] in concepts else token[0]

    template = re.sub(r'"(?:\\.|[^"\\])*"|<.*?>|[^\s()"<]+', mark, axioms, flags=re.DOTALL)
    return header + "".join(template.replace("\0", f"_copy{copy}") for copy in range(COPIES)) + ")\n"


def scale(subject: Subject) -> dict[str, str]:
    """Classifying sixteen copies of the largest ontology, and how that compares with one."""
    source = subject.ofn.with_name("copies.ofn")
    source.write_text(_multiplied(subject.ofn.read_text(encoding="utf-8")), encoding="utf-8")
    copies = Subject(subject.name, source, subject.scratch / "copies", subject.programs)
    one, many = subject.programs.classification(subject.dl), subject.programs.classification(copies.dl)
    return {
        "Concepts": f"{COPIES * len(subject.hierarchy.concepts):,}",
        **_beside(many, replace(subject.programs, runs=1).konclude_classification(copies.ofn)),
        "Growth in time": f"{many.seconds / one.seconds:.1f}×",
        "Growth in memory": f"{many.mebibytes / one.mebibytes:.1f}×",
    }


def first_justification(subject: Subject) -> dict[str, str]:
    """What `explain` takes beyond `ask`, at worst over three unsatisfiable concepts, or else three subsumptions."""
    programs, hierarchy = subject.programs, subject.hierarchy
    claims = [f"<{concept}> ⊑ ⊥" for concept in hierarchy.unsatisfiable]
    claims = claims or [f"<{sub}> ⊑ <{sup}>" for sub, sup in sorted(hierarchy.edges)] or ["⊤ ⊑ ⊥"]
    timings = [
        [programs.cost([programs.dlsp, command, subject.dl, claim]).seconds for command in ("ask", "explain")]
        for claim in random.Random(0).sample(claims, min(QUESTIONS, len(claims)))
    ]
    asked, explained = max(timings, key=lambda pair: pair[1] - pair[0])
    return {
        "Unsatisfiable": f"{len(hierarchy.unsatisfiable):,}",
        "classify": milliseconds(programs.classification(subject.dl).seconds),
        "ask": milliseconds(asked),
        "explain": milliseconds(explained),
        "Added": milliseconds(max(0, explained - asked)),
    }
