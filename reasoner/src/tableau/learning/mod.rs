//! What a search does once it keeps failing near the individuals, where a problem is close to propositional: it learns
//! lemmas, guesses where the clashes are, restarts, and looks for more pigeons than holes (Marques-Silva and Sakallah,
//! "GRASP", 1999; Boussemart and others, "Boosting systematic search by weighting constraints", 2004).
//!
//! All of it only prunes or reorders. Failed guesses are revised as before, and the time between restarts grows, so the
//! search still ends.

mod holes;
mod lemmas;
mod matching;
mod places;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use self::lemmas::Lemmas;
use self::matching::Pigeonholes;
use self::places::{Place, Places};
use super::decisions::Guess;
use super::graph::{Checkpoint, NodeId};
use super::steps::StepId;
use super::{Flow, Search};
use crate::rules::Term;

/// Most searches end before they have this many clashes, and never pay for learning.
const CLASHES_BEFORE_LEARNING: u32 = 40;
/// How much more each clash counts than the one before.
const RECENCY: f64 = 1.03;
const MAX_WEIGHTED: usize = 400;
/// A probe that clashes ends the look for holes, which then begins again, but only this often.
const LOOKS: u32 = 8;

/// That the element at the place has the term.
type Literal = (Place, Term);

#[derive(Default)]
pub(super) struct Learning {
    places: Places,
    lemmas: Lemmas,
    /// How much each disjunction, and each term with its negation, has had to do with recent clashes.
    weights: IndexMap<Literal, f64, FxBuildHasher>,
    activity: FxHashMap<Literal, f64>,
    increment: f64,
    pigeonholes: Option<Pigeonholes>,
    looks_left: u32,
    restarts: u32,
    /// In clashes.
    interval: u32,
    next_restart: u32,
}

impl Learning {
    fn bump(&mut self, (place, term): Literal, is_disjunction: bool) {
        *self.activity.entry((place, term.positive())).or_default() += self.increment;
        if is_disjunction {
            *self.weights.entry((place, term)).or_default() += self.increment;
        }
    }

    fn age(&mut self) {
        self.increment *= RECENCY;
        if self.increment > 1e100 {
            self.weights.values_mut().chain(self.activity.values_mut()).for_each(|value| *value /= self.increment);
            self.increment = 1.0;
        }
    }
}

impl Search<'_, '_> {
    /// Whether some facts may rest on steps that they do not list.
    pub(crate) fn has_learnt(&self) -> bool {
        self.learning.is_some()
    }

    pub(super) fn back_to(&mut self, checkpoint: &Checkpoint) {
        self.graph.return_to(checkpoint);
        if let Some(learning) = &mut self.learning {
            learning.places.truncate(checkpoint.nodes);
            learning.pigeonholes.take_if(|holes| holes.reason.0 as usize >= checkpoint.steps);
        }
    }

    /// Counts a clash that undoes a guess at the node, and gives the lemma that it teaches.
    pub(super) fn study(&mut self, clash: StepId, node: NodeId, occasion: StepId) -> Option<Vec<Literal>> {
        if !self.optimisations.learning || !places::has_place(self.graph, node) {
            return None;
        }
        // A large problem may have many clashes and still get further with each.
        if self.graph.steps.len() > self.furthest && self.optimisations.late_learning {
            self.furthest = self.graph.steps.len();
        } else {
            self.clashes += 1;
        }
        let interval = if self.optimisations.late_learning { CLASHES_BEFORE_LEARNING } else { 1 };
        if self.clashes < interval {
            return None;
        }
        let begin =
            || Box::new(Learning { increment: 1.0, interval, next_restart: 2 * interval, ..Learning::default() });
        let learning = self.learning.get_or_insert_with(begin);
        learning.age();
        learning.analyse(clash, occasion, self.graph, &self.rules.terms)
    }

