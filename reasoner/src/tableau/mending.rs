//! Mends the model of the assertions after an edit, by deleting and rederiving.
//!
//! A step is *doubtful* if it rests on a removed axiom, or on what a context no longer gives. Each individual with a
//! doubtful fact, at itself or in its tree, gets a new node. That starts from the assertions about it, and from what the
//! old one had that is neither doubtful nor guessed. All other nodes stay as they are. New rules fire where their
//! triggers are, nodes whose stand-ins have changed look for others, and the search goes on from there.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{NodeId, StandIn, Task};
use super::node::Life;
use super::steps::{Cause, Conclusion, Step, StepId};
use super::{Flow, Outcome, Search};
use crate::rules::{Assertion, Changes, Effect, RoleId, Rule, Shape, Source, Term, TermSet};
use crate::saturation::ContextId;
use crate::traces::TraceId;
use crate::{AxiomId, Interrupt};

/// To renew more individuals than this, and than half of all, is no quicker than to start again.
const MANY: usize = 64;

/// What has changed since the model was made.
#[derive(Default)]
pub(crate) struct Amendments {
    removed: FxHashSet<AxiomId>,
    removed_ranges: TermSet,
    has_removed_assertions: bool,
    pub(crate) has_removed_rules: bool,
    added_assertions: FxHashSet<AxiomId>,
    added_rules: FxHashMap<Term, Vec<Rule>>,
    /// Those whose edges have other consequences.
    roles: FxHashSet<RoleId>,
    /// Those in which a name may have stopped being idle.
    disjunctions: TermSet,
    /// Of those that the model has used.
    pub(crate) contexts: FxHashSet<ContextId>,
    pub(crate) traces: FxHashSet<TraceId>,
}

impl Amendments {
    pub(crate) fn add(&mut self, changes: Changes) {
        self.removed.extend(changes.removed_axioms);
        changes.removed_ranges.into_iter().for_each(|(_, range)| _ = self.removed_ranges.insert(range));
        self.has_removed_assertions |= changes.has_removed_assertions;
        self.added_assertions.extend(changes.added_assertions);
        changes.added.into_iter().for_each(|(trigger, rule)| self.added_rules.entry(trigger).or_default().push(rule));
        self.roles.extend(changes.roles);
        changes.disjunctions.into_iter().for_each(|disjunction| _ = self.disjunctions.insert(disjunction));
    }

    pub(crate) fn has_removals(&self) -> bool {
        self.has_removed_assertions || self.has_removed_rules
    }
}

impl Search<'_, '_> {
    /// Says whether the graph is a model again. If not, it is spoilt, and the assertions may or may not have a model.
    pub(crate) fn mend(
        &mut self,
        individuals: &[Term],
        newcomers: &[Term],
        amendments: &Amendments,
    ) -> Result<bool, Interrupt> {
        // Only a context that is derived hears of later edits.
        if let Some(shortcuts) = &mut self.shortcuts {
            amendments.contexts.iter().try_for_each(|&id| shortcuts.saturator.saturate_for_search(id).map(drop))?;
        }
        let doubtful = self.doubtful_steps(amendments);
        let Some(outdated) = self.outdated_individuals(&doubtful) else { return Ok(false) };
        if outdated.len() > MANY.max(individuals.len() / 2) {
            return Ok(false);
        }
        if amendments.has_removed_rules {
            self.graph.slots.forget_joins(|source| source.axiom().is_some_and(|id| amendments.removed.contains(&id)));
        }
        let renewed = self.renew(&outdated, &doubtful).and_then(|nominals| {
            self.fire_added_rules(amendments)?;
            self.follow_changed_edges(&amendments.roles)?;
            self.review_stand_ins(amendments);
            newcomers.iter().try_for_each(|&nominal| self.individual(nominal).map(drop))?;
            let is_due = |assertion: &Assertion, id| {
                amendments.added_assertions.contains(&id)
                    || match assertion {
                        Assertion::Concept { subject, .. } => nominals.contains(*subject),
                        Assertion::Role { subject, object, .. } => {
                            nominals.contains(*subject) || nominals.contains(*object)
                        }
                        Assertion::Different(all) => all.iter().any(|&nominal| nominals.contains(nominal)),
                        Assertion::UniqueNames => !outdated.is_empty(),
                    }
            };
            self.load_some(individuals, is_due)
        });
        Ok(self.finish(renewed)? == Outcome::Satisfiable)
    }

