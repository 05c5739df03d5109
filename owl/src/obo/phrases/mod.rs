//! One statement as the clauses of a stanza, as far as OBO can say it.

mod logic;

use std::borrow::Cow;
use std::fmt::{self, Display};

use dlsp_reasoner::{Axiom, Entity, Kind, Name, Names, Order, vocabulary};

use super::annotations::{SCOPES, tag_of};
use super::escapes::{quoted, reference, unquoted};
use super::identifiers::{OBO_IN_OWL, is_word};
use super::logic::is_logical_qualifier;
use super::tags::{Section, is_flag};
use crate::{Annotation, Content, Statement, Value};

#[derive(Clone)]
pub(super) struct Line {
    pub(super) tag: Cow<'static, str>,
    pub(super) value: String,
    /// The qualifiers and the comment.
    rest: String,
    /// False if an annotation on the statement could not be a qualifier.
    pub(super) is_whole: bool,
}

impl Line {
    pub(super) fn new(tag: impl Into<Cow<'static, str>>, value: impl Into<String>) -> Self {
        Self { tag: tag.into(), value: value.into(), rest: String::new(), is_whole: true }
    }
}

impl Display for Line {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}: {}{}", self.tag, self.value, self.rest)
    }
}

/// Each key with its value.
type Qualifiers = Vec<(&'static str, String)>;

pub(super) struct Phrasing<'a> {
    pub(super) names: &'a Names,
    pub(super) id: &'a dyn Fn(Name) -> Option<String>,
    pub(super) label: &'a dyn Fn(Name) -> Option<String>,
}

impl Phrasing<'_> {
    /// The subject of the stanza, and the clauses. The subject of an annotation is taken to have the given kind.
    pub(super) fn stanza(&self, statement: &Statement, kind: Kind) -> Option<(Entity, Vec<Line>)> {
        match &statement.content {
            &Content::Annotation { subject, property, ref value } => {
                let line = self.annotation(Section::of(kind)?, property, value, &statement.annotations)?;
                Some((Entity { kind, name: subject }, vec![line]))
            }
            Content::Axiom(axiom) if let Axiom::Declaration(entity) = **axiom => {
                let flag = (entity.kind == Kind::AnnotationProperty).then(|| Line::new("is_metadata_tag", "true"));
                Some((entity, Vec::from_iter(flag)))
            }
            _ => self.logical(statement),
        }
    }

    /// A tag of its own drops the language or the datatype of a value.
    pub(super) fn annotation(
        &self,
        section: Section,
        property: Name,
        value: &Value,
        nested: &[Annotation],
    ) -> Option<Line> {
        let mut nested: Vec<_> = nested.iter().collect();
        let line = match self.tagged(section, property, value, &mut nested) {
            Some(line) => line,
            None => self.property_value(property, value)?,
        };
        Some(self.qualified(line, Vec::new(), nested))
    }

    /// None if the property has no tag in this section, or the value does not suit it. Takes from `nested` what the
    /// value itself can say.
    fn tagged(&self, section: Section, property: Name, value: &Value, nested: &mut Vec<&Annotation>) -> Option<Line> {
        let iri = self.names.iri(property);
        let scope = SCOPES.iter().find(|(_, own)| iri.strip_prefix(OBO_IN_OWL) == Some(own));
        let tag = match (section, tag_of(iri)?) {
            _ if scope.is_some() => "synonym",
            (Section::Header, "comment") => "remark",
            (_, tag) if has_own_syntax(tag) => return None,
            (_, tag) => tag,
        };
        let is_custom = section == Section::Header
            && iri.strip_prefix(OBO_IN_OWL) == Some(tag)
            && tag.bytes().all(|it| it.is_ascii_lowercase() || b"_-".contains(&it));
        let known = section.tags().find(|own| *own == tag).map(Cow::from);
        let known = known.or_else(|| (is_custom && !tag.is_empty()).then(|| tag.to_owned().into()))?;
        let text = match value {
            Value::Literal(literal) if tag != "subset" => Cow::from(&*literal.lexical),
            Value::Name(name) if matches!(tag, "subset" | "replaced_by" | "consider") => (self.id)(*name)?.into(),
            _ => return None,
        };
        let written = match tag {
            "def" | "expand_assertion_to" | "expand_expression_to" => quoted(&text) + &self.references(nested),
            "synonym" => {
                let kind = self.take(nested, "hasSynonymType", |it| match it.value {
                    Value::Name(name) if it.annotations.is_empty() => (self.id)(name),
                    _ => None,
                });
                let kind = kind.map(|id| format!(" {id}")).unwrap_or_default();
                format!("{} {}{kind}{}", quoted(&text), scope?.0, self.references(nested))
            }
            _ if text.trim().is_empty() => return None,
            "xref" => reference(&text) + &self.description(nested),
            "date" if !is_date(&text) => return None,
            _ if is_flag(tag) && !matches!(&*text, "true" | "false") => return None,
            _ if takes_word(tag) && !is_word(&text) => return None,
            _ if text.starts_with('"') && !matches!(tag, "name" | "comment" | "remark") => return None,
            _ => unquoted(&text),
        };
        Some(Line::new(known, written))
    }

    fn property_value(&self, property: Name, value: &Value) -> Option<Line> {
        let value = match value {
            Value::Name(name) => (self.id)(*name)?,
            Value::Literal(literal) => {
                let datatype = if literal.language.is_some() { vocabulary::STRING } else { literal.datatype };
                (self.id)(datatype)?;
                format!("{} xsd:{}", quoted(&literal.lexical), self.names.iri(datatype).strip_prefix(vocabulary::XSD)?)
            }
        };
        Some(Line::new("property_value", format!("{} {value}", (self.id)(property)?)))
    }

    /// Takes out the first annotation with a tag that can be written.
    fn take(
        &self,
        nested: &mut Vec<&Annotation>,
        tag: &str,
        write: impl Fn(&Annotation) -> Option<String>,
    ) -> Option<String> {
        let mut tagged = nested.iter().enumerate().filter(|(_, it)| tag_of(self.names.iri(it.property)) == Some(tag));
        let (at, text) = tagged.find_map(|(at, it)| Some((at, write(it)?)))?;
        nested.remove(at);
        Some(text)
    }

    fn references(&self, nested: &mut Vec<&Annotation>) -> String {
        let write = |it: &Annotation| {
            let mut inner = it.annotations.iter().collect();
            let text =
                reference(lexical(&it.value).filter(|id| !id.trim().is_empty())?) + &self.description(&mut inner);
            inner.is_empty().then_some(text)
        };
        let mut references: Vec<_> = std::iter::from_fn(|| self.take(nested, "xref", write)).collect();
        references.order_by_cached_key(|text| sort_key(text));
        format!(" [{}]", references.join(", "))
    }

    /// Of a cross-reference.
    fn description(&self, nested: &mut Vec<&Annotation>) -> String {
        let write =
            |it: &Annotation| Some(format!(" {}", quoted(lexical(&it.value).filter(|_| it.annotations.is_empty())?)));
        self.take(nested, "name", write).unwrap_or_default()
    }

    fn qualified<'n>(
        &self,
        mut line: Line,
        logical: Qualifiers,
        annotations: impl IntoIterator<Item = &'n Annotation>,
    ) -> Line {
        let mut pairs: Vec<_> = logical.iter().map(|(key, value)| format!("{key}={}", quoted(value))).collect();
        for Annotation { property, value, annotations } in annotations {
            let pair = self.key(*property).zip(lexical(value));
            line.is_whole &= pair.is_some() && annotations.is_empty();
            pairs.extend(pair.map(|(key, text)| format!("{key}={}", quoted(text))));
        }
        if !pairs.is_empty() {
            line.rest.insert_str(0, &format!(" {{{}}}", pairs.join(", ")));
        }
        line
    }

    /// One without a colon is a tag.
    fn key(&self, property: Name) -> Option<String> {
        let iri = self.names.iri(property);
        let tag = tag_of(iri).filter(|tag| !is_logical_qualifier(tag) && *tag != "data-version").map(Into::into);
        let key =
            tag.or_else(|| Some((self.id)(property).filter(|id| id.contains(':')).unwrap_or_else(|| iri.into())))?;
        (is_word(&key) && !key.contains(['=', ','])).then_some(key)
    }
}

