//! The rules that cross from a context to its successors and back.

use smallvec::{SmallVec, smallvec};

use super::activation::Activation;
use super::saturator::{Saturator, View};
use super::{ContextId, Link, Summary, Verdict};
use crate::Interrupt;
use crate::rules::{Restriction, RoleId, Term};

/// A new demand is held against this many earlier successors, which keeps a concept with hundreds of parts linear.
const MAX_COMPARED: usize = 16;

/// The first successors of an activation, each as its role and the context of its filler.
type Earlier<'a> = SmallVec<[(RoleId, View<'a>); MAX_COMPARED]>;

/// The successor that one or more existential restrictions ask for; several, where a functional role joins them.
pub(super) struct Successor {
    /// Empty once it has been joined to another, or where another serves for it.
    pub(super) roles: SmallVec<[RoleId; 2]>,
    pub(super) fillers: SmallVec<[Term; 2]>,
    pub(super) count: u64,
    pub(super) context: Option<ContextId>,
    /// False if its finished context is unsettled, or cannot take the predecessor as one more neighbour.
    pub(super) is_settled: bool,
    progress: Progress,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    New,
    /// Linked to a context that may lack some of what the predecessor gives it.
    Stale,
    Current,
}

impl Successor {
    pub(super) fn new(demand: Restriction) -> Self {
        let (roles, fillers) = (smallvec![demand.role], smallvec![demand.filler]);
        Self { roles, fillers, count: demand.count, context: None, is_settled: true, progress: Progress::New }
    }
}

impl Activation {
    fn note_link(&mut self, successor: usize, context: ContextId) {
        self.links.extend(self.successors[successor].roles.iter().map(|&role| Link { context, role }));
    }
}

impl<'a> Saturator<'a> {
    /// Runs the rules of a context to their fixpoint, given what its successors hold so far.
    ///
    /// Each successor is first read as its bare filler, which is shared widely. Only when nothing more follows from
    /// that does it get what the context pushes down, so that few short-lived contexts arise.
    pub(super) fn derive(&mut self, activation: &mut Activation) -> Result<(), Interrupt> {
        let mut earlier = Earlier::new();
        loop {
            activation.close(self.rules, &mut self.scratch.stamps);
            if self.read_assertions(activation) {
                continue;
            }
            let size = activation.label.len();
            self.link_new(activation, &mut earlier)?;
            if activation.has_clash {
                return Ok(());
            }
            if activation.label.len() > size {
                continue;
            }
            if !self.saturation.is_cautious() {
                self.join_functional_successors(activation);
            }
            let pushed = std::mem::take(&mut activation.new_pushes);
            for successor in &mut activation.successors {
                if successor.roles.iter().any(|&role| self.rules.roles.mask(role) & pushed != 0) {
                    successor.progress = Progress::Stale;
                }
            }
            if !self.link_stale(activation)? {
                return Ok(());
            }
        }
    }

    /// A concept inherits many demands that its own, more specific ones already meet:
    ///
    /// ```text
    /// ∃r.C ⊓ ∃s.D     r ⊑ s, C ⊑ D
    /// ────────────────────────────
    ///    no successor for ∃s.D
    /// ```
    ///
    /// A context with a limit keeps them all, since its predecessor may have to take on all the fillers.
    fn link_new(&mut self, activation: &mut Activation, earlier: &mut Earlier<'a>) -> Result<(), Interrupt> {
        let may_share = self.saturation.shares_successors && activation.limits.is_empty();
        if !may_share {
            activation.successors.extend(activation.served.drain(..).map(Successor::new));
        }
        for at in 0..activation.successors.len() {
            let successor = &mut activation.successors[at];
            if successor.progress != Progress::New || activation.has_clash {
                continue;
            }
            let (role, filler) = (successor.roles[0], successor.fillers[0]);
            let serves = |(own, view): &(RoleId, View<'_>)| self.rules.roles.is_sub(*own, role) && view.has(filler);
            if may_share && successor.count == 1 && earlier.iter().any(serves) {
                successor.roles.clear();
                successor.progress = Progress::Current;
                activation.served.push(Restriction { count: 1, role, filler });
                continue;
            }
            let view = self.link(activation, at)?;
            if may_share && earlier.len() < MAX_COMPARED {
                earlier.push((role, view));
            }
        }
        Ok(())
    }

    /// Says whether there were any.
    fn link_stale(&mut self, activation: &mut Activation) -> Result<bool, Interrupt> {
        let mut any = false;
        for at in 0..activation.successors.len() {
            if activation.successors[at].progress == Progress::Stale && !activation.has_clash {
                self.link(activation, at)?;
                any = true;
            }
        }
        Ok(any)
    }

    fn link(&mut self, activation: &mut Activation, at: usize) -> Result<View<'a>, Interrupt> {
        let (rules, successor) = (self.rules, &activation.successors[at]);
        let (role, filler, progress) = (successor.roles[0], successor.fillers[0], successor.progress);
        let back = successor.roles.iter().fold(0, |bits, role| bits | rules.roles.mask(role.inverse()));
        let is_data = rules.roles.is_data(role);
        let mut id =
            if is_data { self.saturation.context_of_all(&[filler], true) } else { self.saturation.context_of(filler) };
        activation.note_link(at, id);
        let (mut view, mut withholds) = (self.read(id, activation, back)?, false);
        if progress == Progress::New {
            let is_bare = rules.roles.mask(role) & activation.all_pushes == 0
                && rules.ranges(role).is_empty()
                && !rules.roles.has_disjoint(role);
            activation.successors[at].progress = if is_bare { Progress::Current } else { Progress::Stale };
        } else {
            activation.successors[at].progress = Progress::Current;
            let successor = &activation.successors[at];
            let roles = &successor.roles;
            activation.has_clash |= roles.iter().any(|&a| roles.iter().any(|&b| rules.roles.are_disjoint(a, b)));
            let mut seed = self.seed(activation, successor, &view);
            if self.saturation.is_cautious() && !is_data {
                let (size, is_range) = (seed.len(), |term| rules.ranges(role).iter().any(|&(range, _)| range == term));
                seed.retain(|term| *term == filler || is_range(*term));
                withholds = seed.len() < size;
            }
            if seed.len() > 1 && view.verdict != Verdict::Unsatisfiable {
                id = self.saturation.context_of_all(&seed, is_data);
                self.note_split(id, activation.id);
                activation.note_link(at, id);
                view = self.read(id, activation, back)?;
            }
        }
        activation.has_clash |= view.verdict == Verdict::Unsatisfiable;
        let successor = &mut activation.successors[at];
        successor.context = Some(id);
        successor.is_settled = !withholds && (matches!(view, View::Draft(_)) || view.verdict == Verdict::Settled);
        for number in 0..successor.roles.len() {
            let back = activation.successors[at].roles[number].inverse();
            view.pushed_along(back, rules).for_each(|term| activation.add(term, &mut self.scratch.stamps));
        }
        if !view.limits.is_empty() {
            self.obey_limits(activation, at, &view);
        }
        Ok(view)
    }

