//! `duplicate-id`: one numbered id that a file gives to two terms, as when two branches each took the next free one.

use dlsp_reasoner::{Name, Order};
use dlsp_syntax::spell;

use crate::ontology::snapshot::{DEFINITIONS, Snapshot, is_word};
use crate::output::phrases::shorten;
use crate::output::{Code, Diagnostic, Related};
use crate::source::resolve::{Usage, split_iri};

impl Snapshot {
    pub(super) fn duplicate_ids(&self) -> impl Iterator<Item = Diagnostic> {
        let numbered =
            self.closure.labels().ambiguous.iter().filter(|&&name| !is_word(split_iri(self.names.iri(name)).1));
        numbered.filter_map(|&name| self.duplicate_id(name))
    }

    /// Two labels alone may be synonyms, so it takes a second declaration or definition too. Merging two versions of
    /// one term also gives two definitions, but then the labels are alike.
    fn duplicate_id(&self, name: Name) -> Option<Diagnostic> {
        let mut rivals = self.closure.labels().rivals(name)?;
        rivals.order_by_key(|it| (self.closure.position(it.key), it.text.clone()));
        let [first, later] = rivals;
        let in_file = self.closure.uses(name).iter().filter(|it| it.key.file == first.key.file);
        let declarations: Vec<Usage> =
            in_file.map(|it| it.usage).filter(|it| matches!(it, Usage::Declared(_))).collect();
        let is_declared_twice = declarations.iter().skip(1).any(|usage| *usage == declarations[0]);
        let mut definitions = self.closure.notes(name);
        definitions.retain(|it| DEFINITIONS.contains(&self.names.iri(it.property)) && it.key.file == first.key.file);
        let is_defined_twice = definitions
            .iter()
            .skip(1)
            .any(|it| it.language == definitions[0].language && it.text != definitions[0].text);
        let words = |label: &str| label.to_lowercase().split_whitespace().map(str::to_owned).collect::<Vec<_>>();
        let is_reworded = words(&first.text).iter().any(|word| word.len() > 3 && words(&later.text).contains(word));
        if !is_declared_twice && (!is_defined_twice || is_reworded) {
            return None;
        }
        let place = |key| Some(self.first_occurrence(key, name)?.location);
        let [one, other] = rivals.map(|it| shorten(spell::label(&it.text)));
        let location = place(later.key)?;
        let message = format!(
            "`{}` is the id of both {one} and {other}, which are thus one term",
            self.spelling(&location.file, name)
        );
        let related = vec![Related { location: place(first.key)?, message: one }];
        Some(Diagnostic {
            related,
            keys: vec![self.key_of([name])],
            ..Diagnostic::new(Code::DuplicateId, location, message)
        })
    }
}
