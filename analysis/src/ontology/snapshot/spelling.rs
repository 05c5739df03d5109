//! Names, concepts and axioms as text: *displayed* with labels for a reader, or *spelled* to be written into a file.

use dlsp_reasoner::{Argument, Atom, Axiom, Concept, DataRange, Literal, Name, Order, Role, vocabulary};
use dlsp_syntax::{FormatOptions, Style, spell};

use super::names::Suitability;
use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::on_one_line;
use crate::output::print::Printer;
use crate::output::{FileId, Inline};
use crate::source::resolve::split_iri;

impl Snapshot {
    /// The shortest text that stands for the name in that file.
    pub(crate) fn spelling(&self, file: &FileId, name: Name) -> String {
        let file = self.closure.file(file).unwrap_or(self.own_file());
        file.header.scope.abbreviate(self.names.iri(name))
    }

    /// For messages: the quoted label, or else the name. A label that several share has the name after it.
    pub fn display(&self, name: Name) -> String {
        match self.telling_label(name) {
            None => self.short_name(name),
            Some(label) if self.closure.labels().resolve(label) == Some(name) => spell::label(label),
            Some(label) => format!("{} ({})", spell::label(label), self.short_name(name)),
        }
    }

    /// [`Self::display`] where a name stands alone, and so needs no quotes.
    pub(crate) fn caption(&self, name: Name) -> String {
        match self.telling_label(name) {
            Some(label) if self.closure.labels().resolve(label) == Some(name) => on_one_line(label),
            Some(label) => format!("{} ({})", on_one_line(label), self.short_name(name)),
            None => self.short_name(name),
        }
    }

    /// The label, if it tells the reader more than the name does. A word beats a label in a foreign language.
    pub(crate) fn telling_label(&self, name: Name) -> Option<&str> {
        let (suitability, label) =
            self.best_label(name).filter(|_| !matches!(name, vocabulary::THING | vocabulary::NOTHING))?;
        let local = split_iri(self.names.iri(name)).1;
        let is_readable = suitability != Suitability::Foreign || !is_word(local);
        let repeats_name = label == local && self.short_name(name) == label;
        (is_readable && !repeats_name && !label.trim().is_empty()).then_some(label)
    }

    /// The spelling, but for an IRI without a prefix its local name, if no other name has that.
    fn short_name(&self, name: Name) -> String {
        let (spelling, local) = match name {
            vocabulary::THING => return "⊤".into(),
            vocabulary::NOTHING => return "⊥".into(),
            _ => (self.spelling(self.file(), name), split_iri(self.names.iri(name)).1),
        };
        let is_clear = spelling.starts_with('<') && !local.is_empty() && self.closure.namesakes(local).eq([name]);
        spell::local(local).filter(|_| is_clear).map_or(spelling, Into::into)
    }

    /// [`Self::display`] as code that leads to the definition.
    pub(crate) fn link(&self, name: Name) -> Inline {
        let definition = if vocabulary::is_built_in(name) { None } else { self.definition(name) };
        Inline::Code(self.display(name), definition.map(|definition| definition.location))
    }

    /// The first few names, in the alphabetical order of what is displayed.
    pub(crate) fn first_by_name(&self, names: &[Name], most: usize) -> Vec<Name> {
        let mut first = names.to_vec();
        first.order_by_cached_key(|&name| self.display(name));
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

    /// For messages, with labels.
    pub(crate) fn display_atoms(&self, atoms: &[Atom]) -> String {
        Printer::new(&self.displayer()).atoms(atoms)
    }

    pub(crate) fn display_argument(&self, argument: &Argument) -> String {
        Printer::new(&self.displayer()).argument(argument)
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

/// Whether a local name says something, as `Topping2` does and `GO_0005739`, `C12` and `R8dG4s` do not.
pub(crate) fn is_word(local: &str) -> bool {
    let mut numbers = local.split(|it: char| !it.is_ascii_digit()).filter(|digits| !digits.is_empty());
    match (numbers.next(), numbers.next()) {
        (None, _) => !local.is_empty(),
        (Some(only), None) => only.len() < 3 && local.chars().filter(|it| it.is_alphabetic()).count() > 3,
        _ => false,
    }
}
