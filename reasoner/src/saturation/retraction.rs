//! Which consequences may have lost their ground when rules are removed: the over-deletion of Kazakov and Klinov,
//! "Incremental reasoning in OWL EL without bookkeeping" (2013).
//!
//! Contexts on a cycle can hold each other's consequences up, so deriving one anew and comparing is not enough. A term is
//! *doubtful* if some derivation of it uses a removed rule or a doubtful term, unless the seed alone gives it. A context
//! with no doubtful term is still sound.
//!
//! Links do not show every derivation. A seed leaves out what its filler has, and a demand that another successor meets
//! gets no link, though a cycle may give both only because of what is now removed. So labels decide, and not seeds.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{ContextId, Link, Saturation, Summary, Verdict};
use crate::rules::{Effect, RoleId, Rules, Shape, Term};

/// What may be lost in a context.
#[derive(Clone, Copy)]
pub(crate) enum Loss {
    Term(Term),
    /// The term, as given to its successors by the role or a sub-role.
    Seed(RoleId, Term),
    /// What its edges of this very role gave by counting for other roles.
    Edge(RoleId),
    /// Only a reason for being unsettled.
    Obstacle,
    Anything,
}

/// A loss for the predecessors of a context, or for those that are its neighbours by a role.
pub(crate) type PassedOn = (Loss, Option<RoleId>);

struct Suspect {
    doubtful: FxHashSet<Term>,
    /// What the seed implies, once that is needed.
    given: Option<FxHashSet<Term>>,
    is_simple: bool,
    has_lost_everything: bool,
}

pub(crate) struct Retraction<'a> {
    rules: &'a Rules,
    saturation: &'a Saturation,
    /// The roles that have lost a sub-role.
    narrowed: &'a FxHashSet<RoleId>,
    suspects: FxHashMap<ContextId, Suspect>,
}

impl<'a> Retraction<'a> {
    pub(crate) fn new(rules: &'a Rules, saturation: &'a Saturation, narrowed: &'a FxHashSet<RoleId>) -> Self {
        Self { rules, saturation, narrowed, suspects: FxHashMap::default() }
    }

    /// The contexts that must be derived anew.
    pub(crate) fn suspects(&self) -> impl ExactSizeIterator<Item = ContextId> {
        self.suspects.keys().copied()
    }

    /// Whether the context has what may be lost.
    pub(crate) fn applies(&self, id: ContextId, loss: Loss) -> bool {
        let Self { rules, saturation, narrowed, .. } = *self;
        saturation.summary(id).is_some_and(|summary| match loss {
            Loss::Term(term) => summary.has(term),
            Loss::Obstacle => summary.verdict == Verdict::Unsettled,
            Loss::Seed(role, term) => {
                Neighbourhood { summary, saturation, rules, narrowed }.relying_on(role, term).next().is_some()
            }
            Loss::Edge(_) | Loss::Anything => true,
        })
    }

    /// Follows a loss that applies within the context, and returns the losses that this means for its predecessors.
    pub(crate) fn follow(&mut self, id: ContextId, loss: Loss) -> Vec<PassedOn> {
        let Self { rules, saturation, narrowed, .. } = *self;
        let Some(summary) = saturation.summary(id) else { return Vec::new() };
        let (view, mut pending) = (Neighbourhood { summary, saturation, rules, narrowed }, Vec::new());
        match loss {
            Loss::Term(term) => pending.push(term),
            Loss::Seed(role, term) => view.relying_on(role, term).for_each(|link| view.add_returns(link, &mut pending)),
            Loss::Edge(role) => view.add_returns_of_weakened(role, &mut pending),
            Loss::Obstacle | Loss::Anything => {}
        }
        let mut passed_on = Vec::new();
        let suspect = self.suspects.entry(id).or_insert_with(|| {
            passed_on.extend((summary.verdict == Verdict::Unsettled).then_some((Loss::Obstacle, None)));
            let doubtful = FxHashSet::default();
            Suspect { doubtful, given: None, is_simple: summary.is_simple(saturation), has_lost_everything: false }
        });
        let seed = saturation.seed(id);
        match loss {
            _ if suspect.has_lost_everything => return passed_on,
            Loss::Obstacle => {}
            Loss::Term(term) if suspect.is_given(term, seed, rules) => {}
            Loss::Term(_) | Loss::Seed(..) | Loss::Edge(_) if suspect.is_simple => {}
            _ => {
                suspect.has_lost_everything = true;
                let is_seen_whole = summary.verdict == Verdict::Unsatisfiable || !summary.limits.is_empty();
                passed_on.extend(is_seen_whole.then_some((Loss::Anything, None)));
                pending = summary.label.to_vec();
            }
        }
        while let Some(term) = pending.pop() {
            if summary.has(term) && !suspect.is_given(term, seed, rules) && suspect.doubtful.insert(term) {
                if !suspect.has_lost_everything {
                    view.add_consequences(term, &mut pending);
                }
                passed_on.extend(rules.of(term).iter().filter_map(|rule| match rule.effect {
                    Effect::Push(role, pushed) => Some((Loss::Term(pushed), Some(role))),
                    _ => None,
                }));
            }
        }
        passed_on
    }
}

