//! Text as the values of OBO. Each place has its own characters that would end it.

/// OBO has no escape for a carriage return, so that becomes a line feed.
fn with_escapes(text: &str, special: impl Fn(usize, char) -> bool) -> String {
    let mut out = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        match character {
            '\r' if text[at + 1..].starts_with('\n') => {}
            '\n' | '\r' => out.push_str("\\n"),
            _ if character == '\\' || special(at, character) => out.extend(['\\', character]),
            _ => out.push(character),
        }
    }
    out
}

/// For the text of `owl-axioms`.
pub(super) fn escaped(text: &str) -> String {
    with_escapes(text, |_, character| "\"{}!".contains(character))
}

/// A value that reaches to the end of its clause. Blanks at its ends are not read, and are left out.
pub(super) fn unquoted(text: &str) -> String {
    with_escapes(text.trim(), |_, it| "{}!".contains(it))
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", with_escapes(text, |_, character| character == '"'))
}

/// The id of a cross-reference, whose first colon ends its prefix.
pub(super) fn reference(id: &str) -> String {
    let id = id.trim();
    with_escapes(id, |at, character| "\",[]{}!".contains(character) || character == ':' && id.find(':') != Some(at))
}
