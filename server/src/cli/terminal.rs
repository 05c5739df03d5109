//! Standard output and standard error.

use std::io::{self, BufWriter, IsTerminal, Write};

use dlsp_analysis::{Block, FileId, Page, Text};

use super::progress;
use crate::{escape, page};

const BUFFER_SIZE: usize = 64 << 10;

/// Buffered standard output.
pub(super) type Output = BufWriter<StandardOutput>;

pub(super) fn output() -> Output {
    BufWriter::with_capacity(BUFFER_SIZE, StandardOutput { is_closed: false })
}

/// Once the reader of a pipe has gone, what is written is dropped. So the command ends quietly, and with the status
/// that it would have had.
pub(super) struct StandardOutput {
    pub(super) is_closed: bool,
}

impl StandardOutput {
    fn unless_closed(&mut self, act: impl FnOnce(&mut io::Stdout) -> io::Result<()>) -> io::Result<()> {
        if self.is_closed {
            return Ok(());
        }
        match progress::out_of_the_way(|| act(&mut io::stdout())) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.is_closed = true,
            result => result?,
        }
        Ok(())
    }
}

impl Write for StandardOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unless_closed(|out| out.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.unless_closed(Write::flush)
    }
}

/// Writes `heading: message` as one line of standard error. The message may hold users' text.
pub(super) fn tell(heading: &str, message: &str) {
    let line = format!("{heading}: {}\n", escape::terminal(message));
    // With standard error gone there is nobody left to tell.
    _ = progress::out_of_the_way(|| io::stderr().write_all(line.as_bytes()));
}

/// Whether standard output should be in colour, by the conventions of `NO_COLOR` and `CLICOLOR_FORCE`.
pub(super) fn wants_colour() -> bool {
    let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty());
    let is_forced = variable("CLICOLOR_FORCE").is_some_and(|value| value != "0");
    let is_capable = io::stdout().is_terminal() && variable("TERM").is_none_or(|term| term != "dumb");
    variable("NO_COLOR").is_none() && (is_forced || is_capable)
}

/// On a terminal it is wrapped to the width, and in colour if that is wanted. In a pipe it is plain text.
pub(super) fn render(page: &Page) -> String {
    page::for_terminal(page, width(), wants_colour())
}

/// One paragraph, as [`render`] sets it, moved to the right.
pub(super) fn indented(text: Text, columns: usize) -> String {
    let width = width().map(|width| width.saturating_sub(columns));
    let lines = page::for_terminal(&Page(vec![Block::Paragraph(text)]), width, wants_colour());
    lines.lines().map(|line| format!("{:columns$}{line}\n", "")).collect()
}

fn width() -> Option<usize> {
    let size = io::stdout().is_terminal().then(|| console::Term::stdout().size_checked());
    size.flatten().map(|(_, columns)| columns.into())
}

/// A line that heads a page.
pub(super) fn title(title: &str) -> String {
    render(&Page(vec![Block::Heading(Text::new(escape::terminal(title)))]))
}

/// A file as the user would type it: relative, if it is under the current folder.
pub(super) fn path(file: &FileId) -> String {
    let relative = file.path().zip(std::env::current_dir().ok()).and_then(|(path, here)| path.strip_prefix(here).ok());
    relative.map_or_else(|| file.to_string(), |path| path.display().to_string())
}

/// `1 error` or `2 errors`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
