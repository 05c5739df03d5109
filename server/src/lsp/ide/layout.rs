//! Formatting, folding and selection ranges.

use dlsp_analysis::{Fold, FoldKind, TextEdit};
use lsp_types as lsp;

use crate::lsp::context::Context;
use crate::lsp::errors::Result;
use crate::lsp::{from_proto, to_proto};

/// For an editor that states no limit of its own.
const MOST_FOLDS: usize = 10_000;

pub(in crate::lsp) fn format(context: &Context, range: Option<lsp::Range>) -> Result<Option<Vec<lsp::TextEdit>>> {
    let edits = context.snapshot.format(range.map(|range| from_proto::range(context, range)));
    let edit = |TextEdit { location, text }| lsp::TextEdit::new(to_proto::range(context, &location.range), text);
    Ok(Some(edits.into_iter().map(edit).collect()))
}

pub(in crate::lsp) fn folds(context: &Context, (): ()) -> Result<Option<Vec<lsp::FoldingRange>>> {
    context.give_way_to_typing()?;
    let limit = context.support().number("/textDocument/foldingRange/rangeLimit").unwrap_or(MOST_FOLDS);
    let range = |fold: Fold| lsp::FoldingRange {
        start_line: fold.first_line as u32,
        end_line: fold.last_line as u32,
        kind: match fold.kind {
            FoldKind::Statements => None,
            FoldKind::Headers => Some(lsp::FoldingRangeKind::Imports),
            FoldKind::Comment => Some(lsp::FoldingRangeKind::Comment),
        },
        ..Default::default()
    };
    Ok(Some(context.snapshot.folds(limit).into_iter().map(range).collect()))
}

pub(in crate::lsp) fn selections(
    context: &Context,
    positions: Vec<lsp::Position>,
) -> Result<Option<Vec<lsp::SelectionRange>>> {
    // Each range nests in the JSON of the one before, and many editors refuse JSON that is nested deeply.
    const MOST_RANGES: usize = 64;
    let chain = |position| {
        let ranges = context.snapshot.selection_ranges(from_proto::offset(context, position));
        ranges[ranges.len().saturating_sub(MOST_RANGES)..].iter().fold(None, |parent, range| {
            Some(lsp::SelectionRange { range: to_proto::range(context, range), parent: parent.map(Box::new) })
        })
    };
    Ok(positions.into_iter().map(chain).collect())
}
