//! The first step to a new version: reading the blocks that an edit bears on, and keeping all the others.

use std::ops::Range;
use std::sync::Arc;

use dlsp_reasoner::{Entity, Names};

use super::block::{Block, Excerpt, Placed};
use super::version::Version;
use super::{Declared, LiveDocument};
use crate::prefixes::DEFAULT_BASE;
use crate::problem::Severity;
use crate::reading::{Reading, Run, Setup};
use crate::scope::{Affected, Scope, Stage};
use crate::{Format, Header, ReadOptions, rdf};

/// In bytes. An edit reads about this much again.
const BLOCK_SIZE: usize = 8 << 10;

/// A version of a text whose names may still lack their kinds. Its header is complete, so that its imports can be
/// followed before it is [settled](Self::settle).
pub struct Revision {
    pub(super) version: Version,
    pub(super) earlier: Option<(LiveDocument, Splice)>,
}

/// Which bytes an edit replaces, and by how many.
#[derive(Clone)]
pub(super) struct Splice {
    range: Range<usize>,
    length: usize,
}

impl Splice {
    pub(super) const NONE: Self = Self { range: usize::MAX..usize::MAX, length: 0 };

    /// Where a stretch starts after the edit, if the edit leaves it alone.
    pub(super) fn moved(&self, stretch: Range<usize>) -> Option<usize> {
        match stretch.start.checked_sub(self.range.end) {
            Some(distance) => Some(self.range.start + self.length + distance),
            None => (stretch.end <= self.range.start).then_some(stretch.start),
        }
    }
}

/// The text that is read.
pub(super) enum Input<'a> {
    Whole(Arc<String>),
    Edited { old: &'a Version, splice: &'a Splice, replacement: &'a str },
}

impl Input<'_> {
    /// At least `length` bytes from an offset on, or all that there is. Says whether that reaches to the end.
    fn from(&self, start: usize, length: usize) -> (Excerpt, bool) {
        let (old, Splice { range, .. }, replacement) = match *self {
            Self::Whole(ref whole) => return (Excerpt { whole: whole.clone(), range: start..whole.len() }, true),
            Self::Edited { old, splice, replacement } => (old, splice, replacement),
        };
        let wanted = |text: &String| (length + char::MAX_LEN_UTF8).saturating_sub(text.len());
        let mut text = old.slice(start.min(range.start)..range.start.min(start + wanted(&String::new()))).into_owned();
        let within = start.saturating_sub(range.start);
        if text.len() < length {
            let rest = replacement.get(within..).unwrap_or_default();
            text.push_str(&rest[..rest.floor_char_boundary(wanted(&text))]);
        }
        if text.len() < length {
            let from = range.end.saturating_add(within.saturating_sub(replacement.len()));
            text.push_str(&old.slice(from..from.saturating_add(wanted(&text))));
        }
        let is_rest = text.len() < length;
        (Excerpt { range: 0..text.len(), whole: text.into() }, is_rest)
    }

    /// What a block holds of the text that it was read from.
    fn keep(&self, text: &Excerpt, length: usize) -> Excerpt {
        match self {
            Self::Whole(_) => Excerpt { whole: text.whole.clone(), range: text.range.start..text.range.start + length },
            Self::Edited { .. } => Excerpt { whole: text[..length].to_owned().into(), range: 0..length },
        }
    }
}

impl Revision {
    /// Of a text that may be edited.
    pub fn new(text: String, format: Format, options: &ReadOptions, names: &mut Names) -> Self {
        Self::in_blocks(text, format, options, names, BLOCK_SIZE)
    }

    /// Of a text that will not be edited. That spares an index, and lets anonymous individuals be numbered.
    pub fn once(text: String, format: Format, options: &ReadOptions, names: &mut Names) -> Self {
        Self::first(text, Setup { is_final: true, ..setup(format, options, BLOCK_SIZE) }, names)
    }

    /// With blocks of another size, so that tests on short texts meet their edges.
    pub fn in_blocks(text: String, format: Format, options: &ReadOptions, names: &mut Names, size: usize) -> Self {
        Self::first(text, setup(format, options, size.min(BLOCK_SIZE)), names)
    }

