//! The smallest edit that makes a change, with every comment kept.

use std::ops::Range;

use dlsp_reasoner::{Order, Weakening};
use dlsp_syntax::Statement;
use dlsp_syntax::ast::ExprKind;

use super::{Change, Repair};
use crate::features::explain::Outline;
use crate::ontology::snapshot::{Amendment, Snapshot};
use crate::output::{FileId, Location, TextEdit};
use crate::source::may_hold_comment;

/// Bytes of a statement's text, and what replaces them.
type Splice = (Range<usize>, String);

impl Snapshot {
    /// None if a file cannot be changed so in its own syntax.
    pub(super) fn repair_edits(&self, repair: &Repair) -> Option<Vec<TextEdit>> {
        self.edits(&repair.changes)
    }

    /// The new text of each file that a repair changes. None if one cannot be changed so in its own syntax.
    pub fn repaired_texts(&self, repair: &Repair) -> Option<Vec<(FileId, String)>> {
        let mut edits = self.repair_edits(repair)?;
        edits.order_by_key(|edit| (edit.location.file.clone(), std::cmp::Reverse(edit.location.range.start)));
        let repaired = |edits: &[TextEdit]| {
            let file = &edits[0].location.file;
            let mut text = self.text(file)?.to_string();
            edits.iter().for_each(|edit| text.replace_range(edit.location.range.clone(), &edit.text));
            Some((file.clone(), text))
        };
        edits.chunk_by(|first, second| first.location.file == second.location.file).map(repaired).collect()
    }

    /// None where an edit would take a comment with it, or a format cannot say what is left.
    pub(super) fn edits(&self, changes: &[Change]) -> Option<Vec<TextEdit>> {
        let (mut edits, mut amendments, mut removed) = (Vec::new(), Vec::new(), Vec::new());
        for change in changes {
            let statement = change.citation.statement;
            match (&change.weakening, self.syntax(statement)) {
                (Some((weakening, _)), Some((file, syntax))) => edits.extend(self.weakened(file, syntax, weakening)?),
                (Some((_, weaker)), None) => amendments.push(Amendment::Replace(statement, weaker.clone())),
                (None, _) => removed.push(statement),
            }
        }
        removed.extend(changes.iter().flat_map(Change::repeats).map(|repeat| repeat.statement));
        amendments.extend(removed.into_iter().map(Amendment::Remove));
        Some([edits, self.amend(&amendments)?].concat())
    }

    /// In `.dl` the part that goes is cut out of the statement as it is written.
    fn weakened(&self, file: &FileId, statement: Statement<'_>, weakening: &Weakening) -> Option<Vec<TextEdit>> {
        let (text, axiom) = (statement.text(), Outline::of(statement)?);
        let splices = match weakening {
            Weakening::Drop(path) => {
                let (index, list) = path.split_last()?;
                drop_member(text, axiom.at(list)?, *index)?
            }
            Weakening::Inclusion(sub) => into_inclusion(text, axiom, *sub)?,
        };
        let edit =
            |(range, text): Splice| TextEdit { location: Location::new(file, statement.locate(range.into())), text };
        Some(splices.into_iter().map(edit).collect())
    }
}

/// The operator between two operands. Only white space and comments stand beside it.
fn operator(text: &str, gap: Range<usize>) -> Option<Range<usize>> {
    let mut start = gap.start;
    for line in text[gap].split_inclusive(['\n', '\r']) {
        let code = line.split('#').next()?;
        if !code.trim().is_empty() {
            return Some(start + code.len() - code.trim_start().len()..start + code.trim_end().len());
        }
        start += line.len();
    }
    None
}

fn drop_member(text: &str, list: Outline, index: usize) -> Option<Vec<Splice>> {
    let members = list.operands();
    let neighbour = if index == 0 { 1 } else { index - 1 };
    let (member, other) = (members.get(index)?.span().range(), members.get(neighbour)?.span().range());
    if may_hold_comment(&text[member.clone()]) {
        return None;
    }
    // Parentheses around a lone name would be left over.
    let whole = list.span().range();
    let is_name = matches!(members[neighbour], Outline::Expression(it) if matches!(it.kind(), ExprKind::Name(_)));
    let is_set_apart =
        !text[..whole.start].ends_with(char::is_alphanumeric) && !text[whole.end..].starts_with(char::is_alphanumeric);
    if members.len() == 2 && is_name && is_set_apart && !may_hold_comment(&text[whole.clone()]) {
        return Some(vec![(whole, text[other].to_owned())]);
    }
    let gap = if index == 0 { member.end..other.start } else { other.end..member.start };
    if !text[gap.clone()].contains('#') {
        let range = gap.start.min(member.start)..gap.end.max(member.end);
        let would_fuse =
            !text[..range.start].ends_with([' ', '(']) && text[range.end..].starts_with(char::is_alphanumeric);
        return Some(vec![(range, if would_fuse { " " } else { "" }.to_owned())]);
    }
    // A space in the operator's place keeps a line that began with it a continuation.
    Some(vec![(member, String::new()), (operator(text, gap)?, " ".to_owned())])
}

fn into_inclusion(text: &str, axiom: Outline, sub: usize) -> Option<Vec<Splice>> {
    let [left, right] = axiom.operands()[..] else { return None };
    let (left, right) = (left.span().range(), right.span().range());
    let operator = operator(text, left.end..right.start)?;
    let mut splices = match &text[operator.clone()] {
        "==" => vec![(operator, "<=".to_owned())],
        "," => {
            let keyword = text[..left.start].rfind("equivalent")?;
            (!text[keyword..left.start].contains('#'))
                .then(|| vec![(keyword..left.start, String::new()), (operator, " ⊑".to_owned())])?
        }
        _ => vec![(operator, "⊑".to_owned())],
    };
    if sub == 1 {
        splices.extend([(left.clone(), text[right.clone()].to_owned()), (right, text[left].to_owned())]);
    }
    Some(splices)
}
