//! From sets of subsumers to a taxonomy, recomputed only below what changed.
//!
//! The sets are transitively closed, so a subsumer is equivalent exactly if its own set is as large, and the largest one
//! that no direct parent yet implies is another direct parent.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::parallel::{Order, share};
use crate::taxonomy::Position;
use crate::{Name, Taxonomy};

/// The number of a name in a [`Hierarchy`].
pub(super) type Member = u32;

pub(super) const TOP: Member = 0;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Subsumers {
    Absent,
    Unsatisfiable,
    /// Itself and those of this member. A long chain of these takes no more room than its length.
    Via(Member),
    /// Sorted, with the top and the member itself.
    All(Box<[Member]>),
}

#[derive(Clone, Copy, Default)]
struct Measure {
    /// The number of subsumers; zero while unknown.
    size: u32,
    /// The member at the end of its chain of [`Subsumers::Via`].
    anchor: Member,
}

pub(super) struct Hierarchy {
    names: Vec<Name>,
    numbers: FxHashMap<Name, Member>,
    subsumers: Vec<Subsumers>,
    measures: Vec<Measure>,
    /// For each member that lists its subsumers, the least name among its equivalents.
    leaders: Vec<Name>,
    /// The members whose subsumers changed since the taxonomy was last brought up to date.
    changed: Vec<Member>,
    taxonomy: Taxonomy,
}

impl Hierarchy {
    pub(super) fn new(top: Name, bottom: Name) -> Self {
        let (names, numbers, subsumers, measures, leaders, changed) = Default::default();
        let mut hierarchy =
            Self { names, numbers, subsumers, measures, leaders, changed, taxonomy: Taxonomy::new(top, bottom) };
        hierarchy.add(top);
        hierarchy
    }

    pub(super) fn add(&mut self, name: Name) -> Member {
        self.names.push(name);
        self.subsumers.push(Subsumers::Absent);
        self.measures.push(Measure::default());
        self.leaders.push(name);
        self.names.len() as Member - 1
    }

    pub(super) fn len(&self) -> usize {
        self.names.len()
    }

    pub(super) fn name(&self, member: Member) -> Name {
        self.names[member as usize]
    }

    pub(super) fn subsumers(&self, member: Member) -> &Subsumers {
        &self.subsumers[member as usize]
    }

    pub(super) fn set(&mut self, member: Member, subsumers: Subsumers) {
        if self.subsumers[member as usize] != subsumers {
            self.subsumers[member as usize] = subsumers;
            self.changed.push(member);
        }
    }

    pub(super) fn taxonomy(&mut self) -> &Taxonomy {
        let mut affected = self.affected();
        affected.iter().for_each(|&member| self.measures[member as usize].size = 0);
        affected.iter().for_each(|&member| self.measure(member));
        for &member in &affected {
            self.leaders[member as usize] = self.equivalents(member).min().unwrap_or(self.name(member));
        }
        affected.sort_unstable_by_key(|&member| self.name(member));
        let placed = Mutex::new(Vec::from_iter(affected.iter().map(|&member| (self.name(member), Position::Absent))));
        share(affected.len(), Order::InStretches, &mut Marks::default(), |marks, jobs| {
            let positions: Vec<_> = jobs.map(|job| (job, self.position(affected[job], marks))).collect();
            let mut placed = placed.lock().unwrap_or_else(PoisonError::into_inner);
            positions.into_iter().for_each(|(job, position)| placed[job].1 = position);
        });
        self.taxonomy.update(placed.into_inner().unwrap_or_else(PoisonError::into_inner));
        &self.taxonomy
    }

    /// The leaders of the most specific among these members, which must be closed upwards.
    pub(super) fn most_specific(&self, members: &[Member], marks: &mut Marks) -> SmallVec<[Name; 4]> {
        marks.begin(self.len());
        let mut candidates = std::mem::take(&mut marks.candidates);
        candidates.clear();
        candidates.extend(members.iter().map(|&member| (self.size(member), member)));
        candidates.sort_unstable();
        let mut leaders = SmallVec::new();
        for &(_, candidate) in candidates.iter().rev() {
            if !marks.has(candidate) {
                self.above(candidate).for_each(|member| marks.set(member));
                leaders.push(self.leader(candidate));
            }
        }
        marks.candidates = candidates;
        leaders.sort_unstable();
        leaders
    }

    /// Whether each member is one of the names, which must be sorted. Empty if they are.
    pub(super) fn marking(&self, names: &[Name]) -> Vec<bool> {
        self.names.iter().take_while(|_| !names.is_empty()).map(|name| names.binary_search(name).is_ok()).collect()
    }

