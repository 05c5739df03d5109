//! Names that are written once and are one slip away from another.
//!
//! One insertion, deletion, substitution or swap leaves either the first or the last half of a name whole. So each
//! name is filed under its two halves, and only the names that share a half are compared.

use std::collections::BTreeSet;
use std::hash::BuildHasher;
use std::sync::Arc;

use dlsp_reasoner::{Kind, Name, vocabulary};
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use super::{Buckets, Closure, Use, set_membership};
use crate::source::resolve::{KINDS, Usage, split_iri};

/// A half that more names share tells nothing, and comparing them all would take quadratic time.
const MAX_SHARING: usize = 256;

/// Short names are close by chance. These are the least lengths for any slip, for a swap, and for a changed letter.
const SHORTEST: usize = 3;
const SHORTEST_SWAPPED: usize = 4;
const TELLING_LENGTH: usize = 5;

#[derive(Clone, Default)]
pub(super) struct Typos {
    /// The names below `filed`, those no longer in use too.
    halves: Buckets<Name>,
    filed: usize,
    /// The names that are written once and have a neighbour.
    suspects: Arc<BTreeSet<Name>>,
}

impl Closure {
    /// Each possible typo with its one use, and the names that it may stand for, the most used first.
    pub(crate) fn possible_typos(&self) -> impl Iterator<Item = (Name, Use, Vec<Name>)> {
        let typos = self.typos();
        typos.suspects.iter().filter_map(move |&name| {
            let mut intended = self.intended(typos, name);
            intended.sort_by_key(|&other| (std::cmp::Reverse(self.uses(other).len()), self.names.iri(other)));
            Some((name, self.only_use(name)?, intended))
        })
    }

    pub(super) fn typos(&self) -> &Typos {
        self.typos.get_or_init(|| {
            let mut typos = Typos::default();
            self.file_new_names(&mut typos);
            typos.suspects = Arc::new(self.names.iter().filter(|&it| !self.intended(&typos, it).is_empty()).collect());
            typos
        })
    }

    /// `touched` are the names whose uses or kinds changed.
    pub(super) fn update_typos(&mut self, touched: FxHashSet<Name>) {
        let Some(mut typos) = self.typos.take() else { return };
        self.file_new_names(&mut typos);
        let neighbours = touched.iter().flat_map(|&name| self.neighbours(&typos, name));
        for name in neighbours.chain(touched.iter().copied()).collect::<FxHashSet<_>>() {
            let is_suspect = !self.intended(&typos, name).is_empty();
            set_membership(&mut typos.suspects, name, is_suspect);
        }
        self.typos = typos.into();
    }

    fn file_new_names(&self, typos: &mut Typos) {
        for name in self.names.iter().skip(typos.filed) {
            let word = Word::new(self.names.iri(name));
            word.halves(word.letters.len()).for_each(|half| typos.halves.insert(half, name));
        }
        typos.filed = self.names.count();
    }

    /// Set for an undeclared name that is written once, in an axiom of a `.dl` file.
    pub(crate) fn only_use(&self, name: Name) -> Option<Use> {
        let &[only] = self.uses(name) else { return None };
        let is_in_axiom = !matches!(only.usage, Usage::Other | Usage::Annotated);
        let is_written = self.numbered(only.key.file).document().is_some();
        (is_in_axiom && is_written && !self.evidence(name).is_declared()).then_some(only)
    }

    fn intended(&self, typos: &Typos, name: Name) -> Vec<Name> {
        let Some(only) = self.only_use(name) else { return Vec::new() };
        let own = self.evidence(name);
        let mut neighbours = self.neighbours(typos, name);
        neighbours.retain(|&other| {
            let evidence = self.evidence(other);
            let shares_kind = KINDS.into_iter().any(|kind| own.is(kind) && evidence.is(kind))
                || only.usage == Usage::Property && evidence.is_property()
                || only.usage == Usage::Filler && evidence.is(Kind::Datatype);
            // Between two names that are both written once, only a long concept or role is more than chance.
            let is_telling = || !own.is(Kind::Individual) && split_iri(self.names.iri(name)).1.len() >= TELLING_LENGTH;
            shares_kind && (self.only_use(other).is_none() || is_telling())
        });
        neighbours
    }

