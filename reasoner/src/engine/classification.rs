//! Classification. The saturation settles what it can. For each other concept the tableau builds one model: the names at
//! its root that needed no guess are subsumers, and the rest are the only possible ones (Glimm, Horrocks, Motik, Shearer
//! and Stoilos, "A novel approach to ontology classification", 2012).

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::Engine;
use super::hierarchy::{Hierarchy, Member, Subsumers, TOP};
use super::parallel::{Order, share};
use super::prover::Prover;
use crate::rules::{Rules, Term};
use crate::saturation::Verdict;
use crate::traces::{Owner, TraceId};
use crate::{Answer, Budget, Classification, Interrupt, Name, Taxonomy, vocabulary};

/// Under a deadline each concept first gets only this long, so that a hard one does not keep the easy ones undecided.
const FIRST_TRY: Duration = Duration::from_millis(500);
const NO_MEMBER: Member = Member::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    /// Its subsumers in the hierarchy may be outdated.
    Doubted,
    /// Its subsumers in the hierarchy hold, but there may be more.
    Open,
    /// With the trace, if that took the tableau.
    Decided(Option<TraceId>),
}

struct Class {
    term: Term,
    mentions: u32,
    progress: Progress,
}

/// The concept names, and how far each is classified.
pub(super) struct Classes {
    pub(super) hierarchy: Hierarchy,
    classes: Vec<Class>,
    /// By [`Term::pair`].
    members: Vec<Member>,
    doubted: Vec<Member>,
    open: Vec<Member>,
    /// Open names whose subsumers in the hierarchy rest on more than their own context, or on less.
    provisional: Vec<Member>,
}

impl Default for Classes {
    fn default() -> Self {
        Self {
            hierarchy: Hierarchy::new(vocabulary::THING, vocabulary::NOTHING),
            classes: vec![Class { term: Term::TOP, mentions: 1, progress: Progress::Doubted }],
            members: vec![TOP],
            doubted: vec![TOP],
            open: Vec::new(),
            provisional: Vec::new(),
        }
    }
}

impl Classes {
    pub(super) fn count_mention(&mut self, term: Term, name: Name, change: i32) {
        if term.positive() == Term::TOP {
            return;
        }
        if self.members.len() <= term.pair() {
            self.members.resize(term.pair() + 1, NO_MEMBER);
        }
        if self.members[term.pair()] == NO_MEMBER {
            self.members[term.pair()] = self.hierarchy.add(name);
            self.classes.push(Class { term, mentions: 0, progress: Progress::Decided(None) });
        }
        let class = &mut self.classes[self.members[term.pair()] as usize];
        let before = class.mentions;
        class.mentions = before.saturating_add_signed(change);
        if before == 0 || class.mentions == 0 {
            self.doubt(term);
        }
    }

    #[inline]
    pub(super) fn member(&self, term: Term) -> Option<Member> {
        self.members.get(term.pair()).copied().filter(|&member| member != NO_MEMBER && !term.is_negated())
    }

    pub(super) fn is_mentioned(&self, term: Term) -> bool {
        self.member(term).is_some_and(|member| self.classes[member as usize].mentions > 0)
    }

    pub(super) fn term(&self, member: Member) -> Term {
        self.classes[member as usize].term
    }

    pub(super) fn doubt(&mut self, term: Term) {
        if let Some(member) = self.member(term)
            && std::mem::replace(&mut self.classes[member as usize].progress, Progress::Doubted) != Progress::Doubted
        {
            self.doubted.push(member);
        }
    }

    /// A name that was classified by its one parent has no context or trace that would notice a change of rules.
    pub(super) fn doubt_rules_of(&mut self, term: Term) {
        if self.member(term).is_some_and(|member| matches!(self.hierarchy.subsumers(member), Subsumers::Via(_))) {
            self.doubt(term);
        }
    }

    /// The names among the terms, with `⊤`, sorted.
    pub(super) fn members_among(&self, terms: impl Iterator<Item = Term>) -> Vec<Member> {
        let mut members: Vec<Member> = std::iter::once(TOP).chain(terms.filter_map(|term| self.member(term))).collect();
        members.sort_unstable();
        members
    }

