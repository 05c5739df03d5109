//! Adds, removes and replaces statements in a file of any format, by the smallest edits in its own syntax.

use std::collections::BTreeMap;
use std::sync::Arc;

use dlsp_owl::{Content, Value};
use dlsp_reasoner::{Axiom, Entity, Literal, Name};

use crate::ontology::snapshot::Snapshot;
use crate::output::{Location, StatementId, TextEdit};
use crate::source::{Change, Place, SourceFile, Writer, Written};

/// What is to become of a statement.
#[derive(Clone, Debug)]
pub(crate) enum Amendment {
    /// To this file. It goes into the frame of its subject where the format has frames, and otherwise after the
    /// statement `near`, if that is in this file, or else to the end.
    Add { content: Content, near: Option<StatementId> },
    /// In this file, ahead of the statement that uses it where the format lets us choose.
    Declare(Entity, StatementId),
    /// A `.dl` statement is commented out.
    Remove(StatementId),
    /// Its annotations stay.
    Replace(StatementId, Arc<Axiom>),
}

impl Amendment {
    /// A declaration is an axiom too.
    pub(crate) fn axiom(axiom: Axiom, near: Option<StatementId>) -> Self {
        Self::Add { content: Content::Axiom(axiom.into()), near }
    }

    pub(crate) fn annotation(subject: Name, property: Name, value: Literal, near: Option<StatementId>) -> Self {
        Self::Add { content: Content::Annotation { subject, property, value: Value::Literal(value) }, near }
    }
}

impl Snapshot {
    /// The edits that make all these amendments, in order, and change nothing else. None if a format cannot say what is
    /// wanted. New names must be in [`Self::names`], so intern them into a clone of the snapshot.
    ///
    /// In an OWL file each amendment is tried and read again, which takes a few milliseconds. So make the edits when an
    /// action is asked for, and not with each diagnostic.
    pub(crate) fn amend(&self, amendments: &[Amendment]) -> Option<Vec<TextEdit>> {
        let mut by_file: BTreeMap<u16, Vec<Change<'_>>> = BTreeMap::new();
        for amendment in amendments {
            let (file, change) = self.change(amendment)?;
            by_file.entry(file).or_default().push(change);
        }
        let edits = by_file.into_iter().map(|(file, changes)| self.edits_in(self.closure.numbered(file), changes));
        Some(edits.collect::<Option<Vec<_>>>()?.concat())
    }

    /// Whether actions offer to change a statement.
    pub(crate) fn is_amendable(&self, statement: StatementId) -> bool {
        self.is_own(statement) || self.conventions_of(statement).is_some_and(|it| it.is_native)
    }

    /// What [`Amendment::Remove`] does to a statement, in the imperative.
    pub(crate) fn removal_verb(&self, statement: StatementId) -> &'static str {
        if self.conventions_of(statement).is_some_and(|it| it.keeps_removed) { "comment out" } else { "remove" }
    }

    /// After a statement if that is in this file.
    pub(super) fn place_after(&self, statement: Option<StatementId>) -> Place<'_> {
        statement.and_then(|it| self.own_written(it)).map_or(Place::Anywhere, Place::After)
    }

    fn own_written(&self, statement: StatementId) -> Option<Written<'_>> {
        self.closure.key(statement).filter(|key| key.file == self.focus).map(|key| self.closure.written(key))
    }

    /// With the number of its file.
    fn change<'a>(&'a self, amendment: &'a Amendment) -> Option<(u16, Change<'a>)> {
        let written = |statement| self.closure.key(statement).map(|key| (key.file, self.closure.written(key)));
        match amendment {
            Amendment::Add { content, near } => {
                Some((self.focus, Change::Add(content.clone(), self.place_after(*near))))
            }
            &Amendment::Declare(entity, user) => {
                let declaration = Content::Axiom(Axiom::Declaration(entity).into());
                Some((self.focus, Change::Add(declaration, Place::Before(self.own_written(user)?))))
            }
            Amendment::Remove(statement) => written(*statement).map(|(file, it)| (file, Change::Remove(it))),
            Amendment::Replace(statement, new) => {
                written(*statement).map(|(file, it)| (file, Change::Replace(it, new)))
            }
        }
    }

    fn edits_in(&self, file: &SourceFile, changes: Vec<Change<'_>>) -> Option<Vec<TextEdit>> {
        let writer = Writer {
            names: &self.names,
            label: &|name| self.label(name).map(Into::into),
            name: &|name| self.spelling(&file.id, name),
            axiom: &|axiom| self.spell_axiom(&file.id, axiom),
            laid_out: &|line| dlsp_syntax::format(line, &self.settings.format_options(None)),
        };
        let edit = |(range, text)| TextEdit { location: Location::new(&file.id, range), text };
        Some(file.source.edits(changes, &writer)?.into_iter().map(edit).collect())
    }
}

#[cfg(test)]
mod tests {
    use dlsp_reasoner::{Kind, vocabulary};

    use super::*;
    use crate::reasoning::session::Session;
    use crate::source::settings::Options;

    #[test]
    fn annotations_in_dl_continue_a_new_declaration_and_otherwise_stand_alone() {
        let mut snapshot = Session::from_text("A ⊑ B", &Options::default()).snapshot;
        let [old, new] = ["urn:dl:A", "urn:dl:N"].map(|iri| snapshot.names.intern(iri));
        let label = |name| Amendment::annotation(name, vocabulary::LABEL, Literal::tagged("x", "en"), None);
        let declaration = Amendment::axiom(Axiom::Declaration(Entity { kind: Kind::Concept, name: new }), None);
        let edits = snapshot.amend(&[declaration, label(new), label(old)]).unwrap();
        let texts: Vec<_> = edits.iter().map(|edit| &*edit.text).collect();
        assert_eq!(texts, ["\nconcept N\n  @label \"x\"@en\nannotate A @label \"x\"@en\n"]);
    }
}
