//! The elements and text of one unit. It keeps its own stack, so any depth of nesting is safe.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::entities::{self, Entities};
use super::tokens::{self, Markup, Token};
use crate::problem::Fault;
use crate::scope::Scope;
use crate::span::{Span, excerpt};
use crate::{MAX_NAMESPACE_LENGTH, prefixes};

/// What the prolog and the root element pass on to the units in it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Root {
    /// As written.
    pub(crate) name: String,
    pub(crate) namespaces: FxHashMap<String, String>,
    pub(crate) language: Option<String>,
    pub(crate) entities: Entities,
    /// The indentation of its first child.
    pub(crate) margin: Option<usize>,
}

impl Root {
    pub(crate) fn without_namespaces(&self) -> impl PartialEq {
        (&self.name, &self.language, &self.entities, self.margin)
    }
}

pub(crate) enum Event<'t> {
    Start(Element<'t>),
    Text(Cow<'t, str>),
    /// With where its closing tag has the name, if it has such a tag.
    End(Option<Span>),
}

pub(crate) struct Element<'t> {
    /// The namespace and the local name, joined.
    pub(crate) name: String,
    pub(crate) name_span: Span,
    /// Without those of XML itself.
    pub(crate) attributes: Vec<Attribute<'t>>,
    /// Its opening tag.
    pub(crate) span: Span,
}

pub(crate) struct Attribute<'t> {
    /// One without a prefix has no namespace.
    pub(crate) name: Cow<'t, str>,
    pub(crate) value: Cow<'t, str>,
    pub(crate) name_span: Span,
    /// Between the quotes.
    pub(crate) value_span: Span,
}

impl<'t> Element<'t> {
    pub(crate) fn attribute(&self, name: &str) -> Option<&Attribute<'t>> {
        self.attributes.iter().find(|it| it.name == name)
    }
}

/// An open element, with what it passes on to its content where that differs from the root's.
#[derive(Clone, Default)]
struct Level {
    tag: Span,
    name: Span,
    base: Option<Rc<str>>,
    language: Option<Rc<str>>,
    /// How many bindings had been shadowed when it opened.
    shadowed: usize,
}

pub(crate) struct Events<'t> {
    /// It ends with the unit.
    pub(super) text: &'t str,
    scope: &'t Scope,
    /// What the last event was read from.
    pub(crate) span: Span,
    /// How many more bytes entities may expand to.
    pub(crate) budget: usize,
    namespaces: FxHashMap<&'t str, String>,
    /// The bindings to restore as elements close.
    shadowed: Vec<(&'t str, Option<String>)>,
    open: Vec<Level>,
    is_in_empty_element: bool,
}

impl<'t> Events<'t> {
    pub(crate) fn new(text: &'t str, unit: Span, scope: &'t Scope, budget: usize) -> Self {
        let (text, span) = (&text[..unit.end()], Span { end: unit.start, ..unit });
        let (namespaces, shadowed, open) = Default::default();
        Self { text, scope, span, budget, namespaces, shadowed, open, is_in_empty_element: false }
    }

    pub(crate) fn base(&self) -> &str {
        self.open.last().and_then(|level| level.base.as_deref()).unwrap_or(&self.scope.base)
    }

    pub(crate) fn language(&self) -> Option<&str> {
        self.open.last().and_then(|level| level.language.as_deref()).or(self.scope.xml.language.as_deref())
    }

    pub(crate) fn is_at_end(&self) -> bool {
        self.span.end() == self.text.len()
    }

    /// Reads a tag as that of the root, as far as it can be read, and gives the scope inside it.
    pub(crate) fn root(mut self, tag: Token) -> (Result<Element<'t>, Fault>, Scope) {
        let mut root = self.open(tag);
        if let Markup::Unfinished(reason) = tag.markup {
            root = Err(Fault::broken(tag.span, reason));
        }
        let mut scope = Scope { base: self.base().to_owned(), ..self.scope.clone() };
        scope.xml.name = tag.name.of(self.text).to_owned();
        scope.xml.language = self.language().map(str::to_owned);
        scope.xml.namespaces = self.namespaces.into_iter().map(|(prefix, iri)| (prefix.to_owned(), iri)).collect();
        (root, scope)
    }

