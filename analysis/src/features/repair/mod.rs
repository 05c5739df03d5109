//! Changes after which a claim no longer follows: found, verified on a copy of the ontology, and ranked.

mod actions;
mod edit;
#[cfg(test)]
mod tests;
mod trial;

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::sync::Arc;
use std::time::Duration;

use dlsp_reasoner::{Axiom, AxiomId, Discovery, Interrupt, Laconic, Method, Order, Weakening};
use rustc_hash::{FxHashMap, FxHashSet};

use self::trial::{Effect, Trial};
use crate::features::explain::Completeness;
use crate::ontology::snapshot::Citation;
use crate::output::StatementId;
use crate::reasoning::session::Session;

/// How many gentle forms of one repair are offered.
const MOST_GENTLE_FORMS: usize = 4;

/// What a repair does to one statement.
#[derive(Clone, Debug)]
pub struct Change {
    id: AxiomId,
    pub axiom: Arc<Axiom>,
    pub citation: Citation,
    /// How it is weakened, and into what. Unset if it is removed.
    pub weakening: Option<(Weakening, Arc<Axiom>)>,
    repeats: Vec<Citation>,
}

impl Change {
    /// The other statements of the same axiom, as from the other side of a disjointness. They are removed.
    pub fn repeats(&self) -> &[Citation] {
        &self.repeats
    }

    fn citations(&self) -> impl Iterator<Item = &Citation> {
        std::iter::once(&self.citation).chain(&self.repeats)
    }
}

/// The changed axioms are a minimal set without which the claim no longer follows.
#[derive(Clone, Debug)]
pub struct Repair {
    pub claim: Axiom,
    pub changes: Vec<Change>,
    effect: Effect,
}

impl Repair {
    fn is_gentle(&self) -> bool {
        self.changes.iter().any(|change| change.weakening.is_some())
    }

    fn changed(&self) -> Vec<AxiomId> {
        self.changes.iter().map(|change| change.id).collect()
    }

    /// The best is the least. `here` is the statement that the user wrote and is at, and `latest` are those of the last edit.
    fn rank(&self, here: Option<StatementId>, latest: &[StatementId]) -> impl Ord + use<> {
        let Effect { broken_expectations, fixed, lost, gained } = self.effect;
        let citations = || self.changes.iter().flat_map(Change::citations);
        let is_elsewhere = !citations().any(|citation| Some(citation.statement) == here);
        let is_recent = citations().any(|citation| latest.contains(&citation.statement));
        let places: Vec<_> = citations().map(|it| (it.location.file.clone(), Reverse(it.line))).collect();
        let tie_break = (Reverse(gained), places);
        let worth = (Reverse(fixed), !self.is_gentle(), lost, self.changes.len());
        (broken_expectations, is_elsewhere, worth, !is_recent, tie_break)
    }
}

/// The repairs that were found and verified, and whether there may be more.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repairs {
    /// The best first.
    pub repairs: Vec<Repair>,
    pub completeness: Completeness,
}

/// A minimal repair as the search gave it.
struct Candidate<'a> {
    claim: &'a Axiom,
    axioms: Vec<AxiomId>,
    /// A justification for each of those axioms, which holds it.
    justifications: Vec<Arc<[AxiomId]>>,
}

/// The statement at which repairs are asked for, and the claims that it helps to follow, each with a justification.
struct Standpoint<'a> {
    statement: StatementId,
    reasons: Vec<(&'a Axiom, &'a [StatementId])>,
}

/// By claim and justification, which many candidates share.
type LaconicForms<'a> = FxHashMap<(&'a Axiom, &'a [AxiomId]), Vec<Laconic>>;

impl Session {
    /// The repairs of each claim that follows, each in its best form. At most `limit` of them are compared.
    pub fn repairs(&mut self, claims: &[Axiom], limit: usize) -> Repairs {
        let mut found = self.repairs_in_all_forms(claims, limit, None, None);
        let mut seen = FxHashSet::default();
        found.repairs.retain(|repair| seen.insert(repair.changed()));
        found
    }

