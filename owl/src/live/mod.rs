//! An OWL file that follows edits, with the exact place of each statement, name and mistake.
//!
//! The text is cut into blocks of whole units, which versions share. A new version comes in two steps: a [`Revision`]
//! reads what has changed, and is then settled against the declarations of the whole import closure. Whatever the
//! edits were, the result is that of reading the final text afresh, but for the numbering of names and statements.
//!
//! This module serves `dlsp-analysis`, and may change in any release. Offsets and ranges are in bytes.

mod block;
mod changes;
mod cursor;
mod declared;
mod effect;
mod graph;
mod parse;
mod relay;
mod settle;
mod trial;
mod version;
mod whole;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use dlsp_reasoner::{Entity, Name};
use rustc_hash::FxHashSet;

pub use crate::editing::{Cursor, Edit, Form};
pub use crate::problem::Severity;
pub use changes::Change;
pub use declared::Declared;
pub use parse::Revision;

use crate::entities::visit_statement;
use crate::scope::Stage;
use crate::span::Span;
use crate::{Content, Format, Header, Statement, Value};
use block::Placed;
use version::Version;

/// So many statements or mentions before a place are looked at to see what it belongs to.
const LOOKBACK: usize = 64;

/// One version of a text of less than 4 GiB. A clone costs two reference counts.
#[derive(Clone)]
pub struct LiveDocument {
    version: Arc<Version>,
    /// What it was settled against.
    declared: Declared,
}

/// Identifies a statement for as long as it says the same. Ids are dense at first, and are not used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StatementId(pub u32);

/// A statement at its place.
#[derive(Clone, Copy, Debug)]
pub struct Located<'a> {
    pub id: StatementId,
    pub statement: &'a Statement,
    start: usize,
    end: usize,
}

impl Located<'_> {
    /// Where frames or descriptions have a subject, this is only the clause that says something of it.
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }
}

/// One place where a name is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    pub name: Name,
    pub range: Range<usize>,
}

/// A mistake, or a guess.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flaw<'a> {
    pub severity: Severity,
    pub range: Range<usize>,
    pub message: &'a str,
    /// The part of the message that it shares with those that are like it.
    pub topic: &'a str,
}

impl Placed {
    fn located(&self, position: usize) -> Located<'_> {
        let stated = &self.block.parts.statements[position];
        let Range { start, end } = stated.span.after(self.start);
        Located { id: StatementId(stated.id), statement: &stated.statement, start, end }
    }

    fn statements(&self) -> impl DoubleEndedIterator<Item = Located<'_>> {
        (0..self.block.parts.statements.len()).map(|position| self.located(position))
    }

    fn mention(&self, &(name, span): &(Name, Span)) -> Mention {
        Mention { name, range: span.after(self.start) }
    }
}

fn touch(one: &Range<usize>, other: &Range<usize>) -> bool {
    one.start <= other.end && other.start <= one.end
}

impl LiveDocument {
    pub fn format(&self) -> Format {
        self.version.setup.format
    }

    /// Its imports have no lines, but [ranges](Self::import_ranges).
    pub fn header(&self) -> &Header {
        &self.version.header
    }

    pub fn import_ranges(&self) -> &[Range<usize>] {
        &self.version.import_ranges
    }

    /// False for XML of another kind, and for RDF that is mere data.
    pub fn is_ontology(&self) -> bool {
        let has_schema = || self.version.blocks.iter().any(|placed| placed.block.parts.has_schema);
        self.version.scope.stage != Stage::Foreign && (!self.format().is_rdf() || has_schema())
    }

    /// Whether it is RDF. A triple that is written twice gives two statements, so that each can be taken out.
    pub fn is_graph(&self) -> bool {
        self.format().is_rdf()
    }

    /// Whether what it means can depend on declarations.
    pub fn needs_declarations(&self) -> bool {
        self.format().is_untyped()
    }

    /// The entities whose kind it settles, with repeats.
    pub fn for_each_entity(&self, visit: &mut impl FnMut(Entity)) {
        self.version.blocks.iter().for_each(|placed| placed.block.for_each_entity(visit));
    }

