//! What edits have done to the rules since the engine last heard of it.

use rustc_hash::FxHashSet;

use super::{RoleId, Rule, Term, TermSet};
use crate::AxiomId;

#[derive(Default)]
pub(crate) struct Changes {
    /// The terms whose rules changed, with the `disjunctions`.
    pub(crate) triggers: TermSet,
    /// Rules, each with its trigger.
    pub(crate) added: Vec<(Term, Rule)>,
    pub(crate) removed: Vec<(Term, Rule)>,
    /// Those in which a name may have stopped being idle.
    pub(crate) disjunctions: Vec<Term>,
    /// The concept names that became part of another term's rules.
    pub(crate) observed: Vec<Term>,
    /// The roles whose edges have other consequences than before.
    pub(crate) roles: FxHashSet<RoleId>,
    pub(crate) removed_ranges: Vec<(RoleId, Term)>,
    /// Whether the role hierarchy has changed.
    pub(crate) is_reshaped: bool,
    /// The roles whose edges no longer count for some role, exclude some role, or give some term as a loop.
    pub(crate) weakened_roles: FxHashSet<RoleId>,
    /// The roles that have lost a sub-role.
    pub(crate) narrowed_roles: FxHashSet<RoleId>,
    /// Pairs of a role and a super-role that it has gained.
    pub(crate) widenings: FxHashSet<(RoleId, RoleId)>,
    pub(crate) assertions: bool,
    pub(crate) added_assertions: Vec<AxiomId>,
    pub(crate) removed_axioms: Vec<AxiomId>,
    pub(crate) has_removed_assertions: bool,
    pub(crate) has_removed_keys_or_rules: bool,
}

impl Changes {
    pub(crate) fn is_empty(&self) -> bool {
        self.triggers.members().is_empty() && self.roles.is_empty() && !self.assertions
    }

    /// Whether less may follow about concepts than before.
    pub(crate) fn has_removed_rules(&self) -> bool {
        !self.removed.is_empty() || !self.removed_ranges.is_empty() || !self.weakened_roles.is_empty()
    }
}
