//! Turtle and N-Triples to triples.
//!
//! A statement with a mistake ends at its dot, or before a line that is indented no more than its first. Of a named
//! subject it keeps the predicates and objects that are whole.

use std::borrow::Cow;

use dlsp_reasoner::{Name, Names, vocabulary};

use super::graph::Node;
use super::turtle_tokens::{self as tokens, Token, unescape};
use crate::live::Revision;
use crate::problem::Fault;
use crate::rdf::words::Word;
use crate::reading::Reading;
use crate::span::{Span, excerpt, indentation_after};
use crate::{Format, MAX_NESTING, ReadOptions, prefixes};

/// A constructor takes a node and a list at most, and an annotated axiom a few more.
const DEEPEST: usize = 2 * MAX_NESTING + 8;

/// Whether the first statements parse. A line of `.dl` such as `x:a : x:C` passes for a triple, but lacks its dot.
pub(crate) fn starts_as_turtle(text: &str) -> bool {
    const TELLING_TOKENS: usize = 200;
    let end = tokens::tokens(text, 0).nth(TELLING_TOKENS).map_or(text.len(), |(_, span)| span.end());
    let start = Revision::once(text[..end].to_owned(), Format::Turtle, &ReadOptions::default(), &mut Names::default());
    start.first_error_offset().is_none_or(|offset| end < text.len() && offset > end / 2)
}

/// A unit is a statement or a directive.
pub(crate) fn read(reading: &mut Reading, at: usize) -> Option<Span> {
    let (triples, mentions) = (reading.run.triples.mark(), reading.parts.mentions.len());
    let mut parser = Parser::new(reading.text, at, reading);
    let first = parser.span;
    if parser.token == Token::End {
        // A download that failed leaves such a file too.
        if reading.origin + at == 0 && reading.run.setup.is_final {
            reading.report(Fault::assumed(Span::default(), "read as an empty ontology", "the file has no statement"));
        }
        return None;
    }
    let end = match parser.statement() {
        Ok(()) => parser.previous,
        Err(_) => {
            let (text, end) = (parser.text, parser.end_of_broken(at));
            reading.run.triples.take_back(triples);
            reading.parts.mentions.truncate(mentions);
            parser = Parser::new(&text[..end.end()], at, reading);
            parser.salvage();
            end
        }
    };
    let faults = parser.faults;
    reading.parts.faults.extend(faults);
    Some(first.to(end))
}

struct Parser<'p, 'r, 'a> {
    text: &'r str,
    token: Token,
    span: Span,
    previous: Span,
    /// How many brackets are open.
    depth: usize,
    /// The mistakes that cost only the triples that they are in.
    faults: Vec<Fault>,
    /// Whether to go on with the next predicate after a mistake.
    is_salvaging: bool,
    reading: &'p mut Reading<'r, 'a>,
}

impl<'p, 'r, 'a> Parser<'p, 'r, 'a> {
    fn new(text: &'r str, at: usize, reading: &'p mut Reading<'r, 'a>) -> Self {
        let (token, span, faults) = (Token::End, (at..at).into(), Vec::new());
        let mut parser = Self { text, token, span, previous: span, depth: 0, faults, is_salvaging: false, reading };
        parser.advance();
        parser
    }

    /// The last token of the statement that follows `at`, whose mistake is at the current token.
    fn end_of_broken(&mut self, at: usize) -> Span {
        let mistake = self.span;
        let mut scan = Parser::new(self.text, at, self.reading);
        let margin = indentation_after(&self.text[at..scan.span.start()]).map_or(0, str::len);
        let mut cut = None;
        loop {
            let is_dot = scan.token == Token::Mark(b'.');
            scan.advance();
            let can_start = matches!(scan.token, Token::Iri | Token::Name | Token::Tag | Token::Mark(b'[' | b'('))
                || matches!(scan.written(), "PREFIX" | "BASE");
            let is_past = scan.span.start > mistake.start || scan.token == Token::End;
            if is_past && (cut.is_some() || is_dot || scan.token == Token::End) {
                return cut.unwrap_or(scan.previous);
            }
            if can_start && scan.indentation().is_some_and(|it| it <= margin) {
                cut = Some(scan.previous);
            }
        }
    }

