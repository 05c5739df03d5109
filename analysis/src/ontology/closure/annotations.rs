//! The literal annotations that statements give to entities.

use std::borrow::Cow;

use dlsp_owl::Content;
use dlsp_reasoner::{Name, vocabulary};
use dlsp_syntax::ast::{self, AnnotationProperty, LiteralKind, StatementKind};

use super::{Closure, Entry, Key, Written};

/// One annotation of an entity, whose value is a literal.
pub(crate) struct Note<'a> {
    pub(crate) key: Key,
    pub(crate) subject: Name,
    pub(crate) property: Name,
    pub(crate) text: Cow<'a, str>,
    pub(crate) language: Option<&'a str>,
    /// Whether its subject or property is written as a label. It then gives no label, so that labels have no cycles.
    pub(super) is_indirect: bool,
}

/// Whether it is written as a quoted label.
pub(super) fn is_label(name: ast::Name<'_>) -> bool {
    name.text().starts_with(['\'', '‘', '’'])
}

pub(super) fn for_each_note<'a>(key: Key, written: Written<'a>, entry: &Entry, mut visit: impl FnMut(Note<'a>)) {
    if !entry.mentions.iter().any(|mention| mention.usage.is_subject()) {
        return;
    }
    let statement = match written {
        Written::Dl(statement) if statement.annotations().next().is_none() => return,
        Written::Dl(statement) => statement,
        Written::Owl(written) => {
            let content = &written.statement.content;
            if let &Content::Annotation { subject, property, value: dlsp_owl::Value::Literal(ref it) } = content {
                visit(Note {
                    key,
                    subject,
                    property,
                    text: Cow::Borrowed(&it.lexical),
                    language: it.language.as_deref(),
                    is_indirect: false,
                });
            }
            return;
        }
    };
    let mentions = || statement.names().zip(&entry.mentions);
    let subjects: smallvec::SmallVec<[_; 1]> = mentions().filter(|(_, mention)| mention.usage.is_subject()).collect();
    let mut later = mentions();
    for annotation in statement.annotations() {
        let ast::Value::Literal(literal) = annotation.value() else { continue };
        let (property, is_quoted) = match annotation.property() {
            AnnotationProperty::Label => (Some(vocabulary::LABEL), false),
            AnnotationProperty::Comment => (Some(vocabulary::COMMENT), false),
            AnnotationProperty::Named(written) => {
                let mention = later.find(|(name, _)| name.span() == written.span());
                (mention.and_then(|(_, mention)| mention.resolved()), is_label(written))
            }
        };
        let Some(property) = property else { continue };
        let language = if let LiteralKind::Tagged(language) = literal.kind() { Some(language) } else { None };
        for &(name, subject) in &subjects {
            let is_indirect = is_quoted || is_label(name);
            visit(Note { key, subject: subject.name, property, text: literal.lexical(), language, is_indirect });
        }
    }
}

impl Closure {
    /// A value of an annotation on a name: an IRI, or the text of a literal.
    pub(crate) fn value_of(&self, subject: Name, property: Name) -> Option<String> {
        let linked = |key| match self.written(key) {
            Written::Owl(statement) => match statement.statement.content {
                Content::Annotation { property: own, value: dlsp_owl::Value::Name(value), .. } => {
                    (own == property).then_some(value)
                }
                _ => None,
            },
            Written::Dl(statement) => statement.annotations().find_map(|annotation| {
                let (AnnotationProperty::Named(own), ast::Value::Name(value)) =
                    (annotation.property(), annotation.value())
                else {
                    return None;
                };
                let resolver = self.resolver(key, statement);
                resolver.name(value).ok().filter(|_| resolver.name(own).is_ok_and(|own| own == property))
            }),
        };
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
            if let Written::Dl(statement) = written
                && let (StatementKind::Declaration { .. }, Some(text)) = (statement.kind(), statement.documentation())
            {
                notes.push(Note {
                    key,
                    subject,
                    property: vocabulary::COMMENT,
                    text: text.into(),
                    language: None,
                    is_indirect: false,
                });
            }
            for_each_note(key, written, self.entry(key), |note| {
                notes.extend((note.subject == subject).then_some(note))
            });
        }
        notes
    }
}
