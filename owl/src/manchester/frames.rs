//! The frames of the Manchester syntax as axioms. After a mistake, reading goes on at the next heading.

use dlsp_reasoner::Kind;

use super::expressions::{Parsed, Parser};
use super::tokens::Token;
use super::{CHARACTERISTICS, CLASS_PAIRS, FRAMES, LISTS, OTHER_PAIRS, OTHER_SECTIONS, meaning};
use crate::prefixes;
use crate::problem::Fault;
use crate::reading::{Heading, Reading};
use crate::span::Span;
use crate::term::kinds::value_kind;
use crate::term::{Keyword as K, Term};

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

/// A prefix or an import leaves the frame around it open.
fn opens_unit(heading: &str) -> bool {
    opens_frame(heading) && heading != "Prefix:" && heading != "Import:"
}

/// Those of frames, then those of sections. Some come twice.
pub(super) fn headings() -> impl Iterator<Item = &'static str> {
    let tables = LISTS.iter().chain(&CLASS_PAIRS).chain(&OTHER_PAIRS).map(|(heading, _)| *heading);
    FRAMES
        .iter()
        .map(|(heading, _)| *heading)
        .chain(["Rule:", "Prefix:", "Import:"])
        .chain(tables)
        .chain(OTHER_SECTIONS)
}

pub(super) fn is_heading(word: &str) -> bool {
    opens_frame(word) || opens_section(word)
}

fn opens_section(heading: &str) -> bool {
    OTHER_SECTIONS.contains(&heading) || meaning(heading, &CLASS_PAIRS).or(meaning(heading, &OTHER_PAIRS)).is_some()
}

/// Whether a word is a frame's heading but for its case or colon, or the space after that: `class`, `Class:A`.
fn resembles_frame(word: &str) -> bool {
    let stem = word.split(':').next().unwrap_or_default();
    FRAMES.iter().any(|(heading, _)| heading.trim_end_matches(':').eq_ignore_ascii_case(stem))
}

/// A unit is a frame, or what comes before the first one.
pub(crate) fn read(reading: &mut Reading, at: usize) -> Option<Span> {
    let mut parser = Parser::new(reading, at);
    let (first, mut place) = (parser.tokens.span, Place::Header);
    if parser.tokens.current == Token::End {
        return None;
    }
    loop {
        let span = parser.tokens.span;
        let parsed = match parser.in_usual_case() {
            Token::End => break,
            Token::Heading(heading) if span != first && opens_unit(heading) => break,
            Token::Heading(heading) => {
                parser.tokens.advance();
                match heading {
                    "Prefix:" | "Import:" | "Ontology:" => parser.header(heading, span),
                    _ if opens_section(heading) => parser.section(heading, &place),
                    _ => {
                        // An unknown heading may be a misspelt frame, whose sections must not go to the one before.
                        place = Place::Outside;
                        parser.frame(heading, span).map(|opened| place = opened)
                    }
                }
            }
            _ => parser.tokens.unexpected("a comma or a heading such as `Class:`"),
        };
        if let Err(reason) = parsed {
            parser.report(&reason, span);
            parser.skip_to_heading(&mut place);
        }
    }
    parser.reading.look(parser.tokens.looked);
    Some(first.to(parser.tokens.previous))
}

