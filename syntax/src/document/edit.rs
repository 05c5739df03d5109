//! Applies edits. After any sequence of them the statements are those of a fresh parse of the text.

use std::ops::Range;
use std::sync::OnceLock;

use ropey::Rope;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::block::{self, BLOCK_BYTES};
use super::{Document, Placed, split};
use crate::Statement;

impl Document {
    /// Replaces a range, which is first cut to the document and to whole characters.
    pub fn edit(&mut self, range: Range<usize>, replacement: &str) {
        let range = self.clamp(range);
        let blocks = &self.0.blocks;
        let (first, mut past) = (self.first_block_affected(range.start), self.block_at(range.end) + 1);
        let (before, after) = (blocks[first].start..range.start, range.end..blocks[past - 1].end());
        let mut text = [&self.slice(before), replacement, &self.slice(after)].concat();
        // Takes in further blocks until the text ends where a block may, and is not too short to be one.
        let extents = loop {
            let extents = split::statements(&text);
            let Some(next) = blocks.get(past) else { break extents };
            let is_boundary = extents.last().is_some_and(|last| split::is_boundary(&text, last, &next.block.text));
            if is_boundary && text.len() >= BLOCK_BYTES / 4 {
                break extents;
            }
            // Doubling keeps the work linear when one statement swallows the rest of the file.
            let further = blocks.len().min(past + (past - first));
            text.extend(blocks[past..further].iter().map(|placed| &*placed.block.text));
            past = further;
        };

        let old: Vec<_> = blocks[first..past].iter().flat_map(Placed::statements).collect();
        let kept = match_by_text(&old, &extents.iter().map(|extent| &text[extent.range.clone()]).collect::<Vec<_>>());
        let mut next_id = self.0.next_id;
        let rebuilt = block::build(&text, &extents, &kept, &mut next_id);

        let rope = self.edited_rope(range, replacement);
        let shared = |placed: &Placed| placed.block.clone();
        let blocks = blocks[..first].iter().map(shared).chain(rebuilt).chain(blocks[past..].iter().map(shared));
        *self = Self::from_blocks(blocks, next_id, rope);
    }

    /// Replaces the whole text. Statements that are in both texts keep their ids and are not parsed again.
    pub fn set_text(&mut self, text: &str) {
        let old = self.text();
        let same = |(left, right): &(u8, u8)| left == right;
        let prefix = text.floor_char_boundary(old.bytes().zip(text.bytes()).take_while(same).count());
        let suffix = old[prefix..].bytes().rev().zip(text[prefix..].bytes().rev()).take_while(same).count();
        let end = text.ceil_char_boundary(text.len() - suffix);
        if old != text {
            self.edit(prefix..old.len() - (text.len() - end), &text[prefix..end]);
        }
    }

    /// The rope after an edit, if this version has built its own.
    fn edited_rope(&self, range: Range<usize>, replacement: &str) -> OnceLock<Rope> {
        let Some(mut rope) = self.0.rope.get().cloned() else { return OnceLock::new() };
        let start = rope.byte_to_char(range.start);
        rope.remove(start..rope.byte_to_char(range.end));
        rope.insert(start, replacement);
        rope.into()
    }

    /// An edit that reaches a block's first statement can join it to the statement before.
    fn first_block_affected(&self, offset: usize) -> usize {
        let index = self.block_at(offset);
        let is_past_first = self.0.blocks[index].statements().next().is_some_and(|first| first.range().end < offset);
        if is_past_first { index } else { index.saturating_sub(1) }
    }
}

/// For each new text, an old statement with that text. No statement is given twice.
fn match_by_text<'a>(old: &[Statement<'a>], new: &[&str]) -> Vec<Option<Statement<'a>>> {
    let same = |(statement, text): &(&Statement<'_>, &&str)| statement.text() == **text;
    let prefix = old.iter().zip(new).take_while(same).count();
    let suffix = old[prefix..].iter().rev().zip(new[prefix..].iter().rev()).take_while(same).count();
    let mut unmatched: FxHashMap<&str, SmallVec<[&Statement<'a>; 1]>> = FxHashMap::default();
    for statement in old[prefix..old.len() - suffix].iter().rev() {
        unmatched.entry(statement.text()).or_default().push(statement);
    }
    let middle = new[prefix..new.len() - suffix].iter().map(|text| unmatched.get_mut(text)?.pop());
    let all = old[..prefix].iter().map(Some).chain(middle).chain(old[old.len() - suffix..].iter().map(Some));
    all.map(|statement| statement.copied()).collect()
}
