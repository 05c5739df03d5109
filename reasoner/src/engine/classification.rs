//! Classification. The saturation settles what it can. For each other concept the tableau builds one model: the names at
//! its root that needed no guess are subsumers, and the rest are the only possible ones (Glimm, Horrocks, Motik, Shearer
//! and Stoilos, "A novel approach to ontology classification", 2012).

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::Engine;
use super::classes::{Classes, Progress};
use super::hierarchy::{Member, Subsumers};
use super::parallel::{Order, share};
use super::prover::Prover;
use crate::rules::Term;
use crate::saturation::{Saturation, Saturator, Scratch};
use crate::tableau::Graph;
use crate::traces::{Owner, TraceId};
use crate::{Answer, Budget, Classification, Interrupt, Taxonomy, vocabulary};

/// Under a deadline each concept first gets only this long, so that a hard one does not keep the easy ones undecided.
const FIRST_TRY: Duration = Duration::from_millis(500);
/// A thread goes on to other concepts after one has used up the memory, but only this often, since each time is slow.
const MAX_FAILURES: usize = 4;
/// How long the saturation may go on with the assertions once the tableau has been stopped.
const GRACE: Duration = Duration::from_millis(500);
const NAMES_PER_REPORT: usize = 256;

/// How far a classification goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    Saturation,
    Complete,
}

impl Engine {
    pub(crate) fn classify(&mut self, budget: &Budget, effort: Effort) -> Classification {
        let uses_tableau = effort == Effort::Complete;
        // The saturation goes first, so that its results are kept should the assertions use up the budget.
        let is_known_inconsistent = self.shared.base.as_ref().is_some_and(|base| base.model.is_none());
        let saturated = if is_known_inconsistent { Ok(()) } else { self.saturate_consistently(budget) };
        let consistent =
            if uses_tableau { self.is_consistent(budget) } else { self.is_consistent_by_saturation(budget) };
        let mut interrupt = consistent.err();
        if consistent != Ok(false) && interrupt != Some(Interrupt::Cancelled) {
            if self.shared.base.is_none() {
                self.review_outlines();
            }
            if saturated.is_err() && self.classes.has_doubted() {
                _ = self.saturate_doubted(budget);
            }
            // Readying keys for the assertions can add rules.
            interrupt = saturated.and_then(|()| self.saturate_doubted(budget)).and(consistent).err();
            self.classes.tidy_open();
            if interrupt.is_none() && !self.classes.open.is_empty() {
                interrupt = if uses_tableau { self.decide_open(budget).err() } else { Some(Interrupt::Unsupported) };
            }
        }
        let (taxonomy, undecided) = if consistent == Ok(false) || interrupt == Some(Interrupt::Cancelled) {
            (Taxonomy::new(vocabulary::THING, vocabulary::NOTHING), Vec::new())
        } else {
            if interrupt.is_some() && self.shared.rules.has_nominals && saturated.is_ok() {
                self.saturate_with_assertions(budget);
            }
            self.classes.close_open();
            (self.classes.hierarchy.taxonomy().clone(), self.classes.undecided())
        };
        if interrupt.is_none() && !std::mem::replace(&mut self.was_classified, true) {
            self.settled_size = Some(self.size());
        }
        Classification { consistent: Answer::from(consistent), taxonomy, undecided, interrupt }
    }

    /// Starts over if the saturation turns cautious, so that its contexts are all of one kind.
    fn saturate_consistently(&mut self, budget: &Budget) -> Result<(), Interrupt> {
        if !self.shared.saturation.is_mixed() {
            let outcome = self.saturate_doubted(budget);
            if !self.shared.saturation.is_mixed() {
                return outcome;
            }
        }
        self.start_over();
        self.saturate_doubted(budget)
    }

