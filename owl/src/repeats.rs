//! The operands of an axiom form a set (Structural Specification, section 2.1). That matters where they are said to
//! differ: taken literally, a class that a file lists twice among disjoint ones would be empty.

use std::hash::Hash;

use dlsp_reasoner::Axiom;
use rustc_hash::FxHashSet;

/// The axiom without repeated operands, if it has any that matter.
pub(crate) fn without_repeats(axiom: &Axiom) -> Option<Axiom> {
    match axiom {
        Axiom::DisjointConcepts(concepts) => distinct(concepts).map(Axiom::DisjointConcepts),
        Axiom::Partition(name, parts) => distinct(parts).map(|parts| Axiom::Partition(*name, parts)),
        Axiom::DisjointRoles(roles) => distinct(roles).map(Axiom::DisjointRoles),
        Axiom::DisjointAttributes(names) => distinct(names).map(Axiom::DisjointAttributes),
        Axiom::DifferentIndividuals(individuals) => distinct(individuals).map(Axiom::DifferentIndividuals),
        _ => None,
    }
}

/// Operands that are all the same stay, since that is how RDF says that a class is disjoint from itself.
fn distinct<T: Clone + Eq + Hash>(operands: &[T]) -> Option<Box<[T]>> {
    if operands.len() <= 2 {
        return None;
    }
    let mut seen = FxHashSet::default();
    let kept: Vec<&T> = operands.iter().filter(|&operand| seen.insert(operand)).collect();
    (2..operands.len()).contains(&kept.len()).then(|| kept.into_iter().cloned().collect())
}

#[cfg(test)]
mod tests {
    use dlsp_reasoner::Names;

    use crate::{ReadOptions, axiom_to_functional, read};

    #[test]
    fn a_repeated_operand_counts_once_unless_it_is_the_only_one() {
        let text = "Ontology(DisjointClasses(<urn:a> <urn:b> <urn:b>) DifferentIndividuals(<urn:i> <urn:i>))";
        let mut names = Names::default();
        let (document, _) = read(text, &ReadOptions::default(), &mut names).unwrap();
        let axioms: Vec<_> = document.axioms().map(|axiom| axiom_to_functional(axiom, &names)).collect();
        assert_eq!(axioms, ["DisjointClasses(<urn:a> <urn:b>)", "DifferentIndividuals(<urn:i> <urn:i>)"]);
    }
}
