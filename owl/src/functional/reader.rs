//! Reads the functional syntax. An axiom that makes no sense is left out. No axiom holds another, so one whose
//! brackets are broken ends where the next begins.

use dlsp_reasoner::{Name, vocabulary};

use super::tokens::{self, Token, unquote};
use crate::problem::Fault;
use crate::reading::{Heading, Reading};
use crate::scope::Stage;
use crate::span::{Span, excerpt, indentation_after, skip_trivia};
use crate::term::{self, Keyword, Term, kind_of_word};
use crate::{MAX_NESTING, prefixes};

/// A unit is a prefix, an axiom, or the start or end of the ontology.
pub(crate) fn read(reading: &mut Reading, at: usize) -> Option<Span> {
    let (text, here) = (reading.text, (at..at).into());
    let mut parser = Parser { text, token: Token::End, span: here, previous: here, open: 0, loss: None, reading };
    parser.advance();
    let first = parser.span;
    if parser.token == Token::End {
        match parser.reading.scope.stage {
            Stage::Before => parser.reading.broken(here, "expected Prefix(…) or Ontology(…)"),
            Stage::Inside => parser.reading.broken(here, "the file ends before the `)` that closes the ontology"),
            _ => {}
        }
        return None;
    }
    if let Err(fault) = parser.unit() {
        parser.reading.report(fault);
        parser.skip_rest(first);
    }
    Some(first.to(parser.previous))
}

struct Parser<'p, 'r, 'a> {
    text: &'r str,
    token: Token,
    span: Span,
    previous: Span,
    /// How many parentheses of this unit are open.
    open: usize,
    /// Why the axiom being read must be left out.
    loss: Option<Fault>,
    reading: &'p mut Reading<'r, 'a>,
}

impl<'r> Parser<'_, 'r, '_> {
    fn unit(&mut self) -> Result<(), Fault> {
        let (first, stage) = (self.span, self.reading.scope.stage);
        match (self.token, self.written()) {
            (_, "Prefix" | "Namespace") if stage == Stage::Before => self.prefix(),
            (_, "Ontology") if stage == Stage::Before => self.ontology(),
            (Token::Close, _) => {
                self.advance();
                if self.token != Token::End || stage != Stage::Inside {
                    return Err(Fault::broken(first, "this `)` closes nothing"));
                }
                self.reading.scope_mut().stage = Stage::After;
                Ok(())
            }
            _ => {
                if stage == Stage::Before {
                    let fault = Fault::broken(first, "expected Prefix(…) or Ontology(…)");
                    if !self.is_at_unit() {
                        return Err(fault);
                    }
                    self.reading.report(fault);
                    self.reading.scope_mut().stage = Stage::Inside;
                }
                let term = self.term(first)?;
                match self.loss.take() {
                    Some(loss) => self.reading.report(loss),
                    None => self.reading.add(term, first.to(self.previous)),
                }
                Ok(())
            }
        }
    }

    fn prefix(&mut self) -> Result<(), Fault> {
        self.advance();
        self.expect("(")?;
        let prefix = if self.token == Token::Word && !self.is_at_unit() { self.advance() } else { "" };
        self.expect("=")?;
        if self.token != Token::Iri {
            return Err(self.unexpected("an IRI between `<` and `>`"));
        }
        let namespace = inner(self.advance());
        prefixes::check_length(namespace).map_err(|reason| Fault::broken(self.previous, reason))?;
        self.reading.scope_mut().declare(prefix.trim_end_matches(':'), namespace);
        self.expect(")")
    }

    fn ontology(&mut self) -> Result<(), Fault> {
        self.reading.scope_mut().stage = Stage::Inside;
        self.advance();
        self.expect("(")?;
        self.open = 0;
        for heading in [Heading::Iri, Heading::Version] {
            if !self.is_at_name() {
                break;
            }
            let name = self.current_name().map_err(|reason| Fault::broken(self.span, reason))?;
            self.reading.head(heading(self.reading.run.names.iri(name).to_owned()), self.span);
            self.advance();
        }
        Ok(())
    }

