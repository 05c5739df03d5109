"""The ontologies that are measured, each in the two forms that the programs read."""

import json
import random
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from xml.etree import ElementTree

from programs import Failed, Programs

THING = "http://www.w3.org/2002/07/owl#Thing"
NOTHING = "http://www.w3.org/2002/07/owl#Nothing"
EXTENSIONS = {".dl", ".owl", ".rdf", ".ttl", ".nt", ".owx", ".ofn", ".omn", ".obo"}

Edge = tuple[str, str]


def ontologies_in(folder: Path) -> list[tuple[str, Path]]:
    plain = ((Path(str(path.relative_to(folder)).removesuffix(".gz")), path) for path in sorted(folder.rglob("*")))
    return [(str(name.with_suffix("")), path) for name, path in plain if name.suffix in EXTENSIONS and path.is_file()]


@dataclass(frozen=True)
class Hierarchy:
    concepts: list[str]
    unsatisfiable: list[str]
    # From each concept to each direct parent and each equivalent, but for ⊤.
    edges: frozenset[Edge]

    def agrees_with(self, konclude_output: Path) -> bool:
        if not konclude_output.exists():
            return not self.concepts
        axioms = [
            (axiom.tag.rpartition("}")[2], [entity.get("IRI", "") for entity in axiom])
            for axiom in ElementTree.parse(konclude_output).getroot()
        ]
        groups = {name: names for kind, names in axioms if kind == "EquivalentClasses" for name in names}
        bottom = set(groups.get(NOTHING, [NOTHING]))
        edges = {(name, other) for name, names in groups.items() if name not in bottom for other in names}
        for sub, sup in (names for kind, names in axioms if kind == "SubClassOf"):
            edges |= {(child, parent) for child in groups.get(sub, [sub]) for parent in groups.get(sup, [sup])}
        telling = {(sub, sup) for sub, sup in edges if sub not in bottom and sup not in (sub, THING)}
        if not self.concepts:
            return THING in bottom
        return telling == self.edges and bottom == {NOTHING, *self.unsatisfiable}


@dataclass
class Subject:
    name: str
    source: Path
    scratch: Path
    programs: Programs

    @cached_property
    def ofn(self) -> Path:
        """Without imports, which the other reasoners would fetch from the network, and without rules."""
        self.scratch.mkdir(exist_ok=True)
        path = self.scratch / "ontology.ofn"
        self.programs.output([self.programs.dlsp, "convert", self.source, "-o", path])
        text = path.read_text(encoding="utf-8")
        path.write_text(re.sub(r"^(Import|DLSafeRule)\(.*\)\n", "", text, flags=re.MULTILINE), encoding="utf-8")
        return path

    @cached_property
    def dl(self) -> Path:
        self.programs.output([self.programs.dlsp, "convert", self.ofn, "-o", self.ofn.with_suffix(".dl")])
        return self.ofn.with_suffix(".dl")

    @cached_property
    def hierarchy(self) -> Hierarchy:
        report = json.loads(self.programs.output([self.programs.dlsp, "classify", self.dl, "--format", "json"]))
        concepts = [concept["iri"] for concept in report["concepts"] if concept["iri"] != THING]
        edges = ((it["iri"], other) for it in report["concepts"] for other in it["parents"] + it["equivalents"])
        unsatisfiable = report["unsatisfiable"]
        return Hierarchy(concepts + unsatisfiable, unsatisfiable, frozenset(edge for edge in edges if edge[1] != THING))

    def new_parents(self, count: int) -> list[Edge]:
        """Edits such as an author makes: each puts a concept under one of its siblings. The same on every run."""
        children: dict[str, list[str]] = {}
        for child, parent in sorted(self.hierarchy.edges):
            children.setdefault(parent, []).append(child)
        families = [family for family in children.values() if len(family) > 1]
        if not families:
            raise Failed("no two concepts are siblings")
        chance = random.Random(0)
        return [(sub, sup) for sub, sup in (chance.sample(family, 2) for family in chance.choices(families, k=count))]
