//! A page for a terminal.

use console::Style;
use dlsp_analysis::{Inline, Page};

use super::lines::{Fit, Line, LineStyle, lines};

/// With no width and no colour, it is the plain text.
pub(crate) fn for_terminal(page: &Page, width: Option<usize>, is_coloured: bool) -> String {
    let line = |line: &Line| if is_coloured { coloured(line) } else { line.to_string() } + "\n";
    lines(page, width.map_or(Fit::Unbounded, Fit::All)).iter().map(line).collect()
}

fn coloured(line: &Line) -> String {
    let inline = |inline: &Inline| {
        let style = match inline {
            _ if line.style == LineStyle::Heading || line.is_header => Style::new().bold(),
            Inline::Plain(_) => Style::new(),
            Inline::Strong(_) => Style::new().bold().magenta(),
            Inline::Emphasis(_) => Style::new().yellow(),
            Inline::Code(..) => Style::new().cyan(),
            Inline::Link(..) => Style::new().dim(),
        };
        match inline.as_str() {
            blank if blank.trim().is_empty() => blank.to_owned(),
            text => style.force_styling(true).apply_to(text).to_string(),
        }
    };
    ("  ".repeat(line.indent) + &line.text.0.iter().map(inline).collect::<String>()).trim_end().to_owned()
}
