//! One model that all tests share, for ontologies in which what a predecessor pushes down makes too many contexts.
//!
//! With `hasPart` the inverse of `partOf`, each definition `… ⊓ ∃partOf.X` pushes a marker from `X` to all its parts, so
//! a part has another label under every set of wholes. Most markers change nothing that the wholes can see. So the sketch
//! has one node for each demand, which *carries* what all its predecessors push. Only a term whose consequences clash or
//! reach back up is *relevant* to the demand, and gets nodes with that term in their seed. This refines an abstraction by
//! its counter-examples; it lies between the cautious and eager strategies of Bate and others, "Consequence-based
//! reasoning for description logics with disjunctions and number restrictions" (2018).
//!
//! A label has three layers: what is certain given the seed, what is guessed, and what is carried. When no node is due,
//! each node that has not failed unravels to a model, under any predecessor that has what it gives and suggests. The
//! search for guesses is short and may fail, which proves nothing: the tableau then builds the node itself.

mod counting;
mod label;
mod links;
mod nodes;
mod visit;

use std::sync::{Mutex, PoisonError};

use smallvec::smallvec;

pub(crate) use self::nodes::SketchId;
use self::nodes::{Key, Nodes};
use self::visit::Visit;
use crate::rules::{Rules, Term, TermSet};
use crate::traces::{Owner, Trace, TraceId, Traces};
use crate::{Budget, Interrupt};

const VISITS_PER_CHECK: u32 = 32;
const MAX_REFUSALS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Unsatisfiable,
    Satisfiable,
    Unknown,
}

/// The terms of an element, or those that a successor's predecessor must have.
pub(crate) struct Finding {
    pub(crate) verdict: Verdict,
    /// Sorted.
    pub(crate) certain: Vec<Term>,
    /// What else the model has, if there is one.
    pub(crate) guessed: Vec<Term>,
}

impl Finding {
    pub(crate) fn has(&self, term: Term) -> bool {
        self.certain.binary_search(&term).is_ok() || self.guessed.contains(&term)
    }
}

pub(crate) struct Successor {
    pub(crate) id: SketchId,
    /// The pushed terms on which the certain part of the finding rests.
    pub(crate) premises: Vec<Term>,
    pub(crate) finding: Finding,
}

/// The sketch, for one thread at a time.
#[derive(Default)]
pub(crate) struct SharedSketch(Mutex<Sketch>);

impl SharedSketch {
    /// Also gives what the findings rest on, beside the terms of their own elements. The sketch falls with that trace.
    pub(crate) fn consult<T>(
        &self,
        traces: &Traces,
        job: impl FnOnce(&mut Sketch) -> Result<T, Interrupt>,
    ) -> Result<(T, Option<TraceId>), Interrupt> {
        let mut sketch = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (found, trace) = (job(&mut sketch), sketch.trace(traces));
        Ok((found?, trace))
    }
}

#[derive(Default)]
pub(crate) struct Sketch {
    nodes: Nodes,
    /// By term, for the node under way.
    reasons: Vec<label::Reason>,
    /// The terms whose rules the shared nodes rest on, and how many of them `trace` covers.
    used: TermSet,
    traced: usize,
    trace: Option<TraceId>,
}

impl Sketch {
    /// What there is to say of an element with each of the sets of terms. Many at once cost fewer visits.
    pub(crate) fn elements(
        &mut self,
        seeds: impl Iterator<Item = Vec<Term>>,
        rules: &Rules,
        budget: &Budget,
        mut allowance: Option<usize>,
    ) -> Result<Vec<Finding>, Interrupt> {
        let roots: Vec<SketchId> = seeds.map(|seed| self.nodes.add_root(seed.into())).collect();
        let outcome = self.complete(None, rules, budget, &mut allowance);
        let finding = |id| {
            let node = self.nodes.remove_root(id);
            Finding { verdict: node.verdict(), certain: node.certain, guessed: node.guessed }
        };
        let findings = roots.into_iter().map(finding).collect();
        self.unless_stopped(outcome, findings)
    }

    /// A successor for the at-least restriction that has the pushed terms, and suggests none that `is_refuted`.
    /// Each term of each visit counts against the allowance, and at its end the question is unsupported.
    pub(crate) fn successor(
        &mut self,
        demand: Term,
        pushed: &[Term],
        is_refuted: impl Fn(Term) -> bool,
        rules: &Rules,
        budget: &Budget,
        allowance: &mut Option<usize>,
    ) -> Result<Successor, Interrupt> {
        let restriction = rules.restriction(demand);
        let mut key = Key { demand: Some(demand), roles: smallvec![restriction.role], ..Key::default() };
        let mut refusals = 0;
        self.used.insert(demand);
        loop {
            let (premises, others): (Vec<Term>, Vec<Term>) =
                pushed.iter().partition(|&&term| self.nodes.is_relevant(demand, term));
            key.seed = premises.iter().copied().chain([restriction.filler]).collect();
            key.normalise();
            let id = self.nodes.find(&key).unwrap_or_else(|| self.nodes.add(key.clone()));
            self.nodes.offer(id, others.iter().copied());
            self.nodes.revive(id);
            let outcome = self.complete(Some(id), rules, budget, allowance);
            self.unless_stopped(outcome, ())?;
            let node = &self.nodes[id];
            let verdict = node.verdict();
            if verdict != Verdict::Unsatisfiable && others.iter().any(|term| !node.carried.contains(term)) {
                continue;
            }
            let before = key.refused.len();
            key.refused.extend(node.suggests.iter().copied().filter(|&term| is_refuted(term)));
            refusals += 1;
            if verdict != Verdict::Satisfiable || key.refused.len() == before || refusals > MAX_REFUSALS {
                let finding = Finding { verdict, certain: node.gives.clone(), guessed: node.suggests.clone() };
                return Ok(Successor { id, premises, finding });
            }
        }
    }

    fn trace(&mut self, traces: &Traces) -> Option<TraceId> {
        if self.traced < self.used.members().len() {
            let mut trace = Trace::new(Owner::Sketch);
            trace.terms = self.used.members()[self.traced..].to_vec();
            trace.traces.extend(self.trace);
            (self.trace, self.traced) = (Some(traces.add(trace)), self.used.members().len());
        }
        self.trace
    }

    /// Visits nodes until none is due. Those that nothing leads to are left for later, unless `wanted`.
    fn complete(
        &mut self,
        wanted: Option<SketchId>,
        rules: &Rules,
        budget: &Budget,
        allowance: &mut Option<usize>,
    ) -> Result<(), Interrupt> {
        self.reasons.resize(rules.terms.len(), label::Reason::ABSENT);
        for visits in 1u32.. {
            if visits.is_multiple_of(VISITS_PER_CHECK) {
                budget.check_holding(self.nodes.bytes)?;
            }
            let Some(id) = self.nodes.next_due(wanted) else { break };
            let work = Visit::new(id, rules, &mut self.nodes, &mut self.reasons, &mut self.used).run();
            *allowance = allowance.map(|left| left.saturating_sub(work));
            if *allowance == Some(0) {
                return Err(Interrupt::Unsupported);
            }
        }
        Ok(())
    }

    /// What was too much for one test must not stop every later one.
    fn unless_stopped<T>(&mut self, outcome: Result<(), Interrupt>, result: T) -> Result<T, Interrupt> {
        match outcome {
            Ok(()) => {}
            Err(Interrupt::Memory) => self.nodes = Nodes::default(),
            Err(_) => self.nodes.suspend(),
        }
        outcome.map(|()| result)
    }
}