impl<'r> Parser<'_, 'r, '_> {
    /// The current token. The OWL API takes a heading in any case, and so does this unless it is a declared prefix.
    fn in_usual_case(&self) -> Token<'r> {
        match self.tokens.current {
            Token::Heading(word) if !is_heading(word) && !self.is_at_name() => {
                Token::Heading(headings().chain(["Ontology:"]).find(|it| it.eq_ignore_ascii_case(word)).unwrap_or(word))
            }
            token => token,
        }
    }

    /// For a mistake in what starts at `start`.
    fn report(&mut self, reason: &str, start: Span) {
        let is_about_heading = self.tokens.previous == start && reason.starts_with('`');
        let span = match self.tokens.current {
            Token::Unclosed => return,
            Token::Heading(_) | Token::End => self.tokens.previous,
            _ if is_about_heading => start,
            _ => self.tokens.span,
        };
        let fault = self.refusal.take();
        self.reading.report(fault.unwrap_or_else(|| Fault::left_out(span, format!("the rest of a section: {reason}"))));
    }

    fn skip_to_heading(&mut self, place: &mut Place) {
        while !matches!(self.tokens.current, Token::Heading(_) | Token::End) {
            // A bare word may be anything, and is taken for a name only where the grammar says so.
            let is_plainly_name = !matches!(self.tokens.current, Token::Word(word) if !word.contains(':'));
            if is_plainly_name && let Ok(name) = self.current_name() {
                self.reading.mention(name, self.tokens.span);
            }
            match self.tokens.advance() {
                // Annotations here would belong to the item that is skipped, and must not pass for the frame's own.
                Token::Word(",") => while self.tokens.eat("Annotations:") {},
                Token::Word(word) if resembles_frame(word) => *place = Place::Outside,
                Token::Unclosed => self.reading.report(Fault::unclosed_string(self.tokens.previous)),
                _ => {}
            }
        }
        self.refusal = None;
    }

    fn header(&mut self, heading: &str, start: Span) -> Parsed<()> {
        match (heading, self.tokens.current) {
            ("Prefix:", Token::Heading(prefix)) if !opens_frame(prefix) => {
                self.tokens.advance();
                let (prefix, namespace) = (prefix.trim_end_matches(':'), self.iri().ok_or("a prefix needs an IRI")?);
                if let Err(reason) = prefixes::check_length(&namespace) {
                    return self.refuse(Fault::broken(self.tokens.previous, reason));
                }
                self.reading.scope_mut().declare(prefix, &namespace);
            }
            ("Prefix:", _) => return self.tokens.unexpected("a prefix"),
            ("Ontology:", _) => {
                let Some(iri) = self.iri() else { return Ok(()) };
                if prefixes::check_length(&iri).is_ok() {
                    self.reading.scope_mut().fallback.get_or_insert(iri.trim_end_matches('#').to_owned() + "#");
                }
                self.reading.head(Heading::Iri(iri), self.tokens.previous);
                if let Some(version) = self.iri() {
                    self.reading.head(Heading::Version(version), self.tokens.previous);
                }
            }
            _ => {
                let import = K::Import.of([Term::Name(self.name()?)]);
                self.reading.add(import, start.to(self.tokens.previous));
            }
        }
        Ok(())
    }

    fn iri(&mut self) -> Option<String> {
        let name = self.current_name().ok()?;
        self.tokens.advance();
        Some(self.reading.run.names.iri(name).to_owned())
    }

    fn frame(&mut self, heading: &str, start: Span) -> Parsed<Place> {
        if !opens_frame(heading) {
            return Err(format!("`{heading}` is not a heading of the Manchester syntax"));
        }
        let annotations = self.annotations()?;
        let (axiom, place) = if let Some(kind) = meaning(heading, &FRAMES) {
            let subject = self.expression()?;
            let name = subject.name().filter(|&name| !prefixes::is_anonymous(self.reading.run.names.iri(name)));
            (name.map(|name| K::Declaration.of([Term::Entity(kind, name)])), Place::Frame(kind, subject))
        } else if let Some(keyword) = meaning(heading, &LISTS) {
            (Some(keyword.of(self.separated(",", Self::expression)?)), Place::Outside)
        } else {
            (Some(self.rule()?), Place::Outside)
        };
        self.end_of_item()?;
        if let Some(axiom) = axiom {
            self.add(axiom.annotated(annotations), start)?;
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
        let Some(rest) = self.reading.run.term_budget.checked_sub(weight) else {
            let reason = "the subject of this frame makes its axioms far larger than the file";
            return self.refuse(Fault::broken(self.tokens.previous, reason));
        };
        self.reading.run.term_budget = rest;
        Ok(())
    }

    /// Takes the axiom that reaches from `start` to here.
    fn add(&mut self, axiom: Term, start: Span) -> Parsed<()> {
        let span = start.to(self.tokens.previous);
        if axiom.is_too_deep() {
            return self.refuse(Fault::too_deep(span));
        }
        self.reading.parts.untyped.push((axiom, span));
        Ok(())
    }

    fn items(&mut self, item: &dyn Fn(&mut Self) -> Parsed<Term>) -> Parsed<()> {
        loop {
            let start = self.tokens.span;
            let axiom = item(self)?;
            self.end_of_item()?;
            self.add(axiom, start)?;
            if !self.tokens.eat(",") {
                return Ok(());
            }
        }
    }

    /// An item that is followed by anything else was only partly understood, and could mean something else.
    fn end_of_item(&self) -> Parsed<()> {
        match self.tokens.current {
            Token::Heading(_) | Token::End | Token::Word(",") => Ok(()),
            // The next heading is being typed.
            Token::Word(word) if self.tokens.starts_line() && headings().any(|it| it.starts_with(word)) => Ok(()),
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
