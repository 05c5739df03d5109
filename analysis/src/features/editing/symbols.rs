//! The entities that a file defines, and the search for one in all open ontologies.

use std::ops::Range;

use dlsp_reasoner::{Entity, Kind, Name, vocabulary};
use rustc_hash::FxHashSet;

use super::matching::{Pattern, Quality, keep_best};
use crate::ontology::snapshot::{Occurrence, Snapshot};
use crate::output::Location;
use crate::output::phrases::on_one_line;
use crate::workspace::Workspace;

/// An editor asks for the outline and the lenses of a whole file after each edit, so both end after this many names.
pub(super) const MOST_DEFINITIONS: usize = 5000;

const MOST_FOUND: usize = 200;

/// An entity at its definition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub iri: String,
    pub kind: Kind,
    /// Its name and, if that says more, its label.
    pub title: String,
    pub detail: String,
    pub is_deprecated: bool,
    pub name: Location,
    /// The statement or frame, if it is about this entity, and else the name again.
    pub extent: Location,
}

impl Snapshot {
    /// The entities defined in this file, in order. The list may be cut; the second value is where it stops then.
    pub fn document_symbols(&self) -> (Vec<Symbol>, Option<Location>) {
        let mut symbols =
            self.defining_occurrences(0..usize::MAX).filter_map(|it| Some(self.symbol(self.kind_at(&it)?, it)));
        (symbols.by_ref().take(MOST_DEFINITIONS).collect(), symbols.next().map(|next| next.name))
    }

    /// Each place in the statements that a range touches which is the definition of its name, in order.
    pub(super) fn defining_occurrences(&self, range: Range<usize>) -> impl Iterator<Item = Occurrence> {
        let mut known = rustc_hash::FxHashMap::default();
        self.occurrences_within(range.start..range.end.min(self.own_source().rope().len_bytes())).filter(
            move |occurrence| {
                let name = occurrence.name;
                let definition = known.entry(name).or_insert_with(|| self.definition(name).map(|it| it.location));
                !vocabulary::is_built_in(name) && definition.as_ref() == Some(&occurrence.location)
            },
        )
    }

    /// Whether it is where its statement, or the frame around that, names its subject.
    pub(super) fn is_subject(&self, occurrence: &Occurrence) -> bool {
        let Location { file, range } = &occurrence.location;
        self.closure.file(file).and_then(|file| file.source.subject_at(range.start)).as_ref() == Some(range)
    }

    pub(super) fn symbol(&self, kind: Kind, definition: Occurrence) -> Symbol {
        let name = definition.name;
        let Location { file, range } = &definition.location;
        let statement =
            self.closure.file(file).and_then(|it| Some(Location::new(file, it.source.entry_at(range.start)?)));
        let statement = statement.filter(|_| self.is_subject(&definition));
        let covers = |extent: &Location| {
            extent.range.start <= definition.location.range.start && definition.location.range.end <= extent.range.end
        };
        Symbol {
            iri: self.names().iri(name).to_owned(),
            kind,
            title: self.symbol_title(name),
            detail: if self.is_unsatisfiable(name) { "unsatisfiable".into() } else { String::new() },
            is_deprecated: self.is_deprecated(name),
            extent: statement.filter(covers).unwrap_or_else(|| definition.location.clone()),
            name: definition.location,
        }
    }

    fn symbol_title(&self, name: Name) -> String {
        let spelling = self.spelling(self.file(), name);
        match self.telling_label(name).map(on_one_line) {
            Some(label) if !label.is_empty() && label != self.local_name(name) => format!("{label} ({spelling})"),
            _ => spelling,
        }
    }
}

impl Workspace {
    /// The entities of the open files and their imports that best match by name or label, each with its snapshot.
    pub fn symbols(&self, query: &str) -> Vec<(Snapshot, Symbol)> {
        let snapshots = self.snapshots();
        let query = query.trim().trim_matches(['\'', '`', '<', '>']);
        let (whole, local) = (Pattern::new(query), Pattern::new(crate::source::resolve::split_iri(query).1));
        // The OBO id `ENVO:00000020` is the local name `ENVO_00000020`.
        let obo_id = Pattern::new(&query.replacen(':', "_", 1));
        let mut matches = Vec::new();
        for (index, snapshot) in snapshots.iter().enumerate() {
            let entities = snapshot.entities().filter(|entity| !vocabulary::is_built_in(entity.name));
            let by_id = |entity| snapshot.matched(entity, &obo_id).filter(|it| it.quality <= Quality::Start);
            let by_local =
                |entity| query.contains(':').then(|| by_id(entity).or_else(|| snapshot.matched(entity, &local)))?;
            matches.extend(
                entities.filter_map(|it| Some((snapshot.matched(it, &whole).or_else(|| by_local(it))?, index))),
            );
        }
        keep_best(&mut matches, MOST_FOUND * snapshots.len());
        let mut places = FxHashSet::default();
        let symbols = matches.into_iter().filter_map(|(found, index)| {
            let (snapshot, Entity { kind, name }) = (&snapshots[index], found.entity);
            let definition = snapshot.definition(name).filter(|it| places.insert(it.location.clone()))?;
            Some((snapshot.clone(), snapshot.symbol(kind, definition)))
        });
        symbols.take(MOST_FOUND).collect()
    }
}
