//! Names and literals.

use std::borrow::Cow;

use crate::Span;
use crate::escape::{normalise, unquote};
use crate::lexer::with_plain_primes;
use crate::tree::{Tag, Tree};

/// One occurrence of a name.
#[derive(Clone, Copy, Debug)]
pub struct Name<'a> {
    text: &'a str,
    span: Span,
}

/// A name without its quotes and escapes. All but an IRI are in Unicode NFC.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum NameForm<'a> {
    /// `Parent` or `` `4.0` ``.
    Local(Cow<'a, str>),
    /// `obo:GO_0005739` or ``obo:`a.b` ``.
    Prefixed {
        prefix: Cow<'a, str>,
        local: Cow<'a, str>,
    },
    Iri(Cow<'a, str>),
    /// `'nuclear envelope'`.
    Label(Cow<'a, str>),
    /// The `x` of `_:x`.
    Anonymous(Cow<'a, str>),
}

impl<'a> Name<'a> {
    #[inline]
    pub(crate) fn new(tree: Tree<'a>) -> Self {
        Self { text: tree.text(), span: tree.span() }
    }

    /// With its prefix, quotes or brackets.
    #[inline]
    pub fn span(self) -> Span {
        self.span
    }

    /// As written. In one file the same text always stands for the same name, so it can key a cache.
    #[inline]
    pub fn text(self) -> &'a str {
        self.text
    }

    /// Its parts. It allocates only for an escape, a prime, or text that is not in NFC.
    pub fn form(self) -> NameForm<'a> {
        NameForm::of_token(self.text)
    }
}

impl<'a> NameForm<'a> {
    /// Reads a text that is one name and nothing else.
    pub fn parse(text: &'a str) -> Option<Self> {
        crate::lexer::is_one_name(text).then(|| Self::of_token(text))
    }

    fn of_token(text: &'a str) -> Self {
        let local =
            |text: &'a str| normalise(if text.starts_with('`') { unquote(text) } else { with_plain_primes(text) });
        match text.chars().next() {
            Some('<') => Self::Iri(unquote(text)),
            Some('\'' | '‘' | '’') => Self::Label(normalise(unquote(text))),
            Some('`') => Self::Local(local(text)),
            _ => match text.bytes().position(|byte| byte == b':').map(|colon| (&text[..colon], &text[colon + 1..])) {
                Some(("_", rest)) => Self::Anonymous(local(rest)),
                Some((prefix, rest)) => Self::Prefixed { prefix: local(prefix), local: local(rest) },
                None => Self::Local(local(text)),
            },
        }
    }
}

/// How a literal gives its datatype.
#[derive(Clone, Debug)]
pub enum LiteralKind<'a> {
    /// `42`, an `xsd:integer`.
    Integer,
    /// `-1.5`, an `xsd:decimal`.
    Decimal,
    /// `6.02e23`, an `xsd:double`.
    Double,
    /// `true`, an `xsd:boolean`.
    Boolean,
    /// `"text"`, an `xsd:string`.
    String,
    /// `"Text"@de`, with its language.
    Tagged(&'a str),
    /// `"1"^^xsd:int`, with its datatype.
    Typed(Name<'a>),
}

/// A number, a truth value or a string.
#[derive(Clone, Copy, Debug)]
pub struct Literal<'a>(pub(crate) Tree<'a>);

impl<'a> Literal<'a> {
    /// With its quotes, and its language or datatype.
    pub fn span(self) -> Span {
        self.0.span()
    }

    /// The lexical form, without quotes and escapes.
    pub fn lexical(self) -> Cow<'a, str> {
        match self.0.tag() {
            Tag::Typed => unquote(self.0.children().required().text()),
            Tag::Text => unquote(split_language(self.0.text()).0),
            // Typeset text has a minus sign for the hyphen.
            _ => self.0.text().strip_prefix('−').map_or(self.0.text().into(), |digits| format!("-{digits}").into()),
        }
    }

    /// The datatype or language as written. Nothing checks that the lexical form fits it.
    pub fn kind(self) -> LiteralKind<'a> {
        match self.0.tag() {
            Tag::Integer => LiteralKind::Integer,
            Tag::Decimal => LiteralKind::Decimal,
            Tag::Double => LiteralKind::Double,
            Tag::Boolean => LiteralKind::Boolean,
            Tag::Typed => LiteralKind::Typed(Name::new(self.0.children().last().expect("it has a datatype"))),
            _ => split_language(self.0.text()).1.map_or(LiteralKind::String, LiteralKind::Tagged),
        }
    }
}

/// Cuts `"Text"@de` into `"Text"` and `de`.
fn split_language(token: &str) -> (&str, Option<&str>) {
    let ends_in_language = token.ends_with(|last: char| last.is_ascii() && last != '"');
    match ends_in_language.then(|| token.rsplit_once('@')).flatten() {
        Some((quoted, language)) => (quoted, Some(language)),
        None => (token, None),
    }
}

/// Where an individual, an IRI or a literal may stand.
#[derive(Clone, Copy, Debug)]
pub enum Value<'a> {
    Name(Name<'a>),
    Literal(Literal<'a>),
}

impl<'a> Value<'a> {
    pub(crate) fn new(tree: Tree<'a>) -> Self {
        if tree.tag() == Tag::Name { Self::Name(Name::new(tree)) } else { Self::Literal(Literal(tree)) }
    }

    /// That of the name or the literal.
    pub fn span(self) -> Span {
        match self {
            Self::Name(name) => name.span(),
            Self::Literal(literal) => literal.span(),
        }
    }
}
