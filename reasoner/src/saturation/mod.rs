//! Consequence-based saturation, after Kazakov, "Consequence-driven reasoning for Horn SHIQ ontologies" (2009).
//!
//! A *context* stands for any element that has the terms of its seed. Its label holds what follows there without a
//! guess, and it links to one context for each successor that it needs. All of that is sound for any ontology. A context
//! is *settled* if nothing in it or below it calls for a guess or names an individual; then the contexts form a model,
//! and its label is complete too, unless it leaves a disjunction to an idle name.
//!
//! A context never depends on its predecessors. So each is finished once, by whichever thread needs it first, and is
//! read without locks from then on.
//!
//! The saturation begins *eager*: all that a context pushes down goes into its successor's seed. Where that makes too
//! many contexts it turns *cautious*: a seed is then a filler with the ranges of its role, as in EL, and a context that
//! withholds a term is unsettled.

mod activation;
mod assertions;
mod growth;
mod linking;
mod news;
mod pushes;
mod retraction;
mod saturator;

use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use self::assertions::Assertions;
pub(crate) use self::growth::Rival;
pub(crate) use self::news::News;
use self::pushes::Pushes;
pub(crate) use self::retraction::{Loss, Retraction};
pub(crate) use self::saturator::{Saturator, Scratch};
use crate::rules::{Effect, Restriction, RoleId, Rules, Source, Term};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ContextId(u32);

impl ContextId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    /// For a step of the tableau that takes a consequence from the context.
    pub(crate) fn as_source(self) -> Source {
        Source::of_context(self.0)
    }

    pub(crate) fn of_source(source: Source) -> Option<Self> {
        source.context_number().map(Self)
    }
}

/// An edge between two contexts, by its role from the predecessor and the context at its other end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Link {
    pub(crate) context: ContextId,
    pub(crate) role: RoleId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Unsatisfiable,
    Settled,
    Unsettled,
}

/// An at-most restriction of a context whose successors leave no room for another neighbour.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Limit {
    pub(crate) restriction: Restriction,
    /// For a functional restriction, all roles and fillers of its one successor, sorted.
    roles: SmallVec<[RoleId; 4]>,
    fillers: SmallVec<[Term; 4]>,
}

pub(crate) struct Summary {
    /// Sorted. Of an unsatisfiable context, only what was derived before the clash, now or before an edit.
    pub(crate) label: Box<[Term]>,
    /// Sorted. Every context that this one has read, by each role of that successor, and itself by each loop.
    pub(crate) links: Box<[Link]>,
    pub(crate) limits: Box<[Limit]>,
    pub(crate) verdict: Verdict,
    /// Whether a disjunction is left to an idle name, which the label lacks though it may hold.
    has_idle_name: bool,
    /// Whether it has a disjunction, a loop or a number restriction.
    pub(crate) is_intricate: bool,
    pushes: OnceLock<Pushes>,
}

impl Summary {
    pub(crate) fn has(&self, term: Term) -> bool {
        self.label.binary_search(&term).is_ok()
    }

    pub(crate) fn is_unsatisfiable(&self) -> bool {
        self.verdict == Verdict::Unsatisfiable
    }

    /// Whether no name follows from the seed beyond those of the label.
    pub(crate) fn is_complete(&self) -> bool {
        self.is_unsatisfiable() || self.verdict == Verdict::Settled && !self.has_idle_name
    }

    /// What an element of this context gives to its neighbour by `role`.
    #[inline]
    pub(crate) fn pushed_along<'a>(&'a self, role: RoleId, rules: &'a Rules) -> impl Iterator<Item = Term> + 'a {
        self.pushes(rules).along(role, &rules.roles)
    }

    #[inline]
    fn pushes(&self, rules: &Rules) -> &Pushes {
        self.pushes.get_or_init(|| {
            let effects = self.label.iter().flat_map(|&term| rules.of(term)).map(|rule| rule.effect);
            let mut pushes = SmallVec::<[(RoleId, Term); 128]>::new();
            effects.for_each(|effect| {
                if let Effect::Push(role, term) = effect {
                    pushes.push((role, term));
                }
            });
            Pushes::new(&mut pushes)
        })
    }
}

/// Sorted, without `⊤`, and with [`Term::ELEMENT`] unless it stands for a data value.
type Seed = SmallVec<[Term; 4]>;

struct Context {
    seed: Seed,
    summary: OnceLock<Summary>,
}

const ABSENT: u32 = u32::MAX;

pub(crate) struct Saturation {
    contexts: boxcar::Vec<Context>,
    /// The contexts of an element with one term, by that term.
    single: Vec<AtomicU32>,
    others: DashMap<Seed, ContextId, FxBuildHasher>,
    /// The contexts finished since the list was last taken.
    finished: Mutex<Vec<ContextId>>,
    /// Held while unsatisfiable contexts are published. They record only their first clash, so if two threads' drafts
    /// were mixed, two contexts could each blame the other.
    publishing: Mutex<()>,
    bytes: AtomicUsize,
    /// How many contexts have one term.
    singles: AtomicUsize,
    is_cautious: AtomicBool,
    began_eager: bool,
    shares_successors: bool,
    /// Empty, unless it was made by [`Saturation::with_assertions`].
    assertions: Assertions,
}

