//! The nodes of the sketch, and which of them are due for a visit.

use std::collections::VecDeque;
use std::ops::{Index, IndexMut};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Verdict;
use super::visit::Choice;
use crate::rules::{RoleId, Rules, Term, TermSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SketchId(u32);

/// What a node stands for.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Key {
    /// The at-least restriction that it is made for, or none for the element of a question.
    pub(super) demand: Option<Term>,
    /// Those of the edge from its predecessor.
    pub(super) roles: SmallVec<[RoleId; 2]>,
    pub(super) seed: SmallVec<[Term; 4]>,
    /// What its predecessor does not want suggested.
    pub(super) refused: SmallVec<[Term; 2]>,
}

impl Key {
    pub(super) fn normalise(&mut self) {
        self.roles.sort_unstable();
        self.seed.sort_unstable();
        self.seed.dedup();
        self.refused.sort_unstable();
        self.refused.dedup();
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Status {
    #[default]
    New,
    Standing,
    /// No guesses were found that make a model. What is certain is still derived.
    Failed,
    Unsatisfiable,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Turn {
    #[default]
    Done,
    Due,
    /// Due once something leads to it again.
    Dormant,
}

/// All lists of terms but `guessed` and `carried` are sorted.
#[derive(Default)]
pub(super) struct Node {
    pub(super) key: Key,
    pub(super) status: Status,
    pub(super) certain: Vec<Term>,
    /// The second layer, of a root only.
    pub(super) guessed: Vec<Term>,
    /// What predecessors push beyond the seed.
    pub(super) carried: IndexSet<Term, FxBuildHasher>,
    /// What the predecessor must have, by the first layer and by the second.
    pub(super) gives: Vec<Term>,
    pub(super) suggests: Vec<Term>,
    /// Roles that the edge from the predecessor must have too. The node is then no model; the one with those roles is.
    pub(super) wanted_roles: Vec<RoleId>,
    /// Choices that led nowhere, each with the number of choices before it.
    pub(super) bans: Vec<(Choice, usize)>,
    pub(super) setbacks: u32,
    /// Whether `suggests` may shrink at the next visit. Otherwise it only grows, so that visits on a cycle end.
    pub(super) may_retract: bool,
    /// The nodes that its last visit read, sorted.
    targets: Vec<SketchId>,
    /// With some that no longer have it as a target.
    readers: Vec<SketchId>,
    turn: Turn,
}

impl Node {
    /// Holds once no node is due.
    pub(super) fn verdict(&self) -> Verdict {
        match self.status {
            Status::Unsatisfiable => Verdict::Unsatisfiable,
            Status::Standing if self.wanted_roles.is_empty() => Verdict::Satisfiable,
            _ => Verdict::Unknown,
        }
    }
}

#[derive(Default)]
pub(super) struct Nodes {
    nodes: Vec<Node>,
    ids: FxHashMap<Key, SketchId>,
    free: Vec<SketchId>,
    /// For a demand, the pushed terms that go into the seed.
    relevant: FxHashMap<Term, FxHashSet<Term>>,
    implied: FxHashMap<Term, Box<[Term]>>,
    /// New successors go first, depth first. Other changes queue up, so that one visit deals with many.
    urgent: Vec<SketchId>,
    queue: VecDeque<SketchId>,
    /// An estimate.
    pub(super) bytes: usize,
}

impl Index<SketchId> for Nodes {
    type Output = Node;

    fn index(&self, id: SketchId) -> &Node {
        &self.nodes[id.0 as usize]
    }
}

impl IndexMut<SketchId> for Nodes {
    fn index_mut(&mut self, id: SketchId) -> &mut Node {
        &mut self.nodes[id.0 as usize]
    }
}

impl Nodes {
    pub(super) fn find(&self, key: &Key) -> Option<SketchId> {
        self.ids.get(key).copied()
    }

    pub(super) fn add(&mut self, key: Key) -> SketchId {
        let id = SketchId(self.nodes.len() as u32);
        self.bytes += 2 * (size_of::<Node>() + size_of_val(&key.seed[..]));
        self.nodes.push(Node { key: key.clone(), turn: Turn::Dormant, ..Node::default() });
        self.ids.insert(key, id);
        id
    }

    pub(super) fn add_root(&mut self, seed: SmallVec<[Term; 4]>) -> SketchId {
        let id = self.free.pop().unwrap_or_else(|| {
            self.nodes.push(Node::default());
            SketchId(self.nodes.len() as u32 - 1)
        });
        self[id].key.seed = seed;
        self.schedule(id);
        id
    }

    pub(super) fn remove_root(&mut self, id: SketchId) -> Node {
        self.free.push(id);
        std::mem::take(&mut self[id])
    }

    /// What follows from the term by implications alone, sorted.
    pub(super) fn implied_by(&mut self, term: Term, rules: &Rules, used: &mut TermSet) -> &[Term] {
        self.implied.entry(term).or_insert_with(|| {
            let mut implied = Vec::from_iter(rules.closure([term]));
            implied.iter().for_each(|&term| _ = used.insert(term));
            implied.sort_unstable();
            self.bytes += size_of_val(&implied[..]);
            implied.into()
        })
    }

    pub(super) fn relevant(&self, demand: Term) -> Option<&FxHashSet<Term>> {
        self.relevant.get(&demand)
    }

    pub(super) fn is_relevant(&self, demand: Term, term: Term) -> bool {
        self.relevant(demand).is_some_and(|terms| terms.contains(&term))
    }

    /// Has the node carry the terms.
    pub(super) fn offer(&mut self, id: SketchId, terms: impl Iterator<Item = Term>) {
        let node = &mut self.nodes[id.0 as usize];
        let (before, mut is_news) = (node.carried.len(), false);
        for term in terms {
            is_news |= node.carried.insert(term) && node.certain.binary_search(&term).is_err();
        }
        self.bytes += 32 * (node.carried.len() - before);
        if is_news {
            self.schedule(id);
        }
    }

    /// Makes the carried terms relevant, so that the predecessors that push them move to other nodes.
    pub(super) fn evict(&mut self, id: SketchId, terms: &[Term]) {
        let demand = self[id].key.demand.expect("a root carries nothing");
        self.relevant.entry(demand).or_default().extend(terms);
        self[id].carried.retain(|term| !terms.contains(term));
        self.wake_readers(id);
    }

    pub(super) fn set_targets(&mut self, id: SketchId, mut targets: Vec<SketchId>) {
        targets.sort_unstable();
        targets.dedup();
        let before = std::mem::take(&mut self[id].targets);
        for &target in &targets {
            if before.binary_search(&target).is_err() {
                self[target].readers.push(id);
                self.bytes += 2 * size_of::<SketchId>();
            }
            self.revive(target);
        }
        self[id].targets = targets;
    }

    pub(super) fn wake_readers(&mut self, id: SketchId) {
        let mut readers = std::mem::take(&mut self[id].readers);
        readers.retain(|&reader| self.reads(reader, id));
        readers.sort_unstable();
        readers.dedup();
        readers.iter().for_each(|&reader| self.schedule(reader));
        self[id].readers = readers;
    }

    pub(super) fn revive(&mut self, id: SketchId) {
        if self[id].turn == Turn::Dormant {
            self.schedule(id);
        }
    }

    /// Has the node visited before all that are due already.
    pub(super) fn hurry(&mut self, id: SketchId) {
        self[id].turn = Turn::Due;
        self.urgent.push(id);
    }

    pub(super) fn next_due(&mut self, wanted: Option<SketchId>) -> Option<SketchId> {
        loop {
            let id = self.urgent.pop().or_else(|| self.queue.pop_front())?;
            if self[id].turn != Turn::Due {
                continue;
            }
            while self[id].readers.last().is_some_and(|&reader| !self.reads(reader, id)) {
                self[id].readers.pop();
            }
            let node = &mut self[id];
            if wanted == Some(id) || node.key.demand.is_none() || !node.readers.is_empty() {
                node.turn = Turn::Done;
                return Some(id);
            }
            (node.turn, node.targets) = (Turn::Dormant, Vec::new());
        }
    }

    /// Makes the nodes that are due dormant, with all that lead to them.
    pub(super) fn suspend(&mut self) {
        let mut pending = Vec::from_iter(std::mem::take(&mut self.urgent).into_iter().chain(self.queue.drain(..)));
        pending.retain(|&id| self[id].turn == Turn::Due);
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut self[id].turn, Turn::Dormant) != Turn::Dormant {
                pending.extend(self[id].readers.iter().filter(|&&reader| self.reads(reader, id)));
                self[id].targets = Vec::new();
            }
        }
    }

    fn schedule(&mut self, id: SketchId) {
        if std::mem::replace(&mut self[id].turn, Turn::Due) != Turn::Due {
            self.queue.push_back(id);
        }
    }

    fn reads(&self, reader: SketchId, target: SketchId) -> bool {
        self[reader].targets.binary_search(&target).is_ok()
    }
}
