//! Reads the functional syntax. An axiom that makes no sense is left out; broken bracketing stops the reading.

use dlsp_reasoner::Name;
use rustc_hash::FxHashMap;

use crate::draft::Reading;
use crate::lines::Lines;
use crate::term::{self, Keyword, Term, kind_of_word};
use crate::{Error, MAX_NESTING, prefixes};

pub(crate) fn read(text: &str, reading: &mut Reading) -> Result<(), Error> {
    let prefixes = prefixes::STANDARD.into_iter().collect();
    Parser { text, offset: 0, lines: Lines::new(text), prefixes, known: FxHashMap::default(), fault: None, reading }
        .document()
}

/// Takes a text just after an opening quote, and gives the string with what follows its closing quote.
pub(crate) fn unquote(mut rest: &str) -> Option<(String, &str)> {
    let mut string = String::new();
    loop {
        let stop = memchr::memchr2(b'"', b'\\', rest.as_bytes())?;
        string.push_str(&rest[..stop]);
        let (kept, length) = match rest.as_bytes()[stop..] {
            [b'"', ..] => return Some((string, &rest[stop + 1..])),
            [_, escaped @ (b'"' | b'\\'), ..] => (char::from(escaped), 2),
            _ => ('\\', 1),
        };
        string.push(kept);
        rest = &rest[stop + length..];
    }
}

struct Parser<'t, 'r, 'n> {
    text: &'t str,
    offset: usize,
    lines: Lines<'t>,
    prefixes: FxHashMap<&'t str, &'t str>,
    /// The prefixed names met so far, as written.
    known: FxHashMap<&'t str, Name>,
    /// Why the axiom being read must be left out.
    fault: Option<String>,
    reading: &'r mut Reading<'n>,
}

impl<'t> Parser<'t, '_, '_> {
    fn document(&mut self) -> Result<(), Error> {
        loop {
            match self.word() {
                "Prefix" | "Namespace" => self.prefix()?,
                "Ontology" => break,
                _ => return Err(self.error("expected Prefix(…) or Ontology(…)")),
            }
        }
        self.expect(b'(')?;
        self.reading.header().iri = self.header_iri()?;
        self.reading.header().version = self.header_iri()?;
        while !self.eat(b')') {
            let line = self.lines.at(self.offset);
            let term = self.term(0).map_err(|error| Error { line: error.line.or(Some(line)), ..error })?;
            if self.reading.wants_header_only && !term.is(Keyword::Import) && !term.is(Keyword::Annotation) {
                return Ok(());
            }
            match self.fault.take() {
                Some(reason) => self.reading.left_out(line, reason),
                None => self.reading.add(term, line),
            }
        }
        match self.peek() {
            None => Ok(()),
            Some(_) => Err(self.error("there is text after the end of the ontology; look above for a stray `)`")),
        }
    }

    fn prefix(&mut self) -> Result<(), Error> {
        self.expect(b'(')?;
        let prefix = self.word().trim_end_matches(':');
        self.expect(b'=')?;
        let namespace = self.full_iri()?;
        prefixes::check_length(namespace).map_err(|reason| self.error(reason))?;
        self.prefixes.insert(prefix, namespace);
        self.reading.header().prefixes.push((prefix.to_owned(), namespace.to_owned()));
        self.expect(b')')
    }

    fn header_iri(&mut self) -> Result<Option<String>, Error> {
        let start = self.offset;
        let is_iri = self.peek() == Some(b'<') || self.word().contains(':');
        self.offset = start;
        if !is_iri {
            return Ok(None);
        }
        let name = self.name()?;
        if let Some(fault) = self.fault.take() {
            return Err(self.error(fault));
        }
        Ok(Some(self.reading.names.iri(name).to_owned()))
    }

