//! What is known of a name, and how it is shown and written.

use dlsp_reasoner::{Axiom, Concept, Entity, Kind, Name, Names, vocabulary};
use dlsp_syntax::spell;

use crate::print::Printer;
use crate::resolve::{KINDS, Usage, split_iri};
use crate::{FileId, Inline, Snapshot};

/// Where OBO and SKOS ontologies put what others put in `rdfs:comment`.
const DEFINITIONS: [&str; 2] =
    ["http://purl.obolibrary.org/obo/IAO_0000115", "http://www.w3.org/2004/02/skos/core#definition"];

/// How well a language suits the reader, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Suitability {
    Preferred,
    Dialect,
    Untagged,
    English,
    Foreign,
}

impl Snapshot {
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// Every entity that some statement mentions.
    pub fn entities(&self) -> impl Iterator<Item = Entity> {
        let mentioned = self.names.iter().zip(0..).filter_map(|(name, index)| {
            self.closure.kinds.get(index).filter(|evidence| !evidence.is_empty()).map(|_| name)
        });
        mentioned.flat_map(|name| self.kinds(name).map(move |kind| Entity { kind, name }))
    }

    pub(crate) fn kinds(&self, name: Name) -> impl Iterator<Item = Kind> + use<> {
        let evidence = self.closure.evidence(name);
        KINDS.into_iter().filter(move |&kind| evidence.is(kind))
    }

    pub fn has_kind(&self, name: Name, kind: Kind) -> bool {
        self.closure.evidence(name).is(kind)
    }

    pub(crate) fn is_declared(&self, entity: Entity) -> bool {
        self.closure.evidence(entity.name).has(Usage::Declared(entity.kind))
    }

    pub fn is_deprecated(&self, name: Name) -> bool {
        let is_used = self.closure.kinds.get(vocabulary::DEPRECATED.index()).is_some_and(|it| !it.is_empty());
        let has_owl_file = || self.closure.files().any(|file| file.document().is_none());
        (is_used || has_owl_file())
            && (self.closure.notes(name).iter())
                .any(|note| note.property == vocabulary::DEPRECATED && matches!(&*note.text, "true" | "1"))
    }

    /// In the preferred language, if there is one in it.
    pub fn label(&self, name: Name) -> Option<&str> {
        self.best_label(name).map(|(_, text)| text)
    }

    fn best_label(&self, name: Name) -> Option<(Suitability, &str)> {
        let labels = self.closure.labels().of(name).iter();
        labels.map(|label| (self.suitability(label.language.as_deref()), &*label.text)).min()
    }

    /// Its definition and its comments, in the best language that each has.
    pub fn comment(&self, name: Name) -> Option<String> {
        let notes = self.closure.notes(name);
        let mut paragraphs = Vec::new();
        for property in DEFINITIONS.iter().filter_map(|iri| self.names.get(iri)).chain([vocabulary::COMMENT]) {
            let notes = notes.iter().filter(|note| note.property == property);
            let best = notes.clone().map(|note| self.suitability(note.language)).min();
            paragraphs
                .extend(notes.filter(|note| Some(self.suitability(note.language)) == best).map(|it| it.text.trim()));
        }
        (!paragraphs.is_empty()).then(|| paragraphs.join("\n\n"))
    }

    fn suitability(&self, language: Option<&str>) -> Suitability {
        let primary = |tag: &'_ str| tag.split(['-', '_']).next().unwrap_or_default().to_ascii_lowercase();
        match language {
            None => Suitability::Untagged,
            Some(tag) if tag.eq_ignore_ascii_case(&self.settings.language) => Suitability::Preferred,
            Some(tag) if primary(tag) == primary(&self.settings.language) => Suitability::Dialect,
            Some(tag) if primary(tag) == "en" => Suitability::English,
            Some(_) => Suitability::Foreign,
        }
    }

    /// The shortest text that stands for the name in that file.
    pub fn spelling(&self, file: &FileId, name: Name) -> String {
        let file = self.closure.file(file).unwrap_or(self.closure.root());
        file.header.scope.abbreviate(self.names.iri(name))
    }

    /// For messages: the quoted label, or else the spelling. A label that several share has the spelling after it.
    pub fn display(&self, name: Name) -> String {
        match name {
            vocabulary::THING => return "⊤".into(),
            vocabulary::NOTHING => return "⊥".into(),
            _ => {}
        }
        let spelling = self.spelling(self.file(), name);
        let is_opaque = split_iri(self.names.iri(name)).1.contains(|letter: char| letter.is_ascii_digit());
        let says_more = |&(suitability, label): &(_, &str)| {
            label != spelling && !label.trim().is_empty() && (is_opaque || suitability != Suitability::Foreign)
        };
        match self.best_label(name).filter(says_more) {
            None => spelling,
            Some((_, label)) if self.closure.labels().resolve(label).is_some() => spell::label(label),
            Some((_, label)) => format!("{} ({spelling})", spell::label(label)),
        }
    }

    /// [`Self::display`] as code that leads to the definition.
    pub(crate) fn link(&self, name: Name) -> Inline {
        let definition = if vocabulary::is_built_in(name) { None } else { self.definition(name) };
        Inline::Code(self.display(name), definition.map(|definition| definition.location))
    }

    /// For messages, with labels.
    pub fn display_axiom(&self, axiom: &Axiom) -> String {
        Printer::new(&|name, text: &mut String| text.push_str(&self.display(name))).axiom(axiom)
    }

    pub fn display_concept(&self, concept: &Concept) -> String {
        Printer::new(&|name, text: &mut String| text.push_str(&self.display(name))).concept(concept)
    }

    pub(crate) fn display_range(&self, range: &dlsp_reasoner::DataRange) -> String {
        Printer::new(&|name, text: &mut String| text.push_str(&self.display(name))).range(range)
    }

    /// As it can be written into that file, in the file's style.
    pub fn spell_axiom(&self, file: &FileId, axiom: &Axiom) -> String {
        let line = Printer::new(&|name, text: &mut String| text.push_str(&self.spelling(file, name))).axiom(axiom);
        self.in_style_of(file, line)
    }

    pub(crate) fn spell_concept(&self, file: &FileId, concept: &Concept) -> String {
        let line = Printer::new(&|name, text: &mut String| text.push_str(&self.spelling(file, name))).concept(concept);
        self.in_style_of(file, format!("ask {line}")).split_off("ask ".len())
    }

    fn in_style_of(&self, file: &FileId, line: String) -> String {
        if !self.prefers_ascii(file) {
            return line;
        }
        let options = dlsp_syntax::FormatOptions { style: dlsp_syntax::Style::Ascii, width: usize::MAX / 2 };
        dlsp_syntax::format(&line, &options).trim_end().into()
    }

    /// By the settings, or else by the first statement that has an inclusion or equivalence.
    pub(crate) fn prefers_ascii(&self, file: &FileId) -> bool {
        const SAMPLE: usize = 1000;
        let style_of = |text: &str| match text.contains(['⊑', '≡', '⊓', '∃', '∀']) {
            true => Some(false),
            false => (text.contains("<=") || text.contains("==")).then_some(true),
        };
        let sampled =
            || self.document(file)?.statements().take(SAMPLE).find_map(|it| style_of(&it.text()[it.span().range()]));
        self.settings.ascii.or_else(sampled).unwrap_or(false)
    }
}
