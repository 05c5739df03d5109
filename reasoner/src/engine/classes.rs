//! The concept names of the ontology, and how far each is classified.

use rustc_hash::FxHashSet;

use super::hierarchy::{Hierarchy, Member, Subsumers, TOP};
use super::prover::Prover;
use crate::rules::{Rules, Term};
use crate::saturation::Summary;
use crate::traces::TraceId;
use crate::{Interrupt, Name, vocabulary};

const NO_MEMBER: Member = Member::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Progress {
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

pub(super) struct Classes {
    pub(super) hierarchy: Hierarchy,
    classes: Vec<Class>,
    /// By [`Term::pair`].
    members: Vec<Member>,
    doubted: Vec<Member>,
    pub(super) open: Vec<Member>,
    /// Open names whose subsumers in the hierarchy rest on more than their own context, or on less.
    pub(super) provisional: Vec<Member>,
    /// Whether a result that an edit puts in doubt is still an upper bound.
    pub(super) keeps_bounds: bool,
    /// The names that have lost their trace, but can have no subsumer beyond those in the hierarchy.
    bounded: FxHashSet<Member>,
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
            keeps_bounds: false,
            bounded: FxHashSet::default(),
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

    pub(super) fn progress(&self, member: Member) -> Progress {
        self.classes[member as usize].progress
    }

    /// Leaves each name that is still open listed once.
    pub(super) fn tidy_open(&mut self) {
        self.open.retain(|&member| self.classes[member as usize].progress == Progress::Open);
        self.open.sort_unstable();
        self.open.dedup();
    }

    pub(super) fn doubt(&mut self, term: Term) {
        let Some(member) = self.member(term) else { return };
        match std::mem::replace(&mut self.classes[member as usize].progress, Progress::Doubted) {
            Progress::Doubted => return,
            Progress::Decided(Some(_)) if self.keeps_bounds => _ = self.bounded.insert(member),
            _ => {}
        }
        self.doubted.push(member);
    }

    /// Must come before an axiom is added.
    pub(super) fn drop_bounds(&mut self) {
        self.keeps_bounds = false;
        std::mem::take(&mut self.bounded).into_iter().for_each(|member| self.doubt(self.term(member)));
    }

    pub(super) fn has_doubted(&self) -> bool {
        !self.doubted.is_empty()
    }

    pub(super) fn doubt_all(&mut self) {
        (0..self.classes.len()).for_each(|member| self.doubt(self.classes[member].term));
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

    pub(super) fn subsumers_in(&self, summary: &Summary) -> Subsumers {
        if summary.is_unsatisfiable() {
            return Subsumers::Unsatisfiable;
        }
        Subsumers::All(self.members_among(summary.label.iter().copied()).into())
    }

    /// The subsumers that the saturation gives.
    pub(super) fn saturated(&self, member: Member, prover: &mut Prover<'_>) -> Result<Vec<Member>, Interrupt> {
        let term = self.term(member);
        if !prover.shared.optimisations.saturation {
            return Ok(self.members_among(Some(term).filter(|_| member != TOP).into_iter()));
        }
        let id = prover.shared.saturation.context_of(term);
        let summary = prover.saturator.saturate_for_search(id)?;
        prover.notes.footprint.add_context(id);
        Ok(self.members_among(summary.label.iter().copied()))
    }

    /// Lists the name as open, below all that the rules state it to be, or without rules below `⊤` alone.
    pub(super) fn record_stated(&mut self, member: Member, rules: Option<&Rules>) {
        let term = self.term(member);
        let implied = rules.into_iter().flat_map(|rules| rules.closure([term]));
        let mut stated = self.members_among(implied.chain([term]));
        stated.dedup();
        // It has no context that would hear of a removal.
        self.bounded.remove(&member);
        self.record(member, Subsumers::All(stated.into()), Progress::Open);
        self.provisional.push(member);
    }

    /// A name is decided, too, when its known subsumers reach their upper bound.
    pub(super) fn record(&mut self, member: Member, subsumers: Subsumers, mut progress: Progress) {
        if self.bounded.remove(&member) && progress == Progress::Open && *self.hierarchy.subsumers(member) == subsumers
        {
            self.bounded.insert(member);
            progress = Progress::Decided(None);
        }
        self.hierarchy.set(member, subsumers);
        self.classes[member as usize].progress = progress;
        if progress == Progress::Open {
            self.open.push(member);
        }
    }

    /// Adds to the subsumers of an open name, until the next classification.
    pub(super) fn add_provisionally(&mut self, member: Member, more: Subsumers) {
        let all = match (self.hierarchy.subsumers(member), more) {
            (Subsumers::All(known), Subsumers::All(more)) => {
                let mut all = [&known[..], &more].concat();
                all.sort_unstable();
                all.dedup();
                Subsumers::All(all.into())
            }
            _ => Subsumers::Unsatisfiable,
        };
        self.hierarchy.set(member, all);
        self.provisional.push(member);
    }

    /// Settles the doubted names that are gone or hang on one parent, and returns the others.
    pub(super) fn triage(&mut self, rules: &Rules, takes_shortcuts: bool) -> Vec<Member> {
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

    /// Sorts names into a depth-first walk of the stated hierarchy. Neighbours in it need much the same contexts, which
    /// then stay in the processor's cache.
    pub(super) fn sort_for_locality(&self, members: &mut [Member], rules: &Rules) {
        if members.len() <= self.classes.len() / 8 {
            return;
        }
        let (mut first_child, mut sibling) = (vec![NO_MEMBER; self.classes.len()], vec![NO_MEMBER; self.classes.len()]);
        for (member, class) in (0..).zip(&self.classes).skip(1) {
            let parent = rules.implied_by(class.term).find_map(|term| self.member(term)).unwrap_or(TOP);
            sibling[member as usize] = std::mem::replace(&mut first_child[parent as usize], member);
        }
        // A name on or below a cycle is never reached, and goes last.
        let (mut position, mut pending) = (vec![u32::MAX; self.classes.len()], vec![TOP]);
        for number in 0.. {
            let Some(member) = pending.pop().map(|member| member as usize) else { break };
            position[member] = number;
            pending.extend([sibling[member], first_child[member]].into_iter().filter(|&next| next != NO_MEMBER));
        }
        members.sort_unstable_by_key(|&member| position[member as usize]);
    }

    /// Gives each open name the subsumers of its subsumers, as the hierarchy requires.
    pub(super) fn close_open(&mut self) {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for &member in &self.open {
                let known = self.hierarchy.listed(member);
                let mut all: Vec<Member> =
                    known.iter().flat_map(|&other| self.hierarchy.listed(other)).chain(known).copied().collect();
                all.sort_unstable();
                all.dedup();
                if known.iter().any(|&other| *self.hierarchy.subsumers(other) == Subsumers::Unsatisfiable) {
                    self.hierarchy.set(member, Subsumers::Unsatisfiable);
                    self.provisional.push(member);
                    has_grown = true;
                } else if all.len() > known.len() {
                    self.hierarchy.set(member, Subsumers::All(all.into()));
                    self.provisional.push(member);
                    has_grown = true;
                }
            }
        }
    }

    /// The open names, and those that hang on one.
    pub(super) fn undecided(&self) -> Vec<Name> {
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
