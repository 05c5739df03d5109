//! The reasoner's replies to questions.

use std::sync::Arc;

use dlsp_reasoner::{Answers, Budget, Concept, Interrupt, Name, Reasoner, vocabulary};
use rustc_hash::FxHashMap;

use crate::output::StatementId;

/// By `ask` statement.
pub(crate) type Replies = Arc<FxHashMap<StatementId, Result<Reply, Interrupt>>>;

#[derive(Debug)]
pub(crate) enum Reply {
    Follows(bool),
    Concept(Classified),
    Answers(Answers),
}

/// Where a concept sits. Each list has whole groups of equivalent names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Classified {
    pub equivalents: Vec<Name>,
    pub parents: Vec<Name>,
    pub children: Vec<Name>,
    pub instances: Vec<Name>,
}

impl Classified {
    /// Takes any concept, named or not. Fails unless all four lists are complete.
    pub fn of(concept: &Concept, reasoner: &mut Reasoner, budget: &Budget) -> Result<Self, Interrupt> {
        let placement = reasoner.place(concept, budget)?;
        let taxonomy = reasoner.classify(budget).taxonomy;
        let groups =
            |leaders: Vec<Name>| leaders.into_iter().flat_map(|leader| taxonomy.group(leader)).copied().collect();
        Ok(Self {
            equivalents: placement.equivalents.into_iter().filter(|&name| Concept::Named(name) != *concept).collect(),
            parents: groups(placement.parents),
            children: groups(placement.children),
            instances: reasoner.instances(concept, budget)?,
        })
    }

    pub(crate) fn is_unsatisfiable(&self) -> bool {
        self.equivalents.contains(&vocabulary::NOTHING)
    }

    /// Each list with its heading, and the sign that stands for it in a hint.
    pub(crate) fn lists(&self) -> [(&'static str, &'static str, &[Name]); 4] {
        [
            ("Equivalent to", "≡", &self.equivalents),
            ("Parents", "⊑", &self.parents),
            ("Children", "⊒", &self.children),
            ("Instances", "∋", &self.instances),
        ]
    }
}