    /// The subsumers that the saturation gives.
    pub(super) fn saturated(&self, member: Member, prover: &mut Prover<'_>) -> Result<Vec<Member>, Interrupt> {
        let term = self.term(member);
        if !prover.shared.optimisations.saturation {
            return Ok(self.members_among(Some(term).filter(|_| member != TOP).into_iter()));
        }
        let id = prover.shared.saturation.context_of(term);
        let summary = prover.saturator.saturate(id)?;
        prover.notes.footprint.add_context(id);
        Ok(self.members_among(summary.label.iter().copied()))
    }

    fn record(&mut self, member: Member, subsumers: Subsumers, progress: Progress) {
        self.hierarchy.set(member, subsumers);
        self.classes[member as usize].progress = progress;
        if progress == Progress::Open {
            self.open.push(member);
        }
    }

    /// Settles the doubted names that are gone or hang on one parent, and returns the others.
    fn triage(&mut self, rules: &Rules, takes_shortcuts: bool) -> Vec<Member> {
        for member in std::mem::take(&mut self.provisional) {
            if self.classes[member as usize].progress == Progress::Open {
                self.doubt(self.term(member));
            }
        }
        let doubted = std::mem::take(&mut self.doubted);
        let (mut rest, mut plain) = (Vec::new(), Vec::new());
        for member in doubted {
            let Class { term, mentions, .. } = self.classes[member as usize];
            let parent = rules.sole_parent(term).filter(|_| member != TOP && takes_shortcuts);
            match parent.and_then(|parent| self.member(parent)) {
                _ if mentions == 0 => self.record(member, Subsumers::Absent, Progress::Decided(None)),
                Some(parent) => {
                    self.record(member, Subsumers::Via(parent), Progress::Decided(None));
                    plain.push(member);
                }
                None => {
                    if matches!(self.hierarchy.subsumers(member), Subsumers::Via(_)) {
                        self.hierarchy.set(member, Subsumers::Absent);
                    }
                    rest.push(member);
                }
            }
        }
        let mut walked_from = vec![NO_MEMBER; if plain.is_empty() { 0 } else { self.classes.len() }];
        for start in plain {
            let mut link = start;
            while let (&Subsumers::Via(parent), NO_MEMBER) =
                (self.hierarchy.subsumers(link), walked_from[link as usize])
            {
                walked_from[link as usize] = start;
                link = parent;
                // A cycle of single parents needs one member that is classified in full.
                if walked_from[link as usize] == start {
                    self.record(link, Subsumers::Absent, Progress::Doubted);
                    rest.push(link);
                }
            }
        }
        rest
    }

    /// Gives each open name the subsumers of its subsumers, as the hierarchy requires.
    fn close_open(&mut self) {
        let mut is_stable = false;
        while !std::mem::replace(&mut is_stable, true) {
            for &member in &self.open {
                let known = self.hierarchy.listed(member);
                let mut all: Vec<Member> =
                    known.iter().flat_map(|&other| self.hierarchy.listed(other)).chain(known).copied().collect();
                all.sort_unstable();
                all.dedup();
                if known.iter().any(|&other| *self.hierarchy.subsumers(other) == Subsumers::Unsatisfiable) {
                    self.hierarchy.set(member, Subsumers::Unsatisfiable);
                    self.provisional.push(member);
                    is_stable = false;
                } else if all.len() > known.len() {
                    self.hierarchy.set(member, Subsumers::All(all.into()));
                    self.provisional.push(member);
                    is_stable = false;
                }
            }
        }
    }

    /// The open names, and those that hang on one.
    fn undecided(&self) -> Vec<Name> {
        let mut is_open: Vec<Option<bool>> = vec![None; if self.open.is_empty() { 0 } else { self.classes.len() }];
        for start in 0..is_open.len() as Member {
            let (mut chain, mut link) = (Vec::new(), start);
            while let (&Subsumers::Via(parent), None) = (self.hierarchy.subsumers(link), is_open[link as usize]) {
                chain.push(link);
                link = parent;
            }
            let is_satisfiable = *self.hierarchy.subsumers(link) != Subsumers::Unsatisfiable;
            let found = is_open[link as usize]
                .unwrap_or(self.classes[link as usize].progress == Progress::Open && is_satisfiable);
            chain.into_iter().chain([link]).for_each(|member| is_open[member as usize] = Some(found));
        }
        let open = (1..).zip(is_open.into_iter().skip(1)).filter(|&(_, is_open)| is_open == Some(true));
        let mut names: Vec<Name> = open.map(|(member, _)| self.hierarchy.name(member)).collect();
        names.sort_unstable();
        names
    }
}