    /// Reads a statement that is known to be broken, in a text that ends with it.
    fn salvage(&mut self) {
        self.is_salvaging = true;
        let (start, mentions) = (self.reading.run.triples.mark(), self.reading.parts.mentions.len());
        let is_named = matches!(self.token, Token::Iri | Token::Name) && !self.written().starts_with("_:");
        if let Err(fault) = self.statement() {
            self.faults.push(fault);
        }
        while self.token != Token::End {
            self.skip();
        }
        if !is_named || self.reading.parts.mentions.len() == mentions {
            self.reading.run.triples.take_back(start);
        }
        // One mistake often makes the next.
        self.faults.truncate(1);
    }

    /// Passes over a token, which may still mention a name.
    fn skip(&mut self) {
        if matches!(self.token, Token::Iri | Token::Name) { _ = self.named() } else { _ = self.advance() }
    }

    fn statement(&mut self) -> Result<(), Fault> {
        let (word, start) = (self.written(), self.reading.run.triples.mark());
        if self.token == Token::Tag || ["prefix", "base"].iter().any(|it| it.eq_ignore_ascii_case(word)) {
            return self.directive();
        }
        let (subject, needs_predicates) = match self.token {
            Token::Iri | Token::Name => (self.named(), true),
            Token::Mark(b'(') => (self.collection()?, true),
            Token::Mark(b'[') => (self.bracketed()?, self.reading.run.triples.since(start).is_empty()),
            _ => return Err(self.unexpected("a subject")),
        };
        let is_sound = self.faults.is_empty();
        let listed = match needs_predicates || self.token != Token::Mark(b'.') {
            true => self.predicates(subject, b'.'),
            false => Ok(()),
        };
        // A part of an expression could mean something else than the whole.
        if !is_sound || subject.is_blank() && !self.faults.is_empty() {
            self.reading.run.triples.take_back(start);
        }
        listed.and_then(|()| self.expect(b'.', "`.`"))
    }

    fn directive(&mut self) -> Result<(), Fault> {
        let (has_dot, word) = (self.token == Token::Tag, self.written());
        let mut prefix = None;
        if word == "@prefix" || word.eq_ignore_ascii_case("prefix") {
            self.advance();
            prefix = self.written().strip_suffix(':').filter(|it| self.token == Token::Name && !it.contains(':'));
            prefix.ok_or_else(|| self.unexpected("a prefix such as `ex:`"))?;
        } else if has_dot && word != "@base" {
            return Err(self.unexpected("`@prefix` or `@base`"));
        }
        self.advance();
        if self.token != Token::Iri {
            return Err(self.unexpected("an IRI between `<` and `>`"));
        }
        let iri = self.full_iri()?;
        prefixes::check_length(&iri).map_err(|reason| Fault::broken(self.span, reason))?;
        self.advance();
        // Without its dot it counts all the same, but only once: the statement is then read again.
        if !has_dot || self.token == Token::Mark(b'.') || self.is_salvaging {
            let scope = self.reading.scope_mut();
            match prefix {
                Some(prefix) => scope.declare(prefix, &iri),
                None => (scope.base, scope.redefinitions) = (iri.into_owned(), scope.redefinitions + 1),
            }
        }
        if has_dot { self.expect(b'.', "`.`") } else { Ok(()) }
    }

    /// Reads up to the mark that ends the list.
    fn predicates(&mut self, subject: Node, end: u8) -> Result<(), Fault> {
        loop {
            match self.objects(subject, end) {
                Err(fault) if self.is_salvaging && end == b'.' => {
                    self.faults.push(fault);
                    self.skip_to_next_predicate();
                }
                read => read?,
            }
            if self.token != Token::Mark(b';') {
                return Ok(());
            }
            while self.token == Token::Mark(b';') {
                self.advance();
            }
            if self.token == Token::Mark(end) {
                return Ok(());
            }
            if self.token == Token::End {
                return Err(self.unexpected("a predicate or `.`"));
            }
        }
    }

