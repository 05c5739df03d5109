//! Reads OWL/XML. An axiom that makes no sense, or whose XML is malformed, is left out.

use std::sync::Arc;

use dlsp_reasoner::{Kind, Name, vocabulary};

use crate::problem::Fault;
use crate::reading::{Heading, Reading};
use crate::scope::Stage;
use crate::span::Span;
use crate::term::{self, Keyword, Term, kind_of_word};
use crate::xml::tokens::{self, Markup, Token};
use crate::xml::{self, Attribute, Element, Event, Events, Unit};
use crate::{MAX_NESTING, prefixes};

/// An RDF/XML document can have `owl:Ontology` as its root too, but that has RDF's attributes.
pub(crate) fn is_owl_xml(text: &str) -> bool {
    tokens::tokens(text, 0).find(Token::opens_element).is_some_and(|root| {
        let mut attributes = tokens::attributes(text, root).flatten();
        root.name.of(text).rsplit(':').next() == Some("Ontology")
            && !attributes.any(|(name, _)| name.of(text).ends_with(":about"))
    })
}

pub(crate) fn read(reading: &mut Reading, at: usize) -> Option<Span> {
    let unit = xml::next_unit(reading, at)?;
    let (scope, budget) = (Arc::clone(&reading.scope), reading.run.entity_budget);
    Some(match unit {
        Unit::Root(tag) => {
            let (root, inner) = Events::new(reading.text, tag.span, &scope, budget).root(tag);
            *reading.scope_mut() = inner;
            reading.scope_mut().stage = if tag.markup == Markup::Empty { Stage::After } else { Stage::Inside };
            match root {
                Ok(root) => header(&root, reading),
                Err(fault) => reading.report(fault),
            }
            tag.span
        }
        Unit::Element(span) => {
            let mut parser = Parser { events: Events::new(reading.text, span, &scope, budget), reading };
            let prefix = parser.child(span);
            reading.run.entity_budget = parser.events.budget;
            // While the scope is shared, each prefix would copy it.
            drop(scope);
            match prefix {
                Ok(Some((prefix, namespace))) => reading.scope_mut().declare(&prefix, &namespace),
                Ok(None) => {}
                Err(fault) => reading.report(fault),
            }
            span
        }
        Unit::Text(span) | Unit::Other(span) => span,
    })
}

fn header(root: &Element, reading: &mut Reading) {
    for (name, heading) in [("ontologyIRI", Heading::Iri as fn(_) -> _), ("versionIRI", Heading::Version)] {
        if let Some(Attribute { value, value_span, .. }) = root.attribute(name) {
            reading.head(heading(value.to_string()), *value_span);
        }
    }
}

fn local_name<'e>(element: &'e Element) -> &'e str {
    element.name.rsplit(['#', '/']).next().unwrap_or_default()
}

/// The value of an attribute or the text of an element, with where it stands.
type Written<'w> = (&'w str, Span);

fn written<'e>(element: &'e Element, attribute: &str) -> Option<Written<'e>> {
    element.attribute(attribute).map(|it| (&*it.value, it.value_span))
}

/// A term, or the reason to leave its axiom out.
type Parsed<T = Term> = Result<T, String>;

struct Parser<'t, 'p, 'r, 'a> {
    events: Events<'t>,
    reading: &'p mut Reading<'r, 'a>,
}

impl Parser<'_, '_, '_, '_> {
    /// Reads a child of the root. Gives the prefix and its namespace, if that is what it declares.
    fn child(&mut self, span: Span) -> Result<Option<(String, String)>, Fault> {
        let Event::Start(element) = self.events.next()? else { return Ok(None) };
        if let ("Prefix", Some(prefix), Some(iri)) =
            (local_name(&element), element.attribute("name"), element.attribute("IRI"))
        {
            prefixes::check_length(&iri.value).map_err(|reason| Fault::broken(iri.value_span, reason))?;
            return self.events.skip().map(|()| Some((prefix.value.to_string(), iri.value.to_string())));
        }
        match self.term(&element, 0)? {
            Ok(term) => self.reading.add(term, span),
            Err(loss) => self.reading.report(loss),
        }
        Ok(None)
    }

    /// The outer error is one of XML, and the inner one of OWL.
    fn term(&mut self, element: &Element, depth: usize) -> Result<Result<Term, Fault>, Fault> {
        // Below the deepest constructor there may still be a `FacetRestriction` and its literal.
        if depth > MAX_NESTING && (depth > MAX_NESTING + 2 || Keyword::parse(local_name(element)).is_some()) {
            return Err(Fault::too_deep(element.span));
        }
        let language = self.events.language().map(str::to_owned);
        let (mut operands, mut text) = (Vec::new(), String::new());
        let mut content = Span { start: element.span.end, end: element.span.end };
        loop {
            match self.events.next()? {
                Event::Start(child) => operands.push(self.term(&child, depth + 1)?),
                Event::Text(part) => {
                    text.push_str(&part);
                    content.end = self.events.span.end;
                }
                Event::End(_) => break,
            }
        }
        let text = (&*text, xml::trimmed(self.reading.text, content));
        Ok(operands.into_iter().collect::<Result<_, _>>().and_then(|operands| {
            let term = self.build(element, operands, text, language.as_deref());
            term.map_err(|reason| Fault::left_out(element.span, reason))
        }))
    }

