//! Renames an entity in all files.

use std::ops::Range;

use dlsp_reasoner::vocabulary;
use dlsp_syntax::ast::NameForm;
use dlsp_syntax::{StatementKind, spell};
use rustc_hash::FxHashSet;

use crate::source::resolve::is_anonymous;
use crate::{Location, Occurrence, Snapshot, TextEdit, Workspace};

impl Snapshot {
    /// The name at an offset as the text to edit, or why it cannot be renamed. None if there is no name.
    pub fn prepare_rename(&self, offset: usize) -> Option<Result<(Range<usize>, String), String>> {
        if let Some(variable) = self.variable_at(offset) {
            return Some(Ok(variable));
        }
        let Occurrence { name, location, .. } = self.occurrence_at(offset)?;
        let written = self.written_at(&location)?;
        let iri = self.names().iri(name);
        let is_reserved =
            [vocabulary::OWL, vocabulary::RDF, vocabulary::RDFS, vocabulary::XSD].iter().any(|it| iri.starts_with(it));
        Some(match NameForm::parse(&written) {
            _ if is_reserved => Err(format!("{written} is built into OWL and cannot be renamed.")),
            Some(NameForm::Label(label)) => Ok((location.range, label.into_owned())),
            _ => Ok((location.range, written)),
        })
    }

    /// None in an OWL file.
    pub(super) fn written_at(&self, location: &Location) -> Option<String> {
        Some(self.document(&location.file)?.slice(location.range.clone()).into_owned())
    }

    /// The IRI that the user's text stands for in this file. Text that is no name is taken for a local one.
    fn new_iri(&self, typed: &str) -> Result<String, String> {
        let form = NameForm::parse(typed).unwrap_or(NameForm::Local(typed.into()));
        let scope = self.scope(self.file()).ok_or("This file cannot be edited.")?;
        match (&form, scope.expand(&form, &mut String::new())) {
            (NameForm::Label(_), _) => {
                Err("A label cannot be the new name. To change a label, rename from a quoted use of it.".into())
            }
            (NameForm::Local(local), _) if local.is_empty() => Err("The new name is empty.".into()),
            (_, None) => Err(format!("The prefix of {typed} is not declared.")),
            (_, Some(iri)) => Ok(iri.to_owned()),
        }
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
        for Occurrence { location, .. } in occurrences {
            let (written, scope) = self.written_at(location).zip(self.scope(&location.file)).ok_or_else(|| {
                format!("The name is also in {}, and OWL files are not edited.", location.file.short_name())
            })?;
            let text = match NameForm::parse(&written) {
                Some(NameForm::Label(_)) | None => continue,
                Some(NameForm::Iri(_)) => spell::iri(new),
                Some(_) => scope.abbreviate(new),
            };
            edits.push(TextEdit { location: location.clone(), text });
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
        if let Some(NameForm::Label(old)) = snapshot.written_at(&target.location).as_deref().and_then(NameForm::parse) {
            return self.relabel(snapshot, offset, &old, typed.trim());
        }
        let (old, new) = (snapshot.names().iri(target.name), snapshot.new_iri(typed.trim())?);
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
