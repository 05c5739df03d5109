//! Cuts text into tokens. No token spans lines, and every character that is not a space is in one.

mod context;
mod scan;

use logos::Logos;

use crate::Span;
pub(crate) use context::{AXIOM_OPENERS, continues_statement, settle_keywords};
pub(crate) use scan::{can_start_iri, is_language_byte, with_plain_primes};

/// Both spellings of an operator give the same token.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\x0B\x0C]+", extras = scan::LastAt)]
pub(crate) enum Token {
    /// A bare local name.
    #[regex("[a-zA-Z_]", scan::word)]
    #[regex(r"[^\x00-\x7F]", scan::beyond_ascii, priority = 1)]
    Word,
    /// A prefixed, backticked or anonymous name, or a label.
    #[token("`", scan::backticked)]
    #[regex("['‘’]", scan::label, priority = 3)]
    Name,
    /// `?x`.
    #[token("?", scan::variable)]
    Variable,
    #[token("<", scan::iri)]
    Iri,
    /// A string, with its language tag.
    #[regex("[\"“”„]", scan::string, priority = 3)]
    Text,
    #[regex("[-+−]?[0-9]+")]
    Integer,
    #[regex(r"[-+−]?[0-9]+\.[0-9]+")]
    Decimal,
    #[regex(r"[-+−]?[0-9]+(\.[0-9]+)?[eE][-+]?[0-9]+")]
    Double,
    Boolean,
    #[token("#", scan::comment)]
    Comment,

    #[token("⊑")]
    #[token("⊆")]
    Sub,
    #[token("⊒")]
    #[token("⊇")]
    Super,
    #[token("∈")]
    In,
    /// `⊑` between expressions, `≤` before a number.
    #[token("<=")]
    LessOrEqual,
    #[token("≡")]
    #[token("≐")]
    #[token("≝")]
    #[token("≜")]
    #[token("≔")]
    #[token("==")]
    Equivalent,
    #[token("=")]
    Equal,
    #[token("≠")]
    #[token("=\u{338}")]
    #[token("!=")]
    NotEqual,
    #[token("⊓")]
    #[token("∩")]
    And,
    #[token("⊔")]
    #[token("∪")]
    Or,
    #[token("¬")]
    Not,
    #[token("∃")]
    Exists,
    #[token("∀")]
    ForAll,
    /// Written `>=` and between expressions, it is `⊒`.
    #[token("≥")]
    #[token("⩾")]
    #[token(">=")]
    AtLeast,
    #[token("≤")]
    #[token("⩽")]
    AtMost,
    #[token(">")]
    Greater,
    Less,
    #[token("⊤")]
    Top,
    #[token("⊥")]
    Bottom,
    #[token("⁻")]
    #[token("⁻¹")]
    InverseMark,
    #[token("∘")]
    #[token("◦")]
    Compose,
    #[token("→")]
    #[token("->")]
    Arrow,
    #[token(".")]
    Dot,
    #[token(",")]
    Comma,
    #[token(":", scan::colon)]
    Colon,
    #[token("@", scan::at)]
    At,
    #[token("^^")]
    Carets,
    #[token("(")]
    OpenParenthesis,
    #[token(")")]
    CloseParenthesis,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[regex("[⟨\u{2329}\u{3008}]", priority = 3)]
    OpenAngle,
    #[regex("[⟩\u{232A}\u{3009}]", priority = 3)]
    CloseAngle,

    // Words that are always keywords, besides those that spell an operator above.
    SomeWord,
    Only,
    Inverse,
    SelfWord,

    // Words that are keywords after an operand.
    ComposeWord,
    Value,
    Min,
    Max,
    Exactly,

    // Words that are keywords where they open a statement.
    Ontology,
    Prefix,
    Import,
    Unique,
    Annotate,
    RuleWord,
    Expect,
    Forbid,
    Ask,
    /// `concept`, `role` and the other kinds.
    Kind,
    /// `transitive` and the other role properties.
    Property,
    Disjoint,
    EquivalentWord,
    Partition,
    Inverses,
    Domain,
    Range,
    Key,
    Same,
    Different,

    /// A string, label, IRI or backticked name without its end.
    Unclosed,
    Unknown,
    /// What the parser sees past the last token.
    End,
}

/// A set of tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tokens(u128);

impl Tokens {
    pub(crate) const NAMES: Self = Self::of(&[Token::Word, Token::Name, Token::Iri]);
    pub(crate) const LITERALS: Self =
        Self::of(&[Token::Text, Token::Integer, Token::Decimal, Token::Double, Token::Boolean]);

    pub(crate) const fn of(tokens: &[Token]) -> Self {
        match tokens {
            [] => Self(0),
            [first, rest @ ..] => Self(1 << *first as u8 | Self::of(rest).0),
        }
    }

    #[inline]
    pub(crate) const fn has(self, token: Token) -> bool {
        self.0 >> token as u8 & 1 == 1
    }

    #[inline]
    pub(crate) const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl From<Token> for Tokens {
    #[inline]
    fn from(token: Token) -> Self {
        Self(1 << token as u8)
    }
}

impl<const N: usize> From<[Token; N]> for Tokens {
    fn from(tokens: [Token; N]) -> Self {
        Self::of(&tokens)
    }
}

/// The tokens of a text, comments included. Every word that can be a keyword is one, until [`settle_keywords`].
#[inline]
pub(crate) fn tokens(text: &str) -> impl Iterator<Item = (Token, Span)> {
    Token::lexer(text).spanned().map(|(token, range)| (token.unwrap_or(Token::Unknown), range.into()))
}

/// The token that the whole text is, if it is one.
pub(crate) fn only_token(text: &str) -> Option<Token> {
    tokens(text).next().filter(|(_, span)| span.range() == (0..text.len())).map(|(token, _)| token)
}

pub(crate) fn is_one_name(text: &str) -> bool {
    only_token(text).is_some_and(|token| Tokens::NAMES.has(token) || context::is_contextual(token))
}

/// Whether the text is a bare name or a keyword.
pub(crate) fn is_word(text: &str) -> bool {
    text.starts_with(scan::can_start_word) && is_local_part(text)
}

/// Whether the text needs no backticks after a prefix.
pub(crate) fn is_local_part(text: &str) -> bool {
    !text.is_empty() && !text.starts_with('-') && scan::word_length(text) == text.len()
}

/// Whether a word is anything but a plain name in some place.
pub(crate) fn is_keyword(word: &str) -> bool {
    scan::keyword(word) != Token::Word || matches!(word, "label" | "comment")
}

/// White space, with the kinds that come along when text is pasted from a typeset page.
#[inline]
pub(crate) fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}
