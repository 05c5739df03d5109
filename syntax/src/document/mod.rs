//! A parsed text that follows edits.
//!
//! The text is cut into blocks of whole statements, shared between versions. A clone costs two reference counts. An
//! edit builds the few blocks around it anew, and parses only the statements whose text it changed.

mod block;
mod edit;
pub(crate) mod split;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use ropey::{Rope, RopeBuilder};
use rustc_hash::FxHashSet;

use crate::lines::first_line_end;
use crate::{Lookalike, Statement, StatementId};
use block::{Block, Run};

/// One version of a text of less than 4 GiB, with its statements. Offsets count bytes.
#[derive(Clone)]
pub struct Document(Arc<Version>);

struct Version {
    /// Never empty.
    blocks: Vec<Placed>,
    next_id: u32,
    /// Built on first use, so that a command which shows no position does not pay for it.
    rope: OnceLock<Rope>,
    /// Each with the index of its block, sorted by id. Built when a statement is first looked up by its id.
    runs: OnceLock<Vec<(Run, u32)>>,
}

/// A block with its offset in one version.
#[derive(Clone)]
struct Placed {
    start: usize,
    block: Arc<Block>,
}

impl Placed {
    fn end(&self) -> usize {
        self.start + self.block.text.len()
    }

    fn statements(&self) -> impl DoubleEndedIterator<Item = Statement<'_>> + ExactSizeIterator + Clone {
        (0..self.block.len()).map(|index| self.block.statement(index, self.start))
    }
}

/// A few hundred consecutive statements: the unit for working on a document in parallel.
#[derive(Clone, Copy)]
pub struct Section<'a>(&'a Placed);

impl<'a> Section<'a> {
    /// In written order.
    pub fn statements(self) -> impl DoubleEndedIterator<Item = Statement<'a>> + ExactSizeIterator + Clone {
        self.0.statements()
    }
}

/// The difference between two versions. A statement whose text changed is in both lists, under two ids.
#[derive(Debug)]
#[non_exhaustive]
pub struct Changes<'old, 'new> {
    pub removed: Vec<Statement<'old>>,
    pub added: Vec<Statement<'new>>,
}

impl Document {
    /// Parses a text, in parallel if it is large.
    pub fn new(text: &str) -> Self {
        let mut next_id = 0;
        let blocks = block::build(text, &split::statements(text), &[], &mut next_id);
        Self::from_blocks(blocks, next_id, OnceLock::new())
    }

    fn from_blocks(blocks: impl IntoIterator<Item = Arc<Block>>, next_id: u32, rope: OnceLock<Rope>) -> Self {
        let mut end = 0;
        let place = |block: Arc<Block>| {
            let start = end;
            end += block.text.len();
            Placed { start, block }
        };
        let blocks = blocks.into_iter().map(place).collect();
        Self(Arc::new(Version { blocks, next_id, rope, runs: OnceLock::new() }))
    }

    /// In bytes.
    pub fn len(&self) -> usize {
        self.0.blocks.last().map_or(0, Placed::end)
    }

    /// Whether it has no text at all, not even a comment.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// A copy of the whole text. [`slice`](Self::slice) copies less, and mostly nothing.
    pub fn text(&self) -> String {
        self.slice(0..self.len()).into_owned()
    }

    /// The text, for finding lines and columns. A line ends at LF, CRLF or CR, as in the language.
    pub fn rope(&self) -> &Rope {
        self.0.rope.get_or_init(|| {
            let mut builder = RopeBuilder::new();
            self.0.blocks.iter().for_each(|placed| builder.append(&placed.block.text));
            builder.finish()
        })
    }

