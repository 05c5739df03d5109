//! The deterministic rules: what follows from a new fact or a new edge.

use super::graph::{NodeId, Task};
use super::node::{Counted, Edge, Push, State};
use super::slots::{Truth, Waiter};
use super::steps::{Cause, Conclusion, StepId};
use super::{Flow, Search, Stop};
use crate::rules::{Effect, Restriction, RoleId, Rule, Term};

impl Search<'_, '_> {
    /// Puts the term in the node's label. Its rules fire in [`Search::propagate`].
    #[inline]
    pub(super) fn add(&mut self, node: NodeId, term: Term, cause: Cause) -> Flow {
        if term == Term::TOP {
            return Ok(());
        }
        let (slot, truth) = self.graph.slots.open(node, term);
        if matches!(truth, Truth::Holds(held, _) if held == term) {
            return Ok(());
        }
        let step = self.graph.steps.infer(Conclusion::Fact(node, term), cause);
        self.notes.footprint.terms.insert(term);
        match truth {
            _ if term == Term::BOTTOM => return Err(Stop::Clash(step)),
            Truth::Holds(held, against) | Truth::Follows(held, against) if held != term => {
                return self.clash([step, against]);
            }
            _ => {}
        }
        self.notes.footprint.exceeds_outlines |= self.is_in_base(node);
        let waiters = self.graph.slots.decide(slot, Truth::Holds(term, step));
        let target = self.graph.node_mut(node);
        target.label.push((term, step));
        target.state.hash ^= scatter(term);
        self.graph.schedule(node, Task::Expand);
        self.wake(node);
        self.notes.queue.push_back((node, term, step, waiters));
        Ok(())
    }

    /// Records that the term follows, so that its negation is not tried again, but derives nothing from it.
    pub(super) fn add_quietly(&mut self, node: NodeId, term: Term, cause: Cause) -> Flow {
        let (slot, Truth::Open) = self.graph.slots.open(node, term) else { return self.add(node, term, cause) };
        let step = self.graph.steps.infer(Conclusion::Fact(node, term), cause);
        let waiters = self.graph.slots.decide(slot, Truth::Follows(term, step));
        self.notes.queue.push_back((node, Term::TOP, step, waiters));
        Ok(())
    }

