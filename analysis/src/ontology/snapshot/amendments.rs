//! Adds, removes and replaces statements in a file of any format, by the smallest edits in its own syntax.

use std::collections::BTreeMap;
use std::sync::Arc;

use dlsp_owl::live::{self, Change};
use dlsp_owl::{Content, Value};
use dlsp_reasoner::{Axiom, Literal, Name, vocabulary};

use super::citation::may_hold_comment;
use crate::ontology::snapshot::Snapshot;
use crate::output::print::Printer;
use crate::output::{Location, StatementId, TextEdit};
use crate::source::Source;

/// What is to become of a statement.
#[derive(Clone, Debug)]
pub(crate) enum Amendment {
    /// To this file. It goes into the frame of its subject where the format has frames, and otherwise after the
    /// statement `near`, if that is in this file, or else to the end.
    Add { content: Content, near: Option<StatementId> },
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
        let mut by_file: BTreeMap<u16, Vec<&Amendment>> = BTreeMap::new();
        for amendment in amendments {
            let number = match *amendment {
                Amendment::Add { .. } => self.own_file().number,
                Amendment::Remove(statement) | Amendment::Replace(statement, _) => self.closure.key(statement)?.file,
            };
            by_file.entry(number).or_default().push(amendment);
        }
        let mut edits = Vec::new();
        for (number, amendments) in by_file {
            let file = self.closure.numbered(number);
            match &file.source {
                Source::Dl(_) => edits.extend(self.amend_dl(&amendments)?),
                Source::Owl(owl) => {
                    let changes = amendments.into_iter().map(|it| self.change(it)).collect::<Option<Vec<_>>>()?;
                    let own = owl.edits(&changes, &self.names, &|name| self.label(name).map(Into::into))?;
                    edits.extend(
                        own.into_iter()
                            .map(|it| TextEdit { location: Location::new(&file.id, it.range), text: it.text }),
                    );
                }
            }
        }
        Some(edits)
    }

    /// Whether actions offer to change a statement. What other people's OWL files say is taken as given.
    pub(crate) fn is_amendable(&self, statement: StatementId) -> bool {
        self.is_own(statement) || self.syntax(statement).is_some()
    }

    /// What [`Amendment::Remove`] does to a statement, in the imperative.
    pub(crate) fn removal_verb(&self, statement: StatementId) -> &'static str {
        if self.syntax(statement).is_some() { "comment out" } else { "remove" }
    }

    fn change(&self, amendment: &Amendment) -> Option<Change> {
        let id = |statement| Some(live::StatementId(self.closure.written(self.closure.key(statement)?).index()));
        Some(match amendment {
            Amendment::Add { content, near } => {
                let near = near.filter(|&it| self.is_own(it)).and_then(|it| self.locate(it));
                Change::Add { statement: content.clone().into(), near: near.map(|it| it.range.start) }
            }
            Amendment::Remove(statement) => Change::Remove(id(*statement)?),
            Amendment::Replace(statement, axiom) => Change::Replace(id(*statement)?, Content::Axiom(axiom.clone())),
        })
    }

    fn amend_dl(&self, amendments: &[&Amendment]) -> Option<Vec<TextEdit>> {
        let (mut edits, mut declared) = (Vec::<TextEdit>::new(), None);
        for amendment in amendments {
            let edit = match amendment {
                Amendment::Remove(statement) => self.comment_out(*statement)?,
                Amendment::Replace(statement, axiom) => {
                    let location = self.locate(*statement)?;
                    let old = self.closure.file(&location.file)?.source.slice(location.range.clone());
                    (!may_hold_comment(&old)).then_some(())?;
                    TextEdit { text: self.spell_axiom(&location.file, axiom), location }
                }
                Amendment::Add { content: Content::Axiom(axiom), near } => {
                    declared = if let Axiom::Declaration(entity) = **axiom { Some(entity.name) } else { None };
                    let line = self.spell_axiom(self.file(), axiom);
                    let formatted = dlsp_syntax::format(&line, &self.settings.format_options(None));
                    self.insert_after(*near, formatted.trim_end())?
                }
                // Those of a name that has just been declared continue its declaration.
                Amendment::Add { content: Content::Annotation { subject, property, value }, near } => {
                    let (text, is_continued) = (self.spell_annotation(*property, value), declared == Some(*subject));
                    let start = if is_continued {
                        " ".into()
                    } else {
                        format!("annotate {}", self.spelling(self.file(), *subject))
                    };
                    self.insert_after(*near, &format!("{start} {text}"))?
                }
                Amendment::Add { .. } => return None,
            };
            match edits.iter_mut().find(|earlier| earlier.location == edit.location) {
                // At the end of a text without a final line end, each would bring one.
                Some(earlier) if earlier.text.ends_with(['\n', '\r']) && edit.location.range.is_empty() => {
                    earlier.text.push_str(edit.text.trim_start_matches(['\n', '\r']));
                }
                Some(earlier) if edit.location.range.is_empty() => earlier.text.push_str(&edit.text),
                Some(_) => {}
                None => edits.push(edit),
            }
        }
        Some(edits)
    }

    fn spell_annotation(&self, property: Name, value: &Value) -> String {
        let spell = |name| self.spelling(self.file(), name);
        let property = match (property, spell(property)) {
            (vocabulary::LABEL, _) => "label".to_owned(),
            (vocabulary::COMMENT, _) => "comment".to_owned(),
            (_, word) if word == "label" || word == "comment" => format!(":{word}"),
            (_, word) => word,
        };
        match value {
            Value::Name(name) => format!("@{property} {}", spell(*name)),
            Value::Literal(literal) => {
                format!(
                    "@{property} {}",
                    Printer::new(&|name, text: &mut String| text.push_str(&spell(name))).literal(literal)
                )
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use dlsp_reasoner::{Entity, Kind};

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