    /// The individuals whose labels may differ from those at the start of the search.
    pub(crate) fn changed_individuals(&self) -> Vec<Term> {
        let changed = self.graph.saved[self.start.saved..].iter().map(|saved| saved.node);
        let nodes = changed.chain(self.graph.nodes_from(self.start.nodes)).filter(|&node| self.graph[node].is_root());
        let terms = nodes.flat_map(|node| &self.graph[node].label).map(|&(term, _)| term);
        terms.filter(|&term| self.rules.terms.nominal(term).is_some()).collect()
    }

    fn fire_added_rules(&mut self, amendments: &Amendments) -> Flow {
        let mut wanted = amendments.disjunctions.clone();
        amendments.added_rules.keys().for_each(|&trigger| _ = wanted.insert(trigger));
        for step in (0..self.start.steps as u32).take_while(|_| !wanted.members().is_empty()).map(StepId) {
            let Conclusion::Fact(node, term) = self.graph.steps[step].conclusion else { continue };
            if !wanted.contains(term) || !self.graph[node].is_alive() || self.graph.fact(node, term) != Some(step) {
                continue;
            }
            if amendments.disjunctions.contains(term) && self.graph[node].parent().is_some() {
                self.graph.node_mut(node).state.disjunctions_met = 0;
                self.graph.schedule(node, Task::Expand);
            }
            let rules = self.rules.of(term);
            for &rule in amendments.added_rules.get(&term).into_iter().flatten().filter(|it| rules.contains(it)) {
                self.tick()?;
                self.fire(node, term, step, rule)?;
                if matches!(rule.effect, Effect::Push(..)) {
                    self.graph.schedule(node, Task::Expand);
                }
            }
        }
        Ok(())
    }

    /// Gives the edges and demands of these roles the ranges that they now have.
    fn follow_changed_edges(&mut self, roles: &FxHashSet<RoleId>) -> Flow {
        let is_changed = |role: RoleId| roles.contains(&role) || roles.contains(&role.inverse());
        for node in Vec::from_iter(self.graph.nodes_from(0).take_while(|_| !roles.is_empty())) {
            self.tick()?;
            for at in 0..self.graph[node].edges.len() {
                let edge = self.graph[node].edges[at];
                if is_changed(edge.role) && self.graph[edge.to].is_alive() {
                    self.add_ranges(edge.to, edge.role, edge.step)?;
                    let mut loops = self.rules.loops(edge.role).filter(|_| edge.to == node);
                    loops.try_for_each(|looping| self.add(node, looping, Cause::of(edge.step)))?;
                }
            }
            for at in 0..self.graph[node].demands.len() {
                let demand = self.graph[node].demands[at];
                if is_changed(demand.restriction.role) {
                    self.add_ranges(node, demand.restriction.role.inverse(), demand.step)?;
                    self.graph.schedule(node, Task::Expand);
                }
            }
        }
        Ok(())
    }

    fn review_stand_ins(&mut self, Amendments { contexts, traces, .. }: &Amendments) {
        for at in (0..self.start.stand_ins).take_while(|_| contexts.len() + traces.len() > 0) {
            let (node, has_changed) = match self.graph.stand_ins[at] {
                (node, StandIn::Context(id)) => (node, contexts.contains(&id)),
                (node, StandIn::Witness { trace, .. }) => (node, traces.contains(&trace)),
            };
            if has_changed && self.graph[node].is_alive() {
                self.graph.schedule(node, Task::Expand);
            }
        }
    }

    /// By step; empty if nothing was removed.
    fn doubtful_steps(&self, amendments: &Amendments) -> Vec<bool> {
        let mut doubtful = vec![false; if amendments.has_removals() { self.graph.steps.len() } else { 0 }];
        for at in 1..doubtful.len() {
            let step = self.graph.steps[StepId(at as u32)];
            let Cause { premises, source } = step.cause;
            doubtful[at] = premises.iter().any(|premise| doubtful[premise.0 as usize])
                || match (source.axiom(), ContextId::of_source(source)) {
                    (Some(id), _) => amendments.removed.contains(&id),
                    (_, Some(id)) => amendments.has_removed_rules && !self.is_still_given(step, id, amendments),
                    _ => amendments.has_removed_rules && source == Source::SEARCH,
                };
        }
        doubtful
    }