impl Saturation {
    pub(crate) fn new(is_eager: bool, shares_successors: bool) -> Self {
        Self {
            singles: AtomicUsize::new(0),
            is_cautious: AtomicBool::new(!is_eager),
            began_eager: is_eager,
            shares_successors,
            assertions: Assertions::default(),
            contexts: boxcar::Vec::new(),
            single: Vec::new(),
            others: DashMap::with_hasher_and_shard_amount(FxBuildHasher, 16),
            finished: Mutex::default(),
            publishing: Mutex::default(),
            bytes: AtomicUsize::new(0),
        }
    }

    pub(crate) fn is_cautious(&self) -> bool {
        self.is_cautious.load(Ordering::Relaxed)
    }

    /// Whether it has turned cautious. All its contexts are sound, but they cannot be kept across an edit: derived anew,
    /// a context could lose the grounds of a consequence, and get that back from a cycle.
    pub(crate) fn is_mixed(&self) -> bool {
        self.began_eager && self.is_cautious()
    }

    pub(crate) fn len(&self) -> usize {
        self.contexts.count()
    }

    /// Must follow each growth of the rules.
    pub(crate) fn make_room_for(&mut self, rules: &Rules) {
        self.single.resize_with(rules.terms.len(), || AtomicU32::new(ABSENT));
    }

    pub(crate) fn summary(&self, id: ContextId) -> Option<&Summary> {
        self.contexts[id.index()].summary.get()
    }

    /// An unsatisfiable context stays as it is until its clash is in doubt. Derived anew, it could clash through one that
    /// only it made unsatisfiable, and the real cause would be forgotten.
    pub(crate) fn satisfiable_summary(&self, id: ContextId) -> Option<&Summary> {
        self.summary(id).filter(|summary| !summary.is_unsatisfiable())
    }

    /// The context of an element that has the term.
    pub(crate) fn context_of(&self, term: Term) -> ContextId {
        let slot = &self.single[term.index()];
        match slot.load(Ordering::Acquire) {
            ABSENT => {
                let seed = if term == Term::TOP { smallvec![Term::ELEMENT] } else { smallvec![Term::ELEMENT, term] };
                let new = self.create(seed).0;
                self.singles.fetch_add(1, Ordering::Relaxed);
                ContextId(slot.compare_exchange(ABSENT, new, Ordering::AcqRel, Ordering::Acquire).err().unwrap_or(new))
            }
            known => ContextId(known),
        }
    }

    /// The context of an element or data value that has the terms.
    pub(crate) fn context_of_all(&self, terms: &[Term], is_data: bool) -> ContextId {
        let mut seed: SmallVec<[Term; 64]> = terms.into();
        seed.retain(|term| *term != Term::TOP);
        seed.sort_unstable();
        seed.dedup();
        match (&seed[..], is_data) {
            ([], false) => return self.context_of(Term::TOP),
            (&[term], false) => return self.context_of(term),
            (_, false) => seed.insert(0, Term::ELEMENT),
            (_, true) => {}
        }
        let known = self.others.get(&seed[..]).map(|id| *id);
        known.unwrap_or_else(|| *self.others.entry(seed[..].into()).or_insert_with(|| self.create(seed[..].into())))
    }

    /// The term of which this is [`Saturation::context_of`].
    pub(crate) fn sole_term(&self, id: ContextId) -> Option<Term> {
        match self.contexts[id.index()].seed[..] {
            [Term::ELEMENT] => Some(Term::TOP),
            [Term::ELEMENT, term] => Some(term),
            _ => None,
        }
    }

    pub(crate) fn seed(&self, id: ContextId) -> &[Term] {
        &self.contexts[id.index()].seed
    }

    /// Must follow a change to what a term of the context pushes.
    pub(crate) fn forget_pushes(&mut self, id: ContextId) {
        if let Some(summary) = self.contexts.get_mut(id.index()).and_then(|context| context.summary.get_mut()) {
            summary.pushes.take();
        }
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = ContextId> + use<> {
        (0..self.len() as u32).map(ContextId)
    }

    pub(crate) fn take_finished(&mut self) -> Vec<ContextId> {
        std::mem::take(self.finished.get_mut().unwrap_or_else(std::sync::PoisonError::into_inner))
    }

    /// Forgets what was derived in the context, and returns it.
    pub(crate) fn reset(&mut self, id: ContextId) -> Option<Summary> {
        let summary = self.contexts.get_mut(id.index()).and_then(|context| context.summary.take());
        summary.inspect(|summary| *self.bytes.get_mut() -= summary_bytes(summary))
    }

    /// For a context that was derived anew. A clash ends that early, and may come by way of a cycle from what the context
    /// had before. So it keeps all of that, or a later removal would not find what the clash rests on.
    pub(crate) fn keep_grounds(&mut self, id: ContextId, earlier: &Summary) {
        let summary = self.contexts.get_mut(id.index()).and_then(|context| context.summary.get_mut());
        let Some(now) = summary.filter(|now| now.is_unsatisfiable() && !earlier.is_unsatisfiable()) else { return };
        let size = summary_bytes(now);
        now.label = now.label.iter().copied().chain(earlier.terms_beyond(now)).collect();
        now.links = now.links.iter().copied().chain(earlier.links_beyond(now)).collect();
        now.label.sort_unstable();
        now.links.sort_unstable();
        now.pushes.take();
        *self.bytes.get_mut() += summary_bytes(now) - size;
    }

    fn create(&self, seed: Seed) -> ContextId {
        ContextId(self.contexts.push(Context { seed, summary: OnceLock::new() }) as u32)
    }
}

fn summary_bytes(summary: &Summary) -> usize {
    size_of::<Context>() + size_of_val(&*summary.label) + size_of_val(&*summary.links)
}
