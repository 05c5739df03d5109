//! Disjunctions: unit propagation, and the choice of a disjunct.
//!
//! A negated atom holds by default, so a disjunction with one needs no guess until that atom is derived.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use super::decisions::Guess;
use super::graph::{NodeId, Task};
use super::slots::{Truth, Waiter};
use super::steps::{Cause, StepId};
use super::{Flow, Search};
use crate::rules::{Effect, Shape, Term};

/// How many terms are followed to see whether guessing a name would call for more work.
const LOOKAHEAD: usize = 16;

/// What guessing a disjunct brings, from the most welcome to the least.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Burden {
    Restriction,
    Local,
    Successor,
    Compound,
    /// At the node of a question, a guessed name is a possible subsumer, which takes another search to rule out.
    Name,
    UnwantedName,
    /// An at-most restriction that an individual's neighbours already exceed.
    Merges,
    /// Every other restart puts successors last.
    ShunnedSuccessor,
}

impl Search<'_, '_> {
    /// Looks at a disjunction when it is new, and again whenever one of its disjuncts is decided.
    pub(super) fn examine(&mut self, node: NodeId, disjunction: Term, step: StepId, is_new: bool) -> Flow {
        let negated = self.rules.terms.operands(disjunction);
        let (mut left, mut last, mut holds_by_default) = (0, Term::BOTTOM, false);
        for &operand in negated {
            match self.graph.slots.truth(node, operand) {
                Truth::Holds(held, _) | Truth::Follows(held, _) if held == operand => {}
                Truth::Holds(..) => return Ok(()),
                Truth::Open | Truth::Follows(..) => {
                    (left, last) = (left + 1, !operand);
                    holds_by_default |= self.rules.terms.is_atom(operand);
                }
            }
        }
        if left <= 1 {
            let refutations: Vec<_> =
                negated.iter().filter_map(|&operand| self.graph.refutation(node, !operand)).collect();
            let others = self.graph.steps.all(refutations);
            return self.add(node, last, Cause::both(step, others));
        }
        if is_new {
            for &operand in negated {
                if let (slot, Truth::Open) = self.graph.slots.open(node, operand) {
                    self.graph.slots.wait(slot, Waiter::Disjunction(disjunction, step));
                }
            }
        }
        let state = &self.graph[node].state;
        let listed = self.graph[node].disjunctions.get(state.disjunctions_met as usize);
        if !holds_by_default && listed != Some(&(disjunction, step)) {
            self.graph.node_mut(node).disjunctions.push((disjunction, step));
            self.graph.schedule(node, Task::Expand);
            if self.graph[node].nominal.is_none() || self.graph[node].state.has_guessed {
                self.graph.schedule(node, Task::Guess);
            }
        }
        Ok(())
    }

    /// Takes one step towards meeting the node's disjunctions. Says whether any was open.
    pub(super) fn settle_disjunctions(&mut self, node: NodeId) -> Flow<bool> {
        let Some((disjunction, step)) = self.first_open_disjunction(node) else { return Ok(false) };
        let state = self.graph[node].state;
        if (state.is_parked || !state.has_guessed) && self.park_if_blocked(node) {
            return Ok(true);
        }
        self.graph.schedule(node, Task::Expand);
        self.graph.schedule(node, Task::Guess);
        if !self.preview_demands(node)? {
            self.count_nominals(node, disjunction, step)?;
            let disjuncts = self.rules.terms.operands(disjunction).iter().map(|&operand| !operand);
            let open = disjuncts.filter(|&disjunct| self.graph.refutation(node, disjunct).is_none());
            let term =
                open.min_by_key(|&disjunct| self.cost(node, disjunct)).expect("propagation leaves two disjuncts");
            self.graph.node_mut(node).state.has_guessed = true;
            self.decide(Guess::Term(node, term), step)?;
        }
        Ok(true)
    }

