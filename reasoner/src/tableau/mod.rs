//! A tableau for SROIQ(D), run on absorbed rules in the manner of the hypertableau (Horrocks, Kutz and Sattler, "The
//! even more irresistible SROIQ", 2006; Motik, Shearer and Horrocks, "Hypertableau reasoning for description logics",
//! 2009).
//!
//! When no rule applies and nothing clashes, the graph unravels to a model in which an atom holds exactly where a label
//! has it. Work is done in this order: the deterministic rules, SWRL rules, counting, disjunctions, and then the successors
//! of one node at a time, depth first.

mod assertions;
mod avoidance;
mod blocking;
mod conflicts;
mod counting;
mod decisions;
mod disjunctions;
mod firing;
mod graph;
mod keys;
mod learning;
mod matching;
mod mending;
mod merging;
mod model;
mod node;
mod outline;
mod propagation;
mod reading;
mod sketched;
mod slots;
mod stand_ins;
mod steps;
mod successors;
mod values;
mod view;
mod witnesses;

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use self::graph::Task;
pub(crate) use self::graph::{Checkpoint, Graph, NodeId};
pub(crate) use self::mending::Amendments;
use self::node::State;
pub(crate) use self::outline::Outline;
use self::slots::Waiters;
use self::steps::{Cause, StepId};
pub(crate) use self::witnesses::Witnesses;
use crate::rules::{Rules, Term, TermSet};
use crate::saturation::{ContextId, Saturator};
use crate::sketch::{SharedSketch, SketchId};
use crate::traces::{Footprint, Traces};
use crate::{AxiomId, Budget, Interrupt, Optimisations};

/// Why the rules stopped.
#[derive(Clone, Copy, Debug)]
enum Stop {
    Clash(StepId),
    Interrupt(Interrupt),
}

impl From<Interrupt> for Stop {
    fn from(interrupt: Interrupt) -> Self {
        Self::Interrupt(interrupt)
    }
}

type Flow<T = ()> = Result<T, Stop>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Satisfiable,
    Unsatisfiable,
    /// A clash rests on a guess from before the search began, which it may not revise.
    Inconclusive,
}

/// What one thread's searches learn, and the buffers that they share.
#[derive(Default)]
pub(crate) struct Notes {
    /// All that the searches have relied on since it was last taken.
    pub(crate) footprint: Footprint,
    /// When set, collects the axioms of every clash.
    pub(crate) support: Option<FxHashSet<AxiomId>>,
    /// When set, seeds a random choice among the disjuncts at individuals, so that successive models differ widely.
    pub(crate) variety: Option<u64>,
    /// Names to guess last at the node of the question, so that one model rules out many possible subsumers.
    pub(crate) unwanted: TermSet,
    /// For individuals, names whose negations are guessed before anything else there.
    pub(crate) avoided: FxHashMap<Term, Vec<avoidance::Avoided>>,
    /// How often guessing each term has failed.
    failures: FxHashMap<Term, u32>,
    /// Sets of terms that no element can have, each under an at-least restriction in it.
    nogoods: FxHashMap<Term, Vec<Box<[Term]>>>,
    nogood_bytes: usize,
    /// The models whose wishes have led to a clash.
    distrusted: FxHashSet<Template>,
    blockers: blocking::Candidates,
    /// Facts whose rules have yet to fire.
    queue: VecDeque<(NodeId, Term, StepId, Waiters)>,
}

impl Notes {
    /// Drops what was learnt, which rests on a footprint that no longer counts. What failed for one concept would
    /// also steer the next away from guesses that are fine there.
    pub(crate) fn forget(&mut self) {
        self.failures.clear();
        self.nogoods.clear();
        self.nogood_bytes = 0;
        self.distrusted.clear();
    }
}

/// Where a ready model of a successor comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Template {
    Witness(ContextId),
    Sketch(SketchId),
}

/// What lets the tableau leave successors unbuilt.
pub(crate) struct Shortcuts<'a, 'b> {
    pub(crate) saturator: &'a mut Saturator<'b>,
    pub(crate) witnesses: Option<&'a Witnesses>,
    pub(crate) sketch: Option<&'a SharedSketch>,
    pub(crate) traces: &'a Traces,
    /// Whether the individuals are as in the base model, which witnesses with edges to them need.
    pub(crate) is_on_base: bool,
}

/// A run of the tableau on top of what a graph already holds. It leaves its work in the graph.
pub(crate) struct Search<'a, 'b> {
    rules: &'a Rules,
    pub(crate) graph: &'a mut Graph,
    notes: &'a mut Notes,
    shortcuts: Option<Shortcuts<'a, 'b>>,
    optimisations: Optimisations,
    budget: &'a Budget,
    pub(crate) start: Checkpoint,
    /// The node whose task is under way.
    visiting: Option<NodeId>,
    restarts: u32,
    ticks: u32,
    patience: u32,
    /// How much work the sketch may still do for this search; none for no limit.
    sketch_allowance: Option<usize>,
    /// How many guesses about places have failed, but for those that came after more steps than any before.
    clashes: u32,
    furthest: usize,
    learning: Option<Box<learning::Learning>>,
    /// Whether a set of values was too large to tell if it is empty.
    has_oversized_values: bool,
}

const TICKS_PER_CHECK: u32 = 512;

