//! Turns a fuzzer's bytes into the inputs of the invariants that the syntax crate's tests state.

#[path = "../../syntax/tests/syntax/invariants.rs"]
mod invariants;
#[path = "../../syntax/tests/syntax/meaning.rs"]
mod meaning;

use dlsp_syntax::{FormatOptions, Style};

const WORDS: &str = "⊑ ≡ ⊓ ⊔ ¬ ∃ ∀ ≥ ≤ ⊤ ⊥ ⁻ ∘ ≠ ‘ ’ “ ” \u{A0} \u{FEFF} \u{301} 𝔸 − <= >= == != ^^ <a:b> p:a _:x \"t\" 'l' r. {a} ## \
    and or not some only inverse Self Thing true o value min max exactly ontology version prefix import unique names \
    annotate rule expect forbid ask concept role datatype transitive disjoint equivalent partition inverses domain \
    range key same different label length A B r s 1 2.5";

/// A byte that is not UTF-8 stands for a word of the language, so that mutations reach deep into the grammar.
fn text(bytes: &[u8]) -> String {
    let words: Vec<_> = WORDS.split(' ').collect();
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for word in chunk.invalid().iter().map(|&byte| words[usize::from(byte - 0x80) % words.len()]) {
            text.extend([word, if word.ends_with(|last: char| last.is_ascii_alphanumeric()) { " " } else { "" }]);
        }
    }
    text
}

/// All bytes are the text.
pub fn parse(bytes: &[u8]) {
    invariants::check_parse(&text(bytes));
}

/// The first byte chooses the style and the width.
pub fn format(bytes: &[u8]) {
    if let [choice, rest @ ..] = bytes {
        let style = [Style::Preserve, Style::Unicode, Style::Ascii][usize::from(choice % 3)];
        invariants::check_format(&text(rest), &FormatOptions { style, width: usize::from(choice / 3) });
    }
}

/// Each edit is a start, a length and the text up to the next zero byte.
pub fn edit(bytes: &[u8]) {
    let edits = bytes.split(|&byte| byte == 0).filter_map(|edit| {
        let (&[start, length], rest) = edit.split_first_chunk()?;
        Some((usize::from(start)..usize::from(start) + usize::from(length / 4), text(rest)))
    });
    let edits: Vec<_> = edits.collect();
    invariants::check_edits(edits.iter().map(|(range, text)| (range.clone(), text.as_str())));
}
