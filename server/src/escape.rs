//! Keeps users' text from being taken for anything but text.

use std::borrow::Cow;

/// Characters that a terminal acts on, or that reorder what is around them.
pub(crate) fn is_active(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// For one line of a terminal: line ends and escape sequences are spelled out.
pub(crate) fn terminal(text: &str) -> Cow<'_, str> {
    if !text.contains(is_active) {
        return text.into();
    }
    let mut shown = String::new();
    for character in text.chars() {
        if is_active(character) { shown.extend(character.escape_default()) } else { shown.push(character) }
    }
    shown.into()
}

/// For a message that an editor pops up. VS Code shows no other Markdown there, but makes `[text](command:…)` a link,
/// and knows no escape for it. A word joiner breaks it unseen.
pub(crate) fn notification(text: &str) -> String {
    terminal(text).replace("](", "]\u{2060}(")
}

/// A quoted DOT string that shows these lines.
pub(crate) fn dot<'a>(lines: impl IntoIterator<Item = &'a str>) -> String {
    // Graphviz reads HTML entities in any label.
    let escaped = |line| terminal(line).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", lines.into_iter().map(escaped).collect::<Vec<_>>().join("\\n"))
}

/// Percent-encodes each character that `is_plain` refuses.
pub(crate) fn percent(text: &str, is_plain: impl Fn(char) -> bool) -> Cow<'_, str> {
    if text.chars().all(&is_plain) {
        return text.into();
    }
    let mut encoded = String::new();
    for character in text.chars() {
        if is_plain(character) {
            encoded.push(character);
        } else {
            encoded.extend(character.encode_utf8(&mut [0; 4]).bytes().map(|byte| format!("%{byte:02X}")));
        }
    }
    encoded.into()
}
