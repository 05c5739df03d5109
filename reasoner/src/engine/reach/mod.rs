//! The contexts in which a change of rules has a first effect.

mod pushes;

use rustc_hash::FxHashMap;

use self::pushes::ChangedPushes;
use super::Shared;
use super::dependents::Dependents;
use crate::rules::{Changes, Effect, RoleId, Rules, Term};
use crate::saturation::{ContextId, Link, Loss, Saturation, Summary};

#[derive(Default)]
pub(super) struct Reach {
    /// Those that are to be derived anew, though all that they have may still follow.
    pub(super) due: Vec<ContextId>,
    /// What removed rules gave.
    pub(super) losses: Vec<(ContextId, Loss)>,
    /// Those that have a term which now pushes more, or less.
    pub(super) pushers: Vec<ContextId>,
}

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
        let mut pushes = ChangedPushes::default();
        for (all, is_removed) in [(&changes.added, false), (&changes.removed, true)] {
            for &(trigger, rule) in all {
                match rule.effect {
                    Effect::Push(role, term) => pushes.add(trigger, role, term, is_removed),
                    effect => survey.add_local_rule(trigger, effect, is_removed),
                }
            }
        }
        changes.disjunctions.iter().flat_map(|&term| dependents.contexts_with(term)).for_each(|&id| survey.add_due(id));
        survey.add_changed_pushes(&pushes);
        survey.add_edges(edges, shared.optimisations.revising);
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

    fn add_edges(&mut self, edges: &[Term], is_revising: bool) {
        let Changes { removed_ranges, weakened_roles, .. } = self.changes;
        let mut ranges: FxHashMap<RoleId, Vec<Term>> = FxHashMap::default();
        removed_ranges.iter().for_each(|&(role, range)| ranges.entry(role).or_default().push(range));
        let ranges_of = |role| ranges.get(&role).into_iter().flatten();
        let has_losses = !ranges.is_empty() || !weakened_roles.is_empty();
        let contexts = edges.iter().flat_map(|&term| self.dependents.contexts_with(term));
        let mut seen = vec![false; if edges.is_empty() { 0 } else { self.saturation.len() }];
        let mut pending: Vec<ContextId> =
            contexts.copied().filter(|id| !std::mem::replace(&mut seen[id.index()], true)).collect();
        if is_revising && !has_losses {
            self.add_widened_pushes();
            let changed = self.rules.roles.marking(self.changes.roles.iter().flat_map(|&role| [role, role.inverse()]));
            pending.retain(|&id| self.saturation.summary(id).is_some_and(|it| !self.has_ranges(it, &changed)));
        }
        seen.fill(false);
        while let Some(id) = pending.pop() {
            let is_new = !std::mem::replace(&mut seen[id.index()], true);
            let Some(summary) = self.saturation.summary(id).filter(|_| is_new) else { continue };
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

    /// Whether the edges of the marked roles have their domains and ranges, which but for pushes is all that they owe.
    fn has_ranges(&self, summary: &Summary, roles: &[bool]) -> bool {
        let has_all = |summary: &Summary, role| self.rules.ranges(role).iter().all(|&(range, _)| summary.has(range));
        !summary.is_intricate
            && summary.links.iter().filter(|link| roles[link.role.index()]).all(|&Link { context, role }| {
                !self.rules.roles.has_disjoint(role)
                    && has_all(summary, role.inverse())
                    && self.saturation.summary(context).is_some_and(|it| it.limits.is_empty() && has_all(it, role))
            })
    }
}