    /// After a tag that is unfinished it can go on.
    pub(crate) fn next(&mut self) -> Result<Event<'t>, Fault> {
        if std::mem::take(&mut self.is_in_empty_element) {
            self.close();
            return Ok(Event::End(None));
        }
        loop {
            let Some(token) = tokens::token(self.text, self.span.end()) else { return Err(self.unclosed()) };
            self.span = token.span;
            let written = token.span.of(self.text);
            return match token.markup {
                Markup::Start | Markup::Empty => {
                    self.is_in_empty_element = token.markup == Markup::Empty;
                    self.open(token).map(Event::Start)
                }
                Markup::End if self.open.last().is_some_and(|it| it.name.of(self.text) == token.name.of(self.text)) => {
                    self.close();
                    Ok(Event::End(Some(token.name)))
                }
                Markup::End => Err(self.mismatch(token)),
                Markup::Text => self.text(written).map(Event::Text),
                Markup::Data => Ok(Event::Text(with_line_feeds(&written["<![CDATA[".len()..written.len() - 3]))),
                Markup::Unfinished(reason) => Err(Fault::broken(token.span, reason)),
                Markup::Doctype | Markup::Comment => continue,
            };
        }
    }

    /// Takes the text before the first entity, or that entity.
    fn text(&mut self, written: &'t str) -> Result<Cow<'t, str>, Fault> {
        let length = match memchr::memchr(b'&', written.as_bytes()) {
            Some(0) => entities::reference_length(written),
            found => found.unwrap_or(written.len()),
        };
        self.span.end = self.span.start + length as u32;
        self.expand(with_line_feeds(&written[..length]), self.span)
    }

    pub(super) fn expand(&mut self, text: Cow<'t, str>, span: Span) -> Result<Cow<'t, str>, Fault> {
        entities::expand(text, &self.scope.xml.entities, &mut self.budget).map_err(|it| Fault::broken(span, it))
    }

    fn unclosed(&self) -> Fault {
        let Level { tag, name, .. } = self.open.last().cloned().unwrap_or_default();
        Fault::broken(tag, format!("this element has no closing `</{}>`", excerpt(name.of(self.text))))
    }

    fn mismatch(&self, end: Token) -> Fault {
        match self.open.last() {
            _ if self.open.iter().any(|it| it.name.of(self.text) == end.name.of(self.text)) => self.unclosed(),
            last => {
                let wanted = excerpt(last.map_or("", |it| it.name.of(self.text)));
                Fault::broken(end.span, format!("expected `</{wanted}>`, found `{}`", excerpt(end.span.of(self.text))))
            }
        }
    }

    /// Reads to the end of the open element.
    pub(crate) fn skip(&mut self) -> Result<(), Fault> {
        let depth = self.open.len();
        while self.open.len() >= depth {
            self.next()?;
        }
        Ok(())
    }

    fn open(&mut self, tag: Token) -> Result<Element<'t>, Fault> {
        let outer = self.open.last().cloned().unwrap_or_default();
        self.open.push(Level { tag: tag.span, name: tag.name, shadowed: self.shadowed.len(), ..outer });
        let mut attributes = Vec::new();
        for attribute in tokens::attributes(self.text, tag) {
            let (name_span, value_span) = attribute?;
            let (name, mut value) = (name_span.of(self.text), Cow::Borrowed(value_span.of(self.text)));
            if memchr::memchr3(b'\n', b'\r', b'\t', value.as_bytes()).is_some() {
                value = value.replace("\r\n", " ").replace(['\n', '\r', '\t'], " ").into();
            }
            let value = self.expand(value, value_span)?;
            match name.split_once(':').unwrap_or((name, "")) {
                own @ ("xmlns" | "xml", _) => self.set(own, &value).map_err(|it| Fault::broken(value_span, it))?,
                _ => attributes.push(Attribute { name: name.into(), value, name_span, value_span }),
            }
        }
        for attribute in attributes.iter_mut().filter(|it| it.name.contains(':')) {
            attribute.name = self.qualified(attribute.name_span)?.into();
        }
        Ok(Element { name: self.qualified(tag.name)?, name_span: tag.name, attributes, span: tag.span })
    }

    /// Takes in an attribute of XML itself.
    fn set(&mut self, name: (&str, &'t str), value: &str) -> Result<(), String> {
        let level = self.open.len() - 1;
        match name {
            ("xmlns", prefix) => {
                prefixes::check_length(value)?;
                self.shadowed.push((prefix, self.namespaces.insert(prefix, value.to_owned())));
            }
            (_, "base") => {
                let base = prefixes::resolve(value, self.base());
                prefixes::check_length(&base)?;
                self.open[level].base = Some(base.into());
            }
            // Each literal inside gets a copy.
            (_, "lang") if value.len() > MAX_NAMESPACE_LENGTH => {
                return Err(format!("a language tag is longer than {MAX_NAMESPACE_LENGTH} bytes"));
            }
            (_, "lang") => self.open[level].language = Some(value.into()),
            _ => {}
        }
        Ok(())
    }

    pub(super) fn namespace(&self, prefix: &str) -> Option<&str> {
        let standard = || prefixes::STANDARD.into_iter().find(|(own, _)| *own == prefix).map(|(_, iri)| iri);
        let declared = self.namespaces.get(prefix).or_else(|| self.scope.xml.namespaces.get(prefix));
        declared.map(String::as_str).or_else(standard)
    }

    fn qualified(&self, span: Span) -> Result<String, Fault> {
        let name = span.of(self.text);
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        match self.namespace(prefix) {
            Some(namespace) => Ok([namespace, local].concat()),
            None if prefix.is_empty() => Ok(local.to_owned()),
            None => Err(Fault::broken(span, format!("the prefix `{}:` is not declared", excerpt(prefix)))),
        }
    }

    fn close(&mut self) {
        let Some(level) = self.open.pop() else { return };
        for (prefix, old) in self.shadowed.drain(level.shadowed..).rev() {
            _ = match old {
                Some(namespace) => self.namespaces.insert(prefix, namespace),
                None => self.namespaces.remove(prefix),
            };
        }
    }
}

fn with_line_feeds(text: &str) -> Cow<'_, str> {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text.into() }
}
