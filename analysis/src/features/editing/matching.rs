//! Finds entities by a part of their name or label.

use std::borrow::Cow;

use dlsp_reasoner::{Entity, Name};

use crate::ontology::snapshot::Snapshot;
use crate::source::resolve::split_iri;

/// How well a text matches, the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Quality {
    Whole,
    Start,
    Inside,
    /// The letters in order, from the first one on, with others between them.
    Scattered,
}

/// What the user typed. Case does not matter.
pub(super) struct Pattern(String);

impl Pattern {
    pub(super) fn new(typed: &str) -> Self {
        Self(typed.to_lowercase())
    }

    pub(super) fn quality(&self, text: &str) -> Option<Quality> {
        let lowered;
        let text = if text.is_ascii() {
            text.as_bytes()
        } else {
            lowered = text.to_lowercase();
            lowered.as_bytes()
        };
        let pattern = self.0.as_bytes();
        let mut rest = text.iter();
        if !pattern.iter().all(|&wanted| rest.any(|byte| byte.to_ascii_lowercase() == wanted)) {
            return None;
        }
        match text.windows(pattern.len().max(1)).position(|part| part[..pattern.len()].eq_ignore_ascii_case(pattern)) {
            Some(0) if text.len() == pattern.len() => Some(Quality::Whole),
            Some(0) => Some(Quality::Start),
            Some(_) => Some(Quality::Inside),
            None => text.first()?.eq_ignore_ascii_case(&pattern[0]).then_some(Quality::Scattered),
        }
    }
}

/// Better matches are less.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Match<'a> {
    pub(super) quality: Quality,
    pub(super) is_synonym: bool,
    length: usize,
    /// The local name, the label or the synonym that matched.
    pub(super) text: &'a str,
    pub(super) entity: Entity,
}

impl Snapshot {
    /// The best of the matches of an entity's local name, its label, its OBO shorthand and its synonyms.
    pub(super) fn matched(&self, entity: Entity, pattern: &Pattern) -> Option<Match<'_>> {
        let shorthand =
            self.shorthand(entity.name).and_then(|it| if let Cow::Borrowed(text) = it { Some(text) } else { None });
        let texts = [Some(self.local_name(entity.name)), self.label(entity.name), shorthand].into_iter().flatten();
        texts.filter_map(|text| Match::new(entity, text, pattern)).chain(self.synonym_matched(entity, pattern)).min()
    }

    /// There are so many synonyms that scattered letters would match most entities.
    pub(super) fn synonym_matched(&self, entity: Entity, pattern: &Pattern) -> Option<Match<'_>> {
        let found = self.closure.labels().synonyms(entity.name).filter_map(|text| Match::new(entity, text, pattern));
        found.filter(|it| it.quality < Quality::Scattered).map(|it| Match { is_synonym: true, ..it }).min()
    }

    pub(super) fn local_name(&self, name: Name) -> &str {
        let iri = self.names().iri(name);
        Some(split_iri(iri).1).filter(|local| !local.is_empty()).unwrap_or(iri)
    }
}

impl<'a> Match<'a> {
    pub(super) fn new(entity: Entity, text: &'a str, pattern: &Pattern) -> Option<Self> {
        Some(Self { quality: pattern.quality(text)?, is_synonym: false, length: text.len(), text, entity })
    }
}

/// Keeps the least items, in order.
pub(super) fn keep_best<T: Ord>(items: &mut Vec<T>, count: usize) {
    if items.len() > count {
        items.select_nth_unstable(count);
        items.truncate(count);
    }
    items.sort_unstable();
}
