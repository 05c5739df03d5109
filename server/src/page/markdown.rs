//! A page as CommonMark with tables. Only what could be read as markup is escaped, since some editors show the source.

use dlsp_analysis::{Block, Inline, Item, Location, Page, Text};

use super::printable;
use crate::escape::percent;

type Linker<'a> = &'a dyn Fn(&Location) -> Option<String>;

/// `link` gives the address of a location, or none to leave it unlinked.
pub(crate) fn markdown(page: &Page, link: Linker<'_>) -> String {
    page.0.iter().map(|block| render_block(block, link)).collect::<Vec<_>>().join("\n")
}

fn render_block(block: &Block, link: Linker<'_>) -> String {
    match block {
        Block::Heading(text) => format!("### {}\n", render_text(text, link)),
        Block::Paragraph(text) => render_text(text, link) + "\n",
        Block::Code(code) => {
            let fence = "`".repeat(3.max(longest_run_of_backticks(code) + 1));
            let body: String = code.lines().map(|line| printable(line) + "\n").collect();
            format!("{fence}dl\n{body}{fence}\n")
        }
        Block::Bullets(items) => render_list(items, false, 0, link),
        Block::Numbered(items) => render_list(items, true, 0, link),
        Block::Table { header, rows } => {
            // A bar parts the cells even inside a code span, and its escape is removed before anything else is read.
            let cell = |text| format!("| {} ", render_text(text, link).replace('|', "\\|"));
            let mut table: Vec<String> =
                std::iter::once(header).chain(rows).map(|row| row.iter().map(cell).collect()).collect();
            table.insert(1, "|---".repeat(header.len()));
            table.join("|\n") + "|\n"
        }
        Block::Rule => "---\n".to_owned(),
    }
}

fn render_list(items: &[Item], is_numbered: bool, margin: usize, link: Linker<'_>) -> String {
    let entry = |(index, item): (usize, &Item)| {
        let marker = if is_numbered { format!("{}. ", index + 1) } else { "- ".to_owned() };
        let children = render_list(&item.children, false, margin + marker.len(), link);
        format!("{:margin$}{marker}{}\n{children}", "", render_text(&item.text, link))
    };
    items.iter().enumerate().map(entry).collect()
}

fn render_text(text: &Text, link: Linker<'_>) -> String {
    let mut line = String::new();
    for inline in text.0.iter().filter(|inline| !inline.as_str().is_empty()) {
        let literal = printable(inline.as_str());
        let (shown, target) = match inline {
            Inline::Plain(_) => (escape(&literal), None),
            Inline::Strong(_) => (surround(&literal, "**"), None),
            Inline::Emphasis(_) => (surround(&literal, "*"), None),
            // Renderers disagree on where a link ends when code in it holds these.
            Inline::Code(_, target) => (code(&literal), target.as_ref().filter(|_| !literal.contains(['`', '[', ']']))),
            Inline::Link(_, target) => (escape(&literal), Some(target)),
        };
        match target.and_then(link) {
            Some(address) => line += &format!("[{shown}]({})", percent(&address, |c| !" ()<>\\`&|".contains(c))),
            // Two code spans that met would be read as others; a word joiner parts them unseen.
            None if line.ends_with('`') && shown.starts_with('`') => line += &format!("\u{2060}{shown}"),
            None => line += &shown,
        }
    }
    escape_block_marker(line.trim_start())
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for (at, character) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + character.len_utf8()..]);
        let is_markup = match character {
            '\\' | '`' | '*' | '[' | ']' | '<' | '&' | '~' | '#' | '$' => true,
            '_' => !(before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric)),
            '(' => before.ends_with([']', '$']),
            // It would turn a link that follows into an image.
            '!' => after.is_empty(),
            _ => false,
        };
        if is_markup {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

/// Keeps the start of a line from opening a list, a quotation or a rule.
fn escape_block_marker(line: &str) -> String {
    let (digits, rest) = line.split_at(line.len() - line.trim_start_matches(|c: char| c.is_ascii_digit()).len());
    let markers: &[char] = if digits.is_empty() { &['-', '+', '>', '='] } else { &['.', ')'] };
    if rest.starts_with(markers) { format!("{digits}\\{rest}") } else { line.to_owned() }
}

/// Emphasis cannot begin or end with a space.
fn surround(text: &str, mark: &str) -> String {
    match text.trim() {
        "" => text.to_owned(),
        words => text.replacen(words, &format!("{mark}{}{mark}", escape(words)), 1),
    }
}

fn code(text: &str) -> String {
    let fence = "`".repeat(longest_run_of_backticks(text) + 1);
    let is_padded = text.contains('`') || text.starts_with(' ') && text.ends_with(' ') && !text.trim().is_empty();
    let pad = if is_padded { " " } else { "" };
    format!("{fence}{pad}{text}{pad}{fence}")
}

fn longest_run_of_backticks(text: &str) -> usize {
    text.split(|character| character != '`').map(str::len).max().unwrap_or(0)
}
