//! The inclusions that definitions imply, for tools that read only the edges of a graph.

use dlsp_reasoner::{Axiom, Bound, Concept};
use rustc_hash::FxHashSet;

use super::{Draft, axiom_of};

impl Draft {
    /// For `A ≡ B ⊓ ∃r.C` adds `A ⊑ B` and `A ⊑ ∃r.C`, unless they are there. The definition stays.
    pub(super) fn relax(&mut self) {
        let axioms = || self.document.statements.iter().filter_map(axiom_of);
        let stated: FxHashSet<&Axiom> = axioms().filter(|it| matches!(it, Axiom::SubConcept(..))).collect();
        let implied: Vec<_> = axioms().flat_map(implied_by).filter(|axiom| !stated.contains(axiom)).collect();
        self.document.statements.extend(implied.into_iter().map(Into::into));
    }
}

/// An equivalence of names alone gives nothing, since that would be a cycle of edges.
fn implied_by(axiom: &Axiom) -> Vec<Axiom> {
    let Axiom::EquivalentConcepts(sides) = axiom else { return Vec::new() };
    let (defined, expressions): (Vec<_>, Vec<_>) = sides.iter().partition(|side| side.as_name().is_some());
    let edges: Vec<_> = expressions.into_iter().flat_map(Concept::conjuncts).filter_map(as_edge).collect();
    let pairs = defined.into_iter().flat_map(|name| edges.iter().map(move |edge| (name, edge)));
    let telling = pairs.filter(|&(name, edge)| name != edge && *name != Concept::BOTTOM && *edge != Concept::TOP);
    telling.map(|(name, edge)| Axiom::SubConcept(name.clone(), edge.clone())).collect()
}

/// The name or existential restriction that a conjunct is, or implies by a lower bound.
fn as_edge(conjunct: &Concept) -> Option<Concept> {
    match conjunct {
        Concept::Named(_) | Concept::Exists(..) => Some(conjunct.clone()),
        Concept::Count(Bound::AtLeast | Bound::Exactly, 1.., role, filler) => {
            Some(Concept::Exists(*role, filler.clone()))
        }
        _ => None,
    }
}
