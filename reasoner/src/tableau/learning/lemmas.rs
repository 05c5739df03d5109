//! *Lemmas*: sets of facts about places that cannot all hold, cut from a clash at its first unique implication point.
//! They leave out what needs no guess, and so hold only in the search that learnt them.

use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Learning, Literal};
use crate::rules::{Term, Terms};
use crate::tableau::graph::{Graph, NodeId};
use crate::tableau::steps::{Cause, Conclusion, StepId};
use crate::tableau::{Flow, Search};

/// A restart keeps this many of the shortest and as many of the latest.
const KEPT: usize = 1500;
const MAX_LITERALS: usize = 4_000_000;

#[derive(Default)]
pub(super) struct Lemmas {
    /// The first two facts of each are watched: it is looked at when one of them comes to hold.
    all: Vec<Vec<Literal>>,
    watchers: FxHashMap<Literal, Vec<u32>>,
    literals: usize,
}

impl Learning {
    /// Raises the activity of what led to the clash. There is no lemma if that includes a guess about no place.
    pub(super) fn analyse(
        &mut self,
        clash: StepId,
        occasion: StepId,
        graph: &Graph,
        terms: &Terms,
    ) -> Option<Vec<Literal>> {
        let level = graph.steps[clash].level;
        let (mut frontier, mut seen) = (BinaryHeap::from([clash]), FxHashSet::default());
        let (mut at_level, mut lemma) = (1, Vec::new());
        self.note_fact(occasion, graph, terms);
        while let Some(id) = frontier.pop() {
            let (step, literal) = (graph.steps[id], self.note_fact(id, graph, terms));
            at_level -= usize::from(step.level == level);
            match literal {
                _ if step.level == 0 => {}
                Some(literal) if step.level < level || at_level == 0 => lemma.push(literal),
                _ if step.cause.premises.iter().all(|&premise| graph.steps[premise].level < step.level) => return None,
                _ => {
                    for premise in step.cause.premises.into_iter().filter(|&premise| seen.insert(premise)) {
                        at_level += usize::from(graph.steps[premise].level == level);
                        frontier.push(premise);
                    }
                }
            }
        }
        Some(lemma)
    }

    fn note_fact(&mut self, step: StepId, graph: &Graph, terms: &Terms) -> Option<Literal> {
        let Conclusion::Fact(node, term) = graph.steps[step].conclusion else { return None };
        let literal = (self.places.of(node, graph).filter(|_| term != Term::BOTTOM)?, term);
        self.bump(literal, term.is_negated() && !terms.operands(term).is_empty());
        Some(literal)
    }

    /// The step by which the fact holds.
    fn proof(&self, (place, term): Literal, graph: &Graph) -> Option<StepId> {
        graph.refutation(self.places.node_at(place)?, !term)
    }
}

impl Search<'_, '_> {
    pub(in crate::tableau) fn add_lemma(&mut self, mut lemma: Vec<Literal>) -> Flow {
        let Some(learning) = self.learning.as_mut().filter(|learning| learning.lemmas.literals < MAX_LITERALS) else {
            return Ok(());
        };
        lemma.sort_by_cached_key(|&literal| learning.proof(literal, self.graph).map(std::cmp::Reverse));
        let (number, lemmas) = (learning.lemmas.all.len(), &mut learning.lemmas);
        lemma.iter().take(2).for_each(|&literal| lemmas.watchers.entry(literal).or_default().push(number as u32));
        lemmas.literals += lemma.len();
        lemmas.all.push(lemma);
        self.apply_lemma(number)
    }

    /// Thins the lemmas out, and applies the rest to what holds now.
    pub(super) fn review_lemmas(&mut self) -> Flow {
        let Some(learning) = &mut self.learning else { return Ok(()) };
        let mut lemmas = std::mem::take(&mut learning.lemmas).all;
        let latest = lemmas.split_off(lemmas.len().saturating_sub(KEPT));
        lemmas.sort_by_key(Vec::len);
        lemmas.truncate(KEPT);
        lemmas.into_iter().chain(latest).map(|lemma| self.add_lemma(lemma)).fold(Ok(()), Result::and)
    }

    /// Looks at the lemmas that watch the step's fact.
    pub(in crate::tableau) fn consult_lemmas(&mut self, node: NodeId, step: StepId) -> Flow {
        let (Some(learning), Conclusion::Fact(_, term)) = (&mut self.learning, self.graph.steps[step].conclusion)
        else {
            return Ok(());
        };
        let Some(fact) = learning.places.of(node, self.graph).map(|place| (place, term)) else { return Ok(()) };
        let Some(mut watchers) = learning.lemmas.watchers.get_mut(&fact).map(std::mem::take) else { return Ok(()) };
        let mut due = Vec::new();
        watchers.retain(|&number| {
            let lemma = &learning.lemmas.all[number as usize];
            let own = usize::from(lemma[0] != fact);
            let is_false = |&(place, term): &Literal| learning.proof((place, !term), self.graph).is_some();
            if lemma.get(1 - own).is_some_and(is_false) {
                return true;
            }
            let Some(free) = (2..lemma.len()).find(|&at| learning.proof(lemma[at], self.graph).is_none()) else {
                due.push(number as usize);
                return true;
            };
            learning.lemmas.watchers.entry(lemma[free]).or_default().push(number);
            learning.lemmas.all[number as usize].swap(own, free);
            false
        });
        learning.lemmas.watchers.entry(fact).or_default().append(&mut watchers);
        due.into_iter().try_for_each(|number| self.apply_lemma(number))
    }

    /// ```text
    /// x₁ : C₁  …  xₙ : Cₙ      lemma {x₁ : C₁, …, xₙ : Cₙ, y : D}      y exists
    /// ─────────────────────────────────────────────────────────────────────
    ///                                y : ¬D
    /// ```
    fn apply_lemma(&mut self, number: usize) -> Flow {
        let Some(learning) = &self.learning else { return Ok(()) };
        let (mut premises, mut open) = (Vec::new(), None);
        for &literal in &learning.lemmas.all[number] {
            match learning.proof(literal, self.graph) {
                Some(step) => premises.push(step),
                None if open.replace(literal).is_some() => return Ok(()),
                None => {}
            }
        }
        let Some((place, term)) = open else {
            premises.push(self.graph.steps.assume());
            return self.clash(premises);
        };
        let is_open = |&node: &NodeId| self.graph[node].is_alive() && self.graph.refutation(node, term).is_none();
        let Some(node) = learning.places.node_at(place).filter(is_open) else { return Ok(()) };
        premises.extend([self.graph[node].birth(), self.graph.steps.assume()]);
        let cause = Cause::of(self.graph.steps.all(premises));
        // Only a name is worth having in the label. Another term would bring work, and may lack its rules.
        if self.rules.terms.is_name(!term) {
            self.add(node, !term, cause)
        } else {
            self.add_quietly(node, !term, cause)
        }
    }
}
