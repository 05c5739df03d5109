//! Why an axiom follows: its justifications as statements, the parts of them that matter, and a proof.

mod outline;
mod page;
mod proof;
#[cfg(test)]
mod tests;
mod view;

use std::sync::Arc;

use dlsp_reasoner::{Axiom, AxiomId, Discovery, Interrupt, Laconic, Method, RootFinder, vocabulary};
use rustc_hash::FxHashMap;

pub(crate) use self::outline::Outline;
pub use self::proof::Step;
use crate::ontology::snapshot::Citation;
use crate::output::StatementId;
use crate::reasoning::session::Session;

/// What to find out about a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exploration {
    pub method: Method,
    /// The most justifications to list.
    pub limit: usize,
    pub is_laconic: bool,
}

/// Whether a list holds all that there is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completeness {
    Complete,
    /// The search stopped at a limit, so there may be more.
    Limited,
    Interrupted(Interrupt),
}

/// An axiom of a justification.
#[derive(Clone, Debug)]
pub struct Premise {
    id: AxiomId,
    pub axiom: Arc<Axiom>,
    pub citation: Citation,
    pub laconic: Option<Laconic>,
}

/// The justifications found for a claim that follows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    pub claim: Axiom,
    /// At least one, each ordered as an argument.
    pub justifications: Vec<Vec<Premise>>,
    pub completeness: Completeness,
}

impl Explanation {
    /// How many of the justifications each statement is in.
    pub fn frequencies(&self) -> FxHashMap<StatementId, usize> {
        let mut frequencies = FxHashMap::default();
        for premise in self.justifications.iter().flatten() {
            *frequencies.entry(premise.citation.statement).or_default() += 1;
        }
        frequencies
    }
}

/// The inconsistency, or the unsatisfiability of a root concept.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Defect {
    pub claim: Axiom,
    /// How many derived concepts it drags down.
    pub dragged: usize,
}

impl Session {
    /// The inconsistency, or else the roots, the worst first; and what kept the list from being complete.
    pub fn defects(&mut self) -> (Vec<Defect>, Option<Interrupt>) {
        match self.reasoner.is_consistent(&self.budget).decided() {
            Ok(true) => {}
            Ok(false) => return (vec![Defect { claim: Axiom::INCONSISTENCY, dragged: 0 }], None),
            Err(interrupt) => return (Vec::new(), Some(interrupt)),
        }
        let classification = self.reasoner.classify(&self.budget);
        let found =
            RootFinder::default().separate(&mut self.reasoner, classification.taxonomy.unsatisfiable(), &self.budget);
        let defects = found
            .roots
            .iter()
            .map(|root| Defect { claim: Axiom::subsumption(root.concept, vocabulary::NOTHING), dragged: root.dragged });
        (defects.collect(), classification.interrupt.or(found.interrupt))
    }

    /// None if the claim does not follow. `report` hears of the explanation each time that it gains a justification,
    /// and says whether to go on.
    pub fn explain(
        &mut self,
        claim: &Axiom,
        exploration: &Exploration,
        mut report: impl FnMut(&Self, &Explanation) -> bool,
    ) -> Result<Option<Explanation>, Interrupt> {
        let discoveries: Box<dyn Iterator<Item = _>> = if exploration.limit <= 1 {
            let Some(only) = self.reasoner.justify(claim, &self.budget)? else { return Ok(None) };
            Box::new([Ok(Discovery::Justification(only))].into_iter())
        } else {
            let Some(search) = self.reasoner.search_without_repeats(claim, exploration.method, &self.budget)? else {
                return Ok(None);
            };
            Box::new(search)
        };
        let mut explanation =
            Explanation { claim: claim.clone(), justifications: Vec::new(), completeness: Completeness::Complete };
        let mut bytes = 0;
        for discovery in discoveries {
            let premises = match discovery {
                Ok(Discovery::Repair(_)) => continue,
                Ok(_) if bytes > self.snapshot.settings().memory => Err(Interrupt::Memory),
                Ok(Discovery::Justification(ids)) => self.premises(claim, &ids, exploration.is_laconic),
                Err(interrupt) => Err(interrupt),
            };
            let premises = match premises {
                Ok(premises) => premises,
                Err(interrupt) if explanation.justifications.is_empty() => return Err(interrupt),
                Err(interrupt) => {
                    explanation.completeness = Completeness::Interrupted(interrupt);
                    break;
                }
            };
            // The empty justification is the only one that a tautology has.
            let may_have_more = !premises.is_empty();
            bytes += premises.iter().map(|premise| size_of::<Premise>() + premise.citation.text.len()).sum::<usize>();
            explanation.justifications.push(premises);
            if (!report(self, &explanation) || explanation.justifications.len() >= exploration.limit) && may_have_more {
                explanation.completeness = Completeness::Limited;
                break;
            }
        }
        Ok(Some(explanation))
    }

    fn premises(&self, claim: &Axiom, ids: &[AxiomId], is_laconic: bool) -> Result<Vec<Premise>, Interrupt> {
        let forms = if is_laconic { self.reasoner.laconic(claim, ids, &self.budget)? } else { Vec::new() };
        let mut forms = forms.into_iter();
        Ok(ids.iter().map(|&id| Premise { laconic: forms.next(), ..self.premise(id) }).collect())
    }

    pub(crate) fn premise(&self, id: AxiomId) -> Premise {
        let axiom = self.reasoner.ontology().get(id).expect("an axiom of this session").clone();
        let citation = self.snapshot.cite(self.source(id)).expect("the reasoner holds the axioms of the snapshot");
        Premise { id, axiom, citation, laconic: None }
    }
}
