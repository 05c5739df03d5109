//! The texts that are open in the editor. They win over the disk.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use dlsp_owl::Format;
use dlsp_syntax::Document;
use ropey::Rope;

use super::{Header, Source, has_owl_extension, is_dl};
use crate::output::FileId;

/// So many bytes tell the format of a text, and hold its header.
pub(super) const HEAD: usize = 256 << 10;

pub(crate) type Buffers = BTreeMap<FileId, Buffer>;

/// A clone costs a few reference counts.
#[derive(Clone)]
pub(crate) enum Buffer {
    Dl(Document),
    /// What an OWL text says depends on the ontology that it is read in, so each of those reads it for itself.
    Owl(Rope, Arc<OnceLock<Option<Arc<Header>>>>),
}

impl Buffer {
    /// The name of a file tells `.dl` from OWL. Where it does not, the text does.
    pub(crate) fn new(file: &FileId, text: &str) -> Self {
        match file.path() {
            Some(path) if is_dl(path) => Self::Dl(Document::new(text)),
            path if path.is_some_and(has_owl_extension) || Format::detect(text).is_some() => {
                Self::Owl(Rope::from_str(text), Arc::default())
            }
            _ => Self::Dl(Document::new(text)),
        }
    }

    pub(crate) fn of_dl(text: &str) -> Self {
        Self::Dl(Document::new(text))
    }

    pub(crate) fn of(source: &Source) -> Self {
        match source {
            Source::Dl(document) => Self::Dl(document.clone()),
            Source::Owl(_) => Self::Owl(source.rope().clone(), Arc::default()),
        }
    }

    /// If it is the same in every ontology.
    pub(crate) fn source(&self) -> Option<Source> {
        if let Self::Dl(document) = self { Some(Source::Dl(document.clone())) } else { None }
    }

    pub(crate) fn rope(&self) -> &Rope {
        match self {
            Self::Dl(document) => document.rope(),
            Self::Owl(rope, _) => rope,
        }
    }

    /// Replaces a range, which is first cut to the text and to whole characters.
    pub(crate) fn edit(&mut self, range: Range<usize>, text: &str) {
        match self {
            Self::Dl(document) if range.start == 0 && range.end >= document.len() => document.set_text(text),
            Self::Dl(document) => document.edit(range, text),
            Self::Owl(rope, header) => {
                let [start, end] = [range.start, range.end].map(|it| rope.byte_to_char(it.min(rope.len_bytes())));
                rope.remove(start..end.max(start));
                rope.insert(start, text);
                if range.start < HEAD {
                    *header = Arc::default();
                }
            }
        }
    }

    /// As the root of its ontology. None if it is in no known format.
    pub(super) fn header(&self) -> Option<Arc<Header>> {
        match self {
            Self::Dl(document) => Some(Header::of_document(document, 0).into()),
            Self::Owl(rope, header) => header.get_or_init(|| Header::of_owl_text(&head(rope)).map(Arc::new)).clone(),
        }
    }
}

pub(super) fn head(rope: &Rope) -> String {
    rope.slice(..rope.byte_to_char(HEAD.min(rope.len_bytes()))).into()
}

/// The bytes of `old` that differ, and what `new` has in their place. None if the two are the same.
///
/// Versions of a rope share most of their chunks, and those are passed over by their address.
pub(super) fn difference(old: &Rope, new: &Rope) -> Option<(Range<usize>, String)> {
    if old.is_instance(new) {
        return None;
    }
    let front = common(old.chunks(), new.chunks(), false);
    let [from_old, from_new] = [old, new].map(|rope| rope.chunks_at_byte(rope.len_bytes()).0);
    let back = common(backwards(from_old), backwards(from_new), true);
    let back = back.min(old.len_bytes().min(new.len_bytes()) - front);
    // Both ends are moved out to whole characters, which the two texts have in common there.
    let start = new.byte_to_char(front);
    let mut end = new.byte_to_char(new.len_bytes() - back);
    end += usize::from(new.char_to_byte(end) < new.len_bytes() - back);
    let range = new.char_to_byte(start)..old.len_bytes() - (new.len_bytes() - new.char_to_byte(end));
    (!range.is_empty() || start < end).then(|| (range, new.slice(start..end).into()))
}

/// From the last chunk to the first, given the chunks from the last on.
fn backwards(mut chunks: ropey::iter::Chunks<'_>) -> impl Iterator<Item = &str> {
    while chunks.next().is_some() {}
    chunks.reversed()
}

/// How many bytes two texts have in common at their start, or at their end.
fn common<'a>(one: impl Iterator<Item = &'a str>, other: impl Iterator<Item = &'a str>, is_backwards: bool) -> usize {
    let mut chunks = (one.map(str::as_bytes), other.map(str::as_bytes));
    let (mut rests, mut count): ([&[u8]; 2], _) = ([&[], &[]], 0);
    loop {
        let filled = |rest: &'a [u8], more: &mut dyn Iterator<Item = &'a [u8]>| match rest {
            [] => more.next(),
            rest => Some(rest),
        };
        let (Some(one), Some(other)) = (filled(rests[0], &mut chunks.0), filled(rests[1], &mut chunks.1)) else {
            return count;
        };
        let length = one.len().min(other.len());
        let [(one, rest), (other, other_rest)] = [one, other].map(|chunk| match is_backwards {
            true => (&chunk[chunk.len() - length..], &chunk[..chunk.len() - length]),
            false => chunk.split_at(length),
        });
        if !std::ptr::eq(one, other) && one != other {
            let (mut pairs, differ) = (one.iter().zip(other), |(one, other): (&u8, &u8)| one != other);
            return count
                + if is_backwards { pairs.rev().position(differ) } else { pairs.position(differ) }.unwrap_or(0);
        }
        (rests, count) = ([rest, other_rest], count + length);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_difference_turns_one_text_into_the_other() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut letters =
            |count: usize| (0..count).map(|_| ['a', 'é', 'è', '©'][random.usize(..4)]).collect::<String>();
        let mut old = Rope::from_str(&letters(3000));
        for step in 0..200 {
            let (mut new, at) = (old.clone(), step * 997 % old.len_chars());
            new.remove(at..old.len_chars().min(at + step % 3));
            new.insert(at, &letters(step % 4));
            let (mut text, (range, replacement)) = (old.to_string(), difference(&old, &new).unwrap_or_default());
            assert!(range.len() <= 8 && replacement.len() <= 10);
            text.replace_range(range, &replacement);
            assert_eq!(text, new.to_string());
            old = new;
        }
    }
}
