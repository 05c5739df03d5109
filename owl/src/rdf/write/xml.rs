//! Descriptions as RDF/XML.

use std::collections::BTreeMap;

use dlsp_reasoner::{Names, vocabulary};

use super::{Blanks, Description, Object, Property, blank_label};
use crate::prefixes::{Prefixes, write_anonymous};
use crate::rdf::words::Word;
use crate::text::indent;
use crate::{Error, xml};

pub(super) fn write<'a>(
    descriptions: Vec<Description<'a>>,
    blanks: Blanks<'a>,
    prefixes: &Prefixes<'a>,
    names: &'a Names,
) -> Result<String, Error> {
    let declared = prefixes.declared.iter().filter(|(prefix, _)| *prefix != "xml");
    let mut bindings: Vec<_> = declared.map(|&(prefix, namespace)| (prefix.to_owned(), namespace)).collect();
    // An element without a prefix is harder to spot, so the default namespace is only declared.
    let usable = bindings.iter().filter(|(prefix, _)| !prefix.is_empty());
    let by_namespace = usable.map(|(prefix, namespace)| (*namespace, prefix.clone())).collect();
    let mut writer = Writer { out: String::new(), bindings: &mut bindings, by_namespace, blanks, names };
    for description in descriptions {
        writer.blanks.pending.push(description);
        while let Some(Description { subject, properties }) = writer.blanks.pending.pop() {
            writer.out.push('\n');
            writer.node(subject.as_ref(), properties, 1)?;
        }
    }
    let body = writer.out;
    let mut out = format!("{}<rdf:RDF", xml::DECLARATION);
    for (prefix, namespace) in bindings {
        out.push_str("\n   ");
        xml::attribute(format!("xmlns:{prefix}").trim_end_matches(':'), namespace, &mut out)?;
    }
    out.extend([">", &body, "\n</rdf:RDF>\n"]);
    Ok(out)
}

struct Writer<'a, 'b> {
    out: String,
    bindings: &'b mut Vec<(String, &'a str)>,
    by_namespace: BTreeMap<&'a str, String>,
    blanks: Blanks<'a>,
    names: &'a Names,
}

impl<'a> Writer<'a, '_> {
    fn node(&mut self, subject: Option<&Object>, mut properties: Vec<Property<'a>>, depth: usize) -> Result<(), Error> {
        let element = match properties.first() {
            Some(&(predicate, Object::Named(class)))
                if predicate == Word::Type.iri() && Word::parse(class).is_some() =>
            {
                properties.remove(0);
                self.qualified(class)?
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
        let element = self.qualified(predicate)?;
        self.out.extend([indent(depth), "<", &element]);
        match object {
            Object::Literal(literal) => {
                match &literal.language {
                    Some(language) => xml::attribute("xml:lang", language, &mut self.out)?,
                    None if literal.datatype == vocabulary::STRING => {}
                    None => xml::attribute("rdf:datatype", self.names.iri(literal.datatype), &mut self.out)?,
                }
                self.out.push('>');
                xml::escape(&literal.lexical, false, &mut self.out)?;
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
            Object::Named(name) if name.starts_with("_:") => write_anonymous(name, &mut label),
            Object::Named(iri) => return xml::attribute(attribute, iri, &mut self.out),
            _ => unreachable!("a literal is no subject, and nested nodes are numbered first"),
        }
        xml::attribute("rdf:nodeID", &label[2..], &mut self.out)
    }

    /// The IRI as the name of an element. Its namespace gets a prefix if it has none.
    fn qualified(&mut self, iri: &'a str) -> Result<String, Error> {
        let is_letter = |it: char| it == '_' || it.is_alphabetic() && !matches!(it, 'ª' | 'µ' | 'º');
        let tail = iri.trim_end_matches(|it| is_letter(it) || matches!(it, '0'..='9' | '-' | '.')).len();
        let refusal = || Error::new(format!("RDF/XML cannot name the property <{iri}>; write .ttl or .owx instead"));
        let (namespace, local) =
            iri.split_at(tail + iri[tail..].find(is_letter).filter(|_| tail > 0).ok_or_else(refusal)?);
        let prefix = self.by_namespace.entry(namespace).or_insert_with(|| {
            let mut unused =
                (1..).map(|number| format!("ns{number}")).filter(|it| self.bindings.iter().all(|(own, _)| own != it));
            let prefix = unused.next().unwrap_or_default();
            self.bindings.push((prefix.clone(), namespace));
            prefix
        });
        Ok(format!("{prefix}:{local}"))
    }
}
