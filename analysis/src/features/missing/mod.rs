//! Why an axiom does not follow: a sentence on what is missing, and verified additions after which it would.

mod actions;
mod candidate;
mod english;
mod goal;
mod knowledge;
mod page;
mod search;
mod summary;
#[cfg(test)]
mod tests;
mod trial;

use std::time::{Duration, Instant};

use dlsp_reasoner::{Axiom, Interrupt, Order};

pub use self::actions::AdditionActions;
use self::candidate::{Candidate, Cause};
use self::goal::{inclusions, statement};
use self::knowledge::Knowledge;
use self::search::Search;
use self::trial::{Consequences, Harm, Trial};
use crate::reasoning::session::Session;
use crate::source::resolve::entities_of;

/// How many additions are listed unless more are asked for, besides the goal itself.
const USUAL_COUNT: usize = 5;
/// An addition that costs this much more than the best is too far-fetched for the usual list.
const WIDEST_GAP: f32 = 7.0;
/// The addition that says no more than the goal needs is never further down than this.
const LAST_PLACE_OF_THE_SURE: usize = 3;

/// How hard to look for additions.
#[derive(Clone, Copy, Debug)]
pub struct Diligence {
    /// The most to list, far-fetched ones too. Without it, the few likeliest.
    pub limit: Option<usize>,
    /// When to stop, if the session's budget allows that long.
    pub patience: Option<Duration>,
    /// When to stop if there is something to show.
    pub haste: Option<Duration>,
}

/// Axioms after which the goal follows, and of which it needs each. They empty no concept and fail no test.
#[derive(Clone, Debug)]
pub struct Addition {
    candidate: Candidate,
    consequences: Consequences,
}

impl Addition {
    pub fn axioms(&self) -> impl Iterator<Item = &Axiom> {
        self.candidate.axioms()
    }

    /// Such as `a missing closure axiom`, each once.
    pub fn causes(&self) -> Vec<&'static str> {
        let causes = self.candidate.pieces.iter().map(|piece| piece.cause.describe());
        indexmap::IndexSet::<_>::from_iter(causes).into_iter().collect()
    }

    /// The first few subsumptions and types that it brings and the goal alone would not, and how many there are.
    pub fn consequences(&self) -> (&[Axiom], usize) {
        (&self.consequences.examples, self.consequences.count)
    }

    /// The lower, the better.
    fn rank(&self) -> f32 {
        self.candidate.cost() + (self.consequences.count as f32).ln_1p()
    }
}

/// What a search for additions came to.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Additions {
    /// The likeliest first, and the goal itself last.
    pub additions: Vec<Addition>,
    /// What cut the search short.
    pub interrupt: Option<Interrupt>,
    /// Why not even the goal itself can be added.
    obstacle: Option<Harm>,
    /// Whether the consequences include the types of individuals.
    has_types: bool,
}

impl Additions {
    /// Whether one of them is part of the candidate, or says in one list what it says in pairs.
    fn already_has(&self, candidate: &Candidate) -> bool {
        let merged = candidate.with_lists_merged();
        self.additions.iter().any(|it| [candidate].into_iter().chain(&merged).any(|form| form.includes(&it.candidate)))
    }
}

impl Session {
    /// For a goal that does not follow. None if it has a name that the ontology lacks, which is then the thing to mend.
    pub fn additions(&mut self, goal: &Axiom, diligence: Diligence) -> Option<Additions> {
        if !self.knows_names_of(goal) {
            return None;
        }
        let mut found = Additions::default();
        let mut search = |session: &mut Self| session.find_additions(goal, diligence, &mut found);
        let result = match diligence.patience {
            Some(patience) => self.within(patience, search),
            None => search(self),
        };
        found.interrupt = found.interrupt.or(result.err());
        arrange(&mut found.additions, diligence.limit);
        Some(found)
    }

    fn knows_names_of(&self, goal: &Axiom) -> bool {
        self.snapshot.absent_entities(entities_of(goal)).is_empty()
    }