impl Suspect {
    fn is_given(&mut self, term: Term, seed: &[Term], rules: &Rules) -> bool {
        seed.contains(&term)
            || !is_from_neighbours(term, rules)
                && self.given.get_or_insert_with(|| rules.closure(seed.iter().copied())).contains(&term)
    }
}

/// Whether it mostly is, and so is not worth looking for among what a seed implies.
fn is_from_neighbours(term: Term, rules: &Rules) -> bool {
    matches!(rules.terms.shape(term), Shape::Marker(_) | Shape::Path { .. } | Shape::Both(..))
}

/// A context with its successors.
#[derive(Clone, Copy)]
struct Neighbourhood<'a> {
    summary: &'a Summary,
    saturation: &'a Saturation,
    rules: &'a Rules,
    narrowed: &'a FxHashSet<RoleId>,
}

impl Summary {
    /// Whether it has only the rules whose consequences are followed term by term.
    pub(crate) fn is_simple(&self, saturation: &Saturation) -> bool {
        let has_limits = |link: &Link| saturation.summary(link.context).is_none_or(|it| !it.limits.is_empty());
        !self.is_unsatisfiable() && !self.is_intricate && !self.links.iter().any(has_limits)
    }
}

impl Neighbourhood<'_> {
    /// The successors that have the term, by an edge that counts for the role or may have before the edit.
    fn having(self, role: RoleId, term: Term) -> impl Iterator<Item = Link> {
        let is_narrowed = self.narrowed.contains(&role);
        let links = self.summary.links.iter().copied();
        links.filter(move |link| {
            (is_narrowed || self.rules.roles.is_sub(link.role, role))
                && self.saturation.summary(link.context).is_none_or(|it| term == Term::TOP || it.has(term))
        })
    }

    /// Those of them that may owe it to this context.
    fn relying_on(self, role: RoleId, term: Term) -> impl Iterator<Item = Link> {
        self.having(role, term).filter(move |link| {
            let seed = self.saturation.seed(link.context);
            seed.contains(&term)
                || is_from_neighbours(term, self.rules)
                || !self.rules.closure(seed.iter().copied()).contains(&term)
        })
    }

    /// What the successor gives back.
    fn add_returns(self, link: Link, found: &mut Vec<Term>) {
        let successor = self.saturation.summary(link.context).into_iter();
        found.extend(successor.flat_map(|it| it.pushed_along(link.role.inverse(), self.rules)));
    }

    /// What came back along a role that the edge may have left, or from a seed that such a role may have filled.
    fn add_returns_of_weakened(self, role: RoleId, found: &mut Vec<Term>) {
        let is_narrowed = |wide| self.narrowed.contains(&wide);
        for &link in self.summary.links.iter().filter(|link| link.role == role) {
            let Some(successor) = self.saturation.summary(link.context) else { continue };
            found.extend(successor.pushes(self.rules).by_roles(is_narrowed));
            if self.saturation.sole_term(link.context).is_none()
                || self.summary.pushes(self.rules).by_roles(is_narrowed).any(|term| successor.has(term))
            {
                self.add_returns(link, found);
            }
        }
    }

    /// The terms of a simple context that one rule may have derived with the help of this one.
    fn add_consequences(self, term: Term, found: &mut Vec<Term>) {
        let Self { summary, rules, .. } = self;
        for rule in rules.of(term) {
            match rule.effect {
                Effect::Implies(result) => found.push(result),
                Effect::Join { other, result } if summary.has(other) => found.push(result),
                Effect::Exists(role, filler) => {
                    found.extend(rules.ranges(role.inverse()).iter().map(|&(range, _)| range));
                    self.having(role, filler).for_each(|link| self.add_returns(link, found));
                }
                Effect::Push(role, pushed) => {
                    self.relying_on(role, pushed).for_each(|link| self.add_returns(link, found));
                }
                _ => {}
            }
        }
        if rules.is_observed(term) {
            let effects = summary.label.iter().flat_map(|&term| rules.of(term)).map(|rule| rule.effect);
            found.extend(effects.filter_map(|effect| match effect {
                Effect::Join { other, result } if other == term => Some(result),
                _ => None,
            }));
        }
    }
}
