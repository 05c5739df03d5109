//! Descriptions as RDF/XML.

use dlsp_reasoner::{Names, vocabulary};
use rustc_hash::{FxHashMap, FxHashSet};

use super::fragment::Bindings;
use super::{Blanks, Description, Object, Property, blank_label};
use crate::lines::indent;
use crate::prefixes::{Prefixes, is_anonymous, write_anonymous};
use crate::rdf::words::Word;
use crate::{Error, xml};

pub(super) fn write<'a>(
    descriptions: Vec<Description<'a>>,
    blanks: Blanks<'a>,
    prefixes: &Prefixes<'a>,
    names: &'a Names,
) -> Result<String, Error> {
    let mut writer = Writer { out: String::new(), namespaces: Namespaces::new(prefixes), blanks, names };
    writer.nodes(descriptions, "\n")?;
    let mut out = format!("{}<rdf:RDF", xml::DECLARATION);
    for (prefix, namespace) in writer.namespaces.bindings {
        out.push_str("\n   ");
        xml::attribute(format!("xmlns:{prefix}").trim_end_matches(':'), namespace, &mut out)?;
    }
    out.extend([">", &writer.out, "\n</rdf:RDF>\n"]);
    Ok(out)
}

/// Property elements, node elements, and the prefixes that they may have.
pub(super) fn fragment<'a>(
    properties: Vec<Property<'a>>,
    descriptions: Vec<Description<'a>>,
    blanks: Blanks<'a>,
    prefixes: &Prefixes<'a>,
    names: &'a Names,
) -> Result<(String, String, Bindings<'a>), Error> {
    let mut writer = Writer { out: String::new(), namespaces: Namespaces::new(prefixes), blanks, names };
    properties.into_iter().try_for_each(|property| writer.property(property, 2))?;
    let (properties, pending) = (std::mem::take(&mut writer.out), std::mem::take(&mut writer.blanks.pending));
    writer.nodes(pending.into_iter().chain(descriptions), "")?;
    Ok((properties, writer.out, writer.namespaces.bindings))
}

struct Writer<'a> {
    out: String,
    namespaces: Namespaces<'a>,
    blanks: Blanks<'a>,
    names: &'a Names,
}

impl<'a> Writer<'a> {
    /// Children of the root, each after a gap.
    fn nodes(&mut self, descriptions: impl IntoIterator<Item = Description<'a>>, gap: &str) -> Result<(), Error> {
        for description in descriptions {
            self.blanks.pending.push(description);
            while let Some(Description { subject, properties }) = self.blanks.pending.pop() {
                self.out.push_str(gap);
                self.node(subject.as_ref(), properties, 1)?;
            }
        }
        Ok(())
    }

    fn node(&mut self, subject: Option<&Object>, mut properties: Vec<Property<'a>>, depth: usize) -> Result<(), Error> {
        let element = match properties.first() {
            Some(&(predicate, Object::Named(class)))
                if predicate == Word::Type.iri() && Word::parse(class).is_some() =>
            {
                properties.remove(0);
                self.namespaces.qualified(class)?
            }
            _ => "rdf:Description".to_owned(),
        };
        self.out.extend([indent(depth), "<", &element]);
        subject.map_or(Ok(()), |subject| self.reference("rdf:about", subject))?;
        if properties.is_empty() {
            self.out.push_str("/>");
            return Ok(());
        }
        self.out.push('>');
        properties.into_iter().try_for_each(|property| self.property(property, depth + 1))?;
        self.out.extend([indent(depth), "</", &element, ">"]);
        Ok(())
    }