    /// ```text
    /// ≥n r.C     each of those successors is in {a₁, …, aₖ}     k < n
    /// ──────────────────────────────────────────────────────────────
    ///                               ⊥
    /// ```
    /// The disjunction must not rest on a guess at the node, which says nothing of its other copies.
    fn count_nominals(&mut self, node: NodeId, disjunction: Term, step: StepId) -> Flow {
        let (current, negated) = (&self.graph[node], self.rules.terms.operands(disjunction));
        let is_crowded = self.optimisations.matching
            && current.state.weight > negated.len() as u64
            && self.graph.steps[step].level <= self.graph.steps[current.birth()].level
            && negated.iter().all(|&operand| self.rules.terms.nominal(!operand).is_some());
        if is_crowded { self.clash([step, current.birth()]) } else { Ok(()) }
    }

    fn first_open_disjunction(&mut self, node: NodeId) -> Option<(Term, StepId)> {
        loop {
            let current = &self.graph[node];
            let &(disjunction, step) = current.disjunctions.get(current.state.disjunctions_met as usize)?;
            let holds = self.rules.terms.operands(disjunction).iter().any(|&operand| self.graph.has(node, !operand));
            if !holds && !self.can_leave_open(node, disjunction) {
                return Some((disjunction, step));
            }
            self.graph.node_mut(node).state.disjunctions_met += 1;
        }
    }

    /// Names are read only at nodes without a parent, and in the whole model that a search without shortcuts builds.
    fn can_leave_open(&self, node: NodeId, disjunction: Term) -> bool {
        self.shortcuts.is_some()
            && self.graph[node].parent().is_some()
            && self.rules.has_idle_name(disjunction, |term| self.graph.has(node, term))
    }

    /// Prefers what has failed least, and then what brings least.
    fn cost(&self, node: NodeId, disjunct: Term) -> (u32, Burden) {
        if let (Some(seed), Some(nominal)) = (self.notes.variety, self.graph[node].nominal) {
            return (FxBuildHasher.hash_one((seed, nominal, disjunct)) as u32, Burden::Local);
        }
        let has_parent = self.graph[node].parent().is_some();
        let burden = match (self.rules.terms.shape(disjunct), disjunct.is_negated()) {
            (&Shape::AtLeast(count @ 2.., role, _), true)
                if self.graph[node].is_root() && self.neighbours(node, role).len() as u64 >= count =>
            {
                Burden::Merges
            }
            (Shape::AtLeast(..), true) => Burden::Restriction,
            (Shape::Values(_) | Shape::Opaque(_) | Shape::Loop(_), _) => Burden::Local,
            (Shape::AtLeast(..), false) if self.restarts % 2 == 1 => Burden::ShunnedSuccessor,
            (Shape::AtLeast(..), false) => Burden::Successor,
            (Shape::And(_), _) => Burden::Compound,
            (Shape::Named(_), false) if has_parent && self.stays_local(node, disjunct) => Burden::Local,
            _ if !has_parent && self.notes.unwanted.contains(disjunct) => Burden::UnwantedName,
            _ => Burden::Name,
        };
        // A term that failed in one place may be the only quick way out in another, so half the restarts ignore failures.
        let failures = self.notes.failures.get(&disjunct).filter(|_| self.restarts % 4 < 2);
        (failures.map_or(0, |&failures| (failures + 1).ilog2()), burden)
    }

    /// Whether the name is seen to imply no new successor, nothing for those there are, and no new disjunction.
    fn stays_local(&self, node: NodeId, name: Term) -> bool {
        let has_successor =
            |role| self.graph[node].demands.iter().any(|demand| self.rules.roles.is_sub(demand.restriction.role, role));
        let mut pending: SmallVec<[Term; LOOKAHEAD]> = smallvec![name];
        for _ in 0..LOOKAHEAD {
            let Some(term) = pending.pop() else { return true };
            for rule in self.rules.of(term) {
                match rule.effect {
                    Effect::Implies(next) if !self.graph.has(node, next) => pending.push(next),
                    Effect::Push(role, _) if has_successor(role) => return false,
                    Effect::Exists(..) | Effect::AtLeast | Effect::Or => return false,
                    _ => {}
                }
            }
        }
        false
    }
}
