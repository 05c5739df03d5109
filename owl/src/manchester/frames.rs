//! The frames of the Manchester syntax as axioms. After a mistake, reading goes on at the next heading.

use dlsp_reasoner::Kind;

use super::expressions::{Parsed, Parser};
use super::tokens::Token;
use super::{CHARACTERISTICS, CLASS_PAIRS, FRAMES, LISTS, OTHER_PAIRS, OTHER_SECTIONS, meaning};
use crate::draft::Reading;
use crate::term::kinds::value_kind;
use crate::term::{Keyword as K, Term};
use crate::{Error, prefixes};

/// What a section would be about.
enum Place {
    Header,
    /// With its kind and subject.
    Frame(Kind, Term),
    /// After an axiom that stands alone, or a heading that could not be read.
    Outside,
}

pub(crate) fn opens_frame(word: &str) -> bool {
    ["Prefix:", "Ontology:", "Import:", "Rule:"].contains(&word)
        || FRAMES.iter().map(|(own, _)| own).chain(LISTS.iter().map(|(own, _)| own)).any(|own| *own == word)
}

fn opens_section(heading: &str) -> bool {
    OTHER_SECTIONS.contains(&heading) || meaning(heading, &CLASS_PAIRS).or(meaning(heading, &OTHER_PAIRS)).is_some()
}

/// Whether a word is a frame's heading but for its case or colon, or the space after that: `class`, `Class:A`.
fn resembles_frame(word: &str) -> bool {
    let stem = word.split(':').next().unwrap_or_default();
    FRAMES.iter().any(|(heading, _)| heading.trim_end_matches(':').eq_ignore_ascii_case(stem))
}

pub(crate) fn read(text: &str, reading: &mut Reading) -> Result<(), Error> {
    let mut parser = Parser::new(text, reading);
    let mut place = Place::Header;
    loop {
        let line = parser.tokens.line;
        let parsed = match parser.tokens.current {
            Token::End => return Ok(()),
            Token::Unclosed => return Err(Error::at(line, "this string has no closing quote")),
            Token::Heading(heading) => {
                parser.tokens.advance();
                match heading {
                    "Prefix:" | "Import:" => parser.header(heading, line),
                    "Ontology:" => parser.header(heading, line).map(|()| place = Place::Header),
                    _ if opens_section(heading) => parser.section(heading, &place),
                    _ if opens_frame(heading) && parser.reading.wants_header_only => return Ok(()),
                    _ => {
                        // An unknown heading may be a misspelt frame, whose sections must not go to the one before.
                        place = Place::Outside;
                        parser.frame(heading, line).map(|opened| place = opened)
                    }
                }
            }
            _ => parser.tokens.unexpected("a comma or a heading such as `Class:`"),
        };
        if let Some(refusal) = parser.refusal.take() {
            return Err(refusal);
        }
        if let Err(reason) = parsed {
            parser.reading.left_out(parser.tokens.line, format_args!("the rest of a section: {reason}"));
            parser.skip_to_heading(&mut place);
        }
    }
}

impl Parser<'_, '_, '_> {
    fn skip_to_heading(&mut self, place: &mut Place) {
        while matches!(self.tokens.current, Token::Word(_) | Token::Iri(_) | Token::String(_)) {
            match self.tokens.advance() {
                // Annotations here would belong to the item that is skipped, and must not pass for the frame's own.
                Token::Word(",") => while self.tokens.eat("Annotations:") {},
                Token::Word(word) if resembles_frame(word) => *place = Place::Outside,
                _ => {}
            }
        }
    }

    fn header(&mut self, heading: &str, line: u32) -> Parsed<()> {
        match (heading, self.tokens.current.clone()) {
            ("Prefix:", Token::Heading(prefix)) => {
                self.tokens.advance();
                let (prefix, namespace) = (prefix.trim_end_matches(':'), self.iri().ok_or("a prefix needs an IRI")?);
                if let Err(reason) = prefixes::check_length(&namespace) {
                    return self.refuse(Error::at(line, reason));
                }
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

    fn frame(&mut self, heading: &str, line: u32) -> Parsed<Place> {
        if !opens_frame(heading) {
            return Err(format!("`{heading}` is not a heading of the Manchester syntax"));
        }
        let annotations = self.annotations()?;
        let (axiom, place) = if let Some(kind) = meaning(heading, &FRAMES) {
            let subject = self.expression()?;
            let name = subject.name().filter(|&name| !prefixes::is_anonymous(self.reading.names.iri(name)));
            (name.map(|name| K::Declaration.of([Term::Entity(kind, name)])), Place::Frame(kind, subject))
        } else if let Some(keyword) = meaning(heading, &LISTS) {
            (Some(keyword.of(self.separated(",", Self::expression)?)), Place::Outside)
        } else {
            (Some(self.rule()?), Place::Outside)
        };
        self.end_of_item()?;
        if let Some(axiom) = axiom {
            self.add(axiom.annotated(annotations), line)?;
        }
        Ok(place)
    }

    fn rule(&mut self) -> Parsed<Term> {
        let body = if self.tokens.is("->") { Vec::new() } else { self.separated(",", Self::atom)? };
        self.tokens.expect("->")?;
        let has_head = !matches!(self.tokens.current, Token::Heading(_) | Token::End);
        let head = if has_head { self.separated(",", Self::atom)? } else { Vec::new() };
        Ok(K::DLSafeRule.of([K::Body.of(body), K::Head.of(head)]))
    }

    fn section(&mut self, heading: &str, place: &Place) -> Parsed<()> {
        match place {
            Place::Frame(kind, subject) => self.items(&|parser| {
                parser.spend(subject.weight())?;
                let annotations = parser.annotations()?;
                Ok(parser.item(heading, *kind, subject.clone())?.annotated(annotations))
            }),
            Place::Header if heading == "Annotations:" => self.items(&|parser| parser.annotation()),
            Place::Header | Place::Outside => Err(format!("`{heading}` stands in no frame")),
        }
    }

    fn spend(&mut self, weight: usize) -> Parsed<()> {
        let Some(rest) = self.budget.checked_sub(weight) else {
            let reason = "the subject of this frame makes its axioms far larger than the file";
            return self.refuse(Error::at(self.tokens.line, reason));
        };
        self.budget = rest;
        Ok(())
    }

    fn add(&mut self, axiom: Term, line: u32) -> Parsed<()> {
        if axiom.is_too_deep() {
            return self.refuse(Error::too_deep(line));
        }
        self.reading.draft.untyped.push((axiom, line));
        Ok(())
    }

    fn items(&mut self, item: &dyn Fn(&mut Self) -> Parsed<Term>) -> Parsed<()> {
        loop {
            let line = self.tokens.line;
            let axiom = item(self)?;
            self.end_of_item()?;
            self.add(axiom, line)?;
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
        let pairs: &[_] = if is_class { &CLASS_PAIRS } else { &OTHER_PAIRS };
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
