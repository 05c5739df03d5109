//! The blocks of one version of a text, with what is summed up from them.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use dlsp_reasoner::Names;
use rustc_hash::FxHashSet;

use super::block::Placed;
use super::graph::Ties;
use super::trial::Trial;
use crate::problem::Fault;
use crate::reading::{Heading, Setup};
use crate::scope::Scope;
use crate::term::kinds::Guesses;
use crate::{Header, Import};

pub(super) struct Version {
    pub(super) setup: Arc<Setup>,
    /// Never empty once it is read.
    pub(super) blocks: Vec<Placed>,
    /// At the end of the text.
    pub(super) scope: Arc<Scope>,
    /// Its imports have no lines.
    pub(super) header: Header,
    pub(super) import_ranges: Vec<Range<usize>>,
    /// Those that the blank nodes of this version and of the earlier ones have had.
    pub(super) labels: Names,
    pub(super) ties: Ties,
    pub(super) guesses: Arc<Guesses>,
    /// One for each guess. Their spans count from the start of the file.
    pub(super) guess_faults: Vec<Fault>,
    pub(super) next_block: u32,
    pub(super) next_statement: u32,
    /// Built when a statement is first looked up by its id.
    pub(super) runs: OnceLock<Vec<IdRun>>,
    /// Of a text that was not to be edited: a copy that can be, with the number of names that it was made from.
    pub(super) editable: OnceLock<(usize, Box<Trial>)>,
}

/// Statements that follow each other in a block, and whose ids do.
#[derive(Clone, Copy)]
pub(super) struct IdRun {
    pub(super) first: u32,
    pub(super) count: u32,
    pub(super) block: u32,
    /// That of the first in its block.
    pub(super) position: u32,
}

impl Version {
    pub(super) fn new(setup: Setup) -> Self {
        let (blocks, scope, header, import_ranges, labels, ties, guesses, guess_faults, runs) = Default::default();
        let (setup, next_block, next_statement, editable) = (setup.into(), 0, 0, OnceLock::new());
        Self {
            setup,
            blocks,
            scope,
            header,
            import_ranges,
            labels,
            ties,
            guesses,
            guess_faults,
            next_block,
            next_statement,
            runs,
            editable,
        }
    }

    /// The start of the next version, which has no blocks yet.
    pub(super) fn successor(&self) -> Self {
        Self {
            setup: self.setup.clone(),
            blocks: Vec::with_capacity(self.blocks.len() + 1),
            scope: self.scope.clone(),
            header: self.header.clone(),
            import_ranges: self.import_ranges.clone(),
            labels: self.labels.clone(),
            ties: self.ties.clone(),
            guesses: self.guesses.clone(),
            guess_faults: Vec::new(),
            runs: OnceLock::new(),
            editable: OnceLock::new(),
            ..*self
        }
    }

    pub(super) fn len(&self) -> usize {
        self.blocks.last().map_or(0, Placed::end)
    }

    /// The position of the last block that starts at or before an offset.
    pub(super) fn block_at(&self, offset: usize) -> usize {
        self.blocks.partition_point(|placed| placed.start <= offset).saturating_sub(1)
    }

    /// The blocks that overlap or touch a range.
    pub(super) fn blocks_in(&self, range: &Range<usize>) -> &[Placed] {
        &self.blocks[self.block_at(range.start.saturating_sub(1))..=self.block_at(range.end.max(range.start))]
    }

    /// An offset within the text, and not within a character.
    pub(super) fn floor(&self, offset: usize) -> usize {
        let placed = &self.blocks[self.block_at(offset)];
        placed.start + placed.block.text.floor_char_boundary(offset - placed.start)
    }

    pub(super) fn slice(&self, range: Range<usize>) -> Cow<'_, str> {
        let range = self.floor(range.start)..self.floor(range.end.max(range.start));
        let blocks = &self.blocks[self.block_at(range.start)..=self.block_at(range.end)];
        let mut parts = blocks.iter().map(|placed| {
            &placed.block.text[range.start.saturating_sub(placed.start)..range.end.min(placed.end()) - placed.start]
        });
        if blocks.len() == 1 { parts.next().unwrap_or_default().into() } else { parts.collect::<String>().into() }
    }

    /// All that has had a bearing on a block.
    pub(super) fn text_for(&self, placed: &Placed) -> Cow<'_, str> {
        // A character that it reaches into is taken whole.
        self.slice(placed.start..placed.start + placed.block.reach + char::MAX_LEN_UTF8)
    }

    /// The scope after the block at a position.
    pub(super) fn scope_after(&self, position: usize) -> &Arc<Scope> {
        self.blocks.get(position + 1).map_or(&self.scope, |next| &next.scope)
    }

    /// Its blocks that another version does not have, and those of the other that it does not have.
    pub(super) fn unshared<'a, 'b>(&'a self, other: &'b Self) -> (Vec<&'a Placed>, Vec<&'b Placed>) {
        fn apart<'a>(own: &'a [Placed], others: &[Placed]) -> Vec<&'a Placed> {
            let shared: FxHashSet<_> = others.iter().map(|placed| Arc::as_ptr(&placed.block)).collect();
            own.iter().filter(|placed| !shared.contains(&Arc::as_ptr(&placed.block))).collect()
        }
        let is_shared = |(own, other): &(&Placed, &Placed)| Arc::ptr_eq(&own.block, &other.block);
        let front = self.blocks.iter().zip(&other.blocks).take_while(is_shared).count();
        let (own, others) = (&self.blocks[front..], &other.blocks[front..]);
        let back = own.iter().rev().zip(others.iter().rev()).take_while(is_shared).count();
        let (own, others) = (&own[..own.len() - back], &others[..others.len() - back]);
        (apart(own, others), apart(others, own))
    }

    pub(super) fn sum_up_header(&mut self) {
        self.header = Header { prefixes: self.scope.sorted_prefixes(), ..Header::default() };
        self.import_ranges.clear();
        for Placed { start, block, .. } in &self.blocks {
            for (heading, span) in &block.parts.heading {
                match heading {
                    Heading::Iri(iri) => self.header.iri = Some(iri.clone()),
                    Heading::Version(iri) => self.header.version = Some(iri.clone()),
                    Heading::Import(iri) => {
                        self.header.imports.push(Import { iri: iri.clone(), line: None });
                        self.import_ranges.push(span.after(*start));
                    }
                    Heading::Annotation(_) => {}
                }
            }
        }
    }

    /// Sorted by id.
    pub(super) fn runs(&self) -> &[IdRun] {
        self.runs.get_or_init(|| {
            let placed = self.blocks.iter().zip(0..);
            let runs =
                placed.flat_map(|(placed, block)| placed.block.runs.iter().map(move |&run| IdRun { block, ..run }));
            let mut runs: Vec<_> = runs.collect();
            runs.sort_by_key(|run| run.first);
            runs
        })
    }
}