    /// Leaves every name decided or open. Stops early if the saturation turns cautious.
    fn saturate_doubted(&mut self, budget: &Budget) -> Result<(), Interrupt> {
        let is_saturating = self.shared.optimisations.saturation;
        let mut members = self.classes.triage(&self.shared.rules, is_saturating);
        self.classes.sort_for_locality(&mut members, &self.shared.rules);
        let results: Vec<OnceLock<(Subsumers, Progress)>> = members.iter().map(|_| OnceLock::new()).collect();
        let (stopped, done) = (OnceLock::new(), AtomicUsize::new(0));
        let (shared, classes) = (&self.shared, &self.classes);
        let (count, was_mixed) = (if is_saturating { members.len() } else { 0 }, shared.saturation.is_mixed());
        share(count, Order::InStretches, &mut self.workbench, |workbench, jobs| {
            let (mut prover, mut failures) = (Prover::new(shared, workbench, budget), 0);
            for (count, job) in (1usize..).zip(jobs).take_while(|_| shared.saturation.is_mixed() == was_mixed) {
                match prover.saturator.saturate(shared.saturation.context_of(classes.term(members[job]))) {
                    Ok(summary) => {
                        let progress = if summary.is_complete() { Progress::Decided(None) } else { Progress::Open };
                        results[job].get_or_init(|| (classes.subsumers_in(summary), progress));
                    }
                    Err(interrupt) => {
                        stopped.get_or_init(|| interrupt);
                        failures += 1;
                        if interrupt != Interrupt::Memory || failures == MAX_FAILURES {
                            return;
                        }
                    }
                }
                if count.is_multiple_of(NAMES_PER_REPORT) {
                    budget
                        .report(done.fetch_add(NAMES_PER_REPORT, Ordering::Relaxed) + NAMES_PER_REPORT, members.len());
                }
            }
        });
        // Nobody waits for the result of work that is cancelled, or is about to start over.
        let rules = Some(&self.shared.rules).filter(|_| stopped.get().is_some_and(|&why| why != Interrupt::Cancelled));
        for (member, result) in members.into_iter().zip(results) {
            match result.into_inner() {
                Some((subsumers, progress)) => self.classes.record(member, subsumers, progress),
                None => self.classes.record_stated(member, rules),
            }
        }
        stopped.into_inner().map_or(Ok(()), Err)
    }

    /// Gives the open names what follows in EL from the assertions about their nominals. The budget may have ended.
    fn saturate_with_assertions(&mut self, budget: &Budget) {
        let (rules, budget) = (&self.shared.rules, budget.clone().with_grace(GRACE));
        if rules.assertions.is_empty() || self.classes.open.is_empty() {
            return;
        }
        let (saturation, mut scratch) = (Saturation::with_assertions(rules), Scratch::default());
        let mut saturator = Saturator::new(rules, &saturation, &mut scratch, &self.shared, &budget);
        for member in self.classes.open.clone() {
            let Ok(summary) = saturator.saturate(saturation.context_of(self.classes.term(member))) else { return };
            self.classes.add_provisionally(member, self.classes.subsumers_in(summary));
        }
    }

    fn decide_open(&mut self, budget: &Budget) -> Result<(), Interrupt> {
        if self.shared.sketch().is_some() {
            // One hard concept stops all that are sketched with it. They then get a try of their own.
            _ = self.sketch_open(&budget.clone().with_half_the_time());
        }
        if budget.has_deadline() && self.decide_each_open(budget, Some(FIRST_TRY)).is_ok() {
            return Ok(());
        }
        budget.check()?;
        self.decide_each_open(budget, None)
    }

    fn decide_each_open(&mut self, budget: &Budget, time_each: Option<Duration>) -> Result<(), Interrupt> {
        let mut members = std::mem::take(&mut self.classes.open);
        // General concepts go first, since those below them inherit their results.
        members.sort_by_key(|&member| self.classes.hierarchy.listed(member).len());
        let round = Round {
            classes: &self.classes,
            jobs: members.iter().copied().zip(0..).collect(),
            results: members.iter().map(|_| OnceLock::new()).collect(),
        };
        let (stopped, shared) = (OnceLock::new(), &self.shared);
        share(members.len(), Order::Ascending, &mut self.workbench, |workbench, jobs| {
            let (mut prover, mut failures) = (Prover::new(shared, workbench, budget), 0);
            for job in jobs {
                if let Err(interrupt) = budget.check() {
                    stopped.get_or_init(|| interrupt);
                    return;
                }
                if let Some(time) = time_each {
                    prover.budget = budget.clone().with_timeout(time);
                }
                match round.decide(members[job], &mut prover) {
                    Ok(subsumers) => {
                        let trace = prover.finish_trace(Owner::Subsumers(round.classes.term(members[job])));
                        round.results[job].get_or_init(|| (subsumers, trace));
                    }
                    Err(interrupt) => {
                        prover.start_afresh();
                        stopped.get_or_init(|| interrupt);
                        failures += usize::from(interrupt == Interrupt::Memory);
                        if failures == MAX_FAILURES {
                            return;
                        }
                    }
                }
                budget.report(job + 1, members.len());
            }
        });
        for (member, result) in members.into_iter().zip(round.results) {
            match result.into_inner() {
                Some((subsumers, trace)) => self.classes.record(member, subsumers, Progress::Decided(Some(trace))),
                None => self.classes.open.push(member),
            }
        }
        stopped.into_inner().map_or(Ok(()), |interrupt| Err(budget.check().err().unwrap_or(interrupt)))
    }
}

