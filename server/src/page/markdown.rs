//! A page as CommonMark with tables. Only what could be read as markup is escaped, since some editors show the source.

use dlsp_analysis::{Block, Inline, Item, Location, Page, Text};

use super::{Marker, plain, printable};
use crate::escape::percent;

/// In characters. The rows of a wider table would wrap in a terminal, so it becomes a list.
const WIDEST_TABLE: usize = 78;

type Linker<'a> = &'a dyn Fn(&Location) -> Option<String>;

/// `link` gives the address of a location, or none to leave it unlinked.
pub(crate) fn markdown(page: &Page, link: Linker<'_>) -> String {
    page.0.iter().map(|block| render_block(block, link)).collect::<Vec<_>>().join("\n")
}

/// For an editor that shows the source. Addresses would crowd out the text there, and a table needs lining up.
pub(crate) fn markdown_as_source(page: &Page) -> String {
    let render = |block: &Block| match block {
        Block::Table { header, rows } => match plain(&Page(vec![block.clone()])) {
            table if table.lines().all(|line| line.chars().count() <= WIDEST_TABLE) => fenced("text", &table),
            _ => render_list(
                &rows.iter().map(|row| as_item(header, row)).collect::<Vec<_>>(),
                Marker::Bullet,
                0,
                &|_| None,
            ),
        },
        _ => render_block(block, &|_| None),
    };
    page.0.iter().map(render).collect::<Vec<_>>().join("\n")
}

/// The first cell of a row, with the others under it, each after its heading.
fn as_item(header: &[Text], row: &[Text]) -> Item {
    let cells = header.iter().zip(row).skip(1).filter(|(_, cell)| !cell.plain().is_empty());
    let child = |(heading, cell): (&Text, &Text)| Text([heading.clone().then(": ").0, cell.0.clone()].concat()).into();
    Item { text: row.first().cloned().unwrap_or_default(), children: cells.map(child).collect() }
}

fn fenced(language: &str, code: &str) -> String {
    let fence = "`".repeat(3.max(longest_run_of_backticks(code) + 1));
    let body: String = code.lines().map(|line| printable(line) + "\n").collect();
    format!("{fence}{language}\n{body}{fence}\n")
}

fn render_block(block: &Block, link: Linker<'_>) -> String {
    match block {
        Block::Heading(text) => format!("### {}\n", render_text(text, link)),
        Block::Paragraph(text) => render_text(text, link) + "\n",
        Block::Code(code) => fenced("dl", code),
        Block::Bullets(items) => render_list(items, Marker::Bullet, 0, link),
        Block::Numbered(items) => render_list(items, Marker::Number, 0, link),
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

fn render_list(items: &[Item], marker: Marker, margin: usize, link: Linker<'_>) -> String {
    let entry = |(index, item): (usize, &Item)| {
        let marker = marker.of_item(index);
        let children = render_list(&item.children, Marker::Bullet, margin + marker.len(), link);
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

#[cfg(test)]
mod tests {
    use dlsp_analysis::FileId;
    use pulldown_cmark::{Event, Options, Parser, Tag};

    use super::*;

    /// What could be read as markup, parted by commas.
    const PIECES: &str = "a,1, ,*,**,_,`,```,[,],(,),<b>,<,>,!,#,\\,|,-,+,.,~,&lt;,$,=,:,⊑,\n,\
        [x](command:y),![x](y),<http://x>,    ,---";

    fn visible(text: &str) -> String {
        text.chars().filter(|&character| !character.is_whitespace() && character != '\u{2060}').collect()
    }

    /// The text that a reader sees, and the elements that were made.
    fn read(markdown: &str) -> (String, Vec<String>) {
        let (mut text, mut elements) = (String::new(), Vec::new());
        for event in
            Parser::new_ext(markdown, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_MATH)
        {
            match event {
                Event::Text(shown) | Event::Code(shown) => text += &shown,
                Event::Start(Tag::Link { dest_url, .. }) => elements.push(dest_url.to_string()),
                Event::Start(tag) => elements.push(format!("{:?}", tag.to_end())),
                Event::End(_) => {}
                other => elements.push(format!("{other:?}")),
            }
        }
        (visible(&text), elements)
    }

    const KINDS_OF_TEXT: usize = 5;

    fn text_of_kind(kind: usize, first: &str, second: &str) -> Text {
        let (one, two) = (first.to_owned(), second.to_owned());
        match kind {
            0 => Text::new(one).then(two),
            1 => Text::new(Inline::code(one)).then(Inline::code(two)),
            2 => Text::new(two).then(Inline::Link(one, Location::new(&FileId::untitled("a"), 0..0))),
            3 => Text::new(Inline::Strong(two)).then(" ").then(Inline::Emphasis(one)),
            _ => Text::new(Inline::code(two)).then(one),
        }
    }

    const KINDS_OF_BLOCK: usize = 5;

    /// The Markdown of a block with this text in it, and what a reader should see.
    fn rendered_in_block(kind: usize, text: Text) -> (String, String) {
        let words = text.plain();
        let (block, lead) = match kind {
            0 => (Block::Heading(text), ""),
            1 => (Block::Paragraph(text), ""),
            2 => (Block::Code(words.clone()), ""),
            3 => (Block::Numbered(vec![Item { text: Text::new("x"), children: vec![text.into()] }]), "x"),
            _ => (Block::Table { header: vec![Text::new("x")], rows: vec![vec![text]] }, "x"),
        };
        let link = |_: &Location| Some("file:///a (1).dl".to_owned());
        (markdown(&Page(vec![block]), &link), visible(&format!("{lead}{words}")))
    }

    #[test]
    fn any_text_in_any_place_is_shown_as_it_is() {
        let pieces: Vec<_> = PIECES.split(',').collect();
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let mut string = || (0..random.usize(1..6)).map(|_| *random.choice(&pieces).unwrap()).collect::<String>();
            let (first, second) = (string() + "x", string() + "x" + &string());
            let (block, text) = (random.usize(..KINDS_OF_BLOCK), random.usize(..KINDS_OF_TEXT));
            let (rendered, wanted) = rendered_in_block(block, text_of_kind(text, &first, &second));
            let (harmless, _) = rendered_in_block(block, text_of_kind(text, "x", "x"));
            assert_eq!(read(&rendered), (wanted, read(&harmless).1), "{rendered}");
        }
    }
}
