//! A stretch of text with its statements' trees, in a handful of allocations.
//!
//! Every block but a document's last ends just after the last line of a statement, and every block but the only one
//! holds a statement. So comments lie in the same block as the statement below them.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::split::Extent;
use crate::lines::after_line_end;
use crate::parser::{BYTES_PER_TOKEN, Batch, StatementParser};
use crate::tree::{Node, Tree};
use crate::{Lookalike, Span, Statement, StatementId, SyntaxError};

/// The size in bytes at which a block is cut. Tests and fuzzers cut early, to meet many boundaries in a short text.
#[allow(unexpected_cfgs, reason = "cargo-fuzz sets `fuzzing`")]
pub(super) const BLOCK_BYTES: usize = if cfg!(any(test, fuzzing)) { 40 } else { 16 << 10 };

/// For a shorter text, starting threads costs more than it saves.
const PARALLEL_BYTES: usize = 128 << 10;

pub(super) struct Block {
    pub(super) text: Box<str>,
    entries: Box<[Entry]>,
    nodes: Box<[Node]>,
    /// By the index of their statement.
    errors: Box<[(usize, SyntaxError)]>,
    /// Likewise, and found on first use.
    lookalikes: OnceLock<Box<[(usize, Lookalike)]>>,
    pub(super) runs: Box<[Run]>,
    pub(super) has_header: bool,
}

/// One statement of a block.
struct Entry {
    id: StatementId,
    /// In the text of the block.
    text: Span,
    /// The index of its first node.
    root: u32,
}

/// Neighbouring statements with consecutive ids.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub(super) first: StatementId,
    /// Of the first statement in its block.
    index: u32,
    count: u32,
}

impl Run {
    pub(super) fn index_of(self, id: StatementId) -> Option<usize> {
        let distance = id.0 - self.first.0;
        (distance < self.count).then_some((self.index + distance) as usize)
    }
}

impl Block {
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn count_ending_before(&self, offset: usize) -> usize {
        self.entries.partition_point(|entry| entry.text.range().end < offset)
    }

    /// A statement of this block, which is placed at `start`.
    #[inline]
    pub(super) fn statement(&self, index: usize, start: usize) -> Statement<'_> {
        let Entry { id, text, root } = self.entries[index];
        let nodes = &self.nodes[root as usize..];
        let tree = Tree { source: &self.text[text.range()], nodes: &nodes[..nodes[0].size as usize] };
        let error = self.errors.binary_search_by_key(&index, |(at, _)| *at).ok().map(|at| &self.errors[at].1);
        Statement { id, start: start + text.start as usize, tree, error }
    }

    pub(super) fn broken(&self, start: usize) -> impl Iterator<Item = Statement<'_>> {
        self.errors.iter().map(move |(index, _)| self.statement(*index, start))
    }

    pub(super) fn lookalikes(&self, start: usize) -> impl Iterator<Item = (Statement<'_>, &Lookalike)> {
        let of = |index| crate::lookalike::find(self.statement(index, 0)).into_iter().map(move |it| (index, it));
        let all = self.lookalikes.get_or_init(|| (0..self.len()).flat_map(of).collect());
        all.iter().map(move |(index, lookalike)| (self.statement(*index, start), lookalike))
    }

    fn new(text: &str, plan: &Plan<'_>) -> Self {
        let kept = |index: usize| plan.kept.get(index).copied().flatten();
        let mut batch = Batch::sized(plan.range.len(), plan.extents.len());
        for (_, extent) in plan.extents.iter().enumerate().filter(|(index, _)| kept(*index).is_none()) {
            batch.push(&text[extent.range.clone()]);
        }
        let mut parser = StatementParser::new();
        let (mut entries, mut errors) = (Vec::with_capacity(plan.extents.len()), Vec::new());
        let mut nodes = Vec::with_capacity(plan.range.len() / BYTES_PER_TOKEN);
        let mut parsed = 0;
        for (index, Extent { range, .. }) in plan.extents.iter().enumerate() {
            let root = nodes.len() as u32;
            let (id, error) = if let Some(old) = kept(index) {
                nodes.extend_from_slice(old.tree.nodes);
                (old.id, old.error.cloned())
            } else {
                let id = StatementId(plan.first_id + parsed as u32);
                let error = parser.parse(batch.get(parsed), &mut nodes);
                parsed += 1;
                (id, error)
            };
            errors.extend(error.map(|error| (index, error)));
            entries.push(Entry {
                id,
                text: (range.start - plan.range.start..range.end - plan.range.start).into(),
                root,
            });
        }
        Self {
            text: text[plan.range.clone()].into(),
            runs: runs(&entries),
            has_header: entries.iter().any(|entry| nodes[entry.root as usize].tag.is_header()),
            entries: entries.into(),
            nodes: nodes.as_slice().into(),
            errors: errors.into(),
            lookalikes: OnceLock::new(),
        }
    }
}

fn runs(entries: &[Entry]) -> Box<[Run]> {
    let mut index = 0;
    let run = |entries: &[Entry]| {
        let count = entries.len() as u32;
        index += count;
        Run { first: entries[0].id, index: index - count, count }
    };
    entries.chunk_by(|left, right| left.id.0 + 1 == right.id.0).map(run).collect()
}

/// What goes into one block.
struct Plan<'a> {
    range: Range<usize>,
    extents: &'a [Extent],
    kept: &'a [Option<Statement<'a>>],
    first_id: u32,
}

/// Cuts a text into one block or more. Where `kept` has an earlier statement for an extent, its tree and id are taken
/// over; the other extents are parsed, and numbered from `next_id`.
pub(super) fn build(
    text: &str,
    extents: &[Extent],
    kept: &[Option<Statement<'_>>],
    next_id: &mut u32,
) -> Vec<Arc<Block>> {
    let plans = plans(text, extents, kept, next_id);
    let block = |plan| Arc::new(Block::new(text, plan));
    if text.len() < PARALLEL_BYTES { plans.iter().map(block).collect() } else { plans.par_iter().map(block).collect() }
}

fn plans<'a>(text: &str, extents: &'a [Extent], kept: &'a [Option<Statement<'a>>], next_id: &mut u32) -> Vec<Plan<'a>> {
    let mut plans = Vec::new();
    // `start` and `end` count bytes; `first`, `filling` and `past` count statements.
    let (mut start, mut first) = (0, 0);
    loop {
        let filling = first + extents[first..].partition_point(|extent| extent.range.end < start + BLOCK_BYTES);
        // A short rest joins this block.
        let is_last = filling + 1 >= extents.len() || text.len() - extents[filling].range.end < BLOCK_BYTES / 2;
        let (end, past) = if is_last {
            (text.len(), extents.len())
        } else {
            (after_line_end(text, extents[filling].range.end), filling + 1)
        };
        let kept = kept.get(first..past).unwrap_or_default();
        plans.push(Plan { range: start..end, extents: &extents[first..past], kept, first_id: *next_id });
        *next_id += (past - first - kept.iter().flatten().count()) as u32;
        if is_last {
            return plans;
        }
        (start, first) = (end, past);
    }
}
