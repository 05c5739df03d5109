//! The frames of the Manchester syntax as axioms. After a mistake, reading goes on at the next heading.

use dlsp_reasoner::Kind;

use super::expressions::{Parsed, Parser};
use super::tokens::{Token, Tokens};
use super::{CHARACTERISTICS, FRAMES, LISTS, PAIRS, meaning};
use crate::read::Reading;
use crate::term::kinds::value_kind;
use crate::term::{Keyword as K, Term};
use crate::{Error, prefixes};

/// The frame that is open.
type Subject = (Kind, Term);

pub(crate) fn opens_frame(word: &str) -> bool {
    ["Prefix:", "Ontology:", "Import:", "Rule:"].contains(&word)
        || FRAMES.iter().map(|(own, _)| own).chain(LISTS.iter().map(|(own, _)| own)).any(|own| *own == word)
}

pub(crate) fn read(text: &str, reading: &mut Reading) -> Result<(), Error> {
    let prefixes = prefixes::STANDARD.into_iter().map(|(prefix, iri)| (prefix, iri.to_owned())).collect();
    let mut parser = Parser { tokens: Tokens::new(text), prefixes, reading, depth: 0 };
    let (mut subject, mut is_in_header) = (None, true);
    loop {
        let line = parser.tokens.line;
        let parsed = match parser.tokens.current {
            Token::End => return Ok(()),
            Token::Unclosed => return Err(Error::at(line, "this string has no closing quote")),
            Token::Heading(heading) => {
                parser.tokens.advance();
                match heading {
                    "Prefix:" | "Ontology:" | "Import:" => parser.header(heading, line),
                    "Annotations:" if is_in_header => parser.items(&|parser| parser.annotation()),
                    _ if !opens_frame(heading) => parser.section(heading, subject.as_ref()),
                    _ if parser.reading.wants_header_only => return Ok(()),
                    _ => {
                        (subject, is_in_header) = (None, false);
                        parser.frame(heading, line).map(|opened| subject = opened)
                    }
                }
            }
            _ => parser.tokens.unexpected("a comma or a heading such as `Class:`"),
        };
        if let Err(reason) = parsed {
            if parser.is_too_deep() {
                return Err(Error::too_deep(line));
            }
            parser.reading.draft.problems.left_out(parser.tokens.line, format_args!("the rest of a section: {reason}"));
            // Annotations here would belong to the item that is skipped, and must not pass for the frame's own.
            while matches!(parser.tokens.current, Token::Word(_) | Token::Iri(_) | Token::String(_)) {
                if parser.tokens.advance() == Token::Word(",") {
                    parser.tokens.eat("Annotations:");
                }
            }
        }
    }
}

