//! What a context gives to its neighbours, in a run for each role, since every edge to it asks.

use crate::rules::{RoleId, Roles, Term};

/// Sorted.
pub(super) struct Pushes(Box<[(RoleId, Term)]>);

impl Pushes {
    pub(super) fn new(pushes: &mut [(RoleId, Term)]) -> Self {
        // One number compares without a branch.
        pushes.sort_unstable_by_key(|(role, term)| (role.index() as u64) << 32 | term.index() as u64);
        let mut pushes = pushes.to_vec();
        pushes.dedup();
        Self(pushes.into())
    }

    #[inline]
    pub(super) fn along<'a>(&'a self, edge: RoleId, roles: &'a Roles) -> impl Iterator<Item = Term> + 'a {
        self.by_roles(move |role| roles.is_sub(edge, role))
    }

    #[inline]
    pub(super) fn by_roles(&self, is_wanted: impl Fn(RoleId) -> bool) -> impl Iterator<Item = Term> {
        let mut rest = &self.0[..];
        let runs = std::iter::from_fn(move || {
            let role = rest.first()?.0;
            let run = rest.split_off(..rest.partition_point(|push| push.0 == role))?;
            Some(if is_wanted(role) { run } else { &[] })
        });
        runs.flatten().map(|&(_, term)| term)
    }
}
