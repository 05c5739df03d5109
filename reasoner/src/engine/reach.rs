//! The contexts in which a change of rules has a first effect.

use std::cell::OnceCell;
use std::sync::{Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Shared;
use super::dependents::Dependents;
use super::parallel::{Order, share};
use crate::rules::{Changes, Effect, RoleId, Rules, Term};
use crate::saturation::{ContextId, Link, Loss, Saturation};

#[derive(Default)]
pub(super) struct Reach {
    /// Those that are to be derived anew, though all that they have may still follow.
    pub(super) due: Vec<ContextId>,
    /// What removed rules gave.
    pub(super) losses: Vec<(ContextId, Loss)>,
    /// Those that have a term which now pushes more, or less.
    pub(super) pushers: Vec<ContextId>,
}

#[derive(Clone, Copy)]
struct ChangedPush {
    role: RoleId,
    term: Term,
    is_removed: bool,
}

/// By their triggers.
type Pushes = FxHashMap<Term, SmallVec<[ChangedPush; 2]>>;

struct Survey<'a> {
    changes: &'a Changes,
    rules: &'a Rules,
    saturation: &'a Saturation,
    dependents: &'a Dependents,
    reach: Reach,
}

impl Reach {
    /// `edges` are the terms that make edges of the changed roles.
    pub(super) fn of(changes: &Changes, edges: &[Term], shared: &Shared, dependents: &Dependents) -> Self {
        let Shared { rules, saturation, .. } = shared;
        let mut survey = Survey { changes, rules, saturation, dependents, reach: Self::default() };
        let mut pushes: Pushes = FxHashMap::default();
        for (all, is_removed) in [(&changes.added, false), (&changes.removed, true)] {
            for &(trigger, rule) in all {
                match rule.effect {
                    Effect::Push(role, term) => {
                        pushes.entry(trigger).or_default().push(ChangedPush { role, term, is_removed })
                    }
                    effect => survey.add_local_rule(trigger, effect, is_removed),
                }
            }
        }
        changes.disjunctions.iter().flat_map(|&term| dependents.contexts_with(term)).for_each(|&id| survey.add_due(id));
        survey.add_pushes(&pushes);
        survey.add_edges(edges);
        survey.reach
    }
}