impl Parser<'_, '_, '_> {
    fn header(&mut self, heading: &str, line: u32) -> Parsed<()> {
        match (heading, self.tokens.current.clone()) {
            ("Prefix:", Token::Heading(prefix)) => {
                self.tokens.advance();
                let (prefix, namespace) = (prefix.trim_end_matches(':'), self.iri().ok_or("a prefix needs an IRI")?);
                prefixes::check_length(&namespace)?;
                self.reading.header().prefixes.push((prefix.to_owned(), namespace.clone()));
                self.prefixes.insert(prefix, namespace);
            }
            ("Prefix:", _) => return self.tokens.unexpected("a prefix"),
            ("Ontology:", _) => {
                self.reading.header().iri = self.iri();
                self.reading.header().version = self.iri();
                // Without a default prefix, this is the namespace of bare names.
                let iri = self.reading.header().iri.clone().filter(|iri| prefixes::check_length(iri).is_ok());
                if let Some(iri) = iri {
                    self.prefixes.entry("").or_insert(iri.trim_end_matches('#').to_owned() + "#");
                }
            }
            _ => {
                let import = K::Import.of([Term::Name(self.name()?)]);
                self.reading.add(import, line);
            }
        }
        Ok(())
    }

    fn iri(&mut self) -> Option<String> {
        let name = self.name().ok()?;
        Some(self.reading.names.iri(name).to_owned())
    }

    fn frame(&mut self, heading: &str, line: u32) -> Parsed<Option<Subject>> {
        let annotations = self.annotations()?;
        let (axiom, subject) = if let Some(kind) = meaning(heading, &FRAMES) {
            let subject = self.expression()?;
            let name = subject.name().filter(|&name| !self.reading.names.iri(name).starts_with("_:"));
            (name.map(|name| K::Declaration.of([Term::Entity(kind, name)])), Some((kind, subject)))
        } else if let Some(keyword) = meaning(heading, &LISTS) {
            (Some(keyword.of(self.separated(",", Self::expression)?)), None)
        } else {
            let body = if self.tokens.is("->") { Vec::new() } else { self.separated(",", Self::atom)? };
            self.tokens.expect("->")?;
            let has_head = !matches!(self.tokens.current, Token::Heading(_) | Token::End);
            let head = if has_head { self.separated(",", Self::atom)? } else { Vec::new() };
            (Some(K::DLSafeRule.of([K::Body.of(body), K::Head.of(head)])), None)
        };
        self.end_of_item()?;
        self.reading.draft.untyped.extend(axiom.map(|axiom| (axiom.annotated(annotations), line)));
        Ok(subject)
    }

    fn section(&mut self, heading: &str, subject: Option<&Subject>) -> Parsed<()> {
        let (kind, subject) = subject.ok_or_else(|| format!("`{heading}` stands in no frame"))?;
        self.items(&|parser| {
            let annotations = parser.annotations()?;
            Ok(parser.item(heading, *kind, subject.clone())?.annotated(annotations))
        })
    }

    fn items(&mut self, item: &dyn Fn(&mut Self) -> Parsed<Term>) -> Parsed<()> {
        loop {
            let line = self.tokens.line;
            let axiom = item(self)?;
            self.end_of_item()?;
            self.reading.draft.untyped.push((axiom, line));
            if !self.tokens.eat(",") {
                return Ok(());
            }
        }
    }

    /// An item that is followed by anything else was only partly understood, and could mean something else.
    fn end_of_item(&self) -> Parsed<()> {
        match self.tokens.current {
            Token::Heading(_) | Token::End | Token::Word(",") => Ok(()),
            _ => self.tokens.unexpected("a comma or a heading"),
        }
    }

    fn item(&mut self, heading: &str, kind: Kind, subject: Term) -> Parsed<Term> {
        let is_class = matches!(kind, Kind::Concept | Kind::Datatype);
        let pairs = if is_class { &PAIRS[..3] } else { &PAIRS[3..] };
        Ok(match heading {
            "Annotations:" => K::AnnotationAssertion.of([Term::Name(self.name()?), subject, self.value()?]),
            _ if let Some(keyword) = meaning(heading, pairs) => keyword.of([subject, self.expression()?]),
            "SuperClassOf:" => K::SubClassOf.of([self.expression()?, subject]),
            "SuperPropertyOf:" => K::SubObjectPropertyOf.of([self.property()?, subject]),
            "DisjointUnionOf:" => {
                K::DisjointUnion.of([subject].into_iter().chain(self.separated(",", Self::expression)?))
            }
            "HasKey:" => {
                let mut properties = vec![self.property()?];
                while self.tokens.eat(",") || matches!(self.tokens.current, Token::Word(_) | Token::Iri(_)) {
                    properties.push(self.property()?);
                }
                K::HasKey.of([subject, K::Group.of(properties), K::Group.of([])])
            }
            "SubPropertyChain:" => {
                K::SubObjectPropertyOf.of([K::ObjectPropertyChain.of(self.separated("o", Self::property)?), subject])
            }
            "Characteristics:" => match self.tokens.current {
                Token::Word(word) if let Some(keyword) = meaning(word, &CHARACTERISTICS) => {
                    self.tokens.advance();
                    keyword.of([subject])
                }
                _ => return self.tokens.unexpected("a characteristic such as `Transitive`"),
            },
            "Types:" => K::ClassAssertion.of([self.expression()?, subject]),
            "Individuals:" => K::ClassAssertion.of([subject, self.value()?]),
            "Facts:" => {
                let keyword = if self.tokens.eat("not") {
                    K::NegativeObjectPropertyAssertion
                } else {
                    K::ObjectPropertyAssertion
                };
                let (property, value) = (self.property()?, self.value()?);
                // A fact is never an annotation, so its value shows the kind of its property.
                let property = property.name().map_or(property, |name| Term::Entity(value_kind(&value), name));
                keyword.of([property, subject, value])
            }
            _ => return Err(format!("`{heading}` is not a heading of this kind of frame")),
        })
    }
}
