//! What a context gives to its neighbours, in a run for each role, since every edge to it asks.

use smallvec::SmallVec;

use crate::rules::{RoleId, Roles, Term};

pub(super) struct Pushes {
    /// Each role, with how many of the terms go along it.
    runs: Box<[(RoleId, u32)]>,
    terms: Box<[Term]>,
}

impl Pushes {
    pub(super) fn new(pushes: &mut [(RoleId, Term)]) -> Self {
        // One number compares without a branch.
        pushes.sort_unstable_by_key(|(role, term)| (role.index() as u64) << 32 | term.index() as u64);
        let (mut runs, mut terms) = (SmallVec::<[_; 32]>::new(), Vec::with_capacity(pushes.len()));
        for run in pushes.chunk_by(|one, other| one.0 == other.0) {
            let first = terms.len();
            terms.extend(run.chunk_by(PartialEq::eq).map(|same| same[0].1));
            runs.push((run[0].0, (terms.len() - first) as u32));
        }
        Self { runs: runs[..].into(), terms: terms.into() }
    }

    #[inline]
    pub(super) fn along<'a>(&'a self, edge: RoleId, roles: &'a Roles) -> impl Iterator<Item = Term> + 'a {
        self.by_roles(move |role| roles.is_sub(edge, role))
    }

    #[inline]
    pub(super) fn by_roles(&self, is_wanted: impl Fn(RoleId) -> bool) -> impl Iterator<Item = Term> {
        let mut end = 0;
        let runs = self.runs.iter().filter_map(move |&(role, count)| {
            end += count as usize;
            is_wanted(role).then(|| &self.terms[end - count as usize..end])
        });
        runs.flatten().copied()
    }
}
