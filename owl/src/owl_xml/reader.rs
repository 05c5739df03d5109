//! Reads OWL/XML. An axiom that makes no sense is left out; malformed XML stops the reading.

use dlsp_reasoner::{Kind, Name, vocabulary};
use rustc_hash::FxHashMap;

use crate::draft::Reading;
use crate::term::{self, Keyword, Term, kind_of_word};
use crate::xml::{Element, Event, Events};
use crate::{Error, MAX_NESTING, prefixes};

/// An RDF/XML document can have `owl:Ontology` as its root too, but that has RDF's attributes.
pub(crate) fn is_owl_xml(text: &str) -> bool {
    Events::new(text, "").root().is_ok_and(|root| {
        local_name(&root) == "Ontology" && !root.attributes.iter().any(|(name, _)| name.ends_with("#about"))
    })
}

pub(crate) fn read(text: &str, reading: &mut Reading) -> Result<(), Error> {
    let mut events = Events::new(text, reading.base());
    let root = events.root()?;
    reading.header().iri = root.attribute("ontologyIRI").map(str::to_owned);
    reading.header().version = root.attribute("versionIRI").map(str::to_owned);
    let prefixes = prefixes::STANDARD.into_iter().map(|(prefix, iri)| (prefix.to_owned(), iri.to_owned()));
    let prefixes = prefixes.chain(events.prefixes()).collect();
    Parser { events, prefixes, reading }.axioms()
}

fn local_name(element: &Element) -> &str {
    element.name.rsplit(['#', '/']).next().unwrap_or_default()
}

/// A term, or the reason to leave its axiom out.
type Parsed = Result<Term, String>;

struct Parser<'t, 'r, 'n> {
    events: Events<'t>,
    prefixes: FxHashMap<String, String>,
    reading: &'r mut Reading<'n>,
}

impl Parser<'_, '_, '_> {
    fn axioms(&mut self) -> Result<(), Error> {
        loop {
            let element = match self.events.next()? {
                Event::Start(element) => element,
                Event::Text(_) => continue,
                Event::End => return self.events.end(),
            };
            match (local_name(&element), element.attribute("name"), element.attribute("IRI")) {
                ("Prefix", Some(prefix), Some(iri)) => {
                    prefixes::check_length(iri).map_err(|reason| Error::at(element.line, reason))?;
                    self.prefixes.insert(prefix.to_owned(), iri.to_owned());
                    self.reading.header().prefixes.push((prefix.to_owned(), iri.to_owned()));
                    self.events.markup()?;
                }
                (name, ..) if self.reading.wants_header_only && name != "Import" && name != "Annotation" => {
                    return Ok(());
                }
                _ => match self.term(&element, 0)? {
                    Ok(term) => self.reading.add(term, element.line),
                    Err(reason) => self.reading.left_out(element.line, reason),
                },
            }
        }
    }

    fn term(&mut self, element: &Element, depth: usize) -> Result<Parsed, Error> {
        // Below the deepest constructor there may still be a `FacetRestriction` and its literal.
        if depth > MAX_NESTING && (depth > MAX_NESTING + 2 || Keyword::parse(local_name(element)).is_some()) {
            return Err(Error::too_deep(element.line));
        }
        let language = self.events.language().map(str::to_owned);
        let (mut operands, mut text) = (Vec::new(), String::new());
        loop {
            match self.events.next()? {
                Event::Start(child) => operands.push(self.term(&child, depth + 1)?),
                Event::Text(part) => text.push_str(&part),
                Event::End => break,
            }
        }
        let operands = operands.into_iter().collect::<Result<_, _>>();
        Ok(operands.and_then(|operands| self.build(element, operands, &text, language.as_deref())))
    }

    fn build(&mut self, element: &Element, mut operands: Vec<Term>, text: &str, language: Option<&str>) -> Parsed {
        let word = local_name(element);
        let required = |name| element.attribute(name).ok_or_else(|| format!("<{word}> lacks its attribute {name}"));
        let keyword = match word {
            "IRI" => return Ok(Term::Name(self.iri(text))),
            "AbbreviatedIRI" => return self.abbreviated(text).map(Term::Name),
            "AnonymousIndividual" => {
                return Ok(Term::Name(self.reading.anonymous(required("nodeID")?.trim_start_matches("_:"))));
            }
            "Literal" => {
                let datatype = element.attribute("datatypeIRI").map(|iri| self.iri(iri));
                // Here the language is an attribute, and never part of the text.
                let datatype = datatype.filter(|&name| name != vocabulary::PLAIN_LITERAL);
                let language = language.filter(|_| datatype.is_none_or(|name| name == vocabulary::LANG_STRING));
                return Ok(Term::Literal(term::literal(text, datatype, language)));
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
            _ if word.ends_with("Cardinality") => operands.insert(0, Term::cardinality(required("cardinality")?)?),
            _ => {}
        }
        Ok(Term::Apply(keyword, operands))
    }

    fn named(&mut self, element: &Element) -> Result<Name, String> {
        match (element.attribute("IRI").or(element.attribute("URI")), element.attribute("abbreviatedIRI")) {
            (Some(iri), _) => Ok(self.iri(iri)),
            (None, Some(abbreviated)) => self.abbreviated(abbreviated),
            (None, None) => Err(format!("<{}> lacks its attribute IRI", local_name(element))),
        }
    }

    /// The OWL API makes an IRI relative by cutting the base off its front, so it is put back the same way.
    fn iri(&mut self, reference: &str) -> Name {
        let (reference, base) = (reference.trim(), self.events.base());
        let was_cut =
            base != self.reading.base() && !prefixes::has_scheme(reference) && !reference.starts_with(['#', '.']);
        let iri = if was_cut { [base, reference].concat().into() } else { prefixes::resolve(reference, base) };
        self.reading.names.intern(&iri)
    }

    fn abbreviated(&mut self, name: &str) -> Result<Name, String> {
        let (prefix, local) = name.trim().split_once(':').unwrap_or(("", name.trim()));
        let namespace = self.prefixes.get(prefix).ok_or_else(|| format!("the prefix `{prefix}:` is not declared"))?;
        Ok(self.reading.names.intern(&[namespace, local].concat()))
    }
}
