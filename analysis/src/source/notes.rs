//! The annotations that a statement of any format gives to entities.

use std::borrow::Cow;
use std::ops::Range;

use dlsp_owl::Content;
use dlsp_reasoner::{Name, Names, vocabulary};
use dlsp_syntax::ast::{self, AnnotationProperty, LiteralKind, StatementKind};

use super::resolve::{Kinds, Mention, Resolver};
use super::said::is_label;
use super::{Key, Written};

/// One annotation of an entity, whose value is a literal.
pub(crate) struct Note<'a> {
    pub(crate) key: Key,
    pub(crate) subject: Name,
    pub(crate) property: Name,
    pub(crate) text: Cow<'a, str>,
    /// A stretch of the source that holds the text.
    pub(crate) range: Range<usize>,
    pub(crate) language: Option<&'a str>,
    /// Whether its subject or property is written as a label. It then gives no label, so that labels have no cycles.
    pub(crate) is_indirect: bool,
}

impl<'a> Written<'a> {
    pub(crate) fn for_each_note(self, key: Key, mentions: &[Mention], mut visit: impl FnMut(Note<'a>)) {
        if !mentions.iter().any(|mention| mention.usage.is_subject()) {
            return;
        }
        let statement = match self {
            Self::Dl(statement) if statement.annotations().next().is_none() => return,
            Self::Dl(statement) => statement,
            Self::Owl(written) => {
                let content = &written.statement.content;
                if let &Content::Annotation { subject, property, value: dlsp_owl::Value::Literal(ref it) } = content {
                    visit(Note {
                        key,
                        subject,
                        property,
                        text: Cow::Borrowed(&it.lexical),
                        range: written.range(),
                        language: it.language.as_deref(),
                        is_indirect: false,
                    });
                }
                return;
            }
        };
        let named = || statement.names().zip(mentions);
        let subjects: smallvec::SmallVec<[_; 1]> = named().filter(|(_, mention)| mention.usage.is_subject()).collect();
        let mut later = named();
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
                visit(Note {
                    key,
                    subject: subject.name,
                    property,
                    text: literal.lexical(),
                    range: statement.locate(literal.span()),
                    language,
                    is_indirect,
                });
            }
        }
    }

    /// The comment that documents what it declares.
    pub(crate) fn documentation(self) -> Option<String> {
        self.syntax().filter(|it| matches!(it.kind(), StatementKind::Declaration { .. }))?.documentation()
    }

    /// The IRI that it gives its subject by an annotation property.
    pub(crate) fn linked_by(self, property: Name, mentions: &[Mention], names: &Names, kinds: &Kinds) -> Option<Name> {
        match self {
            Self::Owl(statement) => match statement.statement.content {
                Content::Annotation { property: own, value: dlsp_owl::Value::Name(value), .. } => {
                    (own == property).then_some(value)
                }
                _ => None,
            },
            Self::Dl(statement) => statement.annotations().find_map(|annotation| {
                let (AnnotationProperty::Named(own), ast::Value::Name(value)) =
                    (annotation.property(), annotation.value())
                else {
                    return None;
                };
                let resolver = Resolver::new(statement, mentions, names, kinds);
                resolver.name(value).ok().filter(|_| resolver.name(own).is_ok_and(|own| own == property))
            }),
        }
    }
}