    pub(super) fn first(text: String, setup: Setup, names: &mut Names) -> Self {
        let mut version = Version::new(setup.clone());
        let mut run = Run::new(&setup, text.len(), Names::default(), names);
        let scope = setup.format.survey(&setup.base, std::iter::once(&*text));
        version.read_all(text, scope.into(), &mut run);
        version.ties.follow(&[], &Vec::from_iter(&version.blocks));
        version.interpret(&Vec::from_iter(0..version.blocks.len()), &mut run);
        version.finish(run);
        Self { version, earlier: None }
    }

    pub fn header(&self) -> &Header {
        &self.version.header
    }

    /// Whether what it means can depend on declarations.
    pub fn needs_declarations(&self) -> bool {
        self.version.setup.format.is_untyped()
    }

    /// Whether it is XML or JSON that is in no OWL format.
    pub fn is_foreign(&self) -> bool {
        self.version.scope.stage == Stage::Foreign
    }

    /// Whether it has an earlier version.
    pub fn is_edit(&self) -> bool {
        self.earlier.is_some()
    }

    /// Brings a table that counts the earlier version, if there is one, to count this one instead.
    pub fn declare(&self, declared: &mut Declared) {
        let Some((earlier, _)) = &self.earlier else { return self.for_each_entity(&mut |it| declared.add(it)) };
        let (new, old) = self.version.unshared(&earlier.version);
        new.iter().for_each(|placed| placed.block.for_each_entity(&mut |entity| declared.add(entity)));
        old.iter().for_each(|placed| placed.block.for_each_entity(&mut |entity| declared.remove(entity)));
    }

    /// The entities whose kind it settles, with repeats.
    pub fn for_each_entity(&self, visit: &mut impl FnMut(Entity)) {
        self.version.blocks.iter().for_each(|placed| placed.block.for_each_entity(visit));
    }
}

fn setup(format: Format, options: &ReadOptions, block_size: usize) -> Setup {
    let (base, anonymous_scope) = (options.base.unwrap_or(DEFAULT_BASE).into(), options.anonymous_scope.into());
    Setup { format, base, anonymous_scope, is_final: false, block_size }
}

impl LiveDocument {
    /// The text with a range replaced. The range is first cut to the text and to whole characters.
    pub fn edited(&self, range: Range<usize>, replacement: &str, names: &mut Names) -> Revision {
        let old = &*self.version;
        let range = old.floor(range.start)..old.floor(range.end.max(range.start));
        let splice = Splice { range, length: replacement.len() };
        let (mut version, setup) = (old.successor(), &*old.setup);
        let mut run = Run::new(setup, old.len() + replacement.len(), old.labels.clone(), names);
        let is_cut_short = |it: &Placed| it.block.parts.faults.iter().any(|fault| fault.message == rdf::TOO_LARGE);
        let keeps_blocks = !setup.is_final && !old.blocks.iter().any(is_cut_short);
        let input = Input::Edited { old, splice: &splice, replacement };
        version.walk(
            &input,
            keeps_blocks.then_some((old, &splice)),
            old.blocks[0].scope.clone(),
            &mut run,
            &mut |_, _| {},
        );

        let (new, gone) = version.unshared(old);
        if new.iter().chain(&gone).any(|placed| placed.block.parts.is_surveyed) {
            let surveyed = version.blocks.iter().filter(|placed| placed.block.parts.is_surveyed);
            let scope = setup.format.survey(&setup.base, surveyed.map(|placed| &*placed.block.text));
            if scope != *version.blocks[0].scope {
                let next = version.successor();
                let read = &std::mem::replace(&mut version, next);
                let input = Input::Edited { old: read, splice: &Splice::NONE, replacement: "" };
                version.walk(&input, Some((read, &Splice::NONE)), scope.into(), &mut run, &mut |_, _| {});
            }
        }
        version.follow_ties(old, &splice, &mut run);
        version.finish(run);
        Revision { version, earlier: Some((self.clone(), splice)) }
    }
}

/// Compares the scope in which a block was read with the present one. Many blocks in a row have the same.
#[derive(Default)]
struct Rescoping(Option<(Arc<Scope>, Arc<Scope>, Option<Affected>)>);

impl Rescoping {
    /// None if the two are equal.
    fn affected(&mut self, then: &Arc<Scope>, now: &Arc<Scope>) -> Option<&Affected> {
        if Arc::ptr_eq(then, now) {
            return None;
        }
        self.0.take_if(|known| !Arc::ptr_eq(&known.0, then) || !Arc::ptr_eq(&known.1, now));
        let compare = || (then.clone(), now.clone(), (then != now).then(|| now.affected_since(then)));
        self.0.get_or_insert_with(compare).2.as_ref()
    }
}

