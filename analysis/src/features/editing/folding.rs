//! The stretches of lines that an editor can fold.

use std::ops::Range;

use dlsp_syntax::Statement;

use crate::ontology::snapshot::Snapshot;

/// What a fold hides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoldKind {
    /// A long statement, or neighbouring statements about one name.
    Statements,
    Headers,
    Comment,
}

/// Two lines or more, counted from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fold {
    pub first_line: usize,
    pub last_line: usize,
    pub kind: FoldKind,
}

impl Snapshot {
    /// The first `limit` folds of this file, in order. No two start on one line.
    pub fn folds(&self, limit: usize) -> Vec<Fold> {
        let rope = self.own_source().rope();
        let fold = |range: Range<usize>, kind| {
            let (first_line, last_line) = (rope.byte_to_line(range.start), rope.byte_to_line(range.end));
            (first_line < last_line).then_some(Fold { first_line, last_line, kind })
        };
        let Some(document) = self.own_document() else {
            let mut folds: Vec<_> = self
                .own_source()
                .units_in(0..usize::MAX)
                .filter_map(|it| fold(it, FoldKind::Statements))
                .take(limit)
                .collect();
            folds.dedup_by_key(|fold| fold.first_line);
            return folds;
        };
        let code = |statement: Statement<'_>| statement.locate(statement.span());
        let (mut folds, mut end) = (Vec::new(), 0);
        let mut statements = document.statements().peekable();
        while let Some(first) = statements.next().filter(|_| folds.len() < limit) {
            let mut paragraph = vec![first];
            paragraph.extend(std::iter::from_fn(|| statements.next_if(|&next| belong_together(first, next))));
            let whole = code(first).start..code(paragraph[paragraph.len() - 1]).end;
            folds.extend(fold(whole, if first.is_header() { FoldKind::Headers } else { FoldKind::Statements }));
            folds.extend(paragraph[1..].iter().filter_map(|&statement| fold(code(statement), FoldKind::Statements)));
            for statement in paragraph {
                folds.extend(self.comment_folds(end..code(statement).start));
                end = statement.range().end;
            }
        }
        if folds.len() < limit {
            folds.extend(self.comment_folds(end..document.len()));
        }
        folds.sort_by_key(|fold| fold.first_line);
        folds.truncate(limit);
        folds
    }

    /// The runs of comment lines in the text between two statements.
    fn comment_folds(&self, gap: Range<usize>) -> Vec<Fold> {
        let Some(document) = self.own_document().filter(|it| it.slice(gap.clone()).contains('#')) else {
            return Vec::new();
        };
        let first = document.rope().byte_to_line(gap.start);
        let lines = document.rope().byte_slice(gap).lines().zip(first..);
        let comments: Vec<_> =
            lines.filter(|(line, _)| line.chars().any(|it| it == '#')).map(|(_, number)| number).collect();
        let runs = comments.chunk_by(|above, below| above + 1 == *below).filter(|run| run.len() > 1);
        runs.map(|run| Fold { first_line: run[0], last_line: run[run.len() - 1], kind: FoldKind::Comment }).collect()
    }
}

fn belong_together(first: Statement<'_>, next: Statement<'_>) -> bool {
    match (first.names().next(), next.names().next()) {
        _ if first.is_header() || next.is_header() => first.is_header() && next.is_header(),
        (Some(subject), Some(other)) => subject.text() == other.text(),
        _ => false,
    }
}
