//! Renames an entity in all files, or, from a quoted label, changes that label.

use std::ops::Range;

use dlsp_reasoner::vocabulary;
use dlsp_syntax::ast::{self, AnnotationProperty, LiteralKind, NameForm};
use dlsp_syntax::{StatementKind, spell};

use super::references::is_anonymous;
use crate::closure::fold;
use crate::{Location, Occurrence, Snapshot, TextEdit, Workspace};

impl Snapshot {
    /// The name at an offset as the text to edit, or why it cannot be renamed. None if there is no name.
    pub fn prepare_rename(&self, offset: usize) -> Option<Result<(Range<usize>, String), String>> {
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
    fn written_at(&self, location: &Location) -> Option<String> {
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
        edits.extend(self.renamed_in_rules(occurrences, &format!("<{old}>"), &format!("<{new}>")));
        Ok(edits)
    }

    /// A SWRL rule is carried as a string with full IRIs.
    fn renamed_in_rules(&self, occurrences: &[Occurrence], old: &str, new: &str) -> Vec<TextEdit> {
        let quoted = spell::string(new);
        let files = self.files().filter(|&file| occurrences.iter().any(|it| it.location.file == *file));
        let statements = files.filter_map(|file| Some((file, self.document(file)?))).flat_map(|(file, document)| {
            document.statements().filter(|it| matches!(it.kind(), StatementKind::Rule(_))).map(move |it| (file, it))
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

    fn relabelled(&self, occurrences: &[Occurrence], old: &str, new: &str) -> Result<Vec<TextEdit>, String> {
        if let Some(bearer) = self.closure.labels().named(new).next() {
            return Err(format!("{} already has that label.", self.spelling(self.file(), bearer)));
        }
        let mut edits = Vec::new();
        for Occurrence { location, .. } in occurrences {
            let Some(written) = self.written_at(location) else { continue };
            if matches!(NameForm::parse(&written), Some(NameForm::Label(label)) if fold(&label) == fold(old)) {
                edits.push(TextEdit { location: location.clone(), text: spell::label(new) });
            }
            edits.extend(self.changed_label_annotations(location, old, new));
        }
        Ok(edits)
    }

    /// The edits to `@label "old"` in the statement whose subject is written at a location.
    fn changed_label_annotations(&self, subject: &Location, old: &str, new: &str) -> Vec<TextEdit> {
        let statement = self.document(&subject.file).and_then(|document| document.statement_at(subject.range.start));
        let Some(statement) = statement.filter(|statement| {
            let is_first = statement.names().next().is_some_and(|name| statement.locate(name.span()) == subject.range);
            is_first && matches!(statement.kind(), StatementKind::Declaration { .. } | StatementKind::Annotate(_))
        }) else {
            return Vec::new();
        };
        let is_label = |annotation: &ast::Annotation<'_>| match annotation.property() {
            AnnotationProperty::Named(name) => name.text() == "rdfs:label",
            property => matches!(property, AnnotationProperty::Label),
        };
        let edit = |annotation: ast::Annotation<'_>| {
            let ast::Value::Literal(literal) = annotation.value() else { return None };
            let suffix = match literal.kind() {
                LiteralKind::Tagged(language) => format!("@{language}"),
                LiteralKind::Typed(datatype) => format!("^^{}", datatype.text()),
                _ => String::new(),
            };
            let location = Location::new(&subject.file, statement.locate(literal.span()));
            (fold(&literal.lexical()) == fold(old)).then(|| TextEdit { location, text: spell::string(new) + &suffix })
        };
        statement.annotations().filter(is_label).filter_map(edit).collect()
    }
}

impl Workspace {
    /// The edits, each group with the snapshot whose texts it refers to, or why the rename is refused.
    pub fn rename(
        &self,
        snapshot: &Snapshot,
        offset: usize,
        typed: &str,
    ) -> Result<Vec<(Snapshot, Vec<TextEdit>)>, String> {
        let (target, prepared) =
            snapshot.occurrence_at(offset).zip(snapshot.prepare_rename(offset)).ok_or("There is no name here.")?;
        let (typed, old_text) = (typed.trim(), prepared?.1);
        let old = snapshot.names().iri(target.name);
        let each = |edit: &dyn Fn(&Snapshot, &[Occurrence]) -> Result<Vec<TextEdit>, String>| {
            let references = self.references(snapshot, offset).into_iter();
            references
                .map(|(ontology, all)| edit(&ontology, &all).map(|edits| (ontology, edits)))
                .collect::<Result<Vec<_>, _>>()
        };
        if snapshot.written_at(&target.location).is_some_and(|written| written != old_text) {
            let new = if let Some(NameForm::Label(label)) = NameForm::parse(typed) { label } else { typed.into() };
            let edits = if new == old_text {
                return Ok(Vec::new());
            } else {
                each(&|it, all| it.relabelled(all, &old_text, &new))?
            };
            let changes_annotation = edits.iter().flat_map(|(_, edits)| edits).any(|edit| edit.text.starts_with('"'));
            return if changes_annotation { Ok(edits) } else { Err("The label is not given in a .dl file.".into()) };
        }
        let new = snapshot.new_iri(typed)?;
        match (is_anonymous(old), is_anonymous(&new)) {
            _ if new == old => Ok(Vec::new()),
            (true, false) => Err("The name of an anonymous individual starts with `_:`.".into()),
            (false, true) => Err("A name that starts with `_:` would make it an anonymous individual.".into()),
            _ => each(&|ontology, all| ontology.renamed(all, old, &new)),
        }
    }
}
