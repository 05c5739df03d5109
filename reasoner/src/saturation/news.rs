//! What a context that was derived anew has to tell its predecessors. Most of a label is nothing to them.

use super::Summary;
use crate::rules::{Effect, RoleId, Rules, Shape, Term};

pub(crate) struct News {
    /// Whether its verdict or its limits differ, which any predecessor may notice.
    is_sweeping: bool,
    /// What the terms that came or went push.
    pushes: Vec<(RoleId, Term)>,
    /// Sorted.
    lost: Vec<Term>,
}

impl News {
    /// None if the two summaries say the same.
    pub(crate) fn between(earlier: &Summary, now: &Summary, rules: &Rules) -> Option<Self> {
        if earlier.is_unsatisfiable() && now.is_unsatisfiable() {
            return None;
        }
        let is_sweeping = earlier.verdict != now.verdict || earlier.limits != now.limits;
        if !is_sweeping && earlier.label == now.label && earlier.is_complete() == now.is_complete() {
            return None;
        }
        let lost: Vec<Term> = earlier.terms_beyond(now).collect();
        let effects = now.terms_beyond(earlier).chain(lost.iter().copied()).flat_map(|term| rules.of(term));
        let push = |effect| if let Effect::Push(role, term) = effect { Some((role, term)) } else { None };
        Some(Self { is_sweeping, pushes: effects.filter_map(|rule| push(rule.effect)).collect(), lost })
    }

    /// Whether the predecessor, whose link has this role, may now come out different.
    pub(crate) fn concerns<'a>(
        &self,
        role: RoleId,
        rules: &Rules,
        predecessor: impl Fn() -> Option<&'a Summary>,
    ) -> bool {
        if self.is_sweeping || self.pushes.iter().any(|&(wide, _)| rules.roles.is_sub(role.inverse(), wide)) {
            return true;
        }
        // A seed leaves out what its filler has anyway, and must now have it. A demand may have lost what served it.
        let is_lost = |term: Term| self.lost.binary_search(&term).is_ok();
        !self.lost.is_empty()
            && predecessor().is_some_and(|predecessor| {
                predecessor.is_intricate
                    || rules.ranges(role).iter().any(|&(range, _)| is_lost(range))
                    || predecessor.label.iter().any(
                        |&term| matches!(*rules.terms.shape(term), Shape::AtLeast(_, _, filler) if is_lost(filler)),
                    )
                    || predecessor.pushed_along(role, rules).any(is_lost)
            })
    }
}

impl Summary {
    /// The terms of its label that the other lacks.
    pub(crate) fn terms_beyond<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = Term> + 'a {
        beyond(&self.label, &other.label)
    }

    pub(crate) fn links_beyond<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = super::Link> + 'a {
        beyond(&self.links, &other.links)
    }
}

/// Both must be sorted.
fn beyond<'a, T: Copy + Ord>(all: &'a [T], mut others: &'a [T]) -> impl Iterator<Item = T> + 'a {
    all.iter().copied().filter(move |item| {
        others = &others[others.iter().take_while(|other| *other < item).count()..];
        others.first() != Some(item)
    })
}
