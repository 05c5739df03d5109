//! The labels of a closure, by entity and by text: the values of `rdfs:label`, `skos:prefLabel` and their subproperties.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;

use dlsp_reasoner::{Name, Names, SharedVec, vocabulary};
use smallvec::SmallVec;
use unicode_normalization::UnicodeNormalization;

use super::{Buckets, Closure, Entry, Key, Written, set_membership};

const PREFERRED_LABEL: &str = "http://www.w3.org/2004/02/skos/core#prefLabel";

/// Comparing all labels of one name would take quadratic time.
const MOST_COMPARED: usize = 16;

fn gives_synonyms(property: &str) -> bool {
    const SYNONYMS: [&str; 2] =
        ["http://www.w3.org/2004/02/skos/core#altLabel", "http://purl.obolibrary.org/obo/IAO_0000118"];
    let obo = property.strip_prefix("http://www.geneontology.org/formats/oboInOwl#has");
    obo.is_some_and(|rest| rest.ends_with("Synonym")) || SYNONYMS.contains(&property)
}

/// The property that gives a label, the one that counts most first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Standing {
    Label,
    PreferredLabel,
    Subproperty,
}

#[derive(Clone)]
pub(crate) struct Label {
    pub(crate) standing: Standing,
    pub(crate) text: Arc<str>,
    pub(crate) language: Option<Box<str>>,
    pub(crate) key: Key,
}

#[derive(Clone, Default)]
pub(crate) struct Labels {
    by_name: SharedVec<SmallVec<[Label; 1]>>,
    by_text: Buckets<Name>,
    /// By entity. They are searched, but neither shown nor taken for names.
    synonyms: SharedVec<Vec<(Arc<str>, Key)>>,
    /// Each with a statement that puts it under a property of labels.
    subproperties: Vec<(Name, Key)>,
    /// The names with two labels in one language and one file.
    pub(crate) ambiguous: Arc<BTreeSet<Name>>,
    /// Each with a statement that deprecates it. Kept here, since finding them takes the same walk through annotations.
    deprecated: Arc<BTreeSet<(Name, Key)>>,
}

impl Closure {
    pub(crate) fn labels(&self) -> &Labels {
        self.labels.get_or_init(|| Labels::of_closure(self))
    }
}

impl Labels {
    pub(super) fn of_closure(closure: &Closure) -> Self {
        let mut labels = Self::default();
        loop {
            let found: Vec<_> = closure.entries().filter_map(|(key, _)| labels.new_property(closure, key)).collect();
            if found.is_empty() {
                break;
            }
            labels.subproperties.extend(found);
        }
        for member in closure.members.iter().flatten() {
            for written in member.file.source.statements() {
                labels.add(Key { file: member.file.number, index: written.index() }, written, closure, |_| {});
            }
        }
        labels
    }

    /// None for a property that gives no labels.
    pub(crate) fn standing(&self, property: Name, names: &Names) -> Option<Standing> {
        match property {
            vocabulary::LABEL => Some(Standing::Label),
            _ if names.iri(property) == PREFERRED_LABEL => Some(Standing::PreferredLabel),
            _ => self.subproperties.iter().any(|&(it, _)| it == property).then_some(Standing::Subproperty),
        }
    }

    /// The property that a statement, not yet known for that, puts under a property of labels.
    pub(super) fn new_property(&self, closure: &Closure, key: Key) -> Option<(Name, Key)> {
        let [sub, sup] = closure.entry(key).mentions[..] else { return None };
        let is_candidate = !sub.usage.is_subject() && !self.depends_on(key);
        self.standing(sup.resolved().filter(|_| is_candidate)?, &closure.names)?;
        closure.written(key).may_include_annotation_property().then_some((sub.resolved()?, key))
    }

