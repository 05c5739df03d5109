//! The comments that mean something: `##` documentation and `# dlsp: allow`.

use crate::lexer::{Token, is_space, tokens};
use crate::lines::lines;

/// Joins the `##` lines among the comment lines above a statement. A ruler such as `#####` is none.
pub(crate) fn documentation(above: &str) -> Option<String> {
    let documented = lines(above).filter_map(|line| above[line].trim_matches(is_space).strip_prefix("##"));
    let lines: Vec<_> = documented
        .filter(|line| !line.starts_with('#'))
        .map(|line| line.strip_prefix(is_space).unwrap_or(line))
        .collect();
    (!lines.is_empty()).then(|| lines.join("\n"))
}

/// Whether one of the comments in `text` is `# dlsp: allow` with `code` among the words after it.
pub(crate) fn allows(text: &str, code: &str) -> bool {
    let names_code = |comment: &str| {
        let mut words = comment.split(|it| is_space(it) || matches!(it, '#' | ':' | ',')).filter(|it| !it.is_empty());
        words.any(|word| word == "dlsp") && words.next() == Some("allow") && words.any(|word| word == code)
    };
    text.contains("dlsp")
        && tokens(text).any(|(token, span)| token == Token::Comment && names_code(&text[span.range()]))
}