impl Survey<'_> {
    fn add_due(&mut self, id: ContextId) {
        self.reach.due.extend(self.saturation.satisfiable_summary(id).map(|_| id));
    }

    fn add_local_rule(&mut self, trigger: Term, effect: Effect, is_removed: bool) {
        for &id in self.dependents.contexts_with(trigger) {
            let Some(summary) = self.saturation.summary(id).filter(|summary| summary.has(trigger)) else { continue };
            let result = match effect {
                _ if summary.is_unsatisfiable() => {
                    self.reach.losses.extend(is_removed.then_some((id, Loss::Anything)));
                    continue;
                }
                Effect::Join { other, .. } | Effect::Excludes(other) if !summary.has(other) => continue,
                Effect::Implies(result) | Effect::Join { result, .. } => result,
                _ => Term::BOTTOM,
            };
            if is_removed {
                self.reach.losses.push((id, Loss::Term(result)));
            } else if !summary.has(result) {
                self.reach.due.push(id);
            }
        }
    }

    /// A push matters only where an edge carries it, so most contexts that have its trigger stay as they are.
    fn add_pushes(&mut self, pushes: &Pushes) {
        let (roles, weakened_roles) = (&self.rules.roles, &self.changes.weakened_roles);
        let mut may_carry = vec![false; if pushes.is_empty() { 0 } else { roles.len() }];
        let pushed_roles: FxHashSet<RoleId> = pushes.values().flatten().map(|push| push.role).collect();
        let carriers = pushed_roles.iter().flat_map(|&role| roles.subs(role).iter().chain(weakened_roles));
        carriers.for_each(|role| may_carry[role.index()] = true);

        let mut is_seen = vec![false; if pushes.is_empty() { 0 } else { self.saturation.len() }];
        let all = pushes.keys().flat_map(|&trigger| self.dependents.contexts_with(trigger));
        let mut pushers: Vec<_> =
            all.copied().filter(|id| !std::mem::replace(&mut is_seen[id.index()], true)).collect();
        pushers.sort_unstable();
        let found = Mutex::new(std::mem::take(&mut self.reach));
        share(pushers.len(), Order::InStretches, &mut (), |(), jobs| {
            let mut part = Survey { reach: Reach::default(), ..*self };
            part.follow_pushes(&mut jobs.map(|job| pushers[job]), pushes, &may_carry);
            let mut found = found.lock().unwrap_or_else(PoisonError::into_inner);
            found.due.append(&mut part.reach.due);
            found.losses.append(&mut part.reach.losses);
        });
        self.reach = Reach { pushers, ..found.into_inner().unwrap_or_else(PoisonError::into_inner) };
    }

    /// `may_carry` is by role.
    fn follow_pushes(&mut self, pushers: &mut dyn Iterator<Item = ContextId>, pushes: &Pushes, may_carry: &[bool]) {
        let (roles, Changes { narrowed_roles, weakened_roles, triggers, .. }) = (&self.rules.roles, self.changes);
        let carries = |edge: RoleId, push: &ChangedPush| {
            roles.is_sub(edge, push.role) || narrowed_roles.contains(&push.role) && weakened_roles.contains(&edge)
        };
        let dependents = self.dependents;
        let mut is_due = vec![false; if pushes.is_empty() { 0 } else { self.saturation.len() }];
        for id in pushers {
            let Some(summary) = self.saturation.summary(id) else { continue };
            let own = OnceCell::<SmallVec<[ChangedPush; 16]>>::new();
            let own = || {
                let changed = summary.label.iter().filter(|&&term| triggers.contains(term));
                own.get_or_init(|| changed.filter_map(|term| pushes.get(term)).flatten().copied().collect())
            };
            for link in summary.links.iter().filter(|link| may_carry[link.role.index()]) {
                let carried = own().iter().filter(|push| carries(link.role, push));
                carried.for_each(|push| self.add_push_down(id, *link, push));
            }
            for &Link { context: above, role } in self.dependents.predecessors(id) {
                // Of a context that none reads, it is enough to know that it is due.
                let is_unread = || dependents.predecessors(above).is_empty();
                if !may_carry[role.inverse().index()] || is_due[above.index()] && is_unread() {
                    continue;
                }
                let Some(predecessor) = self.saturation.summary(above) else { continue };
                for push in own().iter().filter(|push| carries(role.inverse(), push)) {
                    if push.is_removed && predecessor.has(push.term) {
                        self.reach.losses.push((above, Loss::Term(push.term)));
                    } else if push.is_removed
                        || is_due[above.index()]
                        || predecessor.has(push.term)
                        || predecessor.is_unsatisfiable()
                    {
                        continue;
                    } else {
                        self.reach.due.push(above);
                    }
                    is_due[above.index()] = true;
                    if is_unread() {
                        break;
                    }
                }
            }
        }
    }

    fn add_push_down(&mut self, id: ContextId, link: Link, push: &ChangedPush) {
        if push.is_removed && self.saturation.seed(link.context).contains(&push.term) {
            self.reach.losses.push((id, Loss::Seed(link.role, push.term)));
        } else if self.saturation.summary(link.context).is_none_or(|successor| !successor.has(push.term)) {
            self.add_due(id);
        }
    }

    fn add_edges(&mut self, edges: &[Term]) {
        let Changes { removed_ranges, weakened_roles, .. } = self.changes;
        let mut ranges: FxHashMap<RoleId, Vec<Term>> = FxHashMap::default();
        removed_ranges.iter().for_each(|&(role, range)| ranges.entry(role).or_default().push(range));
        let ranges_of = |role| ranges.get(&role).into_iter().flatten();
        let has_losses = !ranges.is_empty() || !weakened_roles.is_empty();
        let mut pending: Vec<ContextId> =
            edges.iter().flat_map(|&term| self.dependents.contexts_with(term)).copied().collect();
        let mut seen = FxHashSet::default();
        while let Some(id) = pending.pop() {
            let Some(summary) = self.saturation.summary(id).filter(|_| seen.insert(id)) else { continue };
            self.add_due(id);
            // A predecessor that is the one neighbour of a limit takes on the roles of the successor that it replaces.
            if !summary.limits.is_empty() {
                pending.extend(self.dependents.predecessors(id).iter().map(|link| link.context));
            }
            if has_losses && !summary.is_simple(self.saturation) {
                self.reach.losses.push((id, Loss::Anything));
            } else if has_losses {
                for &Link { role, .. } in &summary.links {
                    let domains = ranges_of(role.inverse()).map(|&domain| Loss::Term(domain));
                    let ranges = ranges_of(role).map(|&range| Loss::Seed(role, range));
                    let edge = weakened_roles.contains(&role).then_some(Loss::Edge(role));
                    self.reach.losses.extend(domains.chain(ranges).chain(edge).map(|loss| (id, loss)));
                }
            }
        }
    }
}
