//! Proofs: small steps from the axioms of a justification to its goal.
//!
//! The rules of saturation are tried first. Where they fall short, a lemma splits the problem into two with fewer
//! premises each (Horridge, Parsia and Sattler, *Justification Oriented Proofs in OWL*), and the rules are tried on
//! both. The reasoner then checks every step.

mod firings;
mod lemmas;
mod rules;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::excerpt::Excerpt;
use super::justify::Goal;
use super::parts::pieces;
use crate::{Axiom, AxiomId, Budget, Interrupt, Reasoner};

/// What licenses a step. An assertion `a : C` counts as `{a} ⊑ C`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    Stated(AxiomId),
    /// The part of one axiom that matters.
    Part,
    /// `C ⊑ D`, `D ⊑ E` give `C ⊑ E`.
    Transitivity,
    /// `C ⊑ D ⊓ E` gives `C ⊑ D`.
    Conjunct,
    /// `C ⊑ D`, `C ⊑ E` give `C ⊑ D ⊓ E`.
    Conjunction,
    /// `C ⊑ D` gives `C ⊑ D ⊔ E`.
    Disjunction,
    /// `C ⊑ ∃r.D`, `D ⊑ E` give `C ⊑ ∃r.E`.
    Existential,
    /// `C ⊑ ∃r.D`, `C ⊑ ∀r.E` give `C ⊑ ∃r.(D ⊓ E)`.
    Universal,
    /// `C ⊑ ∃r.D`, `D ⊑ ⊥` give `C ⊑ ⊥`.
    EmptyFiller,
    /// `C ⊑ D`, `C ⊑ E` give `C ⊑ ⊥` where `D` and `E` are disjoint or complementary.
    Clash,
    /// `C ⊑ ∃r.D` and the domain `E` of `r` give `C ⊑ E`.
    Domain,
    /// `C ⊑ ∃r.D` and the range `E` of `r` give `C ⊑ ∃r.(D ⊓ E)`.
    Range,
    /// `C ⊑ ∃r.D`, `r ⊑ s` give `C ⊑ ∃s.D`.
    RoleInclusion,
    /// `C ⊑ ∃r.D`, `D ⊑ ∃s.E`, `r ∘ s ⊑ t` give `C ⊑ ∃t.E`.
    RoleChain,
    /// Anything holds of an empty concept, and in an inconsistent ontology.
    Contradiction,
    /// No other rule, but the conclusion follows.
    Lemma,
    /// A SWRL rule and the facts that meet its body give its head.
    Firing,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProofStep {
    pub conclusion: Axiom,
    pub rule: Rule,
    /// Indices of earlier steps.
    pub premises: Vec<usize>,
}

impl Reasoner {
    /// A proof of `goal` from one of its justifications. The last step concludes the goal, and depends on all others.
    pub fn prove(&self, goal: &Axiom, justification: &[AxiomId], budget: &Budget) -> Result<Vec<ProofStep>, Interrupt> {
        let (mut steps, mut premises) = (Steps::default(), Vec::new());
        for (&id, laconic) in justification.iter().zip(self.laconic(goal, justification, budget)?) {
            let axiom = self.ontology().get(id).ok_or(Interrupt::Unsupported)?;
            let stated = steps.add((**axiom).clone(), Rule::Stated(id), Vec::new());
            premises.extend(laconic.parts().map(|part| steps.add(part.clone(), Rule::Part, vec![stated])));
        }
        premises.sort_unstable();
        premises.dedup();
        let last = steps.prove(&Goal::new(goal.clone(), budget), steps.excerpt(premises))?;
        let proof = steps.leading_to(last);
        for step in proof.iter().filter(|step| !matches!(step.rule, Rule::Stated(_))) {
            let premises: Vec<_> =
                step.premises.iter().map(|&index| Arc::new(proof[index].conclusion.clone())).collect();
            if !Goal::new(step.conclusion.clone(), budget).follows_from(&premises)? {
                return Err(Interrupt::Unsupported);
            }
        }
        Ok(proof)
    }
}

/// Every step made so far, needed or not. No two have the same conclusion.
#[derive(Default)]
struct Steps {
    all: Vec<ProofStep>,
    concluding: FxHashMap<Axiom, usize>,
}

impl Steps {
    fn add(&mut self, conclusion: Axiom, rule: Rule, mut premises: Vec<usize>) -> usize {
        *self.concluding.entry(conclusion).or_insert_with_key(|conclusion| {
            premises.dedup();
            self.all.push(ProofStep { conclusion: conclusion.clone(), rule, premises });
            self.all.len() - 1
        })
    }

    /// The conclusions of these steps, each with its step's index for an id.
    fn excerpt(&self, indices: impl IntoIterator<Item = usize>) -> Excerpt {
        indices.into_iter().map(|index| (AxiomId(index as u32), Arc::new(self.all[index].conclusion.clone()))).collect()
    }

    /// The step that concludes the goal, from premises that entail it.
    fn prove(&mut self, goal: &Goal, premises: Excerpt) -> Result<usize, Interrupt> {
        if let Some(&known) = self.concluding.get(&goal.axiom) {
            return Ok(known);
        } else if let Some(fired) = self.by_firings(goal, &premises)? {
            return Ok(fired);
        } else if let Some(derived) = rules::derive(self, goal, &premises)? {
            return Ok(derived);
        }
        let parts = pieces(&goal.axiom, &|_| true);
        let mut indices: Vec<usize> = premises.ids().map(AxiomId::index).collect();
        if parts.len() > 1 {
            indices.clear();
            for (part, _) in parts {
                let part = Goal::new(part, &goal.budget);
                indices.push(self.prove(&part, part.minimise(premises.clone())?)?);
            }
        } else if let Some(cut) = lemmas::best_cut(goal, &premises)? {
            let lemma = self.prove(&cut.lemma, cut.before)?;
            return self.prove(goal, self.excerpt(cut.after.into_iter().chain([lemma])));
        }
        Ok(self.add(goal.axiom.clone(), Rule::Lemma, indices))
    }

    fn leading_to(self, last: usize) -> Vec<ProofStep> {
        let mut is_needed = vec![false; last + 1];
        is_needed[last] = true;
        for index in (0..=last).rev() {
            if is_needed[index] {
                self.all[index].premises.iter().for_each(|&premise| is_needed[premise] = true);
            }
        }
        let (mut proof, mut new_index) = (Vec::new(), Vec::new());
        for (mut step, is_needed) in self.all.into_iter().zip(is_needed) {
            new_index.push(proof.len());
            step.premises.iter_mut().for_each(|premise| *premise = new_index[*premise]);
            proof.extend(is_needed.then_some(step));
        }
        proof
    }
}