/// The open names while the tableau decides them.
struct Round<'a> {
    classes: &'a Classes,
    jobs: FxHashMap<Member, usize>,
    results: Vec<OnceLock<(Subsumers, TraceId)>>,
}

impl Round<'_> {
    fn decide(&self, member: Member, prover: &mut Prover<'_>) -> Result<Subsumers, Interrupt> {
        let classes = self.classes;
        let (mut known, term) = (classes.saturated(member, prover)?, classes.term(member));
        let mut root = vec![term];
        for subsumer in known.clone() {
            if !self.inherit(subsumer, &mut known, &mut root, prover) {
                return Ok(Subsumers::Unsatisfiable);
            }
        }
        let names = |graph: &Graph, node| -> Vec<(Member, bool)> {
            graph.label(node).filter_map(|(term, is_certain)| Some((classes.member(term)?, is_certain))).collect()
        };
        let Some(mut possible) = prover.find_model(&root, &[], names)? else { return Ok(Subsumers::Unsatisfiable) };
        // Names that were derived first are tried first, since the later ones tend to follow from them.
        possible.sort_by_key(|&(_, is_certain)| !is_certain);
        possible.reverse();
        while let Some((candidate, is_certain)) = possible.pop() {
            let Err(at) = known.binary_search(&candidate) else { continue };
            if !is_certain {
                let refuting = [&root[..], &[!classes.term(candidate)]].concat();
                possible.iter().for_each(|&(other, _)| _ = prover.notes.unwanted.insert(classes.term(other)));
                let prune = |graph: &Graph, node| {
                    possible.retain(|&(other, _)| graph.holds(node, classes.term(other)));
                };
                let is_refuted = prover.find_model(&refuting, &[], prune)?.is_some();
                prover.notes.unwanted.clear();
                if is_refuted {
                    continue;
                }
                root.push(classes.term(candidate));
            }
            known.insert(at, candidate);
            if !is_certain {
                let implied = classes.saturated(candidate, prover)?;
                possible.iter_mut().for_each(|(other, is_certain)| *is_certain |= implied.binary_search(other).is_ok());
                self.inherit(candidate, &mut known, &mut root, prover);
            }
        }
        Ok(Subsumers::All(known.into()))
    }

    /// Takes over what the tableau has found for a subsumer. False if that is unsatisfiable.
    fn inherit(
        &self,
        subsumer: Member,
        known: &mut Vec<Member>,
        root: &mut Vec<Term>,
        prover: &mut Prover<'_>,
    ) -> bool {
        let result = match self.classes.progress(subsumer) {
            Progress::Decided(trace) => trace.map(|trace| (self.classes.hierarchy.subsumers(subsumer), trace)),
            _ => {
                self.jobs.get(&subsumer).and_then(|&job| self.results[job].get()).map(|(found, trace)| (found, *trace))
            }
        };
        let Some((found, trace)) = result else { return true };
        let Subsumers::All(found) = found else {
            prover.notes.footprint.add_trace(trace);
            return false;
        };
        for &other in found {
            if let Err(at) = known.binary_search(&other) {
                known.insert(at, other);
                root.push(self.classes.term(other));
                prover.notes.footprint.add_trace(trace);
            }
        }
        true
    }
}
