//! Renames an entity in all files.

use std::ops::Range;

use dlsp_reasoner::vocabulary;
use dlsp_syntax::{StatementKind, spell};
use rustc_hash::FxHashSet;

use crate::ontology::snapshot::{Occurrence, Snapshot};
use crate::output::{Location, TextEdit};
use crate::source::resolve::is_anonymous;
use crate::workspace::Workspace;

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
        edits.extend(self.renamed_in_rules(&format!("<{old}>"), &format!("<{new}>")));
        Ok(edits)
    }

    /// A SWRL rule in a string has full IRIs.
    fn renamed_in_rules(&self, old: &str, new: &str) -> Vec<TextEdit> {
        let quoted = spell::string(new);
        let statements =
            self.files().filter_map(|file| Some((file, self.document(file)?))).flat_map(|(file, document)| {
                document
                    .statements()
                    .filter(|it| matches!(it.kind(), StatementKind::Rule(_)) && it.clause().is_none())
                    .map(move |it| (file, it))
            });
        let mut edits = Vec::new();
        for (file, rule) in statements {
            let names: Vec<_> = rule.names().map(|name| name.span().start as usize).collect();
            for (at, _) in rule.text().match_indices(old).filter(|(at, _)| !names.contains(at)) {
                let location = Location::new(file, rule.locate((at..at + old.len()).into()));
                edits.push(TextEdit { location, text: quoted[1..quoted.len() - 1].to_owned() });
            }
        }
        edits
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