    /// For a step that took a term from the context of a demand, which is its first premise.
    fn is_still_given(&self, step: Step, context: ContextId, amendments: &Amendments) -> bool {
        let Some(saturation) = self.shortcuts.as_ref().map(|it| it.saturator.saturation) else { return false };
        let Amendments { removed_ranges, contexts, .. } = amendments;
        let has_lost_range = || saturation.seed(context).iter().any(|&term| removed_ranges.contains(term));
        let gives = || match (step.conclusion, self.graph.steps[step.cause.premises[0]].conclusion) {
            (Conclusion::Fact(_, term), Conclusion::Fact(_, demand)) => {
                let &Shape::AtLeast(_, role, _) = self.rules.terms.shape(demand) else { return false };
                saturation.satisfiable_summary(context).is_some_and(|summary| {
                    summary.pushed_along(role.inverse(), self.rules).any(|pushed| pushed == term)
                })
            }
            _ => false,
        };
        (removed_ranges.members().is_empty() || !has_lost_range()) && (!contexts.contains(&context) || gives())
    }

    /// The nodes of the individuals that need new ones, with those merged into them. None if a root that is no
    /// individual has a doubtful fact.
    fn outdated_individuals(&self, doubtful: &[bool]) -> Option<Vec<NodeId>> {
        if doubtful.is_empty() {
            return Some(Vec::new());
        }
        let graph = &*self.graph;
        let is_current = |node: NodeId| graph[node].nominal.is_some_and(|nominal| graph.node_of(nominal) == Some(node));
        let facts = (0..).zip(doubtful).filter(|&(_, &is_doubtful)| is_doubtful).filter_map(|(at, _)| {
            if let Conclusion::Fact(node, _) = graph.steps[StepId(at)].conclusion { Some(node) } else { None }
        });
        let has_doubtful_relation = |&node: &NodeId| {
            graph[node].edges.iter().any(|edge| doubtful[edge.step.0 as usize] && graph[edge.to].is_alive())
                || graph[node].groups.iter().any(|membership| doubtful[membership.step.0 as usize])
        };
        let mut tops = FxHashSet::default();
        for node in facts.chain(graph.nodes_from(0).filter(has_doubtful_relation)) {
            if graph[node].is_alive() || is_current(node) {
                let top = std::iter::successors(Some(graph.representative(node)), |&node| graph[node].parent()).last();
                tops.insert(top.filter(|&top| graph[top].nominal.is_some())?);
            }
        }
        let is_outdated = |&node: &NodeId| {
            (tops.contains(&node) || matches!(graph[node].state.life, Life::MergedInto(..)) && is_current(node))
                && tops.contains(&graph.representative(node))
        };
        Some(graph.all_nodes(0..graph.len()).filter(is_outdated).collect())
    }

    /// Replaces the nodes, and returns their nominals.
    fn renew(&mut self, outdated: &[NodeId], doubtful: &[bool]) -> Flow<TermSet> {
        let mut nominals = TermSet::default();
        let mut edges = Vec::new();
        let is_kept = |search: &Self, step: StepId| !doubtful[step.0 as usize] && search.graph.steps[step].level == 0;
        for &node in outdated.iter().filter(|&&node| self.graph[node].is_alive()) {
            edges.extend(self.graph.live_edges(node).map(|&edge| (node, edge)));
        }
        for &node in outdated {
            self.prune_below(node);
            self.graph.node_mut(node).state.life = Life::Pruned;
            nominals.insert(self.graph.release_nominal(node));
        }
        let successor = |search: &mut Self, old: NodeId| -> Flow<Option<NodeId>> {
            Ok(match search.graph[old].nominal {
                _ if search.graph[old].is_alive() => Some(old),
                Some(nominal) => Some(search.individual(nominal)?.0),
                None => None,
            })
        };
        for &old in outdated {
            let new = successor(self, old)?.expect("only individuals are outdated");
            for at in 0..self.graph[old].label.len() {
                let (term, step) = self.graph[old].label[at];
                if is_kept(self, step) {
                    self.add(new, term, Cause::of(step))?;
                }
            }
        }
        for (old, edge) in edges {
            if let (Some(from), Some(to)) = (successor(self, old)?, successor(self, edge.to)?) {
                self.graph.schedule(to, Task::Expand);
                if is_kept(self, edge.step) {
                    self.connect(from, edge.role, to, Cause::of(edge.step))?;
                }
            }
        }
        Ok(nominals)
    }
}