/// Published files sort values by what they say, in either case.
pub(super) fn sort_key(value: &str) -> (String, String) {
    let (first, rest) = match value.strip_prefix('"') {
        Some(inner) => super::clauses::until_quote(inner),
        None => (value, ""),
    };
    let first = super::clauses::unescape(first);
    (first.to_lowercase(), [&first, "\0", rest].concat())
}

/// OBO has no languages. Where one text must be chosen, the one with the lowest rank is.
pub(super) fn language_rank(value: &Value) -> u8 {
    match value {
        Value::Literal(literal) if let Some(tag) = &literal.language => {
            1 + u8::from(tag.split('-').next() != Some("en"))
        }
        _ => 0,
    }
}

pub(super) fn statement_rank(statement: &Statement) -> u8 {
    if let Content::Annotation { value, .. } = &statement.content { language_rank(value) } else { 0 }
}

fn lexical(value: &Value) -> Option<&str> {
    if let Value::Literal(literal) = value { Some(&literal.lexical) } else { None }
}

/// Whether no annotation is written with this tag, though a property of `oboInOwl:` may have its name.
fn has_own_syntax(tag: &str) -> bool {
    matches!(tag, "id" | "synonym" | "relationship" | "property_value" | "instance_of" | "is_a")
        || matches!(tag, "holds_over_chain" | "equivalent_to_chain" | "data-version" | "subsetdef" | "synonymtypedef")
        || matches!(tag, "ontology" | "import" | "owl-axioms")
}

/// Whether the OWL API refuses a value of several words.
fn takes_word(tag: &str) -> bool {
    matches!(tag, "namespace" | "alt_id" | "replaced_by" | "consider" | "creation_date" | "domain" | "range")
        || tag.ends_with("_of")
        || matches!(tag, "equivalent_to" | "disjoint_from" | "transitive_over" | "disjoint_over")
}

/// In the one form that a header allows.
fn is_date(text: &str) -> bool {
    let shape = text.bytes().map(|byte| if byte.is_ascii_digit() { b'0' } else { byte });
    shape.eq(*b"00:00:0000 00:00")
}
