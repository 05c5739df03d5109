//! Every axiom about concepts is short for some inclusions `C ⊑ D`.

use crate::{Axiom, Concept};

/// Disjointness takes an inclusion for each pair.
const MOST_DISJOINT: usize = 500;

/// None for an axiom of any other kind, or one too wide to spell out.
pub(super) fn inclusions(axiom: &Axiom) -> Option<Vec<(Concept, Concept)>> {
    Some(match axiom {
        Axiom::SubConcept(sub, sup) => vec![(sub.clone(), sup.clone())],
        Axiom::EquivalentConcepts(concepts) => {
            concepts.iter().cloned().zip(concepts.iter().cycle().skip(1).cloned()).collect()
        }
        Axiom::DisjointConcepts(all) | Axiom::Partition(_, all) if all.len() > MOST_DISJOINT => return None,
        Axiom::DisjointConcepts(concepts) => disjointness(concepts),
        Axiom::Partition(whole, parts) => {
            let whole = Concept::Named(*whole);
            let inside = parts.iter().map(|part| (part.clone(), whole.clone()));
            inside.chain([(whole.clone(), Concept::Or(parts.clone()))]).chain(disjointness(parts)).collect()
        }
        Axiom::RoleDomain(role, domain) => vec![(Concept::exists(*role, Concept::TOP), domain.clone())],
        Axiom::RoleRange(role, range) => vec![(Concept::TOP, Concept::for_all(*role, range.clone()))],
        _ => return None,
    })
}

fn disjointness(concepts: &[Concept]) -> Vec<(Concept, Concept)> {
    let later = |at: usize| concepts[at + 1..].iter().map(move |other| (concepts[at].clone(), other.clone().negated()));
    (0..concepts.len()).flat_map(later).collect()
}
