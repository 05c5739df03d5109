//! Bringing the contexts in step with a change of rules.
//!
//! Those in which a new rule derives something, or a removed one may have, are derived anew at once. A predecessor
//! follows only if it can see a difference along its edge. If that would be slow, all that rests on them is reset instead,
//! to be derived when it is needed.

use std::sync::OnceLock;
use std::time::Duration;

use rustc_hash::FxHashSet;

use super::Engine;
use super::parallel::{Order, share};
use super::prover::Prover;
use super::reach::Reach;
use crate::rules::{Changes, Term};
use crate::saturation::{ContextId, Loss, News, Retraction};
use crate::{Budget, Interrupt};

/// This work cannot be cancelled, so it is kept short: a fixed time, and about that of deriving each context once.
const TIME_TO_COMPARE: (Duration, Duration) = (Duration::from_millis(60), Duration::from_micros(3));
/// This many contexts may be in doubt, and one in so many of all.
const MAX_SUSPECTS: (usize, usize) = (1000, 8);

impl Engine {
    /// Returns the contexts that now say something else, or are yet to be derived anew.
    pub(super) fn revise_contexts(&mut self, changes: &Changes, edges: &[Term]) -> Vec<ContextId> {
        let Reach { mut due, losses, pushers: mut changed } = Reach::of(changes, edges, &self.shared, &self.dependents);
        changed.iter().for_each(|&id| self.shared.saturation.forget_pushes(id));
        let time = TIME_TO_COMPARE.0 + TIME_TO_COMPARE.1 * self.shared.saturation.len() as u32;
        let budget =
            Budget::default().with_timeout(if self.shared.optimisations.revising { time } else { Duration::ZERO });
        let mut outcome = self.retract(losses, changes, &mut due, &budget);
        while outcome.is_ok() && !due.is_empty() {
            outcome = self.derive_anew(&mut due, &mut changed, &budget);
        }
        self.dependents.catch_up(&mut self.shared);
        let mut seen = FxHashSet::default();
        while let Some(id) = due.pop() {
            if seen.insert(id) {
                self.reset(id);
                self.note_changed(id, &mut changed);
                due.extend(self.dependents.predecessors(id).iter().map(|link| link.context));
            }
        }
        changed
    }

    /// Adds the contexts that may no longer be sound. When it is interrupted, the others are above those.
    fn retract(
        &self,
        mut losses: Vec<(ContextId, Loss)>,
        changes: &Changes,
        due: &mut Vec<ContextId>,
        budget: &Budget,
    ) -> Result<(), Interrupt> {
        let (rules, saturation) = (&self.shared.rules, &self.shared.saturation);
        let mut retraction = Retraction::new(rules, saturation, &changes.narrowed_roles);
        let mut outcome = Ok(());
        while outcome.is_ok()
            && let Some((id, loss)) = losses.pop()
        {
            // What no context reads can hold nothing up.
            if self.dependents.predecessors(id).is_empty() {
                due.extend(retraction.applies(id, loss).then_some(id));
                continue;
            }
            for (loss, along) in retraction.applies(id, loss).then(|| retraction.follow(id, loss)).into_iter().flatten()
            {
                let links = self.dependents.predecessors(id).iter();
                let reached =
                    links.filter(|link| along.is_none_or(|wide| rules.roles.is_sub(link.role.inverse(), wide)));
                losses.extend(reached.map(|link| (link.context, loss)));
                let is_too_wide = retraction.suspects().len() > MAX_SUSPECTS.0 + saturation.len() / MAX_SUSPECTS.1;
                outcome = if is_too_wide { Err(Interrupt::Time) } else { outcome.and_then(|()| budget.check()) };
            }
        }
        due.extend(retraction.suspects().chain(losses.into_iter().map(|(id, _)| id)));
        outcome
    }

    /// Derives the contexts anew, and replaces them by the predecessors that may notice. They stay if it is interrupted.
    fn derive_anew(
        &mut self,
        due: &mut Vec<ContextId>,
        changed: &mut Vec<ContextId>,
        budget: &Budget,
    ) -> Result<(), Interrupt> {
        budget.check()?;
        due.sort_unstable();
        due.retain(|&id| self.reset(id));
        let (used, unused): (Vec<ContextId>, Vec<ContextId>) =
            due.iter().partition(|&&id| self.dependents.is_used(id) || self.base_uses(id));
        let (shared, dependents, stopped) = (&self.shared, &self.dependents, OnceLock::new());
        let news: Vec<OnceLock<News>> = used.iter().map(|_| OnceLock::new()).collect();
        share(used.len(), Order::InStretches, &mut self.workbench, |workbench, jobs| {
            let mut prover = Prover::new(shared, workbench, budget);
            for job in jobs {
                let earlier = dependents.earlier(used[job]).expect("the context has been reset");
                match prover.saturator.saturate(used[job]) {
                    Ok(now) => {
                        News::between(earlier, now, &shared.rules).into_iter().for_each(|it| _ = news[job].set(it))
                    }
                    Err(interrupt) => {
                        stopped.get_or_init(|| interrupt);
                        return;
                    }
                }
            }
        });
        stopped.into_inner().map_or(Ok(()), Err)?;
        due.clear();
        for (&id, earlier) in used.iter().filter_map(|id| Some((id, self.dependents.earlier(*id)?))) {
            self.shared.saturation.keep_grounds(id, earlier);
        }
        let current: FxHashSet<ContextId> = self.dependents.catch_up(&mut self.shared).into_iter().collect();
        unused.into_iter().for_each(|id| self.note_changed(id, changed));
        for (id, news) in used.into_iter().zip(news).filter_map(|(id, news)| Some((id, news.into_inner()?))) {
            self.note_changed(id, changed);
            let (rules, saturation) = (&self.shared.rules, &self.shared.saturation);
            let outdated = self.dependents.predecessors(id).iter().filter(|link| {
                let predecessor = || saturation.satisfiable_summary(link.context);
                !current.contains(&link.context)
                    && news.concerns(link.role, rules, predecessor)
                    && predecessor().is_some()
            });
            due.extend(outdated.map(|link| link.context));
        }
        Ok(())
    }

    /// Says whether the context had been derived.
    fn reset(&mut self, id: ContextId) -> bool {
        self.shared.saturation.reset(id).map(|summary| self.dependents.note_reset(id, summary)).is_some()
    }

    fn note_changed(&mut self, id: ContextId, changed: &mut Vec<ContextId>) {
        self.shared.saturation.sole_term(id).into_iter().for_each(|term| self.classes.doubt(term));
        changed.push(id);
    }
}
