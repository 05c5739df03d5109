//! A copy of a text on which edits are tried one after the other, and which sums them up as edits of the original.

use std::ops::Range;

use dlsp_reasoner::{Axiom, Names};

use super::effect::Effect;
use super::{Edit, LiveDocument, Revision, Severity};
use crate::reading::Setup;
use crate::term::{Keyword as K, Term, lower};
use crate::{Content, obo};

#[derive(Clone)]
pub(super) struct Trial {
    pub(super) document: LiveDocument,
    pub(super) names: Names,
    /// In order, and apart from each other. Their ranges are those of the original.
    patch: Vec<Edit>,
}

impl Trial {
    /// Its statements have the ids of the document's.
    pub(super) fn new(document: &LiveDocument, names: &Names) -> Self {
        let version = &document.version;
        if !version.setup.is_final {
            return Self { document: document.clone(), names: names.clone(), patch: Vec::new() };
        }
        let read = || {
            let (setup, mut names) = (Setup { is_final: false, ..Setup::clone(&version.setup) }, names.clone());
            let revision = Revision::first(document.chunks().collect(), setup, &mut names);
            Self { document: revision.settle(&document.declared, &names), names, patch: Vec::new() }
        };
        match version.editable.get_or_init(|| (names.count(), read().into())) {
            (count, trial) if *count == names.count() => Self::clone(trial),
            _ => read(),
        }
    }

    /// With these edits of the present text. None if they overlap.
    pub(super) fn after(&self, mut edits: Vec<Edit>) -> Option<Self> {
        edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
        let hull = edits.first()?.range.start..edits.last()?.range.end;
        let (mut next, mut text, mut end) = (self.clone(), String::new(), hull.start);
        for edit in &edits {
            (end <= edit.range.start).then_some(())?;
            text.extend([&*self.document.slice(end..edit.range.start), &edit.text]);
            end = edit.range.end;
        }
        next.patch = composed(&self.patch, &edits, &self.document);
        let (revision, mut declared) =
            (self.document.edited(hull, &text, &mut next.names), self.document.declared.clone());
        if revision.needs_declarations() {
            revision.declare(&mut declared);
        }
        next.document = revision.settle(&declared, &next.names);
        Some(next)
    }

    /// Whether the edits since an earlier trial bring no mistake, and have this effect and no other, but for the
    /// declarations that come with a new frame, and those that go while another stays.
    pub(super) fn has_effect(&self, earlier: &Self, wanted: &Effect) -> bool {
        let mistakes = |it: &Self| it.document.flaws().iter().filter(|flaw| flaw.severity != Severity::Guess).count();
        if mistakes(self) > mistakes(earlier) {
            return false;
        }
        let mut effect = Effect::between(&earlier.document, &self.document, &self.names);
        wanted.0.iter().for_each(|(axiom, times)| *effect.0.entry(axiom.clone()).or_default() -= times);
        effect.0.iter().all(|(axiom, &surplus)| match axiom.parts() {
            _ if surplus == 0 => true,
            _ if wanted.0.contains_key(axiom) => false,
            Some((K::Declaration, ..)) => surplus > 0 || self.declares(axiom),
            Some((K::AnnotationAssertion, _, [property, ..])) => {
                surplus > 0 && property.name().is_some_and(|name| obo::is_given_by_id(self.names.iri(name)))
            }
            _ => false,
        })
    }

    fn declares(&self, declaration: &Term) -> bool {
        self.document.statements().any(|it| match &it.statement.content {
            Content::Axiom(axiom) => matches!(**axiom, Axiom::Declaration(_)) && lower::axiom(axiom) == *declaration,
            _ => false,
        })
    }

    /// Where an offset of the original is now.
    pub(super) fn follow(&self, offset: usize) -> usize {
        let before = self.patch.iter().filter(|edit| edit.range.start < offset);
        before.fold(offset, |moved, edit| moved + edit.text.len() - (edit.range.end.min(offset) - edit.range.start))
    }

    /// Each is cut down to the words that it changes.
    pub(super) fn into_edits(self, original: &LiveDocument) -> Vec<Edit> {
        let edits = self.patch.into_iter().map(|edit| edit.trimmed(original));
        edits.filter(|edit| !edit.range.is_empty() || !edit.text.is_empty()).collect()
    }
}

/// One patch with the effect of two. `present` is the text after the first.
fn composed(first: &[Edit], second: &[Edit], present: &LiveDocument) -> Vec<Edit> {
    /// A stretch of the present text, how long it was in the original, and what it is to be.
    type Stretch<'a> = (Range<usize>, usize, Option<&'a str>);
    let (mut stretches, mut grown): (Vec<Stretch>, isize) = (Vec::new(), 0);
    for Edit { range, text } in first {
        let start = range.start.wrapping_add_signed(grown);
        stretches.push((start..start + text.len(), range.len(), None));
        grown += text.len() as isize - range.len() as isize;
    }
    stretches.extend(second.iter().map(|edit| (edit.range.clone(), edit.range.len(), Some(&*edit.text))));
    stretches.sort_by_key(|(range, ..)| range.start);
    let (mut patch, mut rest, mut grown) = (Vec::new(), &stretches[..], 0);
    while let Some((Range { start, end }, ..)) = rest.first().cloned() {
        let (mut end, mut at, mut text, from) = (end, start, String::new(), start.wrapping_add_signed(-grown));
        while let Some(((range, length, replacement), later)) = rest.split_first().filter(|(it, _)| it.0.start <= end) {
            if let Some(replacement) = replacement {
                text.extend([&*present.slice(at..range.start), replacement]);
                at = range.end;
            }
            grown += range.len() as isize - *length as isize;
            (end, rest) = (end.max(range.end), later);
        }
        patch.push(Edit { range: from..end.wrapping_add_signed(-grown), text: text + &present.slice(at..end) });
    }
    patch
}

impl Edit {
    fn trimmed(self, document: &LiveDocument) -> Self {
        fn words(text: &str) -> Vec<&str> {
            let is_joined = |one: &u8, next: &u8| {
                let is_inner = |byte: &u8| !byte.is_ascii() || byte.is_ascii_alphanumeric() || b"_:-".contains(byte);
                is_inner(one) && is_inner(next) || (*one, *next) == (b'\r', b'\n')
            };
            let mut rest = text;
            let words = text.as_bytes().chunk_by(is_joined).map(|bytes| {
                let word;
                (word, rest) = rest.split_at(bytes.len());
                word
            });
            words.collect()
        }
        let replaced = document.slice(self.range.clone());
        let (old, new) = (words(&replaced), words(&self.text));
        let front = old.iter().zip(&new).take_while(|(one, other)| one == other).count();
        let back = old[front..].iter().rev().zip(new[front..].iter().rev()).take_while(|(one, other)| one == other);
        let (back, length) = (back.count(), |words: &[&str]| words.iter().map(|word| word.len()).sum::<usize>());
        let range = self.range.start + length(&old[..front])..self.range.end - length(&old[old.len() - back..]);
        Self { range, text: new[front..new.len() - back].concat() }
    }
}