    pub(super) fn depends_on(&self, statement: Key) -> bool {
        self.subproperties.iter().any(|&(_, key)| key == statement)
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &str> {
        self.by_name.iter().flat_map(|(_, labels)| labels).map(|label| &*label.text)
    }

    pub(crate) fn of(&self, name: Name) -> &[Label] {
        self.by_name.get(name.index()).map_or(&[], |labels| labels)
    }

    pub(crate) fn synonyms(&self, name: Name) -> impl Iterator<Item = &str> {
        self.synonyms.get(name.index()).into_iter().flatten().map(|(text, _)| &**text)
    }

    /// The entities that have this label, in any language, some more than once. Only the best standing counts.
    pub(crate) fn named(&self, text: &str) -> impl Iterator<Item = Name> + use<> {
        let text = fold(text);
        let standing = |name| self.of(name).iter().filter(|it| fold(&it.text) == text).map(|it| it.standing).min();
        let bearers: SmallVec<[_; 2]> = self.by_text.get(&*text).filter_map(|it| Some((standing(it)?, it))).collect();
        let best = bearers.iter().map(|&(standing, _)| standing).min();
        bearers.into_iter().filter(move |&(standing, _)| Some(standing) == best).map(|(_, name)| name)
    }

    /// The one entity that a quoted label stands for.
    pub(crate) fn resolve(&self, text: &str) -> Option<Name> {
        let mut named = self.named(text);
        named.next().filter(|&first| named.all(|other| other == first))
    }

    pub(super) fn add(&mut self, key: Key, written: Written<'_>, closure: &Closure, mut changed: impl FnMut(&str)) {
        written.for_each_note(key, &closure.entry(key).mentions, |note| {
            if let Some(standing) = self.standing(note.property, &closure.names).filter(|_| !note.is_indirect) {
                let folded = fold(&note.text);
                changed(&folded);
                self.by_text.insert(&*folded, note.subject);
                let label =
                    Label { standing, text: Arc::from(&*note.text), language: note.language.map(Into::into), key };
                self.by_name.get_mut(note.subject.index()).push(label);
                self.note_ambiguity(note.subject);
            } else if note.property == vocabulary::DEPRECATED && matches!(&*note.text, "true" | "1") {
                set_membership(&mut self.deprecated, (note.subject, key), true);
            } else if gives_synonyms(closure.names.iri(note.property)) {
                self.synonyms.get_mut(note.subject.index()).push((Arc::from(&*note.text), key));
            }
        });
    }

    pub(super) fn remove(&mut self, key: Key, entry: &Entry, mut changed: impl FnMut(&str)) {
        for subject in entry.resolved().filter(|mention| mention.usage.is_subject()).map(|mention| mention.name) {
            if self.synonyms.get(subject.index()).is_some_and(|all| all.iter().any(|&(_, own)| own == key)) {
                self.synonyms.get_mut(subject.index()).retain(|&(_, own)| own != key);
            }
            while let Some(at) = self.of(subject).iter().position(|label| label.key == key) {
                let label = self.by_name.get_mut(subject.index()).remove(at);
                let folded = fold(&label.text);
                changed(&folded);
                self.by_text.remove(&*folded, subject);
                self.note_ambiguity(subject);
            }
            set_membership(&mut self.deprecated, (subject, key), false);
        }
    }

    /// Two `rdfs:label`s of a name that differ in more than case, in one language and one file.
    pub(crate) fn rivals(&self, name: Name) -> Option<[&Label; 2]> {
        let labels = || self.of(name).iter().take(MOST_COMPARED).filter(|it| it.standing == Standing::Label);
        let are_rivals = |[one, other]: &[&Label; 2]| {
            (one.key.file, &one.language) == (other.key.file, &other.language)
                && !one.text.eq_ignore_ascii_case(&other.text)
        };
        labels().flat_map(|one| labels().map(move |other| [one, other])).find(are_rivals)
    }

    fn note_ambiguity(&mut self, name: Name) {
        let has_rivals = self.rivals(name).is_some();
        set_membership(&mut self.ambiguous, name, has_rivals);
    }

    /// Some more than once, next to each other.
    pub(crate) fn deprecated(&self) -> impl Iterator<Item = Name> {
        self.deprecated.iter().map(|&(name, _)| name)
    }

    pub(crate) fn is_deprecated(&self, name: Name) -> bool {
        self.deprecated.range((name, Key::default())..).next().is_some_and(|&(first, _)| first == name)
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
