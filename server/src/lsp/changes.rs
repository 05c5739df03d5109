//! Says what a code action changes far from the cursor, where the user would not see it happen.

use std::ops::RangeInclusive;

use dlsp_analysis::{FileId, Snapshot, TextEdit};
use lsp_types as lsp;
use ropey::Rope;
use serde_json::json;

use super::context::Context;
use super::extensions::{CHANGED_COMMAND, Change, Changed};

/// An edit within this many lines of the selection is taken to be in sight.
const NEAR: usize = 3;
const MOST_CHANGES: usize = 20;
/// In characters.
const LONGEST_QUOTATION: usize = 120;

/// Edits whose lines overlap.
struct Patch<'a> {
    file: &'a FileId,
    text: &'a Rope,
    lines: RangeInclusive<usize>,
    edits: Vec<&'a TextEdit>,
}

/// The command to run after these edits. None if they are all near the selection.
pub(super) fn command(context: &Context, selection: lsp::Range, edits: &[TextEdit]) -> Option<lsp::Command> {
    let near = (selection.start.line as usize).saturating_sub(NEAR)..=selection.end.line as usize + NEAR;
    let patches = patches(context, edits);
    let mut distant = Vec::new();
    for in_one_file in patches.chunk_by(|first, second| first.file == second.file) {
        let (mut added, mut removed) = (0, 0);
        for patch in in_one_file {
            let (before, after) = patch.versions();
            let (before, after) = (lines_of(&before), lines_of(&after));
            let same = before.iter().zip(&after).take_while(|(old, new)| old == new).count();
            let first = patch.lines.start() + same + added - removed;
            (added, removed) = (added + after.len(), removed + before.len());
            let (before, after) = (&before[same..], &after[same..]);
            let same = before.iter().rev().zip(after.iter().rev()).take_while(|(old, new)| old == new).count();
            let (before, after) = (before[..before.len() - same].to_vec(), after[..after.len() - same].to_vec());
            let is_near = patch.file == context.snapshot.file()
                && patch.lines.start() <= near.end()
                && near.start() <= patch.lines.end();
            if !is_near && before != after {
                let start_of = |line: usize| lsp::Position::new(line as u32, 0);
                let range = lsp::Range::new(start_of(first), start_of(first + after.len()));
                let location = lsp::Location::new(context.editor.uri(patch.file)?, range);
                distant.push((patch.file, Change { location, before, after }));
            }
        }
    }
    let (file, first) = distant.first()?;
    let message = message(&context.snapshot, first, file, distant.len() - 1);
    let changes = distant.into_iter().map(|(_, change)| change).take(MOST_CHANGES).collect();
    let arguments = vec![json!(Changed { message, changes })];
    Some(lsp::Command::new("Show what changed".to_owned(), CHANGED_COMMAND.to_owned(), Some(arguments)))
}

/// By file and position.
fn patches<'a>(context: &'a Context, edits: &'a [TextEdit]) -> Vec<Patch<'a>> {
    let mut edits: Vec<_> = edits.iter().collect();
    edits.sort_by_key(|edit| (&edit.location.file, edit.location.range.start));
    let mut patches: Vec<Patch<'_>> = Vec::new();
    for edit in edits {
        let (file, range) = (&edit.location.file, &edit.location.range);
        let Some(text) = context.snapshot.text(file) else { continue };
        let (first, last) = (text.byte_to_line(range.start), text.byte_to_line(range.end));
        match patches.last_mut().filter(|patch| patch.file == file && first <= *patch.lines.end()) {
            Some(patch) => {
                patch.lines = *patch.lines.start()..=last;
                patch.edits.push(edit);
            }
            None => patches.push(Patch { file, text, lines: first..=last, edits: vec![edit] }),
        }
    }
    patches
}

impl Patch<'_> {
    /// Its lines without the edits, and with them.
    fn versions(&self) -> (String, String) {
        let start = self.text.line_to_byte(*self.lines.start());
        let before = self.text.byte_slice(start..self.text.line_to_byte(self.lines.end() + 1)).to_string();
        let mut after = before.clone();
        for TextEdit { location, text } in self.edits.iter().rev() {
            after.replace_range(location.range.start - start..location.range.end - start, text);
        }
        (before, after)
    }
}

fn lines_of(text: &str) -> Vec<String> {
    text.replace("\r\n", "\n").split_terminator(['\n', '\r']).map(str::to_owned).collect()
}

fn message(snapshot: &Snapshot, change: &Change, file: &FileId, more: usize) -> String {
    let quoted = |lines: &[String]| quoted(&snapshot.with_labels(file, &lines.join(" ")));
    let file = if file == snapshot.file() { String::new() } else { format!(" of {}", file.short_name()) };
    let place = format!("line {}{file}", change.location.range.start.line + 1);
    let what = match (quoted(&change.before), quoted(&change.after)) {
        (Some(before), Some(after)) => format!("Changed {place} from {before} to {after}"),
        (Some(before), None) => format!("Removed {before} at {place}"),
        (None, Some(after)) => format!("Added {after} at {place}"),
        (None, None) => format!("Changed the spacing at {place}"),
    };
    match more {
        0 => what,
        1 => format!("{what}, and changed 1 more place"),
        _ => format!("{what}, and changed {more} more places"),
    }
}

/// On one line. None if it is blank.
fn quoted(text: &str) -> Option<String> {
    let mut text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    if let Some((cut, _)) = text.char_indices().nth(LONGEST_QUOTATION) {
        text.replace_range(cut.., "…");
    }
    (!text.is_empty()).then(|| format!("“{text}”"))
}
