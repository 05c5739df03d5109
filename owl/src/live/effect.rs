//! What an edit does to the axioms of a text.

use dlsp_reasoner::Names;
use rustc_hash::FxHashMap;

use super::LiveDocument;
use crate::Content;
use crate::term::Term;
use crate::term::normal::pieces;

/// How many more times each axiom is stated.
#[derive(Clone, Debug, Default)]
pub(super) struct Effect(pub(super) FxHashMap<Term, isize>);

impl Effect {
    pub(super) fn between(before: &LiveDocument, after: &LiveDocument, names: &Names) -> Self {
        let (mut effect, (removed, added)) = (Self::default(), after.changes_since(before));
        removed.iter().for_each(|it| effect.count(&it.statement.content, -1, names));
        added.iter().for_each(|it| effect.count(&it.statement.content, 1, names));
        effect
    }

    pub(super) fn count(&mut self, content: &Content, times: isize, names: &Names) {
        for axiom in pieces(content, names) {
            *self.0.entry(axiom).or_default() += times;
        }
    }
}
