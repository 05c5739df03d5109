//! A stream of elements and text. It keeps its own stack, so any depth of nesting is safe.

use std::borrow::Cow;
use std::rc::Rc;

use quick_xml::events::{BytesStart, Event as Raw};
use rustc_hash::FxHashMap;

use super::entities::Entities;
use crate::lines::Lines;
use crate::{Error, MAX_NAMESPACE_LENGTH, prefixes};

pub(crate) enum Event<'a> {
    Start(Element),
    Text(Cow<'a, str>),
    End,
}

pub(crate) struct Element {
    /// The namespace and the local name, joined.
    pub(crate) name: String,
    /// Without those of XML itself. A name without a prefix has no namespace.
    pub(crate) attributes: Vec<(String, String)>,
    pub(crate) line: u32,
}

impl Element {
    pub(crate) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }
}

/// What an open element passes on to its content.
#[derive(Clone)]
struct Scope {
    base: Rc<str>,
    language: Option<Rc<str>>,
    /// How many bindings had been shadowed when it opened.
    shadowed: usize,
}

pub(crate) struct Events<'a> {
    text: &'a str,
    reader: quick_xml::Reader<&'a [u8]>,
    lines: Lines<'a>,
    entities: Entities,
    namespaces: FxHashMap<String, String>,
    /// The bindings to restore as elements close.
    shadowed: Vec<(String, Option<String>)>,
    scope: Scope,
    outer_scopes: Vec<Scope>,
    /// Where the last event began.
    offset: usize,
}

impl<'a> Events<'a> {
    pub(crate) fn new(text: &'a str, base: &str) -> Self {
        let mut reader = quick_xml::Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        Self {
            text,
            reader,
            lines: Lines::new(text),
            entities: Entities::new(text.len()),
            namespaces: FxHashMap::default(),
            shadowed: Vec::new(),
            scope: Scope { base: base.into(), language: None, shadowed: 0 },
            outer_scopes: Vec::new(),
            offset: 0,
        }
    }

    pub(crate) fn base(&self) -> &str {
        &self.scope.base
    }

    pub(crate) fn language(&self) -> Option<&str> {
        self.scope.language.as_deref()
    }

    /// The prefixes in scope, in alphabetical order.
    pub(crate) fn prefixes(&self) -> Vec<(String, String)> {
        let mut prefixes: Vec<_> = self.namespaces.clone().into_iter().collect();
        prefixes.sort_unstable();
        prefixes
    }

    pub(crate) fn root(&mut self) -> Result<Element, Error> {
        loop {
            if let Event::Start(root) = self.next()? {
                return Ok(root);
            }
        }
    }

    /// Checks that nothing follows the root element.
    pub(crate) fn end(&mut self) -> Result<(), Error> {
        loop {
            self.offset = self.reader.buffer_position() as usize;
            match self.reader.read_event() {
                Ok(Raw::Eof) => return Ok(()),
                Ok(Raw::Start(_)) | Err(_) => return Err(self.error("there is more after the end of the document")),
                Ok(_) => {}
            }
        }
    }

    pub(crate) fn next(&mut self) -> Result<Event<'a>, Error> {
        loop {
            self.offset = self.reader.buffer_position() as usize;
            let event = match self.reader.read_event().map_err(|error| self.error(error))? {
                Raw::Start(start) => self.open(&start).map(Event::Start),
                Raw::End(_) => {
                    self.close();
                    Ok(Event::End)
                }
                Raw::Text(text) => Ok(Event::Text(text.xml10_content())),
                Raw::CData(text) => Ok(Event::Text(text.xml10_content())),
                Raw::GeneralRef(_) => {
                    let reference = &self.text[self.offset..self.reader.buffer_position() as usize];
                    self.entities.expand(reference.into()).map(Event::Text)
                }
                Raw::DocType(doctype) => {
                    self.entities.declare(&doctype.into_inner());
                    continue;
                }
                Raw::Eof => Err("the file ends before its elements are closed".to_owned()),
                Raw::Empty(_) | Raw::Comment(_) | Raw::Decl(_) | Raw::PI(_) => continue,
            };
            return event.map_err(|message| self.error(message));
        }
    }

    /// Reads to the end of the open element, and gives its content as written.
    pub(crate) fn markup(&mut self) -> Result<&'a str, Error> {
        let (start, depth) = (self.reader.buffer_position() as usize, self.outer_scopes.len());
        while self.outer_scopes.len() >= depth {
            self.next()?;
        }
        Ok(&self.text[start..self.offset])
    }

    fn open(&mut self, start: &BytesStart) -> Result<Element, String> {
        self.outer_scopes.push(self.scope.clone());
        self.scope.shadowed = self.shadowed.len();
        let mut written = Vec::new();
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| error.to_string())?;
            let mut value = attribute.value;
            if value.contains(['\n', '\r', '\t']) {
                value = value.replace("\r\n", " ").replace(['\n', '\r', '\t'], " ").into();
            }
            let value = self.entities.expand(value)?.into_owned();
            match attribute.key.0.split_once(':').unwrap_or((attribute.key.0, "")) {
                ("xmlns", prefix) => {
                    prefixes::check_length(&value)?;
                    let old = self.namespaces.insert(prefix.to_owned(), value);
                    self.shadowed.push((prefix.to_owned(), old));
                }
                ("xml", "base") => {
                    self.scope.base = prefixes::resolve(&value, &self.scope.base).into();
                    prefixes::check_length(&self.scope.base)?;
                }
                // Each literal inside gets a copy.
                ("xml", "lang") if value.len() > MAX_NAMESPACE_LENGTH => {
                    return Err(format!("a language tag is longer than {MAX_NAMESPACE_LENGTH} bytes"));
                }
                ("xml", "lang") => self.scope.language = Some(value.into()),
                ("xml", _) => {}
                _ => written.push((attribute.key.0, value)),
            }
        }
        let attributes = written.into_iter().map(|(name, value)| Ok((self.qualified(name, false)?, value)));
        let attributes = attributes.collect::<Result<_, String>>()?;
        Ok(Element { name: self.qualified(start.name().0, true)?, attributes, line: self.lines.at(self.offset) })
    }

    fn qualified(&self, name: &str, takes_default: bool) -> Result<String, String> {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let standard = || prefixes::STANDARD.into_iter().find(|(own, _)| *own == prefix).map(|(_, iri)| iri);
        match self.namespaces.get(prefix).map(String::as_str).or_else(standard) {
            Some(namespace) if takes_default || !prefix.is_empty() => Ok([namespace, local].concat()),
            _ if prefix.is_empty() => Ok(local.to_owned()),
            _ => Err(format!("the prefix `{prefix}:` is not declared")),
        }
    }

    fn close(&mut self) {
        for (prefix, old) in self.shadowed.drain(self.scope.shadowed..).rev() {
            _ = match old {
                Some(namespace) => self.namespaces.insert(prefix, namespace),
                None => self.namespaces.remove(&prefix),
            };
        }
        if let Some(outer) = self.outer_scopes.pop() {
            self.scope = outer;
        }
    }

    pub(crate) fn line(&mut self) -> u32 {
        self.lines.at(self.offset)
    }

    fn error(&mut self, message: impl ToString) -> Error {
        Error::at(self.line(), message.to_string())
    }
}