    /// The names in use that are one slip away.
    fn neighbours(&self, typos: &Typos, name: Name) -> Vec<Name> {
        let word = Word::new(self.names.iri(name));
        let lengths = word.letters.len().saturating_sub(1)..=word.letters.len() + 1;
        let mut found = Vec::new();
        for half in lengths.flat_map(|length| word.halves(length)) {
            if typos.halves.get(half).nth(MAX_SHARING).is_none() {
                found.extend(typos.halves.get(half));
            }
        }
        found.sort_unstable();
        found.dedup();
        found.retain(|&other| {
            let is_in_use = vocabulary::is_built_in(other) || !self.uses(other).is_empty();
            other != name && is_in_use && word.is_slip_of(&Word::new(self.names.iri(other)))
        });
        found
    }
}

struct Word<'a> {
    namespace: &'a str,
    letters: SmallVec<[char; 32]>,
    lowered: SmallVec<[char; 32]>,
}

impl<'a> Word<'a> {
    fn new(iri: &'a str) -> Self {
        let (namespace, local) = split_iri(iri);
        let letters: SmallVec<_> = local.chars().collect();
        let lowered = letters.iter().map(|&letter: &char| letter.to_lowercase().next().unwrap_or(letter)).collect();
        Self { namespace, letters, lowered }
    }

    /// Names with other digits are others: `C1` is no slip of `C2`.
    fn digits(&self) -> impl Iterator<Item = &char> {
        self.letters.iter().filter(|letter| letter.is_numeric())
    }

    /// What a name of this length is filed under, if it begins or ends as this one does.
    fn halves(&self, length: usize) -> impl Iterator<Item = u64> + use<> {
        let family =
            self.digits().fold(FxBuildHasher.hash_one(self.namespace), |it, digit| FxBuildHasher.hash_one((it, digit)));
        let half = length.saturating_sub(1) / 2;
        let ends = [(false, &self.lowered[..half]), (true, &self.lowered[self.lowered.len() - half..])];
        let count = if length >= SHORTEST && self.namespace != "_:" { 2 } else { 0 };
        ends.map(|end| FxBuildHasher.hash_one((family, length, end))).into_iter().take(count)
    }

    fn is_slip_of(&self, other: &Self) -> bool {
        let (short, long) = if self.letters.len() <= other.letters.len() { (self, other) } else { (other, self) };
        if self.namespace != other.namespace || short.letters.len() < SHORTEST || !self.digits().eq(other.digits()) {
            return false;
        }
        let length = long.letters.len();
        let at = short.lowered.iter().zip(&long.lowered).take_while(|(first, second)| first == second).count();
        let is_index_in_both = |at| short.is_index(at) && long.is_index(at);
        match (&short.lowered[at..], &long.lowered[at..]) {
            ([], []) => !(0..length).any(|at| short.letters[at] != long.letters[at] && is_index_in_both(at)),
            ([a, b, tail @ ..], [c, d, long_tail @ ..]) if (a, b) == (d, c) && tail == long_tail => {
                length >= SHORTEST_SWAPPED && !is_index_in_both(at) && !is_index_in_both(at + 1)
            }
            // A first letter makes another word, as in `Mouse` and `House`, unless a capital was dropped.
            (rest, [_, tail @ ..]) if rest == tail => {
                let lost_capital = long.letters[0].is_uppercase() && short.letters[0].is_lowercase();
                (at > 0 || lost_capital) && !long.is_index(at)
            }
            ([_, tail @ ..], [_, long_tail @ ..]) if tail == long_tail => {
                length >= TELLING_LENGTH && at > 0 && !long.is_index(at) && !short.is_index(at)
            }
            _ => false,
        }
    }

    /// Whether a letter stands by itself, and so counts like a digit: `TypeA`, `PhaseII`, `node_b`, `C1a`, `人`.
    fn is_index(&self, at: usize) -> bool {
        let letter = self.letters[at];
        let starts_word = !letter.is_lowercase() || at == 0 || !self.letters[at - 1].is_alphabetic();
        letter.is_alphabetic() && starts_word && !self.letters.get(at + 1).is_some_and(|next| next.is_lowercase())
    }
}
