//! Finds pigeons and holes. A *pigeon* is an open disjunction. A *hole* is a set of disjuncts that can serve only so many
//! pigeons, because they exclude each other or are counted by one at-most restriction. Each disjunct is guessed once,
//! to see what follows from it.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::matching::{Pigeon, Pigeonholes};
use super::places::has_place;
use crate::rules::{Effect, Term};
use crate::tableau::decisions::Guess;
use crate::tableau::graph::{Checkpoint, NodeId};
use crate::tableau::node::Edge;
use crate::tableau::steps::{Cause, Conclusion, StepId};
use crate::tableau::{Flow, Search};

const MAX_DISJUNCTS: usize = 20_000;

struct Disjunct {
    pigeon: usize,
    node: NodeId,
    term: Term,
    hole: Option<usize>,
}

/// What only so many different elements can do.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Resource {
    /// Be this individual.
    Identity(Term),
    /// Count for this at-most restriction of the node.
    Limit(NodeId, Term),
}

#[derive(Default)]
struct Survey {
    disjuncts: Vec<Disjunct>,
    numbers: FxHashMap<(NodeId, Term), usize>,
    /// For each disjunct, those that cannot hold with it.
    exclusions: Vec<FxHashSet<usize>>,
    /// The disjuncts that make some element use the resource, each with that element.
    users: IndexMap<Resource, Vec<(usize, NodeId)>, FxBuildHasher>,
    capacities: Vec<usize>,
    premises: FxHashSet<StepId>,
}

impl Survey {
    fn add_hole(&mut self, members: &[usize], capacity: usize) {
        members.iter().for_each(|&member| self.disjuncts[member].hole = Some(self.capacities.len()));
        self.capacities.push(capacity);
    }

    /// Covers the disjuncts that have no hole yet with sets in which any two pigeons' disjuncts exclude each other.
    fn add_cliques(&mut self) {
        for first in 0..self.disjuncts.len() {
            if self.disjuncts[first].hole.is_none() {
                let (mut clique, mut others) = (vec![first], Vec::from_iter(self.exclusions[first].iter().copied()));
                others.sort_unstable();
                for other in others {
                    let excludes_all = clique.iter().all(|member| self.exclusions[other].contains(member));
                    clique.extend((self.disjuncts[other].hole.is_none() && excludes_all).then_some(other));
                }
                self.add_hole(&clique, 1);
            }
        }
    }
}

impl Search<'_, '_> {
    /// None if no hole can overflow.
    pub(super) fn find_pigeonholes(&mut self) -> Flow<Option<Pigeonholes>> {
        let mut survey = Survey::default();
        let mut pigeons = self.choose_pigeons(&mut survey);
        survey.exclusions.resize(survey.disjuncts.len(), FxHashSet::default());
        for number in 0..survey.disjuncts.len() {
            self.probe(number, pigeons[survey.disjuncts[number].pigeon].step, &mut survey)?;
        }
        self.add_counted_holes(&mut survey)?;
        survey.add_cliques();
        if survey.capacities.len() == survey.disjuncts.len() {
            return Ok(None);
        }
        for &Disjunct { pigeon, term, hole, .. } in &survey.disjuncts {
            pigeons[pigeon].holes.extend(hole.map(|hole| (term, hole)));
        }
        let premises = self.graph.steps.all(survey.premises);
        let only_here = self.graph.steps.assume();
        let reason = self.graph.steps.infer(Conclusion::Other, Cause::both(premises, only_here));
        Ok(Some(Pigeonholes::new(pigeons, survey.capacities, reason)))
    }

    /// The widest open disjunctions, no two of which share a disjunct.
    fn choose_pigeons(&self, survey: &mut Survey) -> Vec<Pigeon> {
        let mut open = Vec::new();
        for node in self.graph.nodes_from(0).filter(|&node| has_place(self.graph, node)) {
            for &(disjunction, step) in &self.graph[node].disjunctions {
                let disjuncts = self.open_disjuncts(node, disjunction).map(Vec::from_iter);
                open.extend(
                    disjuncts.map(|disjuncts| (Pigeon { node, disjunction, step, holes: Vec::new() }, disjuncts)),
                );
            }
        }
        open.sort_by_key(|(pigeon, _)| std::cmp::Reverse(self.rules.terms.operands(pigeon.disjunction).len()));
        let (mut pigeons, mut taken) = (Vec::new(), FxHashSet::default());
        for (pigeon, disjuncts) in open {
            let node = pigeon.node;
            if survey.disjuncts.len() + disjuncts.len() <= MAX_DISJUNCTS
                && disjuncts.iter().all(|term| !taken.contains(&(node, term.pair())))
            {
                for term in disjuncts {
                    taken.insert((node, term.pair()));
                    survey.numbers.insert((node, term), survey.disjuncts.len());
                    survey.disjuncts.push(Disjunct { pigeon: pigeons.len(), node, term, hole: None });
                }
                pigeons.push(pigeon);
            }
        }
        pigeons
    }

