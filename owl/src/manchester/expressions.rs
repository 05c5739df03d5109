//! Names, literals, expressions and annotations in the Manchester syntax. Classes and data ranges share one grammar
//! here, and all properties are read as object properties until their kinds are settled.

use dlsp_reasoner::{Literal, Name, vocabulary};

use super::frames::is_heading;
use super::tokens::{Token, Tokens};
use super::{FACETS, RESTRICTIONS, meaning};
use crate::functional::unquote;
use crate::limits::MAX_NESTING;
use crate::prefixes;
use crate::problem::Fault;
use crate::reading::Reading;
use crate::term::kinds::undecided_atom;
use crate::term::{self, Keyword as K, Term};

/// The error says why the item is left out.
pub(super) type Parsed<T> = Result<T, String>;

const OPERATORS: [&str; 5] = ["and", "or", "not", "that", "inverse"];
const BUILT_INS: &str = "http://www.w3.org/2003/11/swrlb#";

pub(super) struct Parser<'p, 'r, 'a> {
    pub(super) tokens: Tokens<'r>,
    pub(super) reading: &'p mut Reading<'r, 'a>,
    /// Of the recursion. It is never more than that of the term being read, but for needless parentheses.
    depth: usize,
    /// Set once a limit is passed.
    pub(super) refusal: Option<Fault>,
}

impl<'p, 'r, 'a> Parser<'p, 'r, 'a> {
    pub(super) fn new(reading: &'p mut Reading<'r, 'a>, at: usize) -> Self {
        Self { tokens: Tokens::new(reading.text, at), reading, depth: 0, refusal: None }
    }