    pub(super) fn propagate(&mut self) -> Flow {
        while let Some((node, term, step, mut waiters)) = self.notes.queue.pop_front() {
            self.tick()?;
            for &rule in self.rules.of(term) {
                if self.graph[node].is_alive() {
                    self.fire(node, term, step, rule)?;
                }
            }
            while let Some((waiter, rest)) = self.graph.slots.first(waiters).filter(|_| self.graph[node].is_alive()) {
                waiters = rest;
                match waiter {
                    Waiter::Join { partner, result, source } if !term.is_negated() && term != Term::TOP => {
                        self.add(node, result, Cause::both(partner, step).by(source))?;
                    }
                    Waiter::Join { .. } => {}
                    Waiter::Disjunction(disjunction, held) => self.examine(node, disjunction, held, false)?,
                    Waiter::Counter(counter) => self.graph.schedule(counter, Task::Count),
                }
            }
            if self.learning.is_some() {
                self.consult_lemmas(node, step)?;
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn fire(&mut self, node: NodeId, term: Term, step: StepId, Rule { effect, source }: Rule) -> Flow {
        match effect {
            Effect::Implies(result) => self.add(node, result, Cause::of(step).by(source))?,
            Effect::Join { other, result } => match self.graph.slots.open(node, other) {
                (_, Truth::Holds(held, partner)) if held == other => {
                    self.add(node, result, Cause::both(step, partner).by(source))?;
                }
                (slot, _) => self.graph.slots.wait(slot, Waiter::Join { partner: step, result, source }),
            },
            Effect::Excludes(other) => {
                if let Some(against) = self.graph.fact(node, other) {
                    self.add(node, Term::BOTTOM, Cause::both(step, against).by(source))?;
                }
            }
            Effect::Push(role, pushed) => {
                let push = Push { role, term: pushed, step, source };
                self.graph.node_mut(node).pushes.push(push);
                for at in 0..self.graph[node].edges.len() {
                    self.push_along(push, self.graph[node].edges[at])?;
                }
            }
            Effect::Exists(role, filler) if self.rules.terms.nominal(filler).is_some() => {
                let (target, identity) = self.individual(filler)?;
                self.connect(node, role, target, Cause::both(step, identity))?;
                self.demand(node, term, Restriction { count: 1, role, filler }, step)?;
            }
            Effect::Exists(role, filler) => self.demand(node, term, Restriction { count: 1, role, filler }, step)?,
            Effect::AtLeast => self.demand(node, term, self.rules.restriction(term), step)?,
            Effect::AtMost => {
                let restriction = self.rules.restriction(term);
                self.graph.node_mut(node).limits.push(Counted { term, restriction, step });
                self.graph.schedule(node, Task::Count);
            }
            Effect::Or => self.examine(node, term, step, true)?,
            Effect::Loop(role) => self.connect(node, role, node, Cause::of(step))?,
            Effect::Nominal => {
                let (individual, identity) = self.individual(term)?;
                if individual != node {
                    let equality = self.graph.steps.all([step, identity]);
                    self.merge(node, individual, equality)?;
                }
            }
            Effect::Values => self.check_values(node)?,
            Effect::Opaque => {}
        }
        Ok(())
    }

    /// The domain follows at once, since the successor may never be built.
    fn demand(&mut self, node: NodeId, term: Term, restriction: Restriction, step: StepId) -> Flow {
        let target = self.graph.node_mut(node);
        target.demands.push(Counted { term, restriction, step });
        if restriction.count > 1 && !target.limits.is_empty() {
            self.graph.schedule(node, Task::Count);
        }
        self.check_nogoods(node, term)?;
        self.add_ranges(node, restriction.role.inverse(), step)
    }

    /// The node of an individual, made if need be, and the step that puts its nominal there.
    pub(super) fn individual(&mut self, nominal: Term) -> Flow<(NodeId, StepId)> {
        self.notes.footprint.has_individuals = true;
        self.notes.footprint.nominals.insert(nominal);
        let node = match self.graph.node_of(nominal) {
            Some(node) => self.graph.representative(node),
            None => {
                let state = State { root_level: Some(0), weight: 1, ..State::default() };
                let node = self.graph.add_node(None, StepId::GIVEN, false, state);
                self.graph.set_nominal(node, nominal);
                self.add(node, nominal, Cause::of(StepId::GIVEN))?;
                self.add(node, Term::ELEMENT, Cause::of(StepId::GIVEN))?;
                node
            }
        };
        Ok((node, self.graph.fact(node, nominal).expect("a merge carries the nominal along")))
    }

    pub(super) fn connect(&mut self, from: NodeId, role: RoleId, to: NodeId, cause: Cause) -> Flow {
        self.notes.footprint.exceeds_outlines |= self.is_in_base(from) && self.is_in_base(to);
        let roles = &self.rules.roles;
        let is_near = self.graph[from].edges.len() <= self.graph[to].edges.len();
        let (near, far, towards) = if is_near { (from, to, role) } else { (to, from, role.inverse()) };
        let parallel = self.graph[near].edges.iter().filter(|edge| edge.to == far);
        if parallel.clone().any(|edge| roles.is_sub(edge.role, towards)) {
            return Ok(());
        }
        let against = parallel.clone().find(|edge| roles.are_disjoint(edge.role, towards)).map(|edge| edge.step);
        let step = self.graph.steps.infer(Conclusion::Other, cause);
        if against.is_some() || roles.are_disjoint(role, role) || from == to && roles.are_disjoint(role, role.inverse())
        {
            return self.clash(against.into_iter().chain([step]));
        }
        self.attach_edge(from, Edge { role, to, step })?;
        self.attach_edge(to, Edge { role: role.inverse(), to: from, step })?;
        if from == to {
            self.rules.loops(role).try_for_each(|looping| self.add(from, looping, Cause::of(step)))?;
        }
        Ok(())
    }

    fn attach_edge(&mut self, node: NodeId, edge: Edge) -> Flow {
        self.graph.node_mut(node).edges.push(edge);
        self.wake(node);
        let roles = &self.rules.roles;
        if self.graph[node].limits.iter().any(|limit| roles.is_sub(edge.role, limit.restriction.role)) {
            self.graph.schedule(node, Task::Count);
            self.graph.schedule(node, Task::Expand);
        } else if roles.is_data(edge.role) && roles.has_disjoint(edge.role) {
            self.graph.schedule(node, Task::Expand);
        }
        self.add_ranges(edge.to, edge.role, edge.step)?;
        for at in 0..self.graph[node].pushes.len() {
            self.push_along(self.graph[node].pushes[at], edge)?;
        }
        Ok(())
    }

    pub(super) fn add_ranges(&mut self, node: NodeId, role: RoleId, step: StepId) -> Flow {
        self.rules
            .ranges(role)
            .iter()
            .try_for_each(|&(range, source)| self.add(node, range, Cause::of(step).by(source)))
    }

    #[inline]
    fn push_along(&mut self, push: Push, edge: Edge) -> Flow {
        if self.rules.roles.is_sub(edge.role, push.role) && self.graph[edge.to].is_alive() {
            self.add(edge.to, push.term, Cause::both(push.step, edge.step).by(push.source))?;
        }
        Ok(())
    }
}

/// A hash whose exclusive-or over a set tells sets apart.
fn scatter(term: Term) -> u64 {
    let mixed = (term.index() as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9)
}
