//! Tells typing from other edits, and how long to wait for the next key before a text is judged.

use std::ops::Range;
use std::time::Duration;

use dlsp_reasoner::Kind;
use ropey::Rope;

use crate::ontology::snapshot::Snapshot;
use crate::output::{Diagnostic, FileId, Location};
use crate::source::resolve::split_iri;

/// A key changes one character, or two where the editor closes a bracket or a quote.
const KEY_SIZE: usize = 2;

/// A statement that could be finished waits only for this part of the pause: about the gap between two keys.
const BRIEF_SHARE: u32 = 3;

/// Where a key has left the cursor.
#[derive(Clone, Copy)]
pub(super) struct Keystroke {
    pub(super) line: usize,
    offset: usize,
}

/// A text to leave unjudged for a while, since the next key is likely to change it.
#[derive(Clone, Copy)]
pub(super) struct Wait {
    pub(super) duration: Duration,
    /// Unset if the typing is in an import.
    pub(super) line: Option<usize>,
}

#[derive(Default)]
pub(super) struct Typist {
    /// Zero if no text waits.
    pub(super) pause: Duration,
    /// The line of the last edit, if that was typing.
    place: Option<(FileId, usize)>,
}

impl Typist {
    /// Call it before each edit. On the line being typed, a longer insertion is a completion, and so typing too.
    pub(super) fn observe(&mut self, file: &FileId, text: &Rope, range: &Range<usize>, new: &str) -> Option<Keystroke> {
        let earlier = self.place.take();
        let (line, old) = (text.try_byte_to_line(range.start).ok()?, text.get_byte_slice(range.clone())?);
        let is_key = old.len_chars() <= KEY_SIZE && new.chars().nth(KEY_SIZE).is_none();
        let is_completion = !new.is_empty() && earlier.is_some_and(|earlier| earlier == (file.clone(), line));
        if !(is_key || is_completion) || old.len_lines() > 1 || new.contains(['\n', '\r']) {
            return None;
        }
        self.place = Some((file.clone(), line));
        Some(Keystroke { line, offset: range.start + new.len() })
    }
}

impl Keystroke {
    /// How long the text that this key has made should wait. None outside a statement.
    pub(super) fn wait(self, snapshot: &Snapshot, pause: Duration) -> Option<Wait> {
        let source = Some(snapshot.own_source()).filter(|_| !pause.is_zero())?;
        let line = source.rope().try_line_to_byte(self.line).ok()?..self.offset;
        let (start, unit) = (line.start, source.units_in(line).last()?);
        // Of a frame, only what is on this line is being typed.
        let typed = source.statements_in(start..self.offset).last().map_or(start, |it| it.range().start)..self.offset;
        let is_unfinished = snapshot.omissions().iter().any(|omission| cites(omission, snapshot.file(), &unit))
            || snapshot.stops_in_mid_thought(typed);
        Some(Wait { duration: if is_unfinished { pause } else { pause / BRIEF_SHARE }, line: Some(self.line) })
    }
}

fn cites(diagnostic: &Diagnostic, file: &FileId, range: &Range<usize>) -> bool {
    let is_there = |location: &Location| location.file == *file && location.touches(range);
    is_there(&diagnostic.location) || diagnostic.related.iter().any(|related| is_there(&related.location))
}

impl Snapshot {
    /// Whether the last name of the typed part of a statement is new, is a property, or starts a longer name.
    fn stops_in_mid_thought(&self, typed: Range<usize>) -> bool {
        let mut occurrences = self.statements_in(typed.clone()).into_iter().flat_map(|it| self.occurrences_in(it));
        let Some(last) = occurrences.rfind(|it| it.location.range.start < typed.end) else { return false };
        let local = |name| split_iri(self.names().iri(name)).1;
        let (start, is_at_cursor) = (local(last.name), last.location.range.end == typed.end);
        let is_longer = |name| local(name).len() > start.len() && local(name).starts_with(start);
        self.statements_mentioning(last.name).nth(1).is_none()
            || !matches!(last.kind, Some(Kind::Concept | Kind::Individual | Kind::Datatype))
            || is_at_cursor && self.entities().any(|entity| is_longer(entity.name))
    }
}