    /// The text of a range, which is cut to the document and to whole characters.
    pub fn slice(&self, range: Range<usize>) -> Cow<'_, str> {
        let range = self.clamp(range);
        let blocks = &self.0.blocks[self.block_at(range.start)..=self.block_at(range.end)];
        let mut parts = blocks.iter().map(|placed| {
            &placed.block.text[range.start.saturating_sub(placed.start)..range.end.min(placed.end()) - placed.start]
        });
        if blocks.len() == 1 { parts.next().unwrap_or_default().into() } else { parts.collect::<String>().into() }
    }

    /// The line end after the first statement, or else the first one of the text, or else a line feed.
    pub fn line_end(&self) -> &'static str {
        let text = &self.0.blocks[0].block.text;
        let after_first = self.statements().next().and_then(|first| first_line_end(&text[first.range().end..]));
        after_first.or_else(|| first_line_end(text)).unwrap_or("\n")
    }

    /// In written order, the broken ones included.
    pub fn statements(&self) -> impl DoubleEndedIterator<Item = Statement<'_>> + Clone {
        self.0.blocks.iter().flat_map(Placed::statements)
    }

    /// In written order. Each statement is in one of them.
    pub fn sections(&self) -> Vec<Section<'_>> {
        self.0.blocks.iter().map(Section).collect()
    }

    /// The `ontology`, `prefix` and `import` statements, found without a look at most others.
    pub fn headers(&self) -> impl Iterator<Item = Statement<'_>> {
        let blocks = self.0.blocks.iter().filter(|placed| placed.block.has_header);
        blocks.flat_map(Placed::statements).filter(|statement| statement.is_header())
    }

    /// The statements with a syntax error, found without a look at the others.
    pub fn broken(&self) -> impl Iterator<Item = Statement<'_>> {
        self.0.blocks.iter().flat_map(|placed| placed.block.broken(placed.start))
    }

    /// The parts of statements that parse, and that a textbook may mean otherwise. Found once for each block.
    #[doc(hidden)]
    pub fn lookalikes(&self) -> impl Iterator<Item = (Statement<'_>, &Lookalike)> {
        self.0.blocks.iter().flat_map(|placed| placed.block.lookalikes(placed.start))
    }

    /// The statement with this id, if this version has it. Takes logarithmic time.
    pub fn statement(&self, id: StatementId) -> Option<Statement<'_>> {
        let runs = self.0.runs.get_or_init(|| {
            let blocks = self.0.blocks.iter().zip(0..);
            let mut runs: Vec<_> =
                blocks.flat_map(|(placed, at)| placed.block.runs.iter().map(move |run| (*run, at))).collect();
            runs.sort_by_key(|(run, _)| run.first);
            runs
        });
        let (run, at) = runs[..runs.partition_point(|(run, _)| run.first <= id)].last()?;
        let placed = &self.0.blocks[*at as usize];
        Some(placed.block.statement(run.index_of(id)?, placed.start))
    }

    /// The statement that a cursor at `offset` is in, or at an end of.
    pub fn statement_at(&self, offset: usize) -> Option<Statement<'_>> {
        self.statements_in(offset..offset).next()
    }

    /// The last statement that starts at or before `offset`.
    pub(crate) fn statement_from(&self, offset: usize) -> Option<Statement<'_>> {
        let blocks = &self.0.blocks[..=self.block_at(offset)];
        blocks.iter().flat_map(Placed::statements).rfind(|statement| statement.range().start <= offset)
    }

    /// The statements that overlap or touch a range.
    pub fn statements_in(&self, range: Range<usize>) -> impl Iterator<Item = Statement<'_>> {
        let blocks = self.0.blocks[self.block_at(range.start)..].iter();
        let from_start = blocks.flat_map(move |placed| {
            let first = placed.block.count_ending_before(range.start.saturating_sub(placed.start));
            (first..placed.block.len()).map(|index| placed.block.statement(index, placed.start))
        });
        from_start.take_while(move |statement| statement.range().start <= range.end)
    }

    /// What the edits since `old`, an earlier clone of this document, removed and added, each in written order.
    /// Blocks that the two share are skipped.
    pub fn changes_since<'old>(&self, old: &'old Self) -> Changes<'old, '_> {
        let (mut removed, mut added) = (old.statements_not_shared_with(self), self.statements_not_shared_with(old));
        let ids = |statements: &[Statement<'_>]| statements.iter().map(|it| it.id()).collect::<FxHashSet<_>>();
        let (old_ids, new_ids) = (ids(&removed), ids(&added));
        removed.retain(|statement| !new_ids.contains(&statement.id()));
        added.retain(|statement| !old_ids.contains(&statement.id()));
        Changes { removed, added }
    }

    /// Whether the two are clones of one version.
    pub fn is_same_version(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    fn statements_not_shared_with(&self, other: &Self) -> Vec<Statement<'_>> {
        let shared: FxHashSet<_> = other.0.blocks.iter().map(|placed| Arc::as_ptr(&placed.block)).collect();
        let own = self.0.blocks.iter().filter(|placed| !shared.contains(&Arc::as_ptr(&placed.block)));
        own.flat_map(Placed::statements).collect()
    }

    /// The index of the last block that starts at or before `offset`.
    fn block_at(&self, offset: usize) -> usize {
        self.0.blocks.partition_point(|placed| placed.start <= offset) - 1
    }

    fn clamp(&self, range: Range<usize>) -> Range<usize> {
        let floor = |offset: usize| {
            let placed = &self.0.blocks[self.block_at(offset)];
            placed.start + placed.block.text.floor_char_boundary(offset - placed.start)
        };
        floor(range.start)..floor(range.end.max(range.start))
    }
}

impl Default for Document {
    fn default() -> Self {
        Self::new("")
    }
}

impl std::fmt::Debug for Document {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_list().entries(self.statements().map(|statement| statement.tree)).finish()
    }
}
