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

    pub(super) fn edited(&mut self, has_additions: bool, has_deletions: bool) {
        self.0.retain(|_, follows| if *follows { !has_deletions } else { !has_additions });
    }
}