    fn find_additions(&mut self, goal: &Axiom, diligence: Diligence, found: &mut Additions) -> Result<(), Interrupt> {
        let (Self { snapshot, reasoner, budget, .. }, start) = (self, Instant::now());
        let mut trial = Trial::new(reasoner, snapshot, goal, budget.clone())?;
        found.has_types = trial.before.types.is_some();
        found.obstacle = trial.try_goal(reasoner)?;
        match found.obstacle {
            None => {
                let candidate = Candidate::guess(goal.clone(), Cause::Goal, 0.0);
                found.additions.push(Addition { candidate, consequences: Consequences::default() });
            }
            Some(Harm::Exclusion) => {}
            Some(_) => return Ok(()),
        }
        // Half of the time is kept for verifying.
        let share = diligence.patience.map_or(budget.clone(), |time| budget.clone().with_timeout(time / 2));
        let before = &trial.before;
        let mut search =
            Search::new(Knowledge::new(reasoner, share), snapshot, &before.taxonomy, before.types.as_ref());
        let mut candidates = search.candidates(goal);
        found.interrupt = search.known.interrupt;

        let restated = restatement(goal);
        let is_new = |it: &Candidate| !it.has(goal) && !restated.as_ref().is_some_and(|goal| it.has(goal));
        candidates.retain(is_new);
        // The one that cannot be wrong goes second, so that it is there however soon the time ends.
        if let Some(sure) = candidates.iter().position(|it| !it.is_guess).filter(|&at| at > 1) {
            candidates[1..=sure].rotate_right(1);
        }
        let (wanted, mut ranks) = (diligence.limit.unwrap_or(USUAL_COUNT), Vec::<f32>::new());
        for candidate in candidates {
            let bar = ranks.first().filter(|_| diligence.limit.is_none()).map_or(f32::MAX, |best| best + WIDEST_GAP);
            let is_outdone = candidate.cost() > ranks.get(wanted.saturating_sub(1)).map_or(bar, |last| last.min(bar));
            if is_outdone && candidate.is_guess || found.already_has(&candidate) {
                continue;
            } else if let Some(haste) = diligence.haste.filter(|_| !ranks.is_empty()) {
                trial.budget = budget.clone().with_timeout(haste.saturating_sub(start.elapsed()));
            }
            trial.budget.check()?;
            match trial.verify(reasoner, candidate) {
                Ok(Some((candidate, consequences))) => {
                    // A definition may well turn out to be another concept's too.
                    let defines = candidate.pieces.iter().any(|piece| piece.cause == Cause::Definition);
                    if (defines || !consequences.is_collapse) && !found.already_has(&candidate) {
                        let addition = Addition { candidate, consequences };
                        ranks.insert(ranks.partition_point(|&it| it < addition.rank()), addition.rank());
                        found.additions.push(addition);
                    }
                }
                Ok(None) | Err(Interrupt::Unsupported) => {}
                Err(interrupt) => return Err(interrupt),
            }
        }
        Ok(())
    }
}

/// The goal as the search would state it.
fn restatement(goal: &Axiom) -> Option<Axiom> {
    if let [only] = &inclusions(goal)[..] { Some(statement(&only.sub, &only.sup)) } else { None }
}

/// Puts the likeliest first and the goal itself last, and cuts the list.
fn arrange(additions: &mut Vec<Addition>, limit: Option<usize>) {
    let goal =
        additions.iter().position(|it| it.candidate.pieces[0].cause == Cause::Goal).map(|it| additions.remove(it));
    additions.order_by(|one, other| one.rank().total_cmp(&other.rank()));
    let bar = additions.first().filter(|_| limit.is_none()).map_or(f32::MAX, |best| best.rank() + WIDEST_GAP);
    additions.retain(|it| it.rank() <= bar || !it.candidate.is_guess);
    if let Some(sure) =
        additions.iter().position(|it| !it.candidate.is_guess).filter(|&at| at >= LAST_PLACE_OF_THE_SURE)
    {
        additions[LAST_PLACE_OF_THE_SURE - 1..=sure].rotate_right(1);
    }
    additions.truncate(limit.unwrap_or(USUAL_COUNT));
    additions.extend(goal.filter(|_| limit != Some(additions.len())));
}
