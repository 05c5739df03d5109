//! Undeclared names that are written once, or in an OWL file a few times, and are one slip away from another.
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
use crate::source::resolve::{KINDS, Usage, oddity, split_iri};

/// A half that more names share tells nothing, and comparing them all would take quadratic time.
const MAX_SHARING: usize = 256;

/// A slip that is copied is written a few times.
const MOST_REPEATS: usize = 10;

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
    /// Those of the filed names whose IRI has an [`oddity`].
    odd: Arc<Vec<Name>>,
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

    /// The names in use whose IRI has an [`oddity`].
    pub(crate) fn odd_names(&self) -> impl Iterator<Item = Name> {
        self.typos().odd.iter().copied().filter(|&name| !self.uses(name).is_empty())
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
        let namesakes =
            touched.iter().filter(|_| self.namesakes.get().is_some()).flat_map(|&it| self.in_like_namespaces(it));
        for name in neighbours.chain(namesakes).chain(touched.iter().copied()).collect::<FxHashSet<_>>() {
            let is_suspect = !self.intended(&typos, name).is_empty();
            set_membership(&mut typos.suspects, name, is_suspect);
        }
        self.typos = typos.into();
    }

    fn file_new_names(&self, typos: &mut Typos) {
        for name in self.names.iter().skip(typos.filed) {
            let word = Word::new(self.names.iri(name));
            word.halves(word.letters.len()).for_each(|half| typos.halves.insert(half, name));
            if oddity(self.names.iri(name)).is_some() {
                Arc::make_mut(&mut typos.odd).push(name);
            }
        }
        typos.filed = self.names.count();
    }

    /// The use of an undeclared name in an axiom: its only one, or where names must be declared, its first.
    pub(crate) fn only_use(&self, name: Name) -> Option<Use> {
        let is_in_axiom = |it: &&Use| !matches!(it.usage, Usage::Other | Usage::Annotated);
        match self.uses(name) {
            _ if self.evidence(name).is_declared()
                || vocabulary::is_built_in(name) && self.expects_declarations(name) =>
            {
                None
            }
            [only] => Some(only).filter(is_in_axiom).copied(),
            all if all.len() <= MOST_REPEATS && self.expects_declarations(name) => {
                // One that is given a label or a definition is meant.
                let is_described = all.iter().any(|it| it.usage == Usage::Annotated);
                all.iter().filter(|it| is_in_axiom(it) && !is_described).min_by_key(|it| self.position(it.key)).copied()
            }
            _ => None,
        }
    }

    /// Whether the name is only in files of a format in which names are declared.
    fn expects_declarations(&self, name: Name) -> bool {
        self.uses(name).iter().all(|it| self.numbered(it.key.file).conventions().declares_names)
    }

    fn intended(&self, typos: &Typos, name: Name) -> Vec<Name> {
        let Some(only) = self.only_use(name) else { return Vec::new() };
        let own = self.evidence(name);
        let mut neighbours = self.neighbours(typos, name);
        if self.expects_declarations(name) {
            neighbours.extend(self.in_like_namespaces(name));
            neighbours.retain(|&other| self.evidence(other).is_declared());
        }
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

    /// The same local name under a namespace that differs only in its scheme, its case or its last character.
    fn in_like_namespaces(&self, name: Name) -> impl Iterator<Item = Name> {
        let core = |name| {
            let namespace = split_iri(self.names.iri(name)).0;
            namespace.split_once("//").map_or(namespace, |(_, rest)| rest).trim_end_matches(['#', '/'])
        };
        let namesakes = self.namesakes(split_iri(self.names.iri(name)).1);
        namesakes.filter(move |&other| other != name && core(other).eq_ignore_ascii_case(core(name)))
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
