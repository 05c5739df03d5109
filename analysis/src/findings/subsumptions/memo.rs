//! Answers that outlast edits. The logic is monotonic, so a yes survives additions and a no survives deletions.

use dlsp_reasoner::{Axiom, Budget, Interrupt, Reasoner};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Memo(FxHashMap<Axiom, bool>);

impl Memo {
    pub(super) fn entails(
        &mut self,
        reasoner: &mut Reasoner,
        axiom: Axiom,
        budget: &Budget,
    ) -> Result<bool, Interrupt> {
        if let Some(&follows) = self.0.get(&axiom) {
            return Ok(follows);
        }
        let follows = reasoner.entails(&axiom, budget).decided()?;
        self.0.insert(axiom, follows);
        Ok(follows)
    }

    pub(super) fn note_addition(&mut self) {
        self.0.retain(|_, follows| *follows);
    }

    pub(super) fn note_deletion(&mut self) {
        self.0.retain(|_, follows| !*follows);
    }
}
