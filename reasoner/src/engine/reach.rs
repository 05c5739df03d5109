//! The contexts in which a change of rules has a first effect.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Shared;
use super::dependents::Dependents;
use super::parallel::{Order, share};
use crate::rules::{Changes, Effect, RoleId, Rules, Term, TermSet};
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

#[derive(Clone, Copy)]
struct ChangedPush {
    role: RoleId,
    term: Term,
    is_removed: bool,
}

#[derive(Default)]
struct Pushes {
    triggers: TermSet,
    by_trigger: FxHashMap<Term, SmallVec<[ChangedPush; 2]>>,
}

impl Pushes {
    fn add(&mut self, trigger: Term, push: ChangedPush) {
        self.triggers.insert(trigger);
        self.by_trigger.entry(trigger).or_default().push(push);
    }
}

/// For the role of an edge, the roles of the pushes that are news to it.
type Carriers = Vec<SmallVec<[RoleId; 4]>>;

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
        let mut pushes = Pushes::default();
        for (all, is_removed) in [(&changes.added, false), (&changes.removed, true)] {
            for &(trigger, rule) in all {
                match rule.effect {
                    Effect::Push(role, term) => pushes.add(trigger, ChangedPush { role, term, is_removed }),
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

    fn add_changed_pushes(&mut self, pushes: &Pushes) {
        if pushes.by_trigger.is_empty() {
            return;
        }
        let (roles, Changes { narrowed_roles, weakened_roles, .. }) = (&self.rules.roles, self.changes);
        let mut carriers: Carriers = vec![SmallVec::new(); roles.len()];
        for role in FxHashSet::from_iter(pushes.by_trigger.values().flatten().map(|push| push.role)) {
            let former = weakened_roles.iter().filter(|_| narrowed_roles.contains(&role));
            roles.subs(role).iter().chain(former).for_each(|edge| carriers[edge.index()].push(role));
        }
        self.reach.pushers = self.add_pushes(pushes, &carriers);
    }

    /// To an edge that has gained a super-role, all pushes by that role are new.
    fn add_widened_pushes(&mut self) {
        let (roles, widenings) = (&self.rules.roles, &self.changes.widenings);
        if widenings.is_empty() {
            return;
        }
        let (mut carriers, mut pushes): (Carriers, _) = (vec![SmallVec::new(); roles.len()], Pushes::default());
        widenings.iter().for_each(|&(edge, wide)| carriers[edge.index()].push(wide));
        let is_gained = roles.marking(widenings.iter().map(|&(_, wide)| wide));
        self.rules.all().for_each(|(trigger, rule)| match rule.effect {
            Effect::Push(role, term) if is_gained[role.index()] => {
                pushes.add(trigger, ChangedPush { role, term, is_removed: false });
            }
            _ => {}
        });
        self.add_pushes(&pushes, &carriers);
    }

    /// A push matters only where an edge carries it, so most contexts that have its trigger stay as they are. Returns
    /// all of those.
    fn add_pushes(&mut self, pushes: &Pushes, carriers: &Carriers) -> Vec<ContextId> {
        let mut is_pusher = vec![false; self.saturation.len()];
        for &trigger in pushes.triggers.members() {
            self.dependents.contexts_with(trigger).iter().for_each(|id| is_pusher[id.index()] = true);
        }
        let pushers: Vec<ContextId> = self.saturation.ids().filter(|id| is_pusher[id.index()]).collect();
        let found = Mutex::new(std::mem::take(&mut self.reach));
        share(pushers.len(), Order::InStretches, &mut (), |(), jobs| {
            let mut part = Survey { reach: Reach::default(), ..*self };
            part.follow_pushes(&mut jobs.map(|job| pushers[job]), pushes, carriers);
            let mut found = found.lock().unwrap_or_else(PoisonError::into_inner);
            found.due.append(&mut part.reach.due);
            found.losses.append(&mut part.reach.losses);
        });
        self.reach = found.into_inner().unwrap_or_else(PoisonError::into_inner);
        pushers
    }

    fn follow_pushes(&mut self, pushers: &mut dyn Iterator<Item = ContextId>, pushes: &Pushes, carriers: &Carriers) {
        let (dependents, mut is_due) = (self.dependents, vec![false; self.saturation.len()]);
        let mut own =
            OwnPushes { pushes, carriers, label: &[], all: Vec::new(), carried: Vec::new(), runs: Vec::new() };
        for id in pushers {
            let Some(summary) = self.saturation.summary(id) else { continue };
            own.begin(&summary.label);
            for &link in &summary.links {
                own.along(link.role).iter().for_each(|push| self.add_push_down(id, link, push));
            }
            for &Link { context: above, role } in dependents.predecessors(id) {
                // Of a context that none reads, it is enough to know that it is due.
                let is_unread = || dependents.predecessors(above).is_empty();
                if carriers[role.inverse().index()].is_empty() || is_due[above.index()] && is_unread() {
                    continue;
                }
                let carried = own.along(role.inverse());
                let Some(predecessor) = carried.first().and_then(|_| self.saturation.summary(above)) else { continue };
                for push in carried {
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
        let has_it = self.saturation.summary(link.context).map(|successor| successor.has(push.term));
        if push.is_removed && has_it != Some(false) {
            self.reach.losses.push((id, Loss::Seed(link.role, push.term)));
        }
        if has_it != Some(true) {
            self.add_due(id);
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

/// The changed pushes of one context, found when an edge first asks and kept for each role of an edge.
struct OwnPushes<'a> {
    pushes: &'a Pushes,
    carriers: &'a Carriers,
    /// The terms that are yet to be looked up.
    label: &'a [Term],
    all: Vec<ChangedPush>,
    carried: Vec<ChangedPush>,
    runs: Vec<(RoleId, Range<usize>)>,
}

impl<'a> OwnPushes<'a> {
    fn begin(&mut self, label: &'a [Term]) {
        self.label = label;
        self.all.clear();
        self.carried.clear();
        self.runs.clear();
    }

    fn along(&mut self, edge: RoleId) -> &[ChangedPush] {
        let roles = &self.carriers[edge.index()];
        if roles.is_empty() {
            return &[];
        }
        if let Some((_, run)) = self.runs.iter().find(|(role, _)| *role == edge) {
            return &self.carried[run.clone()];
        }
        for term in std::mem::take(&mut self.label).iter().filter(|&&term| self.pushes.triggers.contains(term)) {
            self.all.extend_from_slice(&self.pushes.by_trigger[term]);
        }
        let first = self.carried.len();
        self.carried.extend(self.all.iter().filter(|push| roles.contains(&push.role)));
        self.runs.push((edge, first..self.carried.len()));
        &self.carried[first..]
    }
}