    /// Whether the two are clones of one version.
    pub fn is_same_version(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.version, &other.version)
    }

    /// The text in pieces, in order.
    pub fn chunks(&self) -> impl Iterator<Item = &str> {
        self.version.blocks.iter().map(|placed| &*placed.block.text)
    }

    /// The text of a range, which is cut to the document and to whole characters.
    pub fn slice(&self, range: Range<usize>) -> Cow<'_, str> {
        self.version.slice(range)
    }

    /// In written order.
    pub fn statements(&self) -> impl DoubleEndedIterator<Item = Located<'_>> {
        self.version.blocks.iter().flat_map(Placed::statements)
    }

    pub fn statement_count(&self) -> usize {
        self.version.blocks.iter().map(|placed| placed.block.parts.statements.len()).sum()
    }

    /// Takes logarithmic time.
    pub fn statement(&self, StatementId(id): StatementId) -> Option<Located<'_>> {
        let runs = self.version.runs();
        let run =
            runs[..runs.partition_point(|run| run.first <= id)].last().filter(|run| id - run.first < run.count)?;
        Some(self.version.blocks[run.block as usize].located((run.position + id - run.first) as usize))
    }

    /// The statements that overlap or touch a range.
    pub fn statements_in(&self, range: Range<usize>) -> impl Iterator<Item = Located<'_>> {
        let statements = self.version.blocks_in(&range).iter().flat_map(Placed::statements);
        statements.filter(move |statement| touch(&statement.range(), &range))
    }

    /// The statements that an earlier version has and this one lacks, and those that only this one has.
    pub fn changes_since<'old>(&self, old: &'old Self) -> (Vec<Located<'old>>, Vec<Located<'_>>) {
        let (new, gone) = self.version.unshared(&old.version);
        let mut removed: Vec<_> = gone.into_iter().flat_map(Placed::statements).collect();
        let mut added: Vec<_> = new.into_iter().flat_map(Placed::statements).collect();
        let ids = |statements: &[Located<'_>]| statements.iter().map(|it| it.id).collect::<FxHashSet<_>>();
        let (old_ids, new_ids) = (ids(&removed), ids(&added));
        removed.retain(|statement| !new_ids.contains(&statement.id));
        added.retain(|statement| !old_ids.contains(&statement.id));
        (removed, added)
    }

    /// The units that overlap or touch a range: axioms, frames, stanzas, Turtle statements or children of the root.
    pub fn units_in(&self, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let blocks = self.version.blocks_in(&range).iter();
        let units = blocks.flat_map(|placed| placed.block.units.iter().map(|unit| unit.after(placed.start)));
        units.filter(move |unit| touch(unit, &range))
    }

    /// The mentions that overlap or touch a range, in order. Those in broken units count too.
    pub fn mentions_in(&self, range: Range<usize>) -> impl Iterator<Item = Mention> {
        self.version.blocks_in(&range).iter().flat_map(move |placed| {
            let (mentions, end) = (&placed.block.parts.mentions, range.end);
            let first = mentions.partition_point(|(_, span)| placed.start + span.end() < range.start);
            mentions[first..].iter().map(|it| placed.mention(it)).take_while(move |it| it.range.start <= end)
        })
    }

    /// Looks through all mentions, which takes about a millisecond for each million.
    pub fn mentions_of(&self, is_wanted: impl Fn(Name) -> bool) -> Vec<Mention> {
        let mut found = Vec::new();
        for placed in &self.version.blocks {
            found.extend(placed.block.parts.mentions.iter().filter(|it| is_wanted(it.0)).map(|it| placed.mention(it)));
        }
        found
    }

    /// The mentions within a statement, after that of its subject where that stands before it.
    pub fn mentions_for(&self, statement: Located<'_>) -> impl Iterator<Item = Mention> + use<'_> {
        let placed = &self.version.blocks[self.version.block_at(statement.start)];
        let (block, span) = (&placed.block, Span::from(statement.range()).within(placed.start));
        let unit = block.unit_from(span.start()).map_or(span, |unit| block.units[unit]);
        let before = block.mentions_in(Span { end: span.start, ..unit });
        // It is one of the unit's first mentions, or else that of a description within the unit.
        let mut candidates = before.iter().take(2).chain(before.iter().rev().take(LOOKBACK));
        let subject = candidates.find(|(name, _)| has_name(statement.statement, *name));
        subject.into_iter().chain(block.mentions_in(span)).map(|it| placed.mention(it))
    }

    /// The innermost statement around a range. Failing that, the next one in its unit, and then any that is near.
    pub fn statement_for(&self, range: Range<usize>) -> Option<Located<'_>> {
        let placed = &self.version.blocks[self.version.block_at(range.start)];
        let (block, span) = (&placed.block, Span::from(range).within(placed.start));
        let statements = &block.parts.statements;
        let next = statements.partition_point(|stated| stated.span.start <= span.start);
        let around = (next.saturating_sub(LOOKBACK)..next).filter(|&at| statements[at].span.covers(span));
        // Of those that start together, the first is the main one.
        let innermost = around.min_by_key(|&at| std::cmp::Reverse(statements[at].span.start));
        let unit = block.unit_from(span.start()).map(|unit| block.units[unit]);
        let following = statements.get(next).filter(|it| unit.is_some_and(|unit| unit.covers(it.span))).map(|_| next);
        let position = innermost.or(following).or(next.checked_sub(1));
        position.map(|position| placed.located(position)).or_else(|| self.statements().next())
    }

    /// In written order.
    pub fn flaws(&self) -> Vec<Flaw<'_>> {
        let blocks = self.version.blocks.iter().map(|placed| (placed.start, &placed.block.parts.faults));
        let faults = blocks.chain([(0, &self.version.guess_faults)]);
        let flaws = faults.flat_map(|(start, faults)| {
            faults.iter().map(move |fault| Flaw {
                severity: fault.severity,
                range: fault.span.after(start),
                message: &fault.message,
                topic: &fault.message[..fault.topic_length],
            })
        });
        let mut flaws: Vec<_> = flaws.collect();
        flaws.sort_by_key(|flaw| (flaw.range.start, flaw.range.end, flaw.message));
        flaws
    }
}

fn for_each_name(statement: &Statement, visit: &mut impl FnMut(Name)) {
    if let Content::Annotation { subject, value, .. } = &statement.content {
        visit(*subject);
        if let Value::Name(name) = value {
            visit(*name);
        }
    }
    visit_statement(statement, &mut |entity| visit(entity.name));
}

fn has_name(statement: &Statement, name: Name) -> bool {
    let mut is_found = false;
    for_each_name(statement, &mut |own| is_found |= own == name);
    is_found
}