impl Engine {
    pub(crate) fn classify(&mut self, budget: &Budget, uses_tableau: bool) -> Classification {
        let consistent =
            if uses_tableau { self.is_consistent(budget) } else { self.is_consistent_by_saturation(budget) };
        let mut interrupt = consistent.err();
        if !matches!(consistent, Ok(false) | Err(Interrupt::Cancelled)) {
            interrupt = self.saturate_doubted(budget).err().or(interrupt);
            self.classes.open.retain(|&member| self.classes.classes[member as usize].progress == Progress::Open);
            self.classes.open.sort_unstable();
            self.classes.open.dedup();
            if interrupt.is_none() && !self.classes.open.is_empty() {
                interrupt = if uses_tableau { self.decide_open(budget).err() } else { Some(Interrupt::Unsupported) };
            }
        }
        let (taxonomy, undecided) = if consistent == Ok(false) || interrupt == Some(Interrupt::Cancelled) {
            (Taxonomy::new(vocabulary::THING, vocabulary::NOTHING), Vec::new())
        } else {
            self.classes.close_open();
            (self.classes.hierarchy.taxonomy().clone(), self.classes.undecided())
        };
        if interrupt.is_none() && !std::mem::replace(&mut self.was_classified, true) {
            self.settled_size = Some(self.size());
        }
        Classification { consistent: Answer::from(consistent), taxonomy, undecided, interrupt }
    }

    /// Leaves every name decided or open.
    fn saturate_doubted(&mut self, budget: &Budget) -> Result<(), Interrupt> {
        let is_saturating = self.shared.optimisations.saturation;
        let members = self.classes.triage(&self.shared.rules, is_saturating);
        let results: Vec<OnceLock<(Subsumers, Verdict)>> = members.iter().map(|_| OnceLock::new()).collect();
        let (stopped, done) = (OnceLock::new(), AtomicUsize::new(0));
        let (shared, classes) = (&self.shared, &self.classes);
        share(
            if is_saturating { members.len() } else { 0 },
            Order::InStretches,
            &mut self.workbench,
            |workbench, jobs| {
                let mut prover = Prover::new(shared, workbench, budget);
                for (count, job) in (1usize..).zip(jobs) {
                    let summary =
                        match prover.saturator.saturate(shared.saturation.context_of(classes.term(members[job]))) {
                            Ok(summary) => summary,
                            Err(interrupt) => {
                                stopped.get_or_init(|| interrupt);
                                return;
                            }
                        };
                    let subsumers = match summary.verdict {
                        Verdict::Unsatisfiable => Subsumers::Unsatisfiable,
                        _ => Subsumers::All(classes.members_among(summary.label.iter().copied()).into()),
                    };
                    results[job].get_or_init(|| (subsumers, summary.verdict));
                    if count.is_multiple_of(256) {
                        budget.report(done.fetch_add(256, Ordering::Relaxed) + 256, members.len());
                    }
                }
            },
        );
        for (member, result) in members.into_iter().zip(results) {
            match result.into_inner() {
                Some((subsumers, Verdict::Unsettled)) => self.classes.record(member, subsumers, Progress::Open),
                Some((subsumers, _)) => self.classes.record(member, subsumers, Progress::Decided(None)),
                None => {
                    let trivial = if member == TOP { [TOP].into() } else { [TOP, member].into() };
                    self.classes.record(member, Subsumers::All(trivial), Progress::Open);
                    self.classes.provisional.push(member);
                }
            }
        }
        stopped.into_inner().map_or(Ok(()), Err)
    }

    fn decide_open(&mut self, budget: &Budget) -> Result<(), Interrupt> {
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
            let mut prover = Prover::new(shared, workbench, budget);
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
        let names = |graph: &crate::tableau::Graph, node| -> Vec<(Member, bool)> {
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
                let prune = |graph: &crate::tableau::Graph, node| {
                    possible.retain(|&(other, _)| graph.holds(node, classes.term(other)));
                };
                if prover.find_model(&refuting, &[], prune)?.is_some() {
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
        let result = match self.classes.classes[subsumer as usize].progress {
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
