//! How a source is laid out: its units, and the stretches that belong together.

use std::ops::Range;

use dlsp_syntax::{Document, Statement};

use super::Source;
use super::text::{Items, Owl};

/// What a fold hides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoldKind {
    /// A long statement, or neighbouring statements about one name.
    Statements,
    Headers,
    Comment,
}

impl Source {
    /// The units that overlap or touch a range. A unit is what a mistake can spoil: a statement of `.dl`, an axiom of
    /// the functional syntax, a frame, a stanza, a statement of Turtle, or a child of the root element.
    pub(crate) fn units_in(&self, range: Range<usize>) -> Items<'_, Range<usize>> {
        match self {
            Self::Dl(document) => Box::new(document.statements_in(range).map(|statement| statement.range())),
            Self::Owl(owl) => Box::new(owl.live.units_in(range)),
        }
    }

    /// The last unit that holds or touches an offset.
    pub(crate) fn unit_at(&self, offset: usize) -> Option<Range<usize>> {
        self.units_in(offset..offset).last()
    }

    /// Where the unit at an offset first has the name that it is about.
    pub(crate) fn subject_at(&self, offset: usize) -> Option<Range<usize>> {
        match self {
            Self::Dl(document) => {
                let statement = document.statement_at(offset)?;
                Some(statement.locate(statement.names().next()?.span()))
            }
            Self::Owl(Owl { live, .. }) => {
                let unit = self.unit_at(offset)?;
                let subject = live.subject_of(unit.clone())?;
                live.mentions_in(unit).find(|mention| mention.name == subject).map(|mention| mention.range)
            }
        }
    }

    /// The ever smaller constructs around an offset, as far as they are known.
    pub(crate) fn ranges_around(&self, offset: usize) -> Vec<Range<usize>> {
        let Some(statement) = self.document().and_then(|document| document.statement_at(offset)) else {
            let names = self.live().into_iter().flat_map(|live| live.mentions_in(offset..offset)).map(|it| it.range);
            let statements = self.statements_in(offset..offset).map(|statement| statement.range());
            return self.unit_at(offset).into_iter().chain(statements).chain(names).collect();
        };
        let cursor = offset - statement.range().start;
        let spans = statement.spans_around((cursor..cursor).into()).map(|span| statement.locate(span));
        std::iter::once(statement.range()).chain(spans).collect()
    }

    /// What the outline has for a statement that defines the name at an offset.
    pub(crate) fn entry_at(&self, offset: usize) -> Option<Range<usize>> {
        match self {
            Self::Dl(document) => Some(super::Written::Dl(document.statement_at(offset)?).bare_range()),
            Self::Owl(_) => self.unit_at(offset),
        }
    }

    /// The stretches that can be folded, paragraph by paragraph. Some are of one line.
    pub(crate) fn stretches(&self) -> Items<'_, Stretch> {
        match self {
            Self::Dl(document) => Box::new(paragraphs(document).flatten()),
            Self::Owl(_) => Box::new(self.units_in(0..usize::MAX).map(|unit| (unit, FoldKind::Statements))),
        }
    }
}

type Stretch = (Range<usize>, FoldKind);

/// Each with its later statements and the comments ahead of them; last, the comments at the end.
fn paragraphs(document: &Document) -> impl Iterator<Item = Vec<Stretch>> {
    let code = |statement: &Statement<'_>| statement.locate(statement.span());
    let (mut statements, mut read) = (document.statements().peekable(), Some(0));
    std::iter::from_fn(move || {
        let mut end = read.take()?;
        let Some(first) = statements.next() else { return Some(comment_runs(document, end..document.len())) };
        let mut paragraph = vec![first];
        paragraph.extend(std::iter::from_fn(|| statements.next_if(|&next| belong_together(first, next))));
        let kind = if first.is_header() { FoldKind::Headers } else { FoldKind::Statements };
        let mut stretches = vec![(code(&first).start..code(paragraph.last()?).end, kind)];
        stretches.extend(paragraph[1..].iter().map(|statement| (code(statement), FoldKind::Statements)));
        for statement in paragraph {
            stretches.extend(comment_runs(document, end..code(&statement).start));
            end = statement.range().end;
        }
        read = Some(end);
        Some(stretches)
    })
}

/// In the text between two statements, from the start of each run's first line to that of its last.
fn comment_runs(document: &Document, gap: Range<usize>) -> Vec<Stretch> {
    if !document.slice(gap.clone()).contains('#') {
        return Vec::new();
    }
    let rope = document.rope();
    let first = rope.byte_to_line(gap.start);
    let lines = rope.byte_slice(gap).lines().zip(first..);
    let comments: Vec<_> = lines.filter(|(line, _)| line.chars().any(|it| it == '#')).map(|(_, at)| at).collect();
    let runs = comments.chunk_by(|above, below| above + 1 == *below);
    runs.map(|run| (rope.line_to_byte(run[0])..rope.line_to_byte(run[run.len() - 1]), FoldKind::Comment)).collect()
}

fn belong_together(first: Statement<'_>, next: Statement<'_>) -> bool {
    match (first.names().next(), next.names().next()) {
        _ if first.is_header() || next.is_header() => first.is_header() && next.is_header(),
        (Some(subject), Some(other)) => subject.text() == other.text(),
        _ => false,
    }
}
