//! A hierarchy of names: groups of equivalents joined by direct edges.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use crate::Name;
use crate::shared_vec::SharedVec;

/// Each group goes by its *leader*, its least name; so the top and the bottom lead theirs. Edges join leaders, and
/// lists are sorted by [`Name`]. Cloning is cheap, and a clone is unaffected by later edits.
#[derive(Clone, Debug)]
pub struct Taxonomy {
    top: Name,
    bottom: Name,
    entries: SharedVec<Entry>,
    unsatisfiable: Arc<SmallVec<[Name; 4]>>,
}

#[derive(Clone, Debug, Default)]
struct Entry {
    position: Position,
    children: SmallVec<[Name; 4]>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Position {
    #[default]
    Absent,
    Unsatisfiable,
    /// In the group of this other leader.
    Member(Name),
    Leader {
        group: SmallVec<[Name; 2]>,
        parents: SmallVec<[Name; 4]>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum List {
    Unsatisfiable,
    ChildrenOf(Name),
}

impl Position {
    /// The lists that hold a name in this position.
    fn lists(&self) -> impl Iterator<Item = List> {
        let parents = if let Self::Leader { parents, .. } = self { &parents[..] } else { &[] };
        let unsatisfiable = (*self == Self::Unsatisfiable).then_some(List::Unsatisfiable);
        parents.iter().copied().map(List::ChildrenOf).chain(unsatisfiable)
    }
}

impl Taxonomy {
    pub(crate) fn new(top: Name, bottom: Name) -> Self {
        let mut taxonomy = Self { top, bottom, entries: SharedVec::default(), unsatisfiable: Arc::default() };
        let alone = Position::Leader { group: smallvec![top], parents: SmallVec::new() };
        taxonomy.update(vec![(top, alone), (bottom, Position::Unsatisfiable)]);
        taxonomy
    }

    pub fn contains(&self, name: Name) -> bool {
        *self.position(name) != Position::Absent
    }

    /// Every name, the top and the bottom too, in ascending order.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.entries.iter().filter(|(_, entry)| entry.position != Position::Absent).map(|(index, _)| Name(index as u32))
    }

    pub fn is_unsatisfiable(&self, name: Name) -> bool {
        *self.position(name) == Position::Unsatisfiable
    }

    /// The names equivalent to the bottom, without the bottom itself.
    pub fn unsatisfiable(&self) -> &[Name] {
        &self.unsatisfiable[1..]
    }

    pub fn leader(&self, name: Name) -> Name {
        match self.position(name) {
            Position::Unsatisfiable => self.bottom,
            Position::Member(leader) => *leader,
            Position::Absent | Position::Leader { .. } => name,
        }
    }

    /// The name with its equivalents, leader first. Empty for a name that is not here.
    pub fn group(&self, name: Name) -> &[Name] {
        match self.position(self.leader(name)) {
            Position::Leader { group, .. } => group,
            Position::Unsatisfiable => &self.unsatisfiable,
            Position::Absent | Position::Member(_) => &[],
        }
    }

    /// The direct parents: the top for a name with no other, and none for the top or an unsatisfiable name.
    pub fn parents(&self, name: Name) -> &[Name] {
        if let Position::Leader { parents, .. } = self.position(self.leader(name)) { parents } else { &[] }
    }

    /// The direct satisfiable children.
    pub fn children(&self, name: Name) -> &[Name] {
        self.entries.get(self.leader(name).index()).map_or(&[], |entry| &entry.children)
    }

    /// The leaders strictly above, nearest first.
    pub fn ancestors(&self, name: Name) -> Vec<Name> {
        self.reach(name, Self::parents).collect()
    }

    /// The satisfiable leaders strictly below, nearest first.
    pub fn descendants(&self, name: Name) -> Vec<Name> {
        self.reach(name, Self::children).collect()
    }

    pub fn is_subsumed(&self, sub: Name, sup: Name) -> bool {
        let (sub, sup) = (self.leader(sub), self.leader(sup));
        sub == sup || sub == self.bottom || sup == self.top || self.reach(sub, Self::parents).any(|above| above == sup)
    }

    /// The names that came, went, or differ in leader or parents, and the leaders whose group differs. Takes time in
    /// step with the change when both are snapshots of one reasoner.
    pub fn changed_since(&self, earlier: &Self) -> Vec<Name> {
        let candidates = self.entries.unshared(&earlier.entries).map(|index| Name(index as u32));
        candidates.filter(|&name| self.position(name) != earlier.position(name)).collect()
    }

    pub(crate) fn position(&self, name: Name) -> &Position {
        static ABSENT: Position = Position::Absent;
        self.entries.get(name.index()).map_or(&ABSENT, |entry| &entry.position)
    }

    /// Moves the names, which must ascend, and include every name that the move of another affects. Each list that
    /// changes is passed over once, however many names leave or join it.
    pub(crate) fn update(&mut self, mut moves: Vec<(Name, Position)>) {
        moves.retain(|(name, position)| self.position(*name) != position);
        let left: FxHashSet<List> = moves.iter().flat_map(|(name, _)| self.position(*name).lists()).collect();
        for list in left {
            self.list_mut(list).retain(|name| moves.binary_search_by_key(name, |(moved, _)| *moved).is_err());
        }
        let mut unsorted = FxHashSet::default();
        for (name, position) in moves {
            for list in position.lists() {
                let names = self.list_mut(list);
                unsorted.extend(names.last().is_some_and(|&last| last > name).then_some(list));
                names.push(name);
            }
            self.entries.get_mut(name.index()).position = position;
        }
        unsorted.into_iter().for_each(|list| self.list_mut(list).sort());
    }

    fn list_mut(&mut self, list: List) -> &mut SmallVec<[Name; 4]> {
        match list {
            List::Unsatisfiable => Arc::make_mut(&mut self.unsatisfiable),
            List::ChildrenOf(parent) => &mut self.entries.get_mut(parent.index()).children,
        }
    }

    /// Breadth first, and only as far as it is read.
    fn reach(&self, start: Name, step: fn(&Self, Name) -> &[Name]) -> impl Iterator<Item = Name> {
        let (mut queue, mut seen) = (VecDeque::from([start]), FxHashSet::default());
        let visit = move || {
            let name = queue.pop_front()?;
            queue.extend(step(self, name).iter().filter(|&&other| seen.insert(other)));
            Some(name)
        };
        std::iter::from_fn(visit).skip(1)
    }
}
