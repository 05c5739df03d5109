//! Finds the ends of the long tokens. The automaton sees only their first character, which keeps it small.

use std::borrow::Cow;

use logos::{Filter, Lexer};
use unicode_ident::{is_xid_continue, is_xid_start};

use super::{Token, is_space};

pub(super) fn can_start_word(character: char) -> bool {
    character == '_' || is_xid_start(character)
}

fn can_continue_word(character: char) -> bool {
    is_xid_continue(character) || matches!(character, '₀'..='₉' | '′')
}

/// Whether the byte can be in a language tag.
pub(crate) fn is_language_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_')
}

/// After any other character `<` is a comparison or a slip, as in `[<5,>3]` and `<->`.
pub(crate) fn can_start_iri(character: char) -> bool {
    !(character.is_ascii_digit() || is_space(character) || matches!(character, '=' | '-' | '−' | '+' | '"' | '“'))
}

const IS_ASCII_WORD_BYTE: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0_u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

/// How many bytes at the start of the text continue a word. A word does not end in a hyphen.
#[inline]
pub(super) fn word_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let mut end = 0;
    loop {
        end += bytes[end..].iter().take_while(|&&byte| IS_ASCII_WORD_BYTE[usize::from(byte)]).count();
        if bytes.get(end).is_none_or(|&byte| byte.is_ascii() && byte != b'-') {
            return end;
        }
        let after_hyphens = text[end..].trim_start_matches('-');
        match after_hyphens.chars().next() {
            Some(next) if can_continue_word(next) => end = text.len() - after_hyphens.len() + next.len_utf8(),
            _ => return end,
        }
    }
}

pub(super) fn variable(lexer: &mut Lexer<'_, Token>) -> Token {
    if !lexer.remainder().starts_with(can_continue_word) {
        return Token::Unknown;
    }
    lexer.bump(word_length(lexer.remainder()));
    Token::Variable
}

pub(super) fn word(lexer: &mut Lexer<'_, Token>) -> Token {
    lexer.bump(word_length(lexer.remainder()));
    if let Some(local) = lexer.remainder().strip_prefix(':') {
        if local.starts_with('`') {
            lexer.bump(2);
            return backticked(lexer);
        }
        if local.starts_with(can_continue_word) {
            lexer.bump(1 + word_length(local));
            take_primes(lexer);
            return Token::Name;
        }
    }
    let token = keyword(lexer.slice());
    if token == Token::Word {
        take_primes(lexer);
    }
    token
}

/// The other ways to write primes, each with what it stands for.
const PRIMES: [(char, &str); 4] = [('\'', "′"), ('’', "′"), ('″', "′′"), ('‴', "′′′")];

fn is_other_prime(character: char) -> bool {
    PRIMES.iter().any(|(prime, _)| *prime == character)
}

/// Takes the primes of `C'`. After an annotation property, as after a keyword, a quote opens a label instead.
#[inline]
fn take_primes(lexer: &mut Lexer<'_, Token>) {
    let rest = lexer.remainder();
    if !rest.starts_with(is_other_prime) {
        return;
    }
    let after = rest.trim_start_matches(|it| is_other_prime(it) || matches!(it, '₀'..='₉' | '′'));
    let is_property =
        lexer.extras.0.take().is_some_and(|at| skip_blanks(&lexer.source()[at..lexer.span().start]).is_empty());
    if !is_property && !after.starts_with(is_xid_continue) {
        lexer.bump(rest.len() - after.len());
    }
}

/// A bare name with each prime as `′`, so that a typed `C'` is the `C′` of a slide.
#[inline]
pub(crate) fn with_plain_primes(word: &str) -> Cow<'_, str> {
    if !word.ends_with(|last: char| last == '\'' || !last.is_ascii()) || !word.contains(is_other_prime) {
        return word.into();
    }
    PRIMES.iter().fold(word.to_owned(), |word, (prime, plain)| word.replace(*prime, plain)).into()
}

