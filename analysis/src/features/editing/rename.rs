//! Renames an entity in all files.

use std::collections::BTreeMap;
use std::ops::Range;

use dlsp_reasoner::vocabulary;
use rustc_hash::FxHashSet;

use crate::ontology::snapshot::{Occurrence, Snapshot};
use crate::output::{Location, TextEdit};
use crate::source::SourceFile;
use crate::source::resolve::{is_anonymous, obo_id};
use crate::workspace::Workspace;

/// `id`, `replaced_by` and `consider`.
const REFERRING_BY_TEXT: [&str; 3] = [
    "http://www.geneontology.org/formats/oboInOwl#id",
    "http://purl.obolibrary.org/obo/IAO_0100001",
    "http://www.geneontology.org/formats/oboInOwl#consider",
];

impl Snapshot {
    /// The name at an offset as the text to edit, or why it cannot be renamed. None if there is no name.
    pub fn prepare_rename(&self, offset: usize) -> Option<Result<(Range<usize>, String), String>> {
        if let Some(variable) = self.variable_at(offset) {
            return Some(Ok(variable));
        }
        let Occurrence { name, location, .. } = self.occurrence_at(offset)?;
        let iri = self.names().iri(name);
        let written = self.own_file().name_to_edit(name, location.range.clone(), iri);
        let is_reserved =
            [vocabulary::OWL, vocabulary::RDF, vocabulary::RDFS, vocabulary::XSD].iter().any(|it| iri.starts_with(it));
        Some(match self.label_at(&location) {
            _ if is_reserved => Err(format!("{written} is built into OWL and cannot be renamed.")),
            Some(label) => Ok((location.range, label)),
            _ => Ok((location.range, written)),
        })
    }

    /// The label that stands for a name at a location.
    pub(super) fn label_at(&self, Location { file, range }: &Location) -> Option<String> {
        self.closure.file(file)?.source.label_at(range.clone())
    }

    fn renamed(&self, occurrences: &[Occurrence], old: &str, new: &str) -> Result<Vec<TextEdit>, String> {
        let taken = self
            .names()
            .get(new)
            .filter(|&it| vocabulary::is_built_in(it) || self.statements_mentioning(it).next().is_some());
        if let Some(taken) = taken {
            let place = self.definition(taken).map(|it| format!(" in {}", it.location.file.short_name()));
            return Err(format!(
                "{} is already in use{}.",
                self.spelling(self.file(), taken),
                place.unwrap_or_default()
            ));
        }
        let mut edits = Vec::new();
        for Occurrence { location, .. } in occurrences.iter().filter(|it| self.label_at(&it.location).is_none()) {
            let file = self.closure.file(&location.file).filter(|file| !file.is_compressed());
            let file = file
                .ok_or_else(|| format!("The name is also in {}, which is compressed.", location.file.short_name()))?;
            let splices = file
                .respell(location.range.clone(), new)
                .map_err(|reason| format!("The name cannot be changed {}: {reason}.", self.whereabouts(location)))?;
            edits.extend(
                splices.into_iter().map(|(range, text)| TextEdit { location: Location::new(&file.id, range), text }),
            );
        }
        let named: FxHashSet<_> = edits.iter().map(|it| (it.location.file.clone(), it.location.range.start)).collect();
        for file in self.closure.files().filter(|file| !file.is_compressed()) {
            let splices =
                file.source.respell_in_rules(old, new).into_iter().chain(self.renamed_in_texts(file, old, new));
            let splices = splices.filter(|(range, _)| !named.contains(&(file.id.clone(), range.start)));
            edits.extend(splices.map(|(range, text)| TextEdit { location: Location::new(&file.id, range), text }));
        }
        Ok(edits)
    }

    /// OBO ontologies also refer to a term by a text that is its id or its IRI.
    fn renamed_in_texts(&self, file: &SourceFile, old: &str, new: &str) -> Vec<(Range<usize>, String)> {
        let ids = obo_id(old).map(|id| (id, obo_id(new).unwrap_or_else(|| new.to_owned())));
        let spellings: Vec<_> = ids.into_iter().chain([(old.to_owned(), new.to_owned())]).collect();
        let properties: Vec<_> = REFERRING_BY_TEXT.iter().filter_map(|iri| self.names().get(iri)).collect();
        let uses = properties.iter().flat_map(|&it| self.closure.uses(it)).filter(|it| it.key.file == file.number);
        let mut splices = BTreeMap::new();
        for key in uses.map(|it| it.key) {
            let written = self.closure.written(key);
            written.for_each_note(key, &self.closure.entry(key).mentions, |note| {
                let spelling = spellings.iter().find(|(it, _)| *it == note.text && properties.contains(&note.property));
                let Some((old, new)) = spelling else { return };
                splices
                    .extend(file.source.find_text(note.range, old).map(|at| (at, (at..at + old.len(), new.clone()))));
            });
        }
        splices.into_values().collect()
    }
}

/// Edits in groups, each with the snapshot whose texts it refers to, or why there are none.
pub(super) type Renaming = Result<Vec<(Snapshot, Vec<TextEdit>)>, String>;

impl Workspace {
    /// Gives the name at an offset the name that the user typed, or its label that text if it is written as a label.
    pub fn rename(&self, snapshot: &Snapshot, offset: usize, typed: &str) -> Renaming {
        if let Some(edits) = snapshot.rename_variable(offset, typed) {
            return Ok(vec![(snapshot.clone(), edits?)]);
        }
        let target = snapshot.occurrence_at(offset).ok_or("There is no name here.")?;
        snapshot.prepare_rename(offset).transpose()?;
        if let Some(old) = snapshot.label_at(&target.location) {
            return self.relabel(snapshot, offset, &old, typed.trim());
        }
        let old = snapshot.names().iri(target.name);
        let new = snapshot.own_file().expand(typed.trim(), target.name, target.location.range, old)?;
        match (is_anonymous(old), is_anonymous(&new)) {
            _ if new == old => Ok(Vec::new()),
            (true, false) => Err("The name of an anonymous individual starts with `_:`.".into()),
            (false, true) => Err("A name that starts with `_:` would make it an anonymous individual.".into()),
            _ => self.edit_references(snapshot, offset, |ontology, all| ontology.renamed(all, old, &new)),
        }
    }

    /// A place in a file that several ontologies share is edited once.
    pub(super) fn edit_references(
        &self,
        snapshot: &Snapshot,
        offset: usize,
        edit: impl Fn(&Snapshot, &[Occurrence]) -> Result<Vec<TextEdit>, String>,
    ) -> Renaming {
        let mut edited = FxHashSet::default();
        let groups = self.references(snapshot, offset).into_iter().map(|(ontology, occurrences)| {
            let mut edits = edit(&ontology, &occurrences)?;
            edits.retain(|edit| edited.insert(edit.location.clone()));
            Ok((ontology, edits))
        });
        groups.collect()
    }
}