    /// `patience` bounds the classification by which the effects are measured.
    fn repairs_in_all_forms<'a>(
        &mut self,
        claims: &'a [Axiom],
        limit: usize,
        patience: Option<Duration>,
        here: Option<&Standpoint<'a>>,
    ) -> Repairs {
        let (mut candidates, mut completeness) = (Vec::new(), Completeness::Complete);
        for (done, claim) in claims.iter().enumerate() {
            // Each claim may take half of what is left, and the last all of it.
            let left = limit - candidates.len();
            let share = if done + 1 == claims.len() { left } else { left.div_ceil(2) };
            match self.find_candidates(claim, share, &mut candidates) {
                Ok(true) => {}
                Ok(false) => completeness = Completeness::Limited,
                Err(interrupt) => {
                    completeness = Completeness::Interrupted(interrupt);
                    break;
                }
            }
        }
        if let Some(here) = here {
            self.put_first(here, &mut candidates);
        }
        let mut repairs = Vec::new();
        if !candidates.is_empty() {
            candidates.order_by_key(|candidate| candidate.axioms.len());
            let tried = Trial::new(self, patience).and_then(|mut trial| {
                let mut forms = LaconicForms::default();
                candidates.iter().try_for_each(|it| self.try_forms(it, &mut forms, &mut trial, &mut repairs))
            });
            completeness = tried.map_or_else(Completeness::Interrupted, |()| completeness);
        }
        let latest = self.snapshot.latest_edit();
        let edited = here.map(|it| it.statement).filter(|&statement| self.snapshot.recency(statement) > 0);
        repairs.order_by_cached_key(|repair| repair.rank(edited, latest));
        Repairs { repairs, completeness }
    }

    /// A search that is cut short can miss the very statement that the user is at, so its removal is always tried.
    fn put_first<'a>(&self, here: &Standpoint<'a>, candidates: &mut Vec<Candidate<'a>>) {
        let [axiom] = self.all_axioms_of(here.statement).collect::<Vec<_>>()[..] else { return };
        let same = self.snapshot.repeats_of(here.statement, &self.premise(axiom).axiom);
        for &(claim, justification) in here.reasons.iter().rev() {
            let is_this = |&id: &AxiomId| id == axiom || same.contains(&self.source(id));
            candidates.retain(|it| it.claim != claim || !it.axioms.iter().all(is_this));
            let axioms = justification.iter().flat_map(|&statement| self.all_axioms_of(statement));
            let justification = axioms.map(|id| if is_this(&id) { axiom } else { id }).collect();
            candidates.insert(0, Candidate { claim, axioms: vec![axiom], justifications: vec![justification] });
        }
    }

    /// Adds up to `limit` candidates, and says whether those are all.
    fn find_candidates<'a>(
        &mut self,
        claim: &'a Axiom,
        limit: usize,
        found: &mut Vec<Candidate<'a>>,
    ) -> Result<bool, Interrupt> {
        if limit == 0 {
            return Ok(false);
        }
        let Some(search) = self.reasoner.search_without_repeats(claim, Method::Sat, &self.budget)? else {
            return Ok(true);
        };
        let is_given = |id: AxiomId| !self.snapshot.is_amendable(self.source(id));
        let (mut holding, mut count) = (FxHashMap::<AxiomId, Arc<[AxiomId]>>::default(), 0);
        for discovery in search.keeping(is_given) {
            match discovery? {
                Discovery::Justification(ids) => {
                    let ids = Arc::<[AxiomId]>::from(ids);
                    ids.iter().for_each(|&id| _ = holding.entry(id).or_insert_with(|| ids.clone()));
                }
                Discovery::Repair(mut axioms) => {
                    axioms.sort_unstable();
                    let justifications = axioms.iter().map(|id| holding[id].clone()).collect();
                    found.push(Candidate { claim, axioms, justifications });
                    count += 1;
                    if count == limit {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    /// Adds the removal of a candidate's axioms, and gentle forms of it, as far as they work.
    fn try_forms<'a>(
        &self,
        candidate: &'a Candidate,
        laconic_forms: &mut LaconicForms<'a>,
        trial: &mut Trial,
        repairs: &mut Vec<Repair>,
    ) -> Result<(), Interrupt> {
        let Candidate { claim, axioms, justifications } = candidate;
        let removal = |&id: &AxiomId| {
            let premise = self.premise(id);
            let repeats = self.snapshot.repeats_of(premise.citation.statement, &premise.axiom);
            let repeats = repeats.into_iter().filter_map(|statement| self.snapshot.cite(statement)).collect();
            Change { id, axiom: premise.axiom, citation: premise.citation, weakening: None, repeats }
        };
        let mut forms = vec![axioms.iter().map(removal).collect::<Vec<_>>()];
        let mut gentlest = forms[0].clone();
        for (index, justification) in justifications.iter().enumerate() {
            let laconic = match laconic_forms.entry((claim, justification)) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(self.reasoner.laconic(claim, justification, &self.budget)?),
            };
            let own = justification.iter().zip(&*laconic).filter(|(id, _)| **id == axioms[index]);
            // What is kept of an axiom outside OWL 2 DL has other parts than the text.
            let own = own.filter(|(id, _)| !self.is_salvaged(**id));
            let mut working = Vec::new();
            for (weakening, weaker) in own.flat_map(|(_, laconic)| laconic.weakenings()) {
                let mut changes = gentlest.clone();
                changes[index].weakening = Some((weakening, Arc::new(weaker)));
                let can_be_written = || self.snapshot.edits(&changes[index..=index]).is_some();
                if working.len() < MOST_GENTLE_FORMS && can_be_written() && trial.refutes(self, claim, &changes)? {
                    working.push(changes);
                }
            }
            gentlest = working.first().cloned().unwrap_or(gentlest);
            if index + 1 == axioms.len() {
                let is_gentle = gentlest.iter().any(|change| change.weakening.is_some());
                forms.extend(if working.is_empty() && is_gentle { vec![gentlest.clone()] } else { working });
            }
        }
        for changes in forms {
            if let Some(effect) = trial.effect(self, claim, &changes)? {
                repairs.push(Repair { claim: (*claim).clone(), changes, effect });
            }
        }
        Ok(())
    }
}
