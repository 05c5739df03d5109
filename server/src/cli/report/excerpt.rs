//! A diagnostic with the lines that it is about, and carets under them.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Level as Heading, Renderer, Snippet};
use dlsp_analysis::{Diagnostic, Level, Location, Snapshot};

use crate::cli::{escape, terminal};

/// Marks that are further apart than this get an excerpt each.
const NEARBY_LINES: usize = 200;
const NEARBY_BYTES: usize = 20_000;
/// How many bytes are shown after the start of a mark, and before it on its line. A file may be one long line.
const REACH: usize = 2000;

struct Mark<'a> {
    location: &'a Location,
    /// None for the place of the diagnostic itself.
    label: Option<&'a str>,
}

pub(in crate::cli) fn excerpt(diagnostic: &Diagnostic, snapshot: &Snapshot) -> String {
    let heading = match diagnostic.level {
        Level::Error => Heading::ERROR,
        Level::Warning => Heading::WARNING,
        Level::Information => Heading::INFO.with_name("information"),
        Level::Hint => Heading::HELP.with_name("hint"),
    };
    let related =
        diagnostic.related.iter().map(|related| Mark { location: &related.location, label: Some(&related.message) });
    let marks = [Mark { location: &diagnostic.location, label: None }].into_iter().chain(related);
    let snippets = neighbourhoods(marks, snapshot).into_iter().filter_map(|marks| snippet(&marks, snapshot));
    // What mends an entailment is a choice among repairs, which `dlsp repair` lists.
    let fixes = diagnostic.fixes.iter().filter(|_| diagnostic.claim.is_none());
    let group = heading
        .primary_title(escape::terminal(&diagnostic.message))
        .id(diagnostic.code.as_str())
        .elements(snippets)
        .elements(fixes.map(|fix| Heading::HELP.message(escape::terminal(&fix.title))));
    if terminal::wants_colour() { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}

/// Groups the marks that share an excerpt, keeping the first mark in the first group.
fn neighbourhoods<'a>(marks: impl Iterator<Item = Mark<'a>>, snapshot: &Snapshot) -> Vec<Vec<Mark<'a>>> {
    let are_near = |one: &Location, other: &Location| {
        let [one_start, other_start] = [one, other].map(|it| it.range.start);
        let line = |offset: usize| snapshot.text(&one.file).map_or(0, |it| it.byte_to_line(offset.min(it.len_bytes())));
        one.file == other.file
            && one_start.abs_diff(other_start) <= NEARBY_BYTES
            && line(one_start).abs_diff(line(other_start)) <= NEARBY_LINES
    };
    let mut groups: Vec<Vec<Mark>> = Vec::new();
    for mark in marks {
        match groups.iter_mut().find(|group| are_near(group[0].location, mark.location)) {
            Some(group) => group.push(mark),
            None => groups.push(vec![mark]),
        }
    }
    groups
}

fn snippet<'a>(marks: &[Mark<'a>], snapshot: &Snapshot) -> Option<Snippet<'a, Annotation<'a>>> {
    let file = &marks.first()?.location.file;
    let text = snapshot.text(file)?;
    let boundary = |offset: usize| text.char_to_byte(text.byte_to_char(offset.min(text.len_bytes())));
    let shown = |mark: &Mark| {
        let Range { start, end } = mark.location.range;
        boundary(start)..boundary(end.min(start + REACH))
    };
    let first = marks.iter().map(|mark| shown(mark).start).min()?;
    let last = marks.iter().map(|mark| shown(mark).end).max()?;
    let line = text.byte_to_line(first);
    let start = boundary(text.line_to_byte(line).max(first.saturating_sub(REACH)));
    let end = boundary(text.line_to_byte(text.byte_to_line(last) + 1).min(last + REACH));
    let annotations = marks.iter().map(|mark| {
        let kind = if mark.label.is_none() { AnnotationKind::Primary } else { AnnotationKind::Context };
        // In the editor a related location needs its text as a label. Here that would only repeat the line.
        let label = mark.label.filter(|label| text.byte_slice(shown(mark)) != *label);
        kind.span(shown(mark).start - start..shown(mark).end - start).label(label.map(escape::terminal))
    });
    let source = printable(&text.byte_slice(start..end).to_string());
    let path = escape::terminal(&terminal::path(file)).into_owned();
    Some(Snippet::source(source).line_start(line + 1).path(path).annotations(annotations))
}

/// Keeps every offset. The renderer knows no lone carriage return, and shows only the ASCII controls safely.
fn printable(source: &str) -> String {
    let replaced = source.char_indices().map(|(offset, character)| match character {
        '\r' if !source[offset..].starts_with("\r\n") => '\n',
        _ if character.is_ascii() || !escape::is_active(character) => character,
        _ if character.len_utf8() == '¿'.len_utf8() => '¿',
        _ => char::REPLACEMENT_CHARACTER,
    });
    replaced.collect()
}