    fn property(&mut self, (predicate, object): Property<'a>, depth: usize) -> Result<(), Error> {
        let element = self.namespaces.qualified(predicate)?;
        self.out.extend([indent(depth), "<", &element]);
        match object {
            // The OWL API would take the escapes for a part of the literal.
            Object::Literal(literal)
                if literal.datatype == vocabulary::XML_LITERAL && xml::is_normal_markup(&literal.lexical) =>
            {
                self.out.extend([" rdf:parseType=\"Literal\" xmlns=\"\">", &literal.lexical]);
            }
            Object::Literal(literal) => {
                match &literal.language {
                    Some(language) => xml::attribute("xml:lang", language, &mut self.out)?,
                    None if literal.datatype == vocabulary::STRING => {}
                    None => xml::attribute("rdf:datatype", self.names.iri(literal.datatype), &mut self.out)?,
                }
                self.out.push('>');
                xml::text(&literal.lexical, &mut self.out)?;
            }
            Object::Blank(properties) => {
                self.out.push('>');
                self.node(None, properties, depth + 1)?;
                self.out.push_str(indent(depth));
            }
            // The short form of a list cannot hold literals.
            Object::List(items)
                if !items.is_empty() && !items.iter().any(|item| matches!(item, Object::Literal(_))) =>
            {
                self.out.push_str(" rdf:parseType=\"Collection\">");
                for item in items {
                    match item {
                        Object::Blank(properties) => self.node(None, properties, depth + 1)?,
                        item => self.node(Some(&item), Vec::new(), depth + 1)?,
                    }
                }
                self.out.push_str(indent(depth));
            }
            object => {
                let object = self.blanks.number(object);
                self.reference("rdf:resource", &object)?;
                self.out.push_str("/>");
                return Ok(());
            }
        }
        self.out.extend(["</", &element, ">"]);
        Ok(())
    }

    fn reference(&mut self, attribute: &str, object: &Object) -> Result<(), Error> {
        let mut label = String::new();
        match *object {
            Object::Numbered(number) => label = blank_label(number),
            Object::Named(name) if is_anonymous(name) => write_anonymous(name, &mut label),
            Object::Named(iri) => return xml::attribute(attribute, iri, &mut self.out),
            _ => unreachable!("a literal is no subject, and nested nodes are numbered first"),
        }
        xml::attribute("rdf:nodeID", &label["_:".len()..], &mut self.out)
    }
}

/// The prefixes of the root element. More are made up as properties need them.
struct Namespaces<'a> {
    /// Each prefix with its namespace, in the order of writing.
    bindings: Vec<(String, &'a str)>,
    by_namespace: FxHashMap<&'a str, String>,
    declared: FxHashSet<&'a str>,
    /// The number in the last prefix that was made up.
    last_number: usize,
}

impl<'a> Namespaces<'a> {
    fn new(prefixes: &Prefixes<'a>) -> Self {
        let declared = || prefixes.declared.iter().copied().filter(|&(prefix, _)| prefix != "xml");
        // An element without a prefix is harder to spot, so the default namespace is only declared.
        let usable = declared().filter(|(prefix, _)| !prefix.is_empty());
        Self {
            bindings: declared().map(|(prefix, namespace)| (prefix.to_owned(), namespace)).collect(),
            by_namespace: usable.map(|(prefix, namespace)| (namespace, prefix.to_owned())).collect(),
            declared: declared().map(|(prefix, _)| prefix).collect(),
            last_number: 0,
        }
    }

    /// The IRI as the name of an element.
    fn qualified(&mut self, iri: &'a str) -> Result<String, Error> {
        let refusal = || Error::new(format!("RDF/XML cannot name the property <{iri}>; write .ttl or .owx instead"));
        let (namespace, local) = split_for_element(iri).ok_or_else(refusal)?;
        if !self.by_namespace.contains_key(namespace) {
            let prefix = self.unused_prefix();
            self.bindings.push((prefix.clone(), namespace));
            self.by_namespace.insert(namespace, prefix);
        }
        Ok(format!("{}:{local}", self.by_namespace[namespace]))
    }

    fn unused_prefix(&mut self) -> String {
        loop {
            self.last_number += 1;
            let prefix = format!("ns{}", self.last_number);
            if !self.declared.contains(prefix.as_str()) {
                return prefix;
            }
        }
    }
}

/// Cuts an IRI before the longest XML name that it ends in. There is no cut for `rdf:li`, which readers would number.
pub(crate) fn split_for_element(iri: &str) -> Option<(&str, &str)> {
    let is_letter = |it: char| it == '_' || it.is_alphabetic() && !matches!(it, 'ª' | 'µ' | 'º');
    let tail = iri.trim_end_matches(|it| is_letter(it) || matches!(it, '0'..='9' | '-' | '.')).len();
    let cut = iri.split_at(tail + iri[tail..].find(is_letter)?);
    (tail > 0 && cut != (vocabulary::RDF, "li")).then_some(cut)
}