    /// The first filler, and whatever else the successor must have that this filler does not already give.
    fn seed(&self, activation: &Activation, successor: &Successor, bare: &Summary) -> SmallVec<[Term; 16]> {
        let rules = self.rules;
        let mut seed = SmallVec::from_slice(&successor.fillers[1..]);
        for &role in &successor.roles {
            seed.extend(rules.ranges(role).iter().map(|&(range, _)| range));
            let mask = rules.roles.mask(role);
            let pushes = activation.pushes.iter().filter(|(wide, _)| mask & wide.bit() != 0);
            seed.extend(pushes.filter(|(wide, _)| rules.roles.is_sub(role, *wide)).map(|&(_, term)| term));
        }
        seed.retain(|term| !bare.has(*term));
        seed.push(successor.fillers[0]);
        seed
    }

    /// ```text
    /// ∃r.C ⊓ ∃s.D ⊓ ≤1 t     r ⊑ t, s ⊑ t
    /// ──────────────────────────────────
    ///         ∃(r ⊓ s).(C ⊓ D)
    /// ```
    fn join_functional_successors(&self, activation: &mut Activation) {
        let roles = &self.rules.roles;
        let mut may_join = !activation.limits.is_empty();
        while std::mem::take(&mut may_join) {
            for limit in activation.limits.iter().filter(|limit| limit.is_functional()) {
                let mut first = None;
                for at in 0..activation.successors.len() {
                    let successor = &mut activation.successors[at];
                    if !successor.roles.iter().any(|&role| roles.is_sub(role, limit.role)) {
                        continue;
                    }
                    activation.has_clash |= successor.count > 1;
                    let into = *first.get_or_insert(at);
                    if into != at {
                        (successor.context, successor.is_settled, successor.progress) = (None, true, Progress::Current);
                        let (more_roles, fillers) = (std::mem::take(&mut successor.roles), successor.fillers.clone());
                        let into = &mut activation.successors[into];
                        more_roles.into_iter().for_each(|role| _ = self.add_role(into, role));
                        into.fillers.extend(fillers);
                        // Inherited restrictions come in any order; one order keeps the seeds of equal sets equal.
                        into.fillers.sort_unstable();
                        into.progress = Progress::Stale;
                        may_join = true;
                    }
                }
            }
        }
    }

    /// ```text
    /// ∃r.(∃s.D ⊓ ≤1 t)     r⁻ ⊑ t, s ⊑ t
    /// ─────────────────────────────────
    ///     D ⊓ ∃(r ⊓ s⁻).(∃s.D ⊓ ≤1 t)
    /// ```
    fn obey_limits(&mut self, activation: &mut Activation, at: usize, target: &Summary) {
        let rules = self.rules;
        for limit in &target.limits {
            let successor = &mut activation.successors[at];
            if !successor.roles.iter().any(|role| rules.roles.is_sub(role.inverse(), limit.restriction.role)) {
                continue;
            }
            if !limit.restriction.is_functional() {
                successor.is_settled = false;
                continue;
            }
            limit.fillers.iter().for_each(|&filler| activation.add(filler, &mut self.scratch.stamps));
            for &role in &limit.roles {
                activation.add_ranges(role, rules, &mut self.scratch.stamps);
                let successor = &mut activation.successors[at];
                if self.add_role(successor, role.inverse()) {
                    successor.progress = Progress::Stale;
                }
            }
        }
    }

    fn add_role(&self, successor: &mut Successor, role: RoleId) -> bool {
        let is_new = !successor.roles.iter().any(|&known| self.rules.roles.is_sub(known, role));
        if is_new {
            successor.roles.push(role);
        }
        is_new
    }
}
