//! Writes OWL/XML.

use dlsp_reasoner::{Name, Names, vocabulary};

use crate::lines::indent;
use crate::prefixes::{Prefixes, is_anonymous, write_anonymous};
use crate::term::{Keyword, Term, kind_word, lower};
use crate::{Document, Error, xml};

pub(crate) fn write(document: &Document, names: &Names) -> Result<String, Error> {
    let header = &document.header;
    let mut out = format!("{}<Ontology xmlns=\"{}\"", xml::DECLARATION, vocabulary::OWL);
    for (name, iri) in [("ontologyIRI", &header.iri), ("versionIRI", &header.version)] {
        iri.iter().try_for_each(|iri| xml::attribute(name, iri, &mut out))?;
    }
    out.push('>');
    let prefixes = Prefixes::new(&header.prefixes);
    for (prefix, namespace) in &prefixes.declared {
        out.push_str("\n  <Prefix");
        xml::attribute("name", prefix, &mut out)?;
        xml::attribute("IRI", namespace, &mut out)?;
        out.push_str("/>");
    }
    let mut writer = Writer { out, names, prefixes };
    header.imports.iter().try_for_each(|import| writer.text_element("Import", &import.iri, 1))?;
    lower::document(document).try_for_each(|term| writer.term(&term, 1))?;
    Ok(writer.out + "\n</Ontology>\n")
}

/// A child of the root, after a line end.
pub(super) fn term_text(term: &Term, names: &Names, prefixes: Prefixes) -> Result<String, Error> {
    let mut writer = Writer { out: String::new(), names, prefixes };
    writer.term(term, 1).map(|()| writer.out)
}

struct Writer<'a> {
    out: String,
    names: &'a Names,
    prefixes: Prefixes<'a>,
}

impl Writer<'_> {
    fn term(&mut self, term: &Term, depth: usize) -> Result<(), Error> {
        match *term {
            _ if let Some(name) = term.name().map(|name| self.names.iri(name)).filter(|iri| is_anonymous(iri)) => {
                let mut label = String::new();
                write_anonymous(name, &mut label);
                self.open("AnonymousIndividual", depth);
                xml::attribute("nodeID", &label["_:".len()..], &mut self.out)?;
                self.out.push_str("/>");
            }
            Term::Name(name) => match self.abbreviated(name) {
                Some(abbreviated) => self.text_element("AbbreviatedIRI", &abbreviated, depth)?,
                None => self.text_element("IRI", self.names.iri(name), depth)?,
            },
            Term::Entity(kind, name) => {
                self.open(kind_word(kind), depth);
                match self.abbreviated(name) {
                    Some(abbreviated) => xml::attribute("abbreviatedIRI", &abbreviated, &mut self.out)?,
                    None => self.iri_attribute("IRI", name)?,
                }
                self.out.push_str("/>");
            }
            Term::Literal(ref literal) => {
                self.open("Literal", depth);
                match &literal.language {
                    Some(language) => xml::attribute("xml:lang", language, &mut self.out)?,
                    None if literal.datatype == vocabulary::STRING => {}
                    None => self.iri_attribute("datatypeIRI", literal.datatype)?,
                }
                self.close_after_text("Literal", &literal.lexical)?;
            }
            Term::Apply(Keyword::Group, ref members) => members.iter().try_for_each(|it| self.term(it, depth))?,
            Term::Apply(keyword, ref operands) => self.element(keyword, operands, depth)?,
            Term::Number(number) => xml::attribute("cardinality", &number.to_string(), &mut self.out)?,
        }
        Ok(())
    }

    fn element(&mut self, keyword: Keyword, mut operands: &[Term], depth: usize) -> Result<(), Error> {
        self.open(keyword.word(), depth);
        match (keyword, operands) {
            (Keyword::Variable | Keyword::BuiltInAtom, [Term::Name(name), rest @ ..]) => {
                self.iri_attribute("IRI", *name)?;
                operands = rest;
            }
            (_, [number @ Term::Number(_), rest @ ..]) => {
                self.term(number, depth)?;
                operands = rest;
            }
            _ => {}
        }
        self.out.push('>');
        let mut operands = operands.iter();
        while let Some(operand) = operands.next() {
            if let (Keyword::DatatypeRestriction, &Term::Name(facet)) = (keyword, operand) {
                self.open("FacetRestriction", depth + 1);
                self.iri_attribute("facet", facet)?;
                self.out.push('>');
                operands.next().map_or(Ok(()), |value| self.term(value, depth + 2))?;
                self.close("FacetRestriction", depth + 1);
            } else {
                self.term(operand, depth + 1)?;
            }
        }
        self.close(keyword.word(), depth);
        Ok(())
    }

    fn abbreviated(&self, name: Name) -> Option<String> {
        self.prefixes.split(self.names.iri(name)).map(|(prefix, local)| format!("{prefix}:{local}"))
    }

    fn iri_attribute(&mut self, attribute: &str, name: Name) -> Result<(), Error> {
        xml::attribute(attribute, self.names.iri(name), &mut self.out)
    }

    fn text_element(&mut self, element: &str, text: &str, depth: usize) -> Result<(), Error> {
        self.open(element, depth);
        self.close_after_text(element, text)
    }

    fn open(&mut self, element: &str, depth: usize) {
        self.out.extend([indent(depth), "<", element]);
    }

    fn close(&mut self, element: &str, depth: usize) {
        self.out.extend([indent(depth), "</", element, ">"]);
    }

    fn close_after_text(&mut self, element: &str, text: &str) -> Result<(), Error> {
        self.out.push('>');
        xml::text(text, &mut self.out)?;
        self.out.extend(["</", element, ">"]);
        Ok(())
    }
}