/// Where the latest `@` ends.
#[derive(Default)]
pub(crate) struct LastAt(Option<usize>);

pub(super) fn at(lexer: &mut Lexer<'_, Token>) {
    lexer.extras.0 = Some(lexer.span().end);
}

/// `:=` defines, but `a :=2 r` asserts a number restriction.
pub(super) fn colon(lexer: &mut Lexer<'_, Token>) -> Token {
    let is_other = |after: &str| {
        after.starts_with(['=', '\u{338}'])
            || skip_blanks(after).starts_with(|it: char| it.is_ascii_digit() || it == '+')
    };
    if lexer.remainder().strip_prefix('=').is_none_or(is_other) {
        return Token::Colon;
    }
    lexer.bump(1);
    Token::Equivalent
}

/// Without the spaces and comments that it starts with.
fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_space);
        if !text.starts_with('#') {
            return text;
        }
        text = &text[rest_of_line(text).len()..];
    }
}

pub(super) fn beyond_ascii(lexer: &mut Lexer<'_, Token>) -> Filter<Token> {
    match lexer.slice() {
        first if first.starts_with(is_space) => Filter::Skip,
        first if first.starts_with(can_start_word) => Filter::Emit(word(lexer)),
        _ => Filter::Emit(Token::Unknown),
    }
}

pub(super) fn keyword(word: &str) -> Token {
    match word {
        "and" => Token::And,
        "or" => Token::Or,
        "not" => Token::Not,
        "some" => Token::SomeWord,
        "only" => Token::Only,
        "inverse" => Token::Inverse,
        "Self" => Token::SelfWord,
        "Thing" => Token::Top,
        "Nothing" => Token::Bottom,
        "true" | "false" => Token::Boolean,
        "o" => Token::ComposeWord,
        "value" => Token::Value,
        "min" => Token::Min,
        "max" => Token::Max,
        "exactly" => Token::Exactly,
        "ontology" => Token::Ontology,
        "prefix" => Token::Prefix,
        "import" => Token::Import,
        "unique" => Token::Unique,
        "annotate" => Token::Annotate,
        "rule" => Token::RuleWord,
        "expect" => Token::Expect,
        "forbid" => Token::Forbid,
        "ask" => Token::Ask,
        "concept" | "role" | "attribute" | "individual" | "datatype" | "annotation" => Token::Kind,
        "functional" | "inverse-functional" | "reflexive" | "irreflexive" => Token::Property,
        "symmetric" | "asymmetric" | "transitive" => Token::Property,
        "disjoint" => Token::Disjoint,
        "equivalent" => Token::EquivalentWord,
        "partition" => Token::Partition,
        "inverses" => Token::Inverses,
        "domain" => Token::Domain,
        "range" => Token::Range,
        "key" => Token::Key,
        "same" => Token::Same,
        "different" => Token::Different,
        _ => Token::Word,
    }
}

fn rest_of_line(text: &str) -> &str {
    &text[..memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())]
}

pub(super) fn comment(lexer: &mut Lexer<'_, Token>) {
    lexer.bump(rest_of_line(lexer.remainder()).len());
}

/// The characters of the line that no backslash escapes, each with the offset of its end.
fn unescaped(text: &str) -> impl Iterator<Item = (char, usize)> {
    let mut is_escaped = false;
    let line = text.char_indices().take_while(|(_, character)| !matches!(character, '\n' | '\r'));
    line.filter_map(move |(at, character)| {
        let was_escaped = std::mem::replace(&mut is_escaped, false);
        is_escaped = !was_escaped && character == '\\';
        (!was_escaped).then_some((character, at + character.len_utf8()))
    })
}

/// Ends the token after `length` more bytes, or as unclosed at the end of the line.
fn close(lexer: &mut Lexer<'_, Token>, length: Option<usize>, token: Token) -> Token {
    lexer.bump(length.unwrap_or_else(|| rest_of_line(lexer.remainder()).trim_end_matches(is_space).len()));
    length.map_or(Token::Unclosed, |_| token)
}

