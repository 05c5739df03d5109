//! The contexts to which a changed push is news, since an edge of theirs carries it.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Reach, Survey};
use crate::engine::parallel::{Order, share};
use crate::rules::{Changes, Effect, RoleId, Term, TermSet};
use crate::saturation::{ContextId, Link, Loss};

#[derive(Clone, Copy)]
struct ChangedPush {
    role: RoleId,
    term: Term,
    is_removed: bool,
}

#[derive(Default)]
pub(super) struct ChangedPushes {
    triggers: TermSet,
    by_trigger: FxHashMap<Term, SmallVec<[ChangedPush; 2]>>,
}

impl ChangedPushes {
    pub(super) fn add(&mut self, trigger: Term, role: RoleId, term: Term, is_removed: bool) {
        self.triggers.insert(trigger);
        self.by_trigger.entry(trigger).or_default().push(ChangedPush { role, term, is_removed });
    }
}

/// For the role of an edge, the roles of the pushes that are news to it.
type Carriers = Vec<SmallVec<[RoleId; 4]>>;

impl Survey<'_> {
    pub(super) fn add_changed_pushes(&mut self, pushes: &ChangedPushes) {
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
    pub(super) fn add_widened_pushes(&mut self) {
        let (roles, widenings) = (&self.rules.roles, &self.changes.widenings);
        if widenings.is_empty() {
            return;
        }
        let (mut carriers, mut pushes): (Carriers, _) = (vec![SmallVec::new(); roles.len()], ChangedPushes::default());
        widenings.iter().for_each(|&(edge, wide)| carriers[edge.index()].push(wide));
        let is_gained = roles.marking(widenings.iter().map(|&(_, wide)| wide));
        self.rules.all().for_each(|(trigger, rule)| match rule.effect {
            Effect::Push(role, term) if is_gained[role.index()] => pushes.add(trigger, role, term, false),
            _ => {}
        });
        self.add_pushes(&pushes, &carriers);
    }

    /// A push matters only where an edge carries it, so most contexts that have its trigger stay as they are. Returns
    /// all of those.
    fn add_pushes(&mut self, pushes: &ChangedPushes, carriers: &Carriers) -> Vec<ContextId> {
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

    fn follow_pushes(
        &mut self,
        pushers: &mut dyn Iterator<Item = ContextId>,
        pushes: &ChangedPushes,
        carriers: &Carriers,
    ) {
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
}

/// The changed pushes of one context, found when an edge first asks and kept for each role of an edge.
struct OwnPushes<'a> {
    pushes: &'a ChangedPushes,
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
