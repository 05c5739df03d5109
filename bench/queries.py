#!/usr/bin/env python3
"""Times `dlsp query` from a cold start beside Konclude's realisation, and on ten times the data. Prints Markdown."""

import argparse
import gzip
import random
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from programs import Programs, milliseconds
from run import built_dlsp, machine

# Each individual of the one university has this in its IRI, in LUBM(1) and in the generated data.
UNIVERSITY = "University0."
SCHEMA = """prefix : <urn:campus:>
Student ≡ Person ⊓ ∃takes.Course
Professor ⊑ Person ⊓ ∃worksFor.Unit
worksFor ⊑ memberOf
inverses memberOf, member
domain memberOf : Person
range takes : Course
transitive partOf
"""
QUERIES = {
    "instances": "SELECT * { ?x a :Student }",
    "star": "SELECT * { ?x a :Professor ; :name ?n ; :worksFor <urn:University0.d0> }",
    "triangle": "SELECT * { ?x a :Student ; :advisor ?y ; :takes ?z . ?y :teaches ?z }",
    "transitive": "SELECT * { ?d :member ?x ; :partOf <urn:University0.all> }",
}


def campus() -> Iterator[str]:
    """About as many individuals and assertions as LUBM(1)."""
    rng = random.Random(0)
    for department in range(15):
        unit = f"urn:{UNIVERSITY}d{department}"
        yield f"partOf(<{unit}>, <urn:{UNIVERSITY}f{department % 3}>)"
        yield f"partOf(<urn:{UNIVERSITY}f{department % 3}>, <urn:{UNIVERSITY}all>)"
        for n in range(100):
            yield f'<{unit}p{n}> : Professor\nworksFor(<{unit}p{n}>, <{unit}>)\nname(<{unit}p{n}>, "p{n}")'
            yield f"teaches(<{unit}p{n}>, <{unit}c{n}>)"
        for n in range(900):
            yield f'memberOf(<{unit}s{n}>, <{unit}>)\nname(<{unit}s{n}>, "s{n}")'
            yield f"advisor(<{unit}s{n}>, <{unit}p{rng.randrange(100)}>)"
            yield from (f"takes(<{unit}s{n}>, <{unit}c{course}>)" for course in rng.sample(range(100), 3))


def generated(folder: Path, programs: Programs) -> tuple[Path, list[Path]]:
    source, data = folder / "campus.dl", folder / "campus.nt"
    source.write_text(SCHEMA + "\n".join(campus()) + "\n", encoding="utf-8")
    programs.output([programs.dlsp, "convert", source, "-o", data])
    for name, query in QUERIES.items():
        (folder / f"{name}.rq").write_text(f"PREFIX : <urn:campus:> {query}")
    return data, [folder / f"{name}.rq" for name in QUERIES]


def write_sizes(data: Path, folder: Path) -> list[Path]:
    """The data as it is, and with nine more copies of its university."""
    text = (gzip.decompress(data.read_bytes()) if data.suffix == ".gz" else data.read_bytes()).decode()
    own = "".join(line for line in text.splitlines(keepends=True) if UNIVERSITY in line)
    (folder / "once.nt").write_text(text, encoding="utf-8")
    copies = (own.replace(UNIVERSITY, f"University0c{number}.") for number in range(9))
    (folder / "tenfold.nt").write_text(text + "".join(copies), encoding="utf-8")
    return [folder / "once.nt", folder / "tenfold.nt"]


def realisation_seconds(data: Path, programs: Programs) -> float | None:
    if not programs.konclude:
        return None
    ofn = data.with_suffix(".ofn")
    programs.output([programs.dlsp, "convert", data, "-o", ofn])
    return programs.cost([programs.konclude, "realization", "-w", "2", "-i", ofn, "-o", ofn.with_suffix(".xml")]).seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", type=Path, help="LUBM(1) with its ontology as N-Triples (default: generated)")
    parser.add_argument("queries", nargs="*", type=Path, help="SPARQL files for that data")
    parser.add_argument("--dlsp", type=Path, help="the program to time (default: a release build of this checkout)")
    parser.add_argument("--runs", type=int, default=3, help="how often each process is timed (default: 3)")
    arguments = parser.parse_args()
    programs = Programs((arguments.dlsp or built_dlsp()).resolve(), shutil.which("Konclude"), None, arguments.runs, 300)
    with tempfile.TemporaryDirectory(prefix="dlsp-bench-") as name:
        data, queries = (arguments.data, arguments.queries) if arguments.data else generated(Path(name), programs)
        sizes = write_sizes(data, Path(name))
        peer = realisation_seconds(sizes[0], programs)
        print(f"{machine()}; Konclude realises it in {milliseconds(peer) if peer else '(not on the PATH)'}\n")
        print("| Query | Time | Of Konclude's | Ten times the data | Growth |\n|---|--:|--:|--:|--:|")
        for query in queries:
            once, tenfold = (programs.cost([programs.dlsp, "query", it, query, "--format=tsv"]).seconds for it in sizes)
            cells = [milliseconds(once), f"{once / peer:.2f}" if peer else "", milliseconds(tenfold)]
            print(f"| {query.stem} | {' | '.join(cells)} | {tenfold / once:.1f} |", flush=True)


if __name__ == "__main__":
    main()
