"""Ontologies in the manner of real ones, the same on every run."""

import random
from collections.abc import Iterator
from pathlib import Path

ROLES = 12
BRANCHES = 5


def _light(size: int) -> Iterator[str]:
    """A terminology in EL: a tree of primitive concepts in a few branches, and definitions that relate the branches.

    Fillers lie in an earlier branch and above the middle of the tree, as sites and causes do in a medical terminology.
    """
    chance = random.Random(size)
    yield from (f"r{role} ⊑ r{role // 3 - 1}" for role in range(3, ROLES))
    yield from ("transitive r0", "r1 ∘ r0 ⊑ r1")
    for concept in range(BRANCHES, size):
        rank, branch = divmod(concept, BRANCHES)
        parent = f"C{chance.randrange(rank // 6, rank // 3 + 1) * BRANCHES + branch}"
        filler = chance.randrange(rank // 2 + 1) * BRANCHES + chance.randrange(max(branch, 1))
        restriction = f"∃r{chance.randrange(ROLES)}.C{filler}"
        if branch and chance.random() < 0.3:
            yield f"C{concept} ≡ {parent} ⊓ {restriction}"
        elif chance.random() < 0.5:
            yield f"C{concept} ⊑ {parent} ⊓ {restriction}"
        else:
            yield f"C{concept} ⊑ {parent}"


def _expressive(size: int) -> Iterator[str]:
    """The same with disjointness, inverses, closure axioms, counting, individuals, and a few mistakes."""
    chance = random.Random(size)
    yield from _light(size)
    yield "disjoint " + ", ".join(f"C{branch}" for branch in range(BRANCHES))
    yield from ("inverses has, of", "functional main", "main ⊑ has")
    for number in range(size // 10):
        first, second, whole = (f"C{chance.randrange(size // 2, size)}" for _ in range(3))
        yield f"Whole{number} ⊑ {whole} ⊓ ∃main.{first} ⊓ ∃has.{second} ⊓ ∀has.({first} ⊔ {second})"
        yield f"item{number} : Whole{number}"
        if number % 10 == 0:
            yield f"Pure{number} ≡ ∃has.⊤ ⊓ ∀has.(C{number % size} ⊔ C{(number + 1) % size})"
            yield f"Rich{number} ≡ ≥2 has.C{number % size}"
        if number % 50 == 0:
            yield f"Mistake{number} ⊑ Whole{number} ⊓ ≤1 has ⊓ ∃has.¬{first}"


def into(folder: Path, size: int) -> Path:
    folder.mkdir()
    for name, statements in (("light", _light(size)), ("expressive", _expressive(max(size // 20, 20)))):
        (folder / f"{name}.dl").write_text("".join(f"{statement}\n" for statement in statements), encoding="utf-8")
    return folder