    /// `first` is the first token of the axiom.
    fn term(&mut self, first: Span) -> Result<Term, Fault> {
        let (start, word) = (self.span, self.written());
        match self.token {
            _ if self.is_at_name() => return Ok(Term::Name(self.name())),
            Token::String => return self.literal(),
            Token::Open => return Ok(Term::Apply(Keyword::Group, self.operands(first)?)),
            Token::Word => {}
            Token::End => return Err(Fault::broken(first, "the file ends before a `)` that is needed here")),
            _ => return Err(self.unexpected("a name or `)`")),
        }
        let keyword = Keyword::parse(word);
        if start != first && keyword.is_some_and(Keyword::is_outermost) && self.is_at_unit() {
            return Err(Fault::broken(first.to(self.previous), "a `)` is missing at the end of this"));
        }
        self.advance();
        if word.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Term::cardinality(word).unwrap_or_else(|reason| self.lose(start, reason)));
        }
        if self.token != Token::Open {
            let word = excerpt(word);
            let advice = if start == first { "an axiom".to_owned() } else { format!("a name; write `:{word}`") };
            return Ok(self.lose(start, format!("`{word}` is not {advice}")));
        }
        let operands = self.operands(first)?;
        Ok(match (keyword, &operands[..]) {
            (Some(keyword), _) => Term::Apply(keyword, operands),
            (None, &[Term::Name(name)]) if let Some(kind) = kind_of_word(word) => Term::Entity(kind, name),
            _ => self.lose(start, format!("{}(…) is not part of OWL 2", excerpt(word))),
        })
    }

    fn operands(&mut self, first: Span) -> Result<Vec<Term>, Fault> {
        if self.open > MAX_NESTING {
            return Err(Fault::too_deep(self.span));
        }
        self.advance();
        let mut operands = Vec::new();
        while self.token != Token::Close {
            operands.push(self.term(first)?);
        }
        self.advance();
        Ok(operands)
    }

    /// Stands in for what could not be read, so that the axiom's end is still found.
    fn lose(&mut self, span: Span, reason: String) -> Term {
        self.loss.get_or_insert_with(|| Fault::left_out(span, reason));
        Term::Number(0)
    }

    fn is_at_name(&self) -> bool {
        self.token == Token::Iri || self.token == Token::Word && self.written().bytes().any(|byte| byte == b':')
    }

    fn name(&mut self) -> Name {
        let name = match self.current_name() {
            Ok(name) => self.reading.mention(name, self.span),
            Err(reason) => {
                self.lose(self.span, reason);
                vocabulary::THING
            }
        };
        self.advance();
        name
    }

    fn current_name(&mut self) -> Result<Name, String> {
        if self.token == Token::Iri {
            return Ok(self.reading.run.names.intern(inner(self.written())));
        }
        match self.written().split_once(':').unwrap_or_default() {
            ("_", label) => Ok(self.reading.run.anonymous(label)),
            (prefix, local) => {
                self.reading.prefixed(prefix, local).ok_or_else(|| format!("the prefix `{prefix}:` is not declared"))
            }
        }
    }

    fn literal(&mut self) -> Result<Term, Fault> {
        let lexical = unquote(self.advance());
        let language = self.written().starts_with('@').then(|| &self.advance()[1..]);
        let mut datatype = None;
        if self.written() == "^^" {
            self.advance();
            if !self.is_at_name() {
                return Err(self.unexpected("the IRI of a datatype"));
            }
            datatype = Some(self.name());
        }
        Ok(Term::Literal(term::literal(&lexical, datatype, language)))
    }

    /// Whether the token can only be the start of a unit.
    fn is_at_unit(&self) -> bool {
        let word = self.written();
        let is_header = matches!(word, "Prefix" | "Namespace" | "Ontology");
        (is_header || Keyword::parse(word).is_some_and(Keyword::is_outermost))
            && self.text[self.span.end()..].starts_with('(')
    }

    /// Goes on to the end of a broken unit.
    fn skip_rest(&mut self, first: Span) {
        while self.span == first || self.open > 0 && self.token != Token::End && !self.is_at_unit() {
            if self.token == Token::Close && self.ends_file() {
                return;
            } else if self.is_at_name() {
                self.name();
            } else {
                self.advance();
            }
        }
    }

    /// Whether the token is the last one, and alone on its line.
    fn ends_file(&mut self) -> bool {
        let next = skip_trivia(self.text, self.span.end());
        self.reading.look(next);
        next == self.text.len() && indentation_after(&self.text[self.previous.end()..self.span.start()]).is_some()
    }

    fn written(&self) -> &'r str {
        self.span.of(self.text)
    }

    /// Gives the text of the current token and moves on.
    fn advance(&mut self) -> &'r str {
        match self.token {
            Token::Open => self.open += 1,
            Token::Close => self.open = self.open.saturating_sub(1),
            _ => {}
        }
        let (token, span, looked) = tokens::next(self.text, self.span.end());
        self.reading.look(looked);
        (self.token, self.previous, self.span) = (token, self.span, span);
        self.previous.of(self.text)
    }

    fn expect(&mut self, mark: &str) -> Result<(), Fault> {
        if self.written() != mark {
            return Err(self.unexpected(&format!("`{mark}`")));
        }
        self.advance();
        Ok(())
    }

    fn unexpected(&self, wanted: &str) -> Fault {
        match self.token {
            Token::UnclosedString => Fault::unclosed_string(self.span),
            Token::UnclosedIri => Fault::unclosed_iri(self.span),
            _ if self.token == Token::End || self.is_at_unit() => {
                Fault::broken(self.previous, format!("expected {wanted} after this"))
            }
            _ => Fault::broken(self.span, format!("expected {wanted}, found `{}`", excerpt(self.written()))),
        }
    }
}

fn inner(bracketed: &str) -> &str {
    &bracketed[1..bracketed.len() - 1]
}