    /// Only a semicolon that ends its line is trusted to belong to the same subject.
    fn skip_to_next_predicate(&mut self) {
        let ends_line =
            |text: &str, span: Span| text[span.end()..].trim_start_matches([' ', '\t']).starts_with(['\n', '\r']);
        while self.token != Token::End
            && !(self.token == Token::Mark(b';') && self.depth == 0 && ends_line(self.text, self.span))
        {
            self.skip();
        }
    }

    /// A predicate with its objects.
    fn objects(&mut self, subject: Node, end: u8) -> Result<(), Fault> {
        let (mut start, earlier_faults) = (self.span, self.faults.len());
        let predicate = match (self.token, self.written()) {
            (Token::Word, "a") => {
                self.advance();
                Node::Word(Word::Type)
            }
            (Token::Iri | Token::Name, name) if !name.starts_with("_:") => self.named(),
            _ => return Err(self.unexpected("a predicate")),
        };
        let is_sound = self.faults.len() == earlier_faults;
        loop {
            let (mark, earlier_faults) = (self.reading.run.triples.mark(), self.faults.len());
            let object = self.object().and_then(|object| match self.token {
                Token::Mark(next) if [b',', b';', end].contains(&next) => Ok(object),
                _ => Err(self.unexpected(&format!("`,`, `;` or `{}`", char::from(end)))),
            });
            match object {
                Ok(object) if is_sound && self.faults.len() == earlier_faults => {
                    self.reading.triple(subject, predicate, object, start.to(self.previous));
                }
                _ => self.reading.run.triples.take_back(mark),
            }
            object?;
            if self.token != Token::Mark(b',') {
                return Ok(());
            }
            self.advance();
            start = self.span;
        }
    }

    fn object(&mut self) -> Result<Node, Fault> {
        let datatype = match (self.token, self.written()) {
            (Token::Iri | Token::Name, _) => return Ok(self.named()),
            (Token::Mark(b'[' | b'('), _) if self.depth > DEEPEST => return Err(Fault::too_deep(self.span)),
            (Token::Mark(b'['), _) => return self.bracketed(),
            (Token::Mark(b'('), _) => return self.collection(),
            (Token::String(quotes), _) => return self.string(quotes),
            (Token::Number(datatype), _) => datatype,
            (Token::Word, "true" | "false") => vocabulary::BOOLEAN,
            _ => return Err(self.unexpected("an object")),
        };
        let lexical = self.advance();
        Ok(self.reading.literal_node(lexical, Some(datatype), None))
    }

    fn bracketed(&mut self) -> Result<Node, Fault> {
        let node = self.reading.fresh_node();
        self.advance();
        if self.token != Token::Mark(b']') {
            self.predicates(node, b']')?;
        }
        self.expect(b']', "`]`").map(|()| node)
    }

    fn collection(&mut self) -> Result<Node, Fault> {
        let (nil, mut cells) = (Node::Word(Word::Nil), Vec::new());
        self.advance();
        while self.token != Token::Mark(b')') {
            let (cell, start) = (self.reading.fresh_node(), self.span);
            let item = self.object()?;
            cells.push((cell, item, start.to(self.previous)));
        }
        self.advance();
        Ok(cells.into_iter().rfold(nil, |rest, (cell, item, span)| {
            self.reading.triple(cell, Node::Word(Word::First), item, span);
            self.reading.triple(cell, Node::Word(Word::Rest), rest, span);
            cell
        }))
    }

