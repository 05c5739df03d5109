//! Guessing, before anything else at an individual, that it lacks its possible types.
//!
//! A backjump also undoes what failed guesses after it have shown. Trying those again would double the work with each type
//! of an individual, so a failure is remembered for as long as its grounds stand.

use super::decisions::Guess;
use super::graph::{NodeId, Task};
use super::slots::Truth;
use super::steps::{Cause, StepId};
use super::{Flow, Search};
use crate::rules::Term;

#[derive(Clone, Copy)]
pub(crate) struct Avoided {
    name: Term,
    failure: Option<Grounds>,
}

/// The latest guess that a failure rests on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Grounds {
    None,
    /// Its place among the steps tells it from most later guesses of that level.
    Guess {
        level: usize,
        step: usize,
    },
}

impl From<Term> for Avoided {
    fn from(name: Term) -> Self {
        Self { name, failure: None }
    }
}

impl Search<'_, '_> {
    /// Takes one step at an individual, and says whether there was one left.
    pub(super) fn avoid_types(&mut self, node: NodeId) -> Flow<bool> {
        let Some(nominal) = self.graph[node].nominal else { return Ok(false) };
        let is_due = |it: &&Avoided| {
            let is_bound_to_fail =
                matches!(it.failure, Some(Grounds::Guess { level, .. }) if self.grounds(level) == it.failure);
            !is_bound_to_fail && self.graph.slots.truth(node, it.name) == Truth::Open
        };
        let avoided = self.notes.avoided.get(&nominal).into_iter().flatten().find(is_due);
        let Some(&Avoided { name, failure }) = avoided else { return Ok(false) };
        self.graph.schedule(node, Task::Expand);
        if failure == Some(Grounds::None) {
            let (_, identity) = self.individual(nominal)?;
            self.add(node, name, Cause::of(identity))?;
        } else {
            self.decide(Guess::Term(node, !name), StepId::GIVEN)?;
        }
        Ok(true)
    }

    /// The guess that the node has the term has failed, and the latest other guess to blame has this level.
    pub(super) fn note_failure(&mut self, node: NodeId, term: Term, level: usize) {
        *self.notes.failures.entry(term).or_default() += 1;
        let grounds = self.grounds(level);
        let avoided = self.graph[node].nominal.and_then(|nominal| self.notes.avoided.get_mut(&nominal));
        avoided.into_iter().flatten().filter(|it| it.name == !term).for_each(|it| it.failure = grounds);
    }

    fn grounds(&self, level: usize) -> Option<Grounds> {
        let Some(at) = level.checked_sub(1) else { return Some(Grounds::None) };
        self.graph.decisions.get(at).map(|decision| Grounds::Guess { level, step: decision.before.steps })
    }
}
