//! Names, concepts and axioms as text: *displayed* with labels for a reader, or *spelled* to be written into a file.

use dlsp_reasoner::{Axiom, Concept, DataRange, Literal, Name, Role, vocabulary};
use dlsp_syntax::{FormatOptions, Style, spell};

use super::names::Suitability;
use crate::print::Printer;
use crate::resolve::split_iri;
use crate::{FileId, Inline, Snapshot};

impl Snapshot {
    /// The shortest text that stands for the name in that file.
    pub(crate) fn spelling(&self, file: &FileId, name: Name) -> String {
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

    /// The first few names, in the alphabetical order of what is displayed.
    pub(crate) fn first_by_name(&self, names: &[Name], most: usize) -> Vec<Name> {
        let mut first = names.to_vec();
        first.sort_by_cached_key(|&name| self.display(name));
        first.truncate(most);
        first
    }

    /// For messages, with labels.
    pub fn display_axiom(&self, axiom: &Axiom) -> String {
        Printer::new(&self.displayer()).axiom(axiom)
    }

    /// For messages, with labels.
    pub fn display_concept(&self, concept: &Concept) -> String {
        Printer::new(&self.displayer()).concept(concept)
    }

    pub(crate) fn display_range(&self, range: &DataRange) -> String {
        Printer::new(&self.displayer()).range(range)
    }

    pub(crate) fn display_literal(&self, literal: &Literal) -> String {
        Printer::new(&self.displayer()).literal(literal)
    }

    pub(crate) fn display_role(&self, role: Role) -> String {
        self.display(role.name) + if role.is_inverse { "⁻" } else { "" }
    }

    fn displayer(&self) -> impl Fn(Name, &mut String) {
        |name, text| text.push_str(&self.display(name))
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
        let options = FormatOptions { style: Style::Ascii, width: usize::MAX / 2 };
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