    /// Guesses the disjunct, notes what it excludes and uses, and takes the guess back. A clash is one like any other.
    fn probe(&mut self, number: usize, occasion: StepId, survey: &mut Survey) -> Flow {
        let Disjunct { pigeon, node, term, .. } = survey.disjuncts[number];
        let guess = self.decide(Guess::Term(node, term), occasion)?;
        self.propagate()?;
        let before = self.graph.decisions.last().expect("the guess was just made").before;
        let mut evidence = Vec::new();
        for step in (guess.0..self.graph.steps.len() as u32).map(StepId) {
            let Conclusion::Fact(at, fact) = self.graph.steps[step].conclusion else { continue };
            let opposed = self.rules.of(fact).iter().filter_map(|rule| match rule.effect {
                Effect::Excludes(other) => Some((other, Cause::of(step).by(rule.source))),
                _ => None,
            });
            for (other, cause) in opposed.chain([(!fact, Cause::of(step))]) {
                if let Some(&rival) =
                    survey.numbers.get(&(at, other)).filter(|&&n| survey.disjuncts[n].pigeon != pigeon)
                {
                    survey.exclusions[number].insert(rival);
                    survey.exclusions[rival].insert(number);
                    evidence.push(self.graph.steps.infer(Conclusion::Other, cause));
                }
            }
        }
        if self.rules.terms.nominal(term).is_some() {
            survey.users.entry(Resource::Identity(term)).or_default().push((number, node));
        }
        for (counter, edge) in self.edges_that_may_count(node, &before) {
            for limit in &self.graph[counter].limits {
                if self.rules.roles.is_sub(edge.role, limit.restriction.role)
                    && let Some(filler) = self.graph.fact(edge.to, limit.restriction.filler)
                    && edge.step.max(filler) > guess
                {
                    survey.users.entry(Resource::Limit(counter, limit.term)).or_default().push((number, edge.to));
                    evidence.extend([limit.step, edge.step, filler]);
                }
            }
        }
        let evidence = self.graph.steps.all(evidence);
        self.note_support(evidence);
        let (mut pending, mut seen) = (vec![evidence], FxHashSet::default());
        while let Some(step) = pending.pop() {
            if step < guess {
                survey.premises.insert(step);
            } else if seen.insert(step) {
                pending.extend(self.graph.steps[step].cause.premises);
            }
        }
        self.back_to(&before);
        Ok(())
    }

    /// The new edges among old nodes, and the edges to the node that was guessed at, each with where it starts.
    fn edges_that_may_count(&self, node: NodeId, before: &Checkpoint) -> Vec<(NodeId, Edge)> {
        let changed = self.graph.saved[before.saved..].iter();
        let new = changed
            .flat_map(|saved| self.graph[saved.node].edges[saved.edge_count()..].iter().map(|&e| (saved.node, e)));
        let inward =
            self.graph[node].edges.iter().map(|edge| (edge.to, Edge { role: edge.role.inverse(), to: node, ..*edge }));
        new.chain(inward).filter(|(from, edge)| from.index().max(edge.to.index()) < before.nodes).collect()
    }

    /// Makes a hole of each resource that has more users, all different, than it has room for.
    fn add_counted_holes(&mut self, survey: &mut Survey) -> Flow {
        let mut resources = Vec::from_iter(std::mem::take(&mut survey.users));
        resources.sort_by_key(|(_, users)| std::cmp::Reverse(users.len()));
        for (resource, users) in resources {
            let capacity = match resource {
                Resource::Identity(_) => 1,
                Resource::Limit(_, limit) => usize::try_from(self.rules.restriction(limit).count).unwrap_or(usize::MAX),
            };
            let (mut members, mut premises): (Vec<(usize, NodeId)>, Vec<StepId>) = Default::default();
            for (number, user) in users.into_iter().filter(|&(number, _)| survey.disjuncts[number].hole.is_none()) {
                self.tick()?;
                let differs = |&(_, other): &(usize, NodeId)| self.difference(user, other).filter(|_| user != other);
                let is_new = members.last().is_none_or(|&(last, _)| last != number);
                if let (true, Some(differences)) = (is_new, members.iter().map(differs).collect::<Option<Vec<_>>>()) {
                    premises.extend(differences.into_iter().flatten());
                    members.push((number, user));
                }
            }
            if members.len() > capacity {
                survey.add_hole(&Vec::from_iter(members.into_iter().map(|(number, _)| number)), capacity);
                survey.premises.extend(premises);
            }
        }
        Ok(())
    }
}
