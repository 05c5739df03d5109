//! Finds the terms of the trees by label, synonym or id.

use dlsp_reasoner::{Entity, Kind, vocabulary};

use super::super::matching::{Pattern, Quality, keep_best};
use super::tree::KINDS;
use crate::ontology::snapshot::Snapshot;
use crate::output::Location;
use crate::source::resolve::{is_anonymous, split_iri};

const MOST_FOUND: usize = 100;

/// A concept, role, attribute or individual that matches a query.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FoundTerm {
    pub iri: String,
    pub kind: Kind,
    pub label: String,
    /// The local name.
    pub id: String,
    /// The synonym, if that is what matched.
    pub synonym: Option<String>,
    pub is_deprecated: bool,
    pub location: Option<Location>,
}

impl Snapshot {
    /// The best matches first. A deprecated term comes after the others, unless all of its id or label is given.
    pub fn find_terms(&self, query: &str) -> Vec<FoundTerm> {
        let query = query.trim().trim_matches(['\'', '`', '<', '>']);
        let whole = Pattern::new(query);
        // `ENVO:00000020`, `obo:ENVO_00000020` and its IRI all stand for the local name `ENVO_00000020`.
        let ids = [query.replacen(':', "_", 1), split_iri(query).1.to_owned()];
        let is_id = query.contains(':') && !query.contains(' ');
        let ids: Vec<_> = ids.iter().filter(|id| is_id && !id.is_empty()).map(|id| Pattern::new(id)).collect();
        let is_term = |it: &Entity| {
            KINDS.contains(&it.kind) && !vocabulary::is_built_in(it.name) && !is_anonymous(self.names().iri(it.name))
        };
        let ranked = self.entities().filter(is_term).filter_map(|entity| {
            let by_id = ids.iter().filter_map(|id| self.matched(entity, id)).filter(|it| it.quality <= Quality::Start);
            let found = self.matched(entity, &whole).into_iter().chain(by_id).min()?;
            Some((found.quality > Quality::Whole, self.is_deprecated(entity.name), found))
        });
        let mut ranked: Vec<_> = ranked.collect();
        keep_best(&mut ranked, MOST_FOUND);
        let terms = ranked.into_iter().map(|(_, is_deprecated, found)| {
            let Entity { kind, name } = found.entity;
            FoundTerm {
                iri: self.names().iri(name).to_owned(),
                kind,
                label: self.caption(name),
                id: self.local_name(name).to_owned(),
                synonym: found.is_synonym.then(|| found.text.to_owned()),
                is_deprecated,
                location: self.definition(name).map(|definition| definition.location),
            }
        });
        terms.collect()
    }
}
