//! Which consequences may have lost their ground when rules are removed: the over-deletion of Kazakov and Klinov,
//! "Incremental reasoning in OWL EL without bookkeeping" (2013).
//!
//! Contexts on a cycle can hold each other's consequences up, so deriving one anew and comparing is not enough. A term is
//! *doubtful* if some derivation of it uses a removed rule or a doubtful term, unless the seed alone gives it. A context
//! with no doubtful term is still sound.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{ContextId, Saturation, Summary, Verdict};
use crate::rules::{Effect, RoleId, Rules, Term};

/// What may be lost in a context.
#[derive(Clone, Copy)]
pub(crate) enum Loss {
    Term(Term),
    /// Only a reason for being unsettled.
    Obstacle,
    Anything,
}

struct Suspect {
    /// The terms that the seed gives, and those found doubtful so far.
    examined: FxHashSet<Term>,
    /// Whether it has only the rules whose consequences are followed term by term.
    is_simple: bool,
    has_lost_everything: bool,
}

pub(crate) struct Retraction<'a> {
    rules: &'a Rules,
    saturation: &'a Saturation,
    suspects: FxHashMap<ContextId, Suspect>,
}

impl<'a> Retraction<'a> {
    pub(crate) fn new(rules: &'a Rules, saturation: &'a Saturation) -> Self {
        Self { rules, saturation, suspects: FxHashMap::default() }
    }

    /// The contexts that must be derived anew.
    pub(crate) fn suspects(&self) -> impl ExactSizeIterator<Item = ContextId> {
        self.suspects.keys().copied()
    }

    /// Follows a loss within the context, and returns the losses that this means for its predecessors.
    pub(crate) fn follow(&mut self, id: ContextId, loss: Loss) -> Vec<Loss> {
        let (rules, saturation) = (self.rules, self.saturation);
        let Some(summary) = saturation.summary(id) else { return Vec::new() };
        match loss {
            Loss::Term(term) if !summary.has(term) => return Vec::new(),
            Loss::Obstacle if summary.verdict != Verdict::Unsettled => return Vec::new(),
            _ => {}
        }
        let mut passed_on = Vec::new();
        let suspect = self.suspects.entry(id).or_insert_with(|| {
            passed_on.extend((summary.verdict == Verdict::Unsettled).then_some(Loss::Obstacle));
            let examined = rules.closure(saturation.contexts[id.index()].seed.iter().copied());
            Suspect { examined, is_simple: is_simple(summary, saturation, rules), has_lost_everything: false }
        });
        let mut pending = match loss {
            Loss::Obstacle => Vec::new(),
            _ if suspect.has_lost_everything => Vec::new(),
            Loss::Term(term) if suspect.is_simple || suspect.examined.contains(&term) => vec![term],
            _ => {
                suspect.has_lost_everything = true;
                let is_seen_whole = summary.verdict == Verdict::Unsatisfiable || !summary.limits.is_empty();
                passed_on.extend(is_seen_whole.then_some(Loss::Anything));
                summary.label.to_vec()
            }
        };
        while let Some(term) = pending.pop() {
            if summary.has(term) && suspect.examined.insert(term) {
                if !suspect.has_lost_everything {
                    consequences(term, summary, saturation, rules, &mut pending);
                }
                let effects = rules.of(term).iter().map(|rule| rule.effect);
                passed_on.extend(effects.filter_map(|effect| match effect {
                    Effect::Push(_, pushed) => Some(Loss::Term(pushed)),
                    _ => None,
                }));
            }
        }
        passed_on
    }
}

fn effects<'a>(summary: &'a Summary, rules: &'a Rules) -> impl Iterator<Item = Effect> + 'a {
    summary.label.iter().flat_map(|&term| rules.of(term)).map(|rule| rule.effect)
}

fn is_simple(summary: &Summary, saturation: &Saturation, rules: &Rules) -> bool {
    let has_limits = |&link: &ContextId| saturation.summary(link).is_none_or(|link| !link.limits.is_empty());
    summary.verdict != Verdict::Unsatisfiable
        && !effects(summary, rules)
            .any(|effect| matches!(effect, Effect::Or | Effect::Loop(_) | Effect::AtMost | Effect::AtLeast))
        && !summary.links.iter().any(has_limits)
}

/// The terms of a simple context that one rule may have derived with the help of this one.
fn consequences(term: Term, summary: &Summary, saturation: &Saturation, rules: &Rules, found: &mut Vec<Term>) {
    let mut roles: Vec<RoleId> = Vec::new();
    for rule in rules.of(term) {
        match rule.effect {
            Effect::Implies(result) => found.push(result),
            Effect::Join { other, result } if summary.has(other) => found.push(result),
            Effect::Exists(role, _) => roles.push(role),
            _ => {}
        }
    }
    let is_pushed_along = |role| {
        rules.of(term).iter().any(|rule| matches!(rule.effect, Effect::Push(wide, _) if rules.roles.is_sub(role, wide)))
    };
    for effect in effects(summary, rules) {
        match effect {
            Effect::Join { other, result } if other == term => found.push(result),
            Effect::Exists(role, _) if is_pushed_along(role) => roles.push(role),
            _ => {}
        }
    }
    for role in roles {
        found.extend(rules.ranges(role.inverse()).iter().map(|&(range, _)| range));
        let links = summary.links.iter().filter_map(|&link| saturation.summary(link));
        found.extend(links.flat_map(|link| link.pushed_along(role.inverse(), rules)));
    }
}
