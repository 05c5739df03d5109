//! Writes names and literals so that the lexer reads the same value back.

use std::borrow::Cow;

use crate::escape::quote;
use crate::lexer;

/// A name in the default namespace, in backticks if it is a keyword or has odd characters.
/// There is none for a text that is not in Unicode NFC; write the full IRI then.
pub fn local(name: &str) -> Option<Cow<'_, str>> {
    let is_plain = lexer::is_word(name) && !lexer::is_keyword(name);
    unicode_normalization::is_nfc(name).then(|| if is_plain { name.into() } else { quote(name, '`', '`').into() })
}

/// `prefix:local`, with backticks around a local part that needs them. The empty prefix gives a [`local`] name.
/// There is none if the prefix cannot be written or the local part is not in Unicode NFC.
pub fn prefixed(prefix: &str, name: &str) -> Option<String> {
    if prefix.is_empty() {
        return local(name).map(Cow::into_owned);
    }
    (is_prefix(prefix) && unicode_normalization::is_nfc(name)).then(|| after_colon(prefix, name))
}

/// Whether a `prefix` statement can declare this word.
pub fn is_prefix(word: &str) -> bool {
    word != "_" && lexer::is_word(word) && unicode_normalization::is_nfc(word)
}

/// `_:label`.
pub fn anonymous(label: &str) -> String {
    after_colon("_", label)
}

fn after_colon(prefix: &str, name: &str) -> String {
    if lexer::is_local_part(name) {
        [prefix, ":", name].concat()
    } else {
        [prefix, ":", &quote(name, '`', '`')].concat()
    }
}

/// `<iri>`.
pub fn iri(iri: &str) -> String {
    quote(iri, '<', '>')
}

/// `'label'`.
pub fn label(label: &str) -> String {
    quote(label, '\'', '\'')
}

/// `"text"`, on one line. Append `@language` or `^^datatype` as needed.
pub fn string(text: &str) -> String {
    quote(text, '"', '"')
}

/// Whether `"text"@tag` can be written.
pub fn is_language(tag: &str) -> bool {
    !tag.is_empty() && tag.bytes().all(lexer::is_language_byte)
}

/// The local name of the XML Schema datatype that a lexical form has when written without quotes, if it can be:
/// `integer`, `decimal`, `double` or `boolean`.
pub fn bare_datatype(lexical: &str) -> Option<&'static str> {
    match lexer::only_token(lexical).filter(|_| lexical.is_ascii())? {
        lexer::Token::Integer => Some("integer"),
        lexer::Token::Decimal => Some("decimal"),
        lexer::Token::Double => Some("double"),
        lexer::Token::Boolean => Some("boolean"),
        _ => None,
    }
}
