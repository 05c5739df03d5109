//! The `rdfs:label`s of a closure, by entity and by text.

use std::borrow::Cow;
use std::sync::Arc;

use dlsp_reasoner::{Name, SharedVec, vocabulary};
use smallvec::SmallVec;
use unicode_normalization::UnicodeNormalization;

use super::annotations::for_each_note;
use super::{Buckets, Closure, Entry, Key, Written};
use crate::files::Body;

#[derive(Clone)]
pub(crate) struct Label {
    pub(crate) text: Arc<str>,
    pub(crate) language: Option<Box<str>>,
    key: Key,
}

#[derive(Clone, Default)]
pub(crate) struct Labels {
    by_name: SharedVec<SmallVec<[Label; 1]>>,
    by_text: Buckets<Name>,
}

impl Closure {
    pub(crate) fn labels(&self) -> &Labels {
        self.labels.get_or_init(|| {
            let mut labels = Labels::default();
            for member in self.members.iter().flatten() {
                let mut add = |key, written| labels.add(key, written, self.entry(key), |_| {});
                match &member.file.body {
                    Body::Dl(document) => {
                        document.statements().for_each(|it| add(Self::key_of(&member.file, it), Written::Dl(it)));
                    }
                    Body::Owl(_) => member.entries().for_each(|(key, entry)| add(key, member.file.written(key, entry))),
                }
            }
            labels
        })
    }
}

impl Labels {
    pub(crate) fn of(&self, name: Name) -> &[Label] {
        self.by_name.get(name.index()).map_or(&[], |labels| labels)
    }

    /// The entities that have this label, in any language, some more than once.
    pub(crate) fn named<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Name> {
        let text = fold(text);
        let candidates = self.by_text.get(text.clone());
        candidates.filter(move |&name| self.of(name).iter().any(|label| fold(&label.text) == text))
    }

    /// The one entity that a quoted label stands for.
    pub(crate) fn resolve(&self, text: &str) -> Option<Name> {
        let mut named = self.named(text);
        named.next().filter(|&first| named.all(|other| other == first))
    }

    pub(super) fn add(&mut self, key: Key, written: Written<'_>, entry: &Entry, mut changed: impl FnMut(&str)) {
        for_each_note(written, entry, |note| {
            if note.property == vocabulary::LABEL {
                let folded = fold(&note.text);
                changed(&folded);
                self.by_text.insert(&*folded, note.subject);
                let label = Label { text: Arc::from(&*note.text), language: note.language.map(Into::into), key };
                self.by_name.get_mut(note.subject.index()).push(label);
            }
        });
    }

    pub(super) fn remove(&mut self, key: Key, entry: &Entry, mut changed: impl FnMut(&str)) {
        for subject in entry.resolved().filter(|mention| mention.usage.is_subject()).map(|mention| mention.name) {
            while let Some(at) = self.of(subject).iter().position(|label| label.key == key) {
                let label = self.by_name.get_mut(subject.index()).remove(at);
                let folded = fold(&label.text);
                changed(&folded);
                self.by_text.remove(&*folded, subject);
            }
        }
    }
}

/// Evens out what typesetting and input methods do to a text.
pub(crate) fn fold(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let plain = |character| match character {
        '‘' | '’' => '\'',
        '“' | '”' => '"',
        '\u{a0}' | '\u{202f}' => ' ',
        other => other,
    };
    text.nfc().map(plain).collect::<String>().into()
}