    fn string(&mut self, quotes: usize) -> Result<Node, Fault> {
        let lexical = self.unescaped(quotes)?;
        self.advance();
        let (mut language, mut datatype) = (None, None);
        if self.token == Token::Tag && self.indentation().is_none() {
            language = Some(&self.written()[1..]).filter(|tag| tag.starts_with(char::is_alphabetic));
            language.ok_or_else(|| self.unexpected("a language such as `@en`"))?;
            self.advance();
        } else if self.written() == "^^" {
            self.advance();
            if !matches!(self.token, Token::Iri | Token::Name) || self.written().starts_with("_:") {
                return Err(self.unexpected("a datatype"));
            }
            datatype = Some(self.datatype());
        }
        Ok(self.reading.literal_node(&lexical, datatype, language.map(str::to_ascii_lowercase).as_deref()))
    }

    fn datatype(&mut self) -> Name {
        match self.named() {
            Node::Iri(name) => name,
            Node::Word(word) => self.reading.run.names.intern(word.iri()),
            _ => vocabulary::STRING,
        }
    }

    /// An IRI or a labelled blank node. If it stands for nothing, that is among the faults.
    fn named(&mut self) -> Node {
        let node = match (self.token, self.written().split_once(':').unwrap_or_default()) {
            (Token::Iri, _) => self.full_iri().map(|iri| self.reading.iri_node(&iri, Some(self.span))),
            (_, ("_", label)) => Ok(self.reading.blank_node(label)),
            (_, (prefix, local)) => {
                let local = if local.contains('\\') { local.replace('\\', "").into() } else { Cow::from(local) };
                let fault = || Fault::broken(self.span, format!("the prefix `{}:` is not declared", excerpt(prefix)));
                let iri = self.reading.scope.namespace(prefix).map(|it| [it, &local].concat()).ok_or_else(fault);
                iri.map(|iri| self.reading.iri_node(&iri, Some(self.span)))
            }
        };
        self.advance();
        node.unwrap_or_else(|fault| {
            self.faults.push(fault);
            Node::Word(Word::Nil)
        })
    }

    fn full_iri(&self) -> Result<Cow<'r, str>, Fault> {
        Ok(match self.unescaped(1)? {
            iri if prefixes::has_scheme(&iri) => iri,
            reference => prefixes::resolve(&reference, &self.reading.scope.base).into_owned().into(),
        })
    }

    /// The content of the token, which has this many bytes around it on each side.
    fn unescaped(&self, around: usize) -> Result<Cow<'r, str>, Fault> {
        let written = self.written();
        unescape(&written[around..written.len() - around]).map_err(|escape| {
            let start = escape.as_ptr().addr() - self.text.as_ptr().addr();
            let message = format!("`{}` is no escape; write `\\\\` for a backslash", excerpt(escape));
            Fault::broken((start..start + escape.len()).into(), message)
        })
    }

    fn written(&self) -> &'r str {
        self.span.of(self.text)
    }

    /// If the token is the first of its line.
    fn indentation(&self) -> Option<usize> {
        indentation_after(&self.text[self.previous.end()..self.span.start()]).map(str::len)
    }

    /// Gives the text of the current token and moves on.
    fn advance(&mut self) -> &'r str {
        match self.token {
            Token::Mark(b'[' | b'(') => self.depth += 1,
            Token::Mark(b']' | b')') => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        let (token, span, looked) = tokens::next(self.text, self.span.end());
        self.reading.look(looked);
        (self.token, self.previous, self.span) = (token, self.span, span);
        self.previous.of(self.text)
    }

    fn expect(&mut self, mark: u8, wanted: &str) -> Result<(), Fault> {
        if self.token != Token::Mark(mark) {
            return Err(self.unexpected(wanted));
        }
        self.advance();
        Ok(())
    }

    fn unexpected(&self, wanted: &str) -> Fault {
        match self.token {
            Token::UnclosedString => Fault::unclosed_string(self.span),
            Token::UnclosedIri => Fault::unclosed_iri(self.span),
            Token::End => Fault::broken(self.previous, format!("expected {wanted} after this")),
            _ => Fault::broken(self.span, format!("expected {wanted}, found `{}`", excerpt(self.written()))),
        }
    }
}