impl<'a, 'b> Search<'a, 'b> {
    pub(crate) fn new(
        rules: &'a Rules,
        graph: &'a mut Graph,
        notes: &'a mut Notes,
        shortcuts: Option<Shortcuts<'a, 'b>>,
        optimisations: Optimisations,
        budget: &'a Budget,
    ) -> Self {
        notes.queue.clear();
        notes.blockers.clear();
        let start = graph.checkpoint();
        let patience = stand_ins::PATIENCE;
        Self {
            rules,
            graph,
            notes,
            shortcuts,
            optimisations,
            budget,
            start,
            visiting: None,
            restarts: 0,
            ticks: 0,
            patience,
            sketch_allowance: Some(0),
            clashes: 0,
            furthest: 0,
            learning: None,
            has_oversized_values: false,
        }
    }

    /// Whether some element can have all the terms. The nominals exist, whether or not a rule leads to them.
    pub(crate) fn satisfy(&mut self, terms: &[Term], nominals: &[Term]) -> Result<(Outcome, NodeId), Interrupt> {
        self.satisfy_beside(&[], terms, nominals)
    }

    /// The same in a graph that is still to be given the assertions about these individuals.
    pub(crate) fn satisfy_beside(
        &mut self,
        individuals: &[Term],
        terms: &[Term],
        nominals: &[Term],
    ) -> Result<(Outcome, NodeId), Interrupt> {
        let node = self.graph.add_node(None, StepId::GIVEN, false, State { weight: 1, ..State::default() });
        let mut begin = || {
            if !individuals.is_empty() {
                self.load(individuals)?;
                self.propagate()?;
            }
            nominals.iter().try_for_each(|&nominal| self.individual(nominal).map(drop))?;
            for &term in std::iter::once(&Term::ELEMENT).chain(terms) {
                self.add(node, term, Cause::of(StepId::GIVEN))?;
            }
            Ok(())
        };
        let begun = begin();
        Ok((self.finish(begun)?, node))
    }

    /// Applies rules and guesses, revising them after each clash, until there is a model or nothing left to revise.
    fn finish(&mut self, mut flow: Flow) -> Result<Outcome, Interrupt> {
        loop {
            match flow.and_then(|()| self.complete()) {
                Ok(()) if self.has_oversized_values => return Err(Interrupt::Unsupported),
                Ok(()) => return Ok(Outcome::Satisfiable),
                Err(Stop::Interrupt(interrupt)) => return Err(interrupt),
                Err(Stop::Clash(clash)) => {
                    self.notes.queue.clear();
                    self.note_support(clash);
                    match self.graph.steps[clash].level as usize {
                        0 => return Ok(Outcome::Unsatisfiable),
                        level if level <= self.start.decisions => return Ok(Outcome::Inconclusive),
                        level => flow = self.revise(level, clash),
                    }
                }
            }
        }
    }

    fn complete(&mut self) -> Flow {
        loop {
            self.tick()?;
            self.propagate()?;
            self.restart_if_overgrown();
            if self.learning.is_some() {
                self.restart_if_due()?;
                if ![Task::Match, Task::Count].into_iter().any(|task| self.graph.may_be_due(task))
                    && self.guess_by_activity()?
                {
                    continue;
                }
            }
            let tasks = [Task::Match, Task::Count, Task::Guess, Task::Revisit, Task::Expand];
            let due = tasks.into_iter().find_map(|task| Some((task, self.graph.next_due(task)?)));
            self.visiting = due.map(|(_, node)| node);
            // An individual counts its neighbours in the base model too.
            self.notes.footprint.exceeds_outlines |= due.is_some_and(|(task, node)| {
                self.is_in_base(node) && (task == Task::Count || self.graph[node].nominal.is_none())
            });
            match due {
                Some((Task::Match, node)) => self.fire_rules(node)?,
                Some((Task::Count, node)) => self.count(node)?,
                Some((Task::Guess, node)) => _ = self.settle_disjunctions(node)?,
                Some((Task::Revisit, node)) => {
                    self.park_blocked_children(node);
                    self.expand(node)?;
                }
                Some((Task::Expand, node)) => self.expand(node)?,
                None if self.unpark()? || self.apply_keys()? || self.split_values()? => {}
                None => return Ok(()),
            }
        }
    }

    /// Takes one step at the node, and schedules it again unless it is finished.
    fn expand(&mut self, node: NodeId) -> Flow {
        if self.avoid_types(node)? || self.settle_disjunctions(node)? {
            return Ok(());
        }
        match self.graph[node].parent() {
            Some(parent) if self.graph[node].is_data => {
                if self.needs_distinct_values(node) {
                    self.graph.schedule(parent, Task::Expand);
                }
                Ok(())
            }
            _ => self.meet_demands(node),
        }
    }

    #[inline]
    fn tick(&mut self) -> Result<(), Interrupt> {
        self.ticks = self.ticks.wrapping_add(1);
        if self.ticks.is_multiple_of(TICKS_PER_CHECK) { self.check_budget() } else { Ok(()) }
    }

    fn check_budget(&self) -> Result<(), Interrupt> {
        // Steps are numbered in 32 bits.
        if self.graph.steps.len() > (u32::MAX / 2) as usize {
            return Err(Interrupt::Memory);
        }
        self.budget.check_holding(self.graph.bytes() + self.notes.nogood_bytes)
    }

    fn clash<T>(&mut self, premises: impl IntoIterator<Item = StepId>) -> Flow<T> {
        Err(Stop::Clash(self.graph.steps.all(premises)))
    }
}
