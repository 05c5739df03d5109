//! The names of a question that the ontology lacks, and the nearest that it has.

use dlsp_reasoner::{Entity, Kind, Name, vocabulary};
use rustc_hash::FxHashSet;

use crate::limits::MAX_RELATED;
use crate::ontology::snapshot::Snapshot;
use crate::source::resolve::{Query, is_anonymous, split_iri};

/// Comparing takes time with the product of the lengths, and the start of a long text tells enough.
const COMPARED_LETTERS: usize = 80;

/// A name of the ontology that comes nearest to a text.
#[derive(Clone, Copy)]
pub(crate) struct Nearest {
    pub(crate) name: Name,
    /// Whether it is so near that it was likely meant.
    pub(crate) is_close: bool,
}

/// A name that only questions have.
pub(crate) struct Absent {
    pub(crate) name: Name,
    pub(crate) nearest: Option<Nearest>,
}

impl Snapshot {
    pub(crate) fn absent_from(&self, query: &Query) -> Vec<Absent> {
        self.absent_among(query.entities())
    }

    pub(super) fn absent_among(&self, entities: impl IntoIterator<Item = Entity>) -> Vec<Absent> {
        let local = |name| split_iri(self.names.iri(name)).1;
        let absent = |Entity { name, kind }| Absent { name, nearest: self.nearest(local(name), Some(kind)) };
        self.absent_entities(entities).into_iter().take(MAX_RELATED).map(absent).collect()
    }

    /// Nothing for an empty ontology, to which every name is new.
    pub(crate) fn absent_entities(&self, entities: impl IntoIterator<Item = Entity>) -> Vec<Entity> {
        let mut seen = FxHashSet::default();
        let is_absent = |&Entity { name, .. }: &Entity| {
            let iri = self.names.iri(name);
            let is_given = vocabulary::is_built_in(name) || is_anonymous(iri) || iri.starts_with(vocabulary::XSD);
            !is_given && seen.insert(name) && !self.is_in_ontology(name)
        };
        let mut absent: Vec<Entity> = entities.into_iter().filter(is_absent).collect();
        if !absent.is_empty() && self.statements().all(|(_, meaning)| meaning.axioms().is_empty()) {
            absent.clear();
        }
        absent
    }

    /// Whether anything but a question has the name.
    fn is_in_ontology(&self, name: Name) -> bool {
        self.statements_mentioning(name).any(|(_, meaning)| !meaning.is_test())
    }

    /// By local name, label or shorthand, whatever the case and the marks between words. None if no name shares more
    /// than a quarter of its letters.
    pub(crate) fn nearest(&self, text: &str, kind: Option<Kind>) -> Option<Nearest> {
        let is_property = |kind| matches!(kind, Kind::Role | Kind::Attribute);
        let suits = |it: &Entity| kind.is_none_or(|kind| it.kind == kind || is_property(kind) && is_property(it.kind));
        let (wanted, mut other) = (Vec::from_iter(letters(text)), Vec::new());
        let (own, mut best) = (alphabet(&wanted), None::<(usize, &str, Name)>);
        for Entity { name, .. } in self.entities().filter(|it| suits(it) && !vocabulary::is_built_in(it.name)) {
            let (iri, shorthand) = (self.names.iri(name), self.shorthand(name));
            for text in [Some(split_iri(iri).1), self.label(name), shorthand.as_deref()].into_iter().flatten() {
                other.clear();
                other.extend(letters(text));
                let theirs = alphabet(&other);
                let lacking = (own & !theirs).count_ones().max((theirs & !own).count_ones()) as usize;
                if best.is_some_and(|(least, ..)| lacking.max(wanted.len().abs_diff(other.len())) > least) {
                    continue;
                }
                let candidate = (strsim::generic_levenshtein(&wanted, &other), iri, name);
                let is_alike =
                    candidate.0 * 4 < wanted.len().max(other.len()) * 3 && (wanted.len() > 2 || candidate.0 == 0);
                if is_alike && best.is_none_or(|best| candidate < best) && self.is_in_ontology(name) {
                    best = Some(candidate);
                }
            }
        }
        best.map(|(distance, _, name)| Nearest { name, is_close: distance * 3 < wanted.len() })
    }

    /// A sentence without its full stop.
    pub(crate) fn describe_absence(&self, Absent { name, nearest }: &Absent) -> String {
        let nearest = nearest.map(|it| format!("; the nearest that it has is {}", self.display(it.name)));
        format!("the ontology has no {}{}", self.display(*name), nearest.unwrap_or_default())
    }
}

fn letters(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).take(COMPARED_LETTERS)
}

/// A bit for each letter. Each that only one of two texts has takes an edit of its own.
fn alphabet(letters: &[char]) -> u128 {
    letters.iter().fold(0, |bits, &letter| bits | 1 << (u32::from(letter) % 128))
}
