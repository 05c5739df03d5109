//! A large consistent part of an inconsistent ontology, from which concepts can still be classified.

use std::sync::Arc;

use super::excerpt::Source;
use crate::locality::AxiomIndex;
use crate::{Axiom, AxiomId, Budget, Interrupt, Kind, Reasoner};

/// After this many conflicts, all assertions are left out at once.
const PATIENCE: usize = 16;

impl Reasoner {
    /// A consistent reasoner over the same names, with the axioms that it lacks: one from each conflict, an assertion
    /// where there is one. The ids in the new reasoner are its own.
    pub fn consistent_part(&mut self, budget: &Budget) -> Result<(Self, Vec<AxiomId>), Interrupt> {
        let admits = self.admission();
        let whole = self.ontology().excerpt(self.ontology().numbers().filter(|&number| admits(number)));
        let mut part: Self = whole.axioms().cloned().collect();
        let mut left_out = Vec::new();
        let mut declarations = Vec::new();
        while let Some(conflict) = part.justify(&Axiom::INCONSISTENCY, budget)? {
            let is_asserted = |id: &AxiomId| whole.axiom(id.index()).is_about_individuals();
            let culprit = conflict.into_iter().max_by_key(|id| (is_asserted(id), *id)).ok_or(Interrupt::Unsupported)?;
            let culprits = if left_out.len() >= PATIENCE && is_asserted(&culprit) {
                part.ontology().iter().map(|(id, _)| id).filter(is_asserted).collect()
            } else {
                vec![culprit]
            };
            for id in culprits {
                part.remove(id);
                left_out.push(whole[id.index()].0);
                declarations.extend(whole.axiom(id.index()).entities());
            }
        }
        // Naming an individual could bring a conflict back, through a key or unique names.
        for entity in declarations.into_iter().filter(|entity| entity.kind != Kind::Individual) {
            part.add(Arc::new(Axiom::Declaration(entity)));
        }
        Ok((part, left_out))
    }
}