    pub(super) fn restart_if_due(&mut self) -> Flow {
        let Some(learning) = self.learning.as_mut().filter(|learning| self.clashes >= learning.next_restart) else {
            return Ok(());
        };
        learning.interval += 1 + learning.interval / 8;
        learning.next_restart = self.clashes + learning.interval;
        learning.restarts += 1;
        if learning.restarts.is_power_of_two() && self.optimisations.matching {
            learning.looks_left = LOOKS;
        }
        learning.weights.sort_by(|_, first, _, second| second.total_cmp(first));
        learning.weights.truncate(MAX_WEIGHTED);
        self.take_back_guesses();
        self.review_lemmas()?;
        self.propagate()?;
        self.build_troubled_successors()
    }

    /// Builds the successors for every demand of a kind that has had a part in clashes, so that their disjunctions are
    /// there to be compared before any is guessed.
    fn build_troubled_successors(&mut self) -> Flow {
        let Some(learning) = &self.learning else { return Ok(()) };
        let troubled: FxHashSet<Term> =
            learning.weights.keys().flat_map(|&(place, _)| learning.places.demands_on_way_to(place)).collect();
        let (mut next, limit) = (0, self.graph.len() + MAX_WEIGHTED);
        while !troubled.is_empty() {
            let Some(node) = self.graph.nodes_from(next).next() else { break };
            next = node.index() + 1;
            for at in 0..self.graph[node].demands.len() {
                let demand = self.graph[node].demands[at];
                if troubled.contains(&demand.term)
                    && self.graph.len() < limit
                    && self.graph[node].is_alive()
                    && places::has_places_below(self.graph, node)
                    && !self.is_met(node, demand.restriction)
                    && !self.park_if_blocked(node)
                {
                    self.offer_as_blocker(node);
                    self.meet(node, demand, None)?;
                    self.propagate()?;
                }
            }
        }
        Ok(())
    }

    /// Guesses in the disjunction with the most weight for each disjunct left. Says whether there was one.
    pub(super) fn guess_by_activity(&mut self) -> Flow<bool> {
        let Some((node, term, occasion)) = self.most_active() else { return Ok(false) };
        if let Some(learning) = self.learning.as_mut().filter(|learning| learning.looks_left > 0) {
            learning.looks_left -= 1;
            let pigeonholes = self.find_pigeonholes()?;
            let learning = self.learning.as_mut().expect("a search never stops learning");
            (learning.pigeonholes, learning.looks_left) = (pigeonholes, 0);
        }
        self.check_pigeonholes()?;
        self.decide(Guess::Term(node, term), occasion).map(|_| true)
    }

    fn most_active(&self) -> Option<(NodeId, Term, StepId)> {
        let (learning, mut best) = (self.learning.as_ref()?, None);
        let mut best_score = 0.0;
        for (&(place, disjunction), &weight) in &learning.weights {
            if weight / 2.0 > best_score
                && let Some(node) = learning.places.node_at(place)
                && let Some(step) = self.graph.fact(node, disjunction)
                && let Some(left) = self.open_disjuncts(node, disjunction).map(Iterator::count)
                && left > 1
                && weight / left as f64 > best_score
            {
                (best, best_score) = (Some((place, node, disjunction, step)), weight / left as f64);
            }
        }
        let (place, node, disjunction, step) = best?;
        let activity = |term: &Term| learning.activity.get(&(place, term.positive())).copied().unwrap_or(0.0);
        let term = self.open_disjuncts(node, disjunction)?.max_by(|a, b| activity(a).total_cmp(&activity(b)))?;
        Some((node, term, step))
    }

    /// The disjuncts that are not refuted, if the node is in use and the disjunction needs a guess.
    fn open_disjuncts(&self, node: NodeId, disjunction: Term) -> Option<impl Iterator<Item = Term>> {
        let (current, terms) = (&self.graph[node], &self.rules.terms);
        let disjuncts = terms.operands(disjunction).iter().map(|&operand| !operand);
        let is_open = move |&term: &Term| self.graph.refutation(node, term).is_none();
        let holds =
            |term: Term| self.graph.has(node, term) || term.is_negated() && terms.is_atom(!term) && is_open(&term);
        let is_in_use = current.is_alive() && !current.state.is_parked && current.state.weight == 1;
        (is_in_use && !disjuncts.clone().any(holds)).then(|| disjuncts.filter(is_open))
    }
}