    fn term(&mut self, depth: usize) -> Result<Term, Error> {
        match self.peek() {
            None => return Err(Error::new("the file ends before a `)` that is needed here")),
            Some(b'<') => return self.name().map(Term::Name),
            Some(b'"') => return self.literal(),
            Some(b'(') => return Ok(Term::Apply(Keyword::Group, self.operands(depth)?)),
            Some(_) => {}
        }
        let word = self.word();
        if word.contains(':') {
            return Ok(Term::Name(self.prefixed(word)));
        }
        if word.is_empty() {
            let found = self.text[self.offset..].chars().next().unwrap_or_default();
            return Err(self.error(format!("`{found}` cannot stand here")));
        }
        if word.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Term::cardinality(word).unwrap_or_else(|reason| self.faulty(reason)));
        }
        if self.peek() != Some(b'(') {
            return Ok(self.faulty(format!("`{word}` is not a name; write `:{word}`")));
        }
        let operands = self.operands(depth)?;
        Ok(match (Keyword::parse(word), &operands[..]) {
            (Some(keyword), _) => Term::Apply(keyword, operands),
            (None, &[Term::Name(name)]) if let Some(kind) = kind_of_word(word) => Term::Entity(kind, name),
            _ => self.faulty(format!("{word}(…) is not part of OWL 2")),
        })
    }

    fn operands(&mut self, depth: usize) -> Result<Vec<Term>, Error> {
        if depth > MAX_NESTING {
            return Err(Error::too_deep(self.lines.at(self.offset)));
        }
        self.expect(b'(')?;
        let mut operands = Vec::new();
        while !self.eat(b')') {
            operands.push(self.term(depth + 1)?);
        }
        Ok(operands)
    }

    /// Stands in for what could not be read, so that the axiom's end is still found.
    fn faulty(&mut self, reason: String) -> Term {
        self.fault.get_or_insert(reason);
        Term::Number(0)
    }

    fn name(&mut self) -> Result<Name, Error> {
        if self.peek() == Some(b'<') {
            let iri = self.full_iri()?;
            return Ok(self.reading.names.intern(iri));
        }
        match self.word() {
            word if word.contains(':') => Ok(self.prefixed(word)),
            _ => Err(self.error("expected an IRI")),
        }
    }

    fn prefixed(&mut self, word: &'t str) -> Name {
        if let Some(&name) = self.known.get(word) {
            return name;
        }
        let (prefix, local) = word.split_once(':').unwrap_or_default();
        let name = match self.prefixes.get(prefix) {
            _ if prefix == "_" => self.reading.anonymous(local),
            Some(namespace) => self.reading.names.intern(&[namespace, local].concat()),
            None => {
                self.faulty(format!("the prefix `{prefix}:` is not declared"));
                return dlsp_reasoner::vocabulary::THING;
            }
        };
        self.known.insert(word, name);
        name
    }

    fn full_iri(&mut self) -> Result<&'t str, Error> {
        self.expect(b'<')?;
        let rest = &self.text[self.offset..];
        match memchr::memchr3(b'>', b'\n', b'<', rest.as_bytes()).filter(|&end| rest.as_bytes()[end] == b'>') {
            Some(end) => {
                self.offset += end + 1;
                Ok(&rest[..end])
            }
            None => Err(self.error("this IRI has no closing `>`")),
        }
    }

    fn literal(&mut self) -> Result<Term, Error> {
        let Some((lexical, rest)) = unquote(&self.text[self.offset + 1..]) else {
            return Err(self.error("this string has no closing quote"));
        };
        self.offset = self.text.len() - rest.len();
        let language = self.eat(b'@').then(|| self.word());
        let datatype = if self.eat(b'^') { Some(self.expect(b'^').and_then(|()| self.name())?) } else { None };
        Ok(Term::Literal(term::literal(&lexical, datatype, language)))
    }

    fn word(&mut self) -> &'t str {
        self.peek();
        let rest = &self.text[self.offset..];
        let is_delimiter = |byte: u8| byte <= b' ' || matches!(byte, b'(' | b')' | b'<' | b'>' | b'"' | b'=' | b'^');
        let mut end = rest.bytes().position(|byte| is_delimiter(byte) || !byte.is_ascii()).unwrap_or(rest.len());
        if rest.as_bytes().get(end).is_some_and(|byte| !byte.is_ascii()) {
            let ends_word = |it: char| it.is_whitespace() || u8::try_from(it).is_ok_and(is_delimiter);
            end = rest.find(ends_word).unwrap_or(rest.len());
        }
        let word = &rest[..end];
        self.offset += word.len();
        word
    }

    /// Skips blanks and comments.
    fn peek(&mut self) -> Option<u8> {
        loop {
            let rest = &self.text[self.offset..];
            self.offset += match *rest.as_bytes().first()? {
                b' ' | b'\t' | b'\n' | b'\r' => 1,
                b'#' => memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len()),
                0x80.. if rest.starts_with(char::is_whitespace) => rest.len() - rest.trim_start().len(),
                byte => return Some(byte),
            };
        }
    }

    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.offset += usize::from(is_next);
        is_next
    }

    fn expect(&mut self, byte: u8) -> Result<(), Error> {
        if self.eat(byte) { Ok(()) } else { Err(self.error(format!("expected `{}`", char::from(byte)))) }
    }

    fn error(&mut self, message: impl Into<String>) -> Error {
        Error::at(self.lines.at(self.offset), message)
    }
}