/// The length up to and including the first unescaped `quote` on the line.
fn length_to(quote: u8, text: &str) -> Option<usize> {
    let found = memchr::memchr3(quote, b'\n', b'\r', text.as_bytes()).filter(|&at| text.as_bytes()[at] == quote)?;
    if text[..found].ends_with('\\') {
        return unescaped(text).find(|&(character, _)| character == char::from(quote)).map(|(_, end)| end);
    }
    Some(found + 1)
}

pub(super) fn backticked(lexer: &mut Lexer<'_, Token>) -> Token {
    close(lexer, length_to(b'`', lexer.remainder()), Token::Name)
}

pub(super) fn string(lexer: &mut Lexer<'_, Token>) -> Token {
    let length = match lexer.slice() {
        "\"" => length_to(b'"', lexer.remainder()),
        open => unescaped(lexer.remainder())
            .find(|&(character, _)| matches!(character, '”' | '"') || (character == '“' && open == "„"))
            .map(|(_, end)| end),
    };
    let token = close(lexer, length, Token::Text);
    if let Some(after) = lexer.remainder().strip_prefix('@') {
        let language = after.bytes().take_while(|&byte| is_language_byte(byte)).count();
        lexer.bump(if language == 0 { 0 } else { 1 + language });
    }
    token
}

pub(super) fn iri(lexer: &mut Lexer<'_, Token>) -> Token {
    let rest = lexer.remainder();
    if !rest.starts_with(can_start_iri) {
        return Token::Less;
    }
    let end = rest.bytes().position(|byte| matches!(byte, b'>' | b'<' | ..=b' ')).unwrap_or(rest.len());
    match (rest[end..].starts_with('>'), rest[..end].contains(':')) {
        (true, _) => close(lexer, Some(end + 1), Token::Iri),
        (false, true) => close(lexer, Some(end), Token::Unclosed),
        (false, false) => Token::Less,
    }
}

/// A label may hold apostrophes, as in `'Crohn's disease'` and `'5' end'`. It ends at the first quote that is followed
/// by something which can follow a name, and failing that at the first one which is not inside a word.
pub(super) fn label(lexer: &mut Lexer<'_, Token>) -> Token {
    // In bytes past a possible end. Without a bound, a long line of quotes would take quadratic time.
    const LOOKAHEAD: usize = 256;
    let (rest, is_curly) = (lexer.remainder(), lexer.slice() != "'");
    let (mut end, mut previous) = (None, '\'');
    for (character, after) in unescaped(rest) {
        let is_quote = character == '\'' || (is_curly && character == '’');
        let starts_other_token = matches!(character, '#' | '"' | '@' | '‘')
            || (is_quote && !previous.is_alphanumeric() && rest[after..].starts_with(char::is_alphanumeric));
        if end.is_some_and(|end| starts_other_token || after - end > LOOKAHEAD) {
            break;
        }
        if is_quote && !rest[after..].starts_with(char::is_alphanumeric) {
            if can_follow_name(&rest[after..]) {
                end = Some(after);
                break;
            }
            end = end.or(Some(after));
        }
        previous = character;
    }
    close(lexer, end, Token::Name)
}

fn can_follow_name(text: &str) -> bool {
    if let Some(after_comma) = text.strip_prefix(',') {
        // Chemical names such as `'2',3'-cyclic'` go on after the comma.
        let after_number = after_comma.trim_start_matches(|it: char| it.is_ascii_digit());
        return after_number.len() == after_comma.len() || !after_number.starts_with(['\'', '’']);
    }
    let text = text.trim_start_matches(|it| is_space(it) && !matches!(it, '\n' | '\r'));
    match keyword(&text[..word_length(text)]) {
        Token::And | Token::Or | Token::SomeWord | Token::Only | Token::SelfWord => true,
        Token::ComposeWord | Token::Value | Token::Min | Token::Max | Token::Exactly => true,
        _ => !text.starts_with(|it: char| it == '-' || it.is_alphanumeric()),
    }
}
