//! Literals in the one form that the model keeps, out of the several that OWL allows for plain text.

use dlsp_reasoner::{Literal, Name, vocabulary};

/// A language takes precedence over a datatype. With neither it is a string.
pub(crate) fn literal(lexical: &str, datatype: Option<Name>, language: Option<&str>) -> Literal {
    match (language.filter(|language| !language.is_empty()), datatype) {
        (Some(language), _) if is_language_tag(language) => Literal::tagged(lexical, language),
        (Some(language), _) => literal(lexical, None, Some(&nearest_tag(language))),
        (None, Some(vocabulary::PLAIN_LITERAL)) => match lexical.rsplit_once('@') {
            Some((text, tag)) if tag.is_empty() || is_language_tag(tag) => literal(text, None, Some(tag)),
            _ => Literal::typed(lexical, vocabulary::STRING),
        },
        (None, datatype) => Literal::typed(lexical, datatype.unwrap_or(vocabulary::STRING)),
    }
}

/// XML lets `en_US` or worse pass for a language, which the other formats could not write. The result may be empty.
fn nearest_tag(language: &str) -> String {
    let parts: Vec<_> = language.split(|it: char| !it.is_ascii_alphanumeric()).filter(|it| !it.is_empty()).collect();
    let tag = parts.join("-");
    if tag.is_empty() || is_language_tag(&tag) { tag } else { format!("x-{tag}") }
}

fn is_language_tag(tag: &str) -> bool {
    tag.starts_with(|first: char| first.is_ascii_alphabetic())
        && tag.split('-').all(|part| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_alphanumeric()))
}
