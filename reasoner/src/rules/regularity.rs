//! The restrictions on role axioms that keep OWL 2 DL decidable (Structural Specification, section 11.2), and the
//! axioms to blame when one is broken.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::roles::{Inclusion, RoleId, Roles};
use crate::AxiomId;

/// The part of a chain that must come strictly before its super-role: all of it but for a recursive end.
pub(super) fn inner_roles<'a>(roles: &Roles, inclusion: &'a Inclusion) -> (Recursion, &'a [RoleId]) {
    let recurs = |role: &RoleId| roles.is_equivalent(*role, inclusion.sup);
    match &inclusion.chain[..] {
        [first, second] if recurs(first) && recurs(second) => (Recursion::Transitive, &[]),
        [first, rest @ ..] if recurs(first) => (Recursion::Left, rest),
        [rest @ .., last] if recurs(last) => (Recursion::Right, rest),
        chain => (Recursion::None, chain),
    }
}

pub(super) enum Recursion {
    None,
    Left,
    Right,
    Transitive,
}

/// Which roles must not come after which, with the axiom that says so. A role and its inverse rank the same.
pub(super) struct Precedence(FxHashMap<RoleId, Vec<(RoleId, Option<AxiomId>)>>);

impl Precedence {
    pub(super) fn new<'a>(roles: &Roles, inclusions: impl Iterator<Item = &'a Inclusion>) -> Self {
        let mut later: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for inclusion in inclusions {
            let earlier = if inclusion.chain.len() == 1 { &inclusion.chain } else { inner_roles(roles, inclusion).1 };
            for role in earlier {
                later.entry(role.forward()).or_default().push((inclusion.sup.forward(), inclusion.source));
            }
        }
        Self(later)
    }

    /// The other axioms of a cycle through the chain, if it is on one.
    pub(super) fn cycle_through(&self, roles: &Roles, inclusion: &Inclusion) -> Option<Vec<AxiomId>> {
        let inner = if inclusion.chain.len() == 1 { &[] } else { inner_roles(roles, inclusion).1 };
        if inner.is_empty() {
            return None;
        }
        self.path(inclusion.sup, |role| inner.iter().any(|other| other.forward() == role))
    }

    /// The axioms on a shortest way from `start` to a goal.
    fn path(&self, start: RoleId, is_goal: impl Fn(RoleId) -> bool) -> Option<Vec<AxiomId>> {
        let mut came_from = FxHashMap::default();
        came_from.insert(start.forward(), None);
        let mut queue = VecDeque::from([start.forward()]);
        while let Some(mut role) = queue.pop_front() {
            if is_goal(role) {
                let mut axioms = Vec::new();
                while let Some((previous, source)) = came_from[&role] {
                    axioms.extend(source);
                    role = previous;
                }
                axioms.reverse();
                return Some(axioms);
            }
            for &(next, source) in self.0.get(&role).into_iter().flatten() {
                came_from.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    Some((role, source))
                });
            }
        }
        None
    }
}

/// A chain or transitivity that implies the role, and the inclusions that lead from it to the role.
pub(super) fn why_not_simple(roles: &Roles, role: RoleId) -> Vec<AxiomId> {
    let below = std::iter::once(&role).chain(roles.subs(role));
    let Some(chain) = below.flat_map(|&sub| roles.chains(sub)).next() else { return Vec::new() };
    let hierarchy = Precedence::new(roles, roles.inclusions().iter().filter(|inclusion| inclusion.chain.len() == 1));
    let path = hierarchy.path(chain.sup, |other| other == role.forward()).unwrap_or_default();
    chain.source.into_iter().chain(path).collect()
}