    pub(super) fn separated(&mut self, separator: &str, item: fn(&mut Self) -> Parsed<Term>) -> Parsed<Vec<Term>> {
        let mut items = vec![item(self)?];
        while self.tokens.eat_infix(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn nested<T>(&mut self, parse: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            return self.refuse(Fault::too_deep(self.tokens.span));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// Counts the whole file as broken, and not just the item as left out.
    pub(super) fn refuse<T>(&mut self, fault: Fault) -> Parsed<T> {
        Err(self.refusal.insert(fault).message.clone())
    }

    pub(super) fn expression(&mut self) -> Parsed<Term> {
        let disjuncts = self.separated("or", |this| {
            let mut conjuncts = vec![this.primary()?];
            while this.tokens.eat_infix("and") || this.tokens.eat_infix("that") {
                conjuncts.push(this.primary()?);
            }
            Ok(joined(K::ObjectIntersectionOf, conjuncts))
        })?;
        Ok(joined(K::ObjectUnionOf, disjuncts))
    }

    fn primary(&mut self) -> Parsed<Term> {
        if self.tokens.is("(") { self.nested(Self::operand) } else { self.operand() }
    }

    /// What follows an operator such as `not` or `some`. Parentheses around it add no level to that of the operator.
    fn operand(&mut self) -> Parsed<Term> {
        if self.tokens.eat("not") {
            return Ok(K::ObjectComplementOf.of([self.nested(Self::operand)?]));
        }
        let first = if self.tokens.eat("(") {
            let inner = self.expression()?;
            self.tokens.expect(")").map(|()| inner)?
        } else if self.tokens.eat("{") {
            let members = self.separated(",", Self::value)?;
            return self.tokens.expect("}").map(|()| K::ObjectOneOf.of(members));
        } else {
            self.property()?
        };
        if self.tokens.eat("[") {
            return self.facets(first);
        }
        if self.tokens.eat_infix("onlysome") {
            return self.closure(first);
        }
        match RESTRICTIONS.iter().find(|(word, _)| self.tokens.is_infix(word)) {
            Some(&(_, keyword)) => self.restriction(keyword, first),
            None => Ok(first),
        }
    }

    /// Reads on from the word that stands for `keyword`.
    fn restriction(&mut self, keyword: K, property: Term) -> Parsed<Term> {
        self.tokens.advance();
        Ok(match keyword {
            K::ObjectHasSelf => keyword.of([property]),
            K::ObjectSomeValuesFrom if self.tokens.eat("Self") => K::ObjectHasSelf.of([property]),
            K::ObjectSomeValuesFrom | K::ObjectAllValuesFrom => keyword.of([property, self.nested(Self::operand)?]),
            K::ObjectHasValue => keyword.of([property, self.value()?]),
            _ => {
                let Token::Word(digits) = self.tokens.current else { return self.tokens.unexpected("a number") };
                self.tokens.advance();
                let has_filler = self.is_at_name() || ["(", "{", "not", "inverse"].iter().any(|it| self.tokens.is(it));
                let filler = has_filler.then(|| self.nested(Self::operand)).transpose()?;
                keyword.of([Term::cardinality(digits)?, property].into_iter().chain(filler))
            }
        })
    }

    /// `r onlysome [A, B]` is short for `r some A and r some B and r only (A or B)`. Its fillers are names, since
    /// each is copied.
    fn closure(&mut self, property: Term) -> Parsed<Term> {
        self.tokens.expect("[")?;
        let fillers = self.separated(",", |this| this.name().map(Term::Name))?;
        self.tokens.expect("]")?;
        if property.weight() > 2 {
            return Err("`onlysome` needs a property before it".to_owned());
        }
        let all = K::ObjectAllValuesFrom.of([property.clone(), joined(K::ObjectUnionOf, fillers.clone())]);
        let each = fillers.into_iter().map(|filler| K::ObjectSomeValuesFrom.of([property.clone(), filler]));
        Ok(K::ObjectIntersectionOf.of(each.chain([all])))
    }

    fn facets(&mut self, datatype: Term) -> Parsed<Term> {
        let mut operands = vec![datatype];
        loop {
            let facet = match self.tokens.current {
                Token::Word(word) if let Some(facet) = meaning(word, &FACETS) => {
                    self.tokens.advance();
                    facet
                }
                Token::Word(word @ ("totalDigits" | "fractionDigits")) => {
                    self.tokens.advance();
                    self.reading.run.names.intern(&[vocabulary::XSD, word].concat())
                }
                _ => self.name()?,
            };
            let is_bare = matches!(self.tokens.current, Token::Word(_));
            let mut value = self.value()?;
            // A bare bound is a number of the restricted datatype, which for floating point is no integer.
            if is_bare
                && let Term::Literal(bound) = &mut value
                && let Some(own @ (vocabulary::DOUBLE | vocabulary::FLOAT | vocabulary::DECIMAL)) = operands[0].name()
            {
                bound.datatype = own;
            }
            operands.extend([Term::Name(facet), value]);
            if !self.tokens.eat(",") {
                return self.tokens.expect("]").map(|()| K::DatatypeRestriction.of(operands));
            }
        }
    }

    pub(super) fn property(&mut self) -> Parsed<Term> {
        if self.tokens.is("(") {
            self.nested(Self::enclosed_property)
        } else if self.tokens.eat("inverse") {
            Ok(K::ObjectInverseOf.of([self.nested(Self::enclosed_property)?]))
        } else {
            self.name().map(Term::Name)
        }
    }

    /// A property in parentheses, or without them.
    fn enclosed_property(&mut self) -> Parsed<Term> {
        if !self.tokens.eat("(") {
            return self.property();
        }
        let inner = self.property()?;
        self.tokens.expect(")").map(|()| inner)
    }

    pub(super) fn is_at_name(&self) -> bool {
        match self.tokens.current {
            Token::Word(word) => {
                !word.starts_with(|it: char| it.is_ascii_punctuation() && !":_'".contains(it))
                    && !OPERATORS.contains(&word)
            }
            Token::Iri(_) => true,
            // A prefix alone names its namespace, as in the files that allot ranges of ids.
            Token::Heading(word) => {
                self.reading.scope.prefixes.contains_key(&word[..word.len() - 1]) && !is_heading(word)
            }
            _ => false,
        }
    }

    pub(super) fn name(&mut self) -> Parsed<Name> {
        let name = self.current_name()?;
        self.reading.mention(name, self.tokens.span);
        self.tokens.advance();
        Ok(name)
    }

    pub(super) fn current_name(&mut self) -> Parsed<Name> {
        match self.tokens.current {
            Token::Iri(iri) => Ok(self.reading.run.names.intern(&prefixes::resolve(iri, &self.reading.scope.base))),
            Token::Word(word) | Token::Heading(word) if self.is_at_name() => self.abbreviated(word),
            _ => self.tokens.unexpected("a name"),
        }
    }

    fn abbreviated(&mut self, word: &str) -> Parsed<Name> {
        let (prefix, local) = match word {
            "Thing" | "Nothing" => ("owl", word),
            "integer" | "decimal" | "float" | "string" => ("xsd", word),
            _ => word.split_once(':').unwrap_or(("", word)),
        };
        let Reading { scope, run, .. } = &mut *self.reading;
        Ok(match scope.namespace(prefix).or(scope.fallback.as_deref().filter(|_| prefix.is_empty())) {
            _ if prefix == "_" => run.anonymous(local),
            Some(namespace) => run.joined(namespace, local),
            None if prefix == "swrlb" => run.joined(BUILT_INS, local),
            None if prefix.is_empty() => run.names.intern(&prefixes::resolve(&format!("#{local}"), &scope.base)),
            None => return Err(format!("the prefix `{prefix}:` is not declared")),
        })
    }

    /// A literal, an IRI or an individual.
    pub(super) fn value(&mut self) -> Parsed<Term> {
        match self.tokens.current {
            Token::Word(word) if let Some(literal) = bare_literal(word) => {
                self.tokens.advance();
                Ok(Term::Literal(literal))
            }
            Token::String(quoted) => {
                let lexical = unquote(quoted);
                self.tokens.advance();
                let datatype = self.tokens.eat("^^").then(|| self.name()).transpose()?;
                let language = match (self.tokens.eat("@"), self.tokens.current) {
                    (true, Token::Word(tag)) => Some(tag),
                    (true, _) => return Err("expected a language after `@`".to_owned()),
                    (false, _) => None,
                };
                if language.is_some() {
                    self.tokens.advance();
                }
                Ok(Term::Literal(term::literal(&lexical, datatype, language)))
            }
            _ => self.name().map(Term::Name),
        }
    }

    /// The annotations that may stand before an item.
    pub(super) fn annotations(&mut self) -> Parsed<Vec<Term>> {
        if self.tokens.eat("Annotations:") {
            self.nested(|this| this.separated(",", Self::annotation))
        } else {
            Ok(Vec::new())
        }
    }

    pub(super) fn annotation(&mut self) -> Parsed<Term> {
        let nested = self.annotations()?;
        Ok(K::Annotation.of([Term::Name(self.name()?), self.value()?]).annotated(nested))
    }

    pub(super) fn atom(&mut self) -> Parsed<Term> {
        let comparisons = [("SameAs", K::SameIndividualAtom), ("DifferentFrom", K::DifferentIndividualsAtom)];
        if let Token::Word(word) = self.tokens.current
            && let Some(keyword) = meaning(word, &comparisons)
        {
            self.tokens.advance();
            return Ok(keyword.of(self.arguments()?));
        }
        let (predicate, arguments) = (self.primary()?, self.arguments()?);
        let is_built_in = predicate.name().is_some_and(|name| self.reading.run.names.iri(name).starts_with(BUILT_INS));
        let keyword = match arguments.len() {
            1 | 2 if !is_built_in && predicate.name().is_some() => return Ok(undecided_atom(predicate, arguments)),
            1 if !is_built_in => K::ClassAtom,
            2 if !is_built_in => K::ObjectPropertyAtom,
            _ => K::BuiltInAtom,
        };
        Ok(keyword.of([predicate].into_iter().chain(arguments)))
    }

    fn arguments(&mut self) -> Parsed<Vec<Term>> {
        self.tokens.expect("(")?;
        let arguments = self.separated(",", |this| {
            if this.tokens.eat("?") { Ok(K::Variable.of([Term::Name(this.name()?)])) } else { this.value() }
        })?;
        self.tokens.expect(")").map(|()| arguments)
    }
}

fn joined(keyword: K, mut operands: Vec<Term>) -> Term {
    if operands.len() == 1 { operands.remove(0) } else { keyword.of(operands) }
}

fn bare_literal(word: &str) -> Option<Literal> {
    let digits = word.trim_start_matches(['+', '-']);
    let is_number =
        |text: &str| digits.starts_with(|it: char| it.is_ascii_digit() || it == '.') && text.parse::<f64>().is_ok();
    let (lexical, datatype) = match word.strip_suffix(['f', 'F']) {
        _ if word == "true" || word == "false" => (word, vocabulary::BOOLEAN),
        Some(number) if is_number(number) => (number, vocabulary::FLOAT),
        _ if !is_number(word) => return None,
        _ if word.contains(['e', 'E']) => (word, vocabulary::DOUBLE),
        _ if word.contains('.') => (word, vocabulary::DECIMAL),
        _ => (word, vocabulary::INTEGER),
    };
    Some(Literal::typed(lexical, datatype))
}
