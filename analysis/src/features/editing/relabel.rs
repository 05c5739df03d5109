//! Changes a label, in the annotation that gives it and wherever it stands for a name.

use dlsp_syntax::ast::{self, AnnotationProperty, LiteralKind, NameForm};
use dlsp_syntax::{StatementKind, spell};

use super::rename::Renaming;
use crate::ontology::closure::fold;
use crate::ontology::snapshot::{Occurrence, Snapshot};
use crate::output::{Location, TextEdit};
use crate::workspace::Workspace;

impl Workspace {
    pub(super) fn relabel(&self, snapshot: &Snapshot, offset: usize, old: &str, typed: &str) -> Renaming {
        let new = if let Some(NameForm::Label(label)) = NameForm::parse(typed) { label } else { typed.into() };
        if new == old {
            return Ok(Vec::new());
        }
        if new.is_empty() {
            return Err("The new label is empty.".into());
        }
        let groups = self.edit_references(snapshot, offset, |ontology, all| ontology.relabelled(all, old, &new))?;
        let changes_annotation = groups.iter().flat_map(|(_, edits)| edits).any(|edit| edit.text.starts_with('"'));
        if changes_annotation { Ok(groups) } else { Err("The label is not given in a .dl file.".into()) }
    }
}

impl Snapshot {
    fn relabelled(&self, occurrences: &[Occurrence], old: &str, new: &str) -> Result<Vec<TextEdit>, String> {
        if let Some(bearer) = self.closure.labels().named(new).next() {
            return Err(format!("{} already has that label.", self.spelling(self.file(), bearer)));
        }
        let mut edits = Vec::new();
        for Occurrence { location, .. } in occurrences {
            if self.label_at(location).is_some_and(|label| fold(&label) == fold(old)) {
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
            AnnotationProperty::Named(name) => {
                let property = self.resolver(&subject.file, statement).and_then(|it| it.name(name).ok());
                property.is_some_and(|it| self.closure.labels().standing(it, self.names()).is_some())
            }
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