    /// The changed members, and all that were at or below one of them.
    fn affected(&mut self) -> Vec<Member> {
        let mut affected = std::mem::take(&mut self.changed);
        let mut is_affected = vec![false; if affected.is_empty() { 0 } else { self.len() }];
        affected.retain(|&member| !std::mem::replace(&mut is_affected[member as usize], true));
        if affected.is_empty() || self.measures[TOP as usize].size == 0 {
            return affected;
        }
        let known = self.numbers.len();
        self.numbers.extend(self.names[known..].iter().copied().zip(known as Member..));
        let (mut next, mut has_unsatisfiable) = (0, false);
        while let Some(name) = affected.get(next).map(|&member| self.name(member)) {
            next += 1;
            let related = match self.taxonomy.position(name) {
                Position::Unsatisfiable if std::mem::replace(&mut has_unsatisfiable, true) => continue,
                Position::Member(leader) => [std::slice::from_ref(leader), &[]],
                _ => [self.taxonomy.group(name), self.taxonomy.children(name)],
            };
            let members = related.into_iter().flatten().filter_map(|name| self.numbers.get(name));
            affected.extend(members.filter(|&&member| !std::mem::replace(&mut is_affected[member as usize], true)));
        }
        affected
    }

    fn measure(&mut self, member: Member) {
        let (mut chain, mut end) = (SmallVec::<[Member; 16]>::new(), member);
        while let (0, &Subsumers::Via(parent)) = (self.size(end), self.subsumers(end)) {
            chain.push(end);
            end = parent;
        }
        if self.size(end) == 0 {
            let size = if let Subsumers::All(all) = self.subsumers(end) { all.len() as u32 } else { u32::MAX };
            self.measures[end as usize] = Measure { size, anchor: end };
        }
        let mut measure = self.measures[end as usize];
        for &link in chain.iter().rev() {
            if self.listed(measure.anchor).binary_search(&link).is_err() {
                measure.size = measure.size.saturating_add(1);
            }
            self.measures[link as usize] = measure;
        }
    }

    fn position(&self, member: Member, marks: &mut Marks) -> Position {
        let (Measure { size, anchor }, name) = (self.measures[member as usize], self.name(member));
        match (self.subsumers(member), self.subsumers(anchor)) {
            (Subsumers::Absent, _) => return Position::Absent,
            (_, Subsumers::Unsatisfiable) => return Position::Unsatisfiable,
            (&Subsumers::Via(parent), _) if size > self.size(anchor) => {
                return Position::Leader { group: smallvec![name], parents: smallvec![self.leader(parent)] };
            }
            _ => {}
        }
        if self.leader(member) != name {
            return Position::Member(self.leader(member));
        }
        let mut group: SmallVec<[Name; 2]> = self.equivalents(anchor).collect();
        group.sort_unstable();
        let above = self.listed(anchor).iter().copied().filter(|&other| self.size(other) < size);
        Position::Leader { group, parents: self.most_specific(&above.collect::<SmallVec<[Member; 64]>>(), marks) }
    }

    /// Empty unless the member lists its subsumers.
    fn equivalents(&self, member: Member) -> impl Iterator<Item = Name> {
        let listed = self.listed(member).iter().filter(move |&&other| self.size(other) == self.size(member));
        listed.map(|&other| self.name(other))
    }

    fn leader(&self, member: Member) -> Name {
        let Measure { size, anchor } = self.measures[member as usize];
        if size == self.size(anchor) { self.leaders[anchor as usize] } else { self.name(member) }
    }

    /// All subsumers, some perhaps twice.
    fn above(&self, member: Member) -> impl Iterator<Item = Member> {
        let parent =
            |&link: &Member| if let &Subsumers::Via(parent) = self.subsumers(link) { Some(parent) } else { None };
        let listed = self.listed(self.measures[member as usize].anchor);
        std::iter::successors(Some(member), parent).chain(listed.iter().copied())
    }

    pub(super) fn listed(&self, member: Member) -> &[Member] {
        if let Subsumers::All(all) = self.subsumers(member) { all } else { &[] }
    }

    fn size(&self, member: Member) -> u32 {
        self.measures[member as usize].size
    }
}

/// A set of members that clears in constant time.
#[derive(Default)]
pub(super) struct Marks {
    stamps: Vec<u32>,
    stamp: u32,
    candidates: Vec<(u32, Member)>,
}

impl Marks {
    pub(super) fn begin(&mut self, members: usize) {
        self.stamps.resize(members, 0);
        self.stamp += 1;
    }

    pub(super) fn has(&self, member: Member) -> bool {
        self.stamps[member as usize] == self.stamp
    }

    pub(super) fn set(&mut self, member: Member) {
        self.stamps[member as usize] = self.stamp;
    }
}