impl Version {
    /// Goes through the text, and takes over each old block that stands where one is needed and would read the same.
    pub(super) fn walk(
        &mut self,
        input: &Input,
        old: Option<(&Self, &Splice)>,
        mut scope: Arc<Scope>,
        run: &mut Run,
        after_block: &mut dyn FnMut(&mut [Placed], &mut Run),
    ) {
        let (old_blocks, splice) = old.map_or((&[][..], &Splice::NONE), |(old, splice)| (&old.blocks, splice));
        let starts = old_blocks.iter().enumerate().filter_map(|(at, it)| Some((splice.moved(it.start..it.start)?, at)));
        let starts: Vec<_> = starts.collect();
        let (mut starts, mut rescoping, mut start) = (&starts[..], Rescoping::default(), 0);
        while self.blocks.last().is_none_or(|last| !last.block.is_last) {
            starts = &starts[starts.iter().take_while(|&&(other, _)| other < start).count()..];
            // Where an edit has taken out whole blocks, two start at one offset.
            let here = starts.iter().take_while(|&&(other, _)| other == start).last();
            let kept = here.zip(old).and_then(|(&(_, position), (old, _))| {
                let Placed { start, scope: then, block } = &old_blocks[position];
                splice.moved(*start..start + block.reach)?;
                match rescoping.affected(then, &scope) {
                    None => Some((block.clone(), old.scope_after(position).clone())),
                    Some(affected) if block.sets_scope || affected.includes(&block.text) => None,
                    Some(_) => Some((block.clone(), scope.clone())),
                }
            });
            let (block, after) = kept.unwrap_or_else(|| self.read_block(input, start, &scope, starts, run));
            let length = block.text.len();
            self.blocks.push(Placed { start, scope: std::mem::replace(&mut scope, after), block });
            start += length;
            after_block(&mut self.blocks, run);
        }
        self.scope = scope;
    }

    /// It ends where an old block starts, if it can, since the blocks from there on may then be kept.
    fn read_block(
        &mut self,
        input: &Input,
        start: usize,
        scope: &Arc<Scope>,
        old_starts: &[(usize, usize)],
        run: &mut Run,
    ) -> (Arc<Block>, Arc<Scope>) {
        let size = self.setup.block_size;
        let ends_at = |length: usize| {
            let next = old_starts.get(old_starts.partition_point(|&(other, _)| other < start + length));
            match next.map(|(next, _)| next - start - length) {
                Some(0) => length >= size / 4,
                distance => length >= size && distance.is_none_or(|distance| distance >= size / 4),
            }
        };
        let (mark, mut wanted) = (run.triples.mark(), 3 * size);
        loop {
            let (text, is_rest) = input.from(start, wanted);
            let (block, length, after) = Block::read(Reading::new(&text, start, scope.clone(), run), ends_at);
            if is_rest || block.reach <= text.len() {
                self.next_block += 1;
                return (Arc::new(Block { id: self.next_block, text: input.keep(&text, length), ..block }), after);
            }
            run.triples.take_back(mark);
            (run.unclosed, wanted) = (Default::default(), 8 * wanted);
        }
    }

    /// Reads a block again, as something that it depends on has changed.
    pub(super) fn reopen(&mut self, position: usize, run: &mut Run) {
        let placed @ Placed { start, scope, block: old } = &self.blocks[position];
        let text = self.text_for(placed);
        run.unclosed = Default::default();
        let ends_at = |length| !old.is_last && length >= old.text.len();
        let (block, ..) = Block::read(Reading::new(&text, *start, scope.clone(), run), ends_at);
        self.blocks[position].block = Arc::new(Block { id: old.id, text: old.text.clone(), reach: old.reach, ..block });
    }

    fn finish(&mut self, run: Run) {
        // Nothing will be read again that could have the same labels.
        self.labels = if self.setup.is_final { Names::default() } else { run.triples.labels };
        self.sum_up_header();
    }

    pub(super) fn first_error(&self) -> Option<(usize, &str)> {
        self.blocks.iter().find_map(|Placed { start, block, .. }| {
            let errors = block.parts.faults.iter().filter(|fault| fault.severity == Severity::Broken);
            errors.min_by_key(|fault| fault.span.end).map(|fault| (start + fault.span.start(), &*fault.message))
        })
    }
}
