//! The annotations of a name, from all statements of the closure.

use dlsp_reasoner::{Name, vocabulary};

use super::Closure;
use crate::source::Note;

impl Closure {
    /// A value of an annotation on a name: an IRI, or the text of a literal.
    pub(crate) fn value_of(&self, subject: Name, property: Name) -> Option<String> {
        let linked = |key| self.written(key).linked_by(property, &self.entry(key).mentions, &self.names, &self.kinds);
        let iri = self.uses(subject).iter().filter(|it| it.usage.is_subject()).find_map(|it| linked(it.key));
        let text =
            || self.notes(subject).into_iter().find(|note| note.property == property).map(|note| note.text.into());
        iri.map(|name| self.names.iri(name).to_owned()).or_else(text)
    }

    /// All that is said of a name, `##` comments included.
    pub(crate) fn notes(&self, subject: Name) -> Vec<Note<'_>> {
        let mut notes = Vec::new();
        for key in self.uses(subject).iter().filter(|it| it.usage.is_subject()).map(|it| it.key) {
            let written = self.written(key);
            if let Some(text) = written.documentation() {
                notes.push(Note {
                    key,
                    subject,
                    property: vocabulary::COMMENT,
                    text: text.into(),
                    range: written.range(),
                    language: None,
                    is_indirect: false,
                });
            }
            written.for_each_note(key, &self.entry(key).mentions, |note| {
                notes.extend((note.subject == subject).then_some(note))
            });
        }
        notes
    }
}
