//! For each node and pair of a term and its negation: which of the two holds, and what waits for that.
//! One lookup answers all three questions. Slots are added and removed in stack order, which makes undoing cheap.

use super::graph::NodeId;
use super::steps::StepId;
use crate::rules::{Source, Term};

const END: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Truth {
    Open,
    /// The term is in the label.
    Holds(Term, StepId),
    /// The term follows, so its negation clashes, but it is kept out of the label and fires no rules.
    Follows(Term, StepId),
}

/// What to do when a slot is decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Waiter {
    /// If the term turns out true, derive `result` from it and `partner`.
    Join { partner: StepId, result: Term, source: Source },
    /// Look at this disjunction again.
    Disjunction(Term, StepId),
    /// Count this neighbour's neighbours again.
    Counter(NodeId),
}

/// The head of a list of waiters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Waiters(u32);

#[derive(Clone, Copy)]
struct Slot {
    key: u64,
    next: u32,
    truth: Truth,
    waiters: Waiters,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mark {
    slots: usize,
    waiters: usize,
    overwritten: usize,
}

#[derive(Clone)]
pub(super) struct Slots {
    buckets: Vec<u32>,
    slots: Vec<Slot>,
    waiters: Vec<(Waiter, Waiters)>,
    overwritten: Vec<(u32, Truth, Waiters)>,
    /// The slots before this one are older than the latest mark, so changes to them are logged.
    protected: usize,
}

impl Default for Slots {
    fn default() -> Self {
        Self { buckets: vec![END; 256], slots: Vec::new(), waiters: Vec::new(), overwritten: Vec::new(), protected: 0 }
    }
}

impl Slots {
    #[inline]
    pub(super) fn truth(&self, node: NodeId, term: Term) -> Truth {
        self.find(key(node, term)).map_or(Truth::Open, |at| self.slots[at].truth)
    }

    /// The position of the slot, which is made if need be, and its truth.
    #[inline]
    pub(super) fn open(&mut self, node: NodeId, term: Term) -> (usize, Truth) {
        let key = key(node, term);
        if let Some(at) = self.find(key) {
            return (at, self.slots[at].truth);
        }
        if 2 * self.slots.len() >= self.buckets.len() {
            self.grow();
        }
        let bucket = self.bucket(key);
        let next = std::mem::replace(&mut self.buckets[bucket], self.slots.len() as u32);
        self.slots.push(Slot { key, next, truth: Truth::Open, waiters: Waiters(END) });
        (self.slots.len() - 1, Truth::Open)
    }

    /// Returns what was waiting for the decision.
    #[inline]
    pub(super) fn decide(&mut self, at: usize, truth: Truth) -> Waiters {
        let slot = self.slot_mut(at);
        slot.truth = truth;
        slot.waiters
    }

    pub(super) fn wait(&mut self, at: usize, waiter: Waiter) {
        let head = Waiters(self.waiters.len() as u32);
        let next = std::mem::replace(&mut self.slot_mut(at).waiters, head);
        self.waiters.push((waiter, next));
    }

    /// Makes the waiting joins of these axioms derive nothing.
    pub(super) fn forget_joins(&mut self, is_removed: impl Fn(Source) -> bool) {
        for (waiter, _) in &mut self.waiters {
            if let Waiter::Join { result, source, .. } = waiter
                && is_removed(*source)
            {
                *result = Term::TOP;
            }
        }
    }

    pub(super) fn is_waiting(&self, at: usize, waiter: Waiter) -> bool {
        let list = std::iter::successors(self.first(self.slots[at].waiters), |&(_, rest)| self.first(rest));
        list.into_iter().any(|(other, _)| other == waiter)
    }

    /// The first waiter of a list, and the rest.
    #[inline]
    pub(super) fn first(&self, list: Waiters) -> Option<(Waiter, Waiters)> {
        self.waiters.get(list.0 as usize).copied()
    }

    pub(super) fn mark(&mut self) -> Mark {
        self.protected = self.slots.len();
        Mark { slots: self.slots.len(), waiters: self.waiters.len(), overwritten: self.overwritten.len() }
    }

    pub(super) fn undo(&mut self, mark: Mark) {
        for (at, truth, waiters) in self.overwritten.drain(mark.overwritten..).rev() {
            let slot = &mut self.slots[at as usize];
            (slot.truth, slot.waiters) = (truth, waiters);
        }
        for at in (mark.slots..self.slots.len()).rev() {
            let bucket = self.bucket(self.slots[at].key);
            self.buckets[bucket] = self.slots[at].next;
        }
        self.slots.truncate(mark.slots);
        self.waiters.truncate(mark.waiters);
        self.protected = mark.slots;
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.buckets[..])
            + size_of_val(&self.slots[..])
            + size_of_val(&self.waiters[..])
            + size_of_val(&self.overwritten[..])
    }

    #[inline]
    fn find(&self, key: u64) -> Option<usize> {
        let mut at = self.buckets[self.bucket(key)] as usize;
        while let Some(slot) = self.slots.get(at) {
            if slot.key == key {
                return Some(at);
            }
            at = slot.next as usize;
        }
        None
    }

    #[inline]
    fn slot_mut(&mut self, at: usize) -> &mut Slot {
        let slot = &mut self.slots[at];
        if at < self.protected {
            self.overwritten.push((at as u32, slot.truth, slot.waiters));
        }
        slot
    }

    /// Terms with close numbers share cache lines within a node.
    #[inline]
    fn bucket(&self, key: u64) -> usize {
        let spread = (key >> 4).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
        (spread as usize).wrapping_add(key as usize & 15) & (self.buckets.len() - 1)
    }

    fn grow(&mut self) {
        self.buckets = vec![END; 4 * self.buckets.len()];
        for at in 0..self.slots.len() {
            let bucket = self.bucket(self.slots[at].key);
            self.slots[at].next = std::mem::replace(&mut self.buckets[bucket], at as u32);
        }
    }
}

#[inline]
fn key(node: NodeId, term: Term) -> u64 {
    (node.index() as u64) << 32 | term.pair() as u64
}