    fn build(&mut self, element: &Element, mut operands: Vec<Term>, text: Written, language: Option<&str>) -> Parsed {
        let word = local_name(element);
        let required = |name| written(element, name).ok_or_else(|| format!("<{word}> lacks its attribute {name}"));
        let keyword = match word {
            "IRI" => return Ok(Term::Name(self.iri(text))),
            "AbbreviatedIRI" => return self.abbreviated(text).map(Term::Name),
            "AnonymousIndividual" => {
                return Ok(Term::Name(self.reading.run.anonymous(required("nodeID")?.0.trim_start_matches("_:"))));
            }
            "Literal" => {
                let datatype = written(element, "datatypeIRI").map(|iri| self.iri(iri));
                // Here the language is an attribute, and never part of the text.
                let datatype = datatype.filter(|&name| name != vocabulary::PLAIN_LITERAL);
                let language = language.filter(|_| datatype.is_none_or(|name| name == vocabulary::LANG_STRING));
                return Ok(Term::Literal(term::literal(text.0, datatype, language)));
            }
            "FacetRestriction" => {
                operands.insert(0, Term::Name(self.iri(required("facet")?)));
                Keyword::Group
            }
            _ if let Some(kind) = kind_of_word(word) => return Ok(Term::Entity(kind, self.named(element)?)),
            _ => Keyword::parse(word).ok_or_else(|| format!("<{word}> is not part of OWL 2"))?,
        };
        match keyword {
            Keyword::Import => operands.push(Term::Name(self.iri(text))),
            Keyword::Variable | Keyword::BuiltInAtom => operands.insert(0, Term::Name(self.named(element)?)),
            Keyword::DatatypeRestriction => {
                let flattened = |it| if let Term::Apply(Keyword::Group, pair) = it { pair } else { vec![it] };
                operands = operands.into_iter().flat_map(flattened).collect();
            }
            Keyword::HasKey => {
                let start = operands.iter().position(|it| !it.is(Keyword::Annotation)).map_or(0, |class| class + 1);
                let (attributes, roles) =
                    operands.drain(start..).partition(|it| matches!(it, Term::Entity(Kind::Attribute, _)));
                operands.extend([Term::Apply(Keyword::Group, roles), Term::Apply(Keyword::Group, attributes)]);
            }
            _ if word.ends_with("Cardinality") => operands.insert(0, Term::cardinality(required("cardinality")?.0)?),
            _ => {}
        }
        Ok(Term::Apply(keyword, operands))
    }

    fn named(&mut self, element: &Element) -> Parsed<Name> {
        match (written(element, "IRI").or(written(element, "URI")), written(element, "abbreviatedIRI")) {
            (Some(iri), _) => Ok(self.iri(iri)),
            (None, Some(abbreviated)) => self.abbreviated(abbreviated),
            (None, None) => Err(format!("<{}> lacks its attribute IRI", local_name(element))),
        }
    }

    /// The OWL API makes an IRI relative by cutting the base off its front, wherever that ends, so it is put back the
    /// same way. Only `./` and `../` show a reference that is meant as in XML.
    fn iri(&mut self, (reference, span): Written) -> Name {
        let (reference, base) = (reference.trim(), self.events.base());
        let was_cut = base != self.reading.run.setup.base
            && !prefixes::has_scheme(reference)
            && !reference.starts_with('#')
            && !matches!(reference.split(['/', '#']).next(), Some("." | ".."));
        let iri = if was_cut { [base, reference].concat().into() } else { prefixes::resolve(reference, base) };
        let name = self.reading.run.names.intern(&iri);
        self.reading.mention(name, span)
    }

    fn abbreviated(&mut self, (name, span): Written) -> Parsed<Name> {
        let (prefix, local) = name.trim().split_once(':').unwrap_or(("", name.trim()));
        let Reading { scope, run, .. } = &mut *self.reading;
        let declared = scope.prefixes.get(prefix).or(scope.xml.namespaces.get(prefix)).map(String::as_str);
        let namespace = declared.or_else(|| scope.namespace(prefix));
        let name = run.joined(namespace.ok_or_else(|| format!("the prefix `{prefix}:` is not declared"))?, local);
        Ok(self.reading.mention(name, span))
    }
}
