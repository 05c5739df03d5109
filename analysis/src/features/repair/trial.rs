//! Tries changes on a copy of the ontology, and measures what else they do.

use std::sync::Arc;
use std::time::Duration;

use dlsp_reasoner::{Axiom, AxiomId, Budget, Interrupt, Kind, Name, Reasoner, Taxonomy};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Change;
use crate::reasoning::session::Session;
use crate::source::resolve::Meaning;

/// What a repair does besides refuting its claim.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Effect {
    /// The `expect` statements that held and now fail.
    pub(super) broken_expectations: usize,
    /// The concepts that become satisfiable.
    pub(super) fixed: usize,
    /// The subsumptions between satisfiable concepts that no longer follow, the claim aside.
    pub(super) lost: usize,
    /// The subsumers of the fixed concepts.
    pub(super) gained: usize,
}

pub(super) struct Trial {
    copy: Reasoner,
    /// From the session's ids to the copy's.
    ids: FxHashMap<AxiomId, AxiomId>,
    before: Taxonomy,
    is_consistent: bool,
    /// Classification is too slow, so effects are those that saturation shows.
    is_hasty: bool,
    expectations: Vec<Arc<Axiom>>,
}

impl Trial {
    pub(super) fn new(session: &mut Session, patience: Option<Duration>) -> Result<Self, Interrupt> {
        let Session { reasoner, snapshot, budget, .. } = session;
        let mut copy = Reasoner::default();
        let ids = reasoner.ontology().iter().map(|(id, axiom)| (id, copy.add(axiom.clone()))).collect();
        let is_consistent = reasoner.is_consistent(budget).decided()?;
        let mut before =
            copy.classify(&patience.map_or_else(|| budget.clone(), |time| budget.clone().with_timeout(time)));
        budget.check()?;
        let is_hasty = before.interrupt.is_some();
        if is_hasty {
            copy = Reasoner::default();
            reasoner.ontology().iter().for_each(|(_, axiom)| _ = copy.add(axiom.clone()));
            before = copy.classify_by_saturation(budget);
        }
        let mut expectations = Vec::new();
        for (_, meaning) in snapshot.tests() {
            if let Meaning::Expect(axiom) = meaning
                && reasoner.entails(axiom, budget).decided() == Ok(true)
            {
                expectations.push(axiom.clone());
            }
        }
        Ok(Self { copy, ids, before: before.taxonomy, is_consistent, is_hasty, expectations })
    }

    /// Whether the claim fails after the changes. Removing an axiom can admit one that was outside OWL 2 DL, so even
    /// a minimal repair needs this.
    pub(super) fn refutes(&mut self, session: &Session, claim: &Axiom, changes: &[Change]) -> Result<bool, Interrupt> {
        self.with(session, changes, |trial| Ok(!trial.copy.entails(claim, &session.budget).decided()?))
    }

    /// None if the claim still follows.
    pub(super) fn effect(
        &mut self,
        session: &Session,
        claim: &Axiom,
        changes: &[Change],
    ) -> Result<Option<Effect>, Interrupt> {
        let budget = &session.budget;
        self.with(session, changes, |trial| {
            if trial.copy.entails(claim, budget).decided()? {
                return Ok(None);
            }
            let after =
                if trial.is_hasty { trial.copy.classify_by_saturation(budget) } else { trial.copy.classify(budget) };
            after.interrupt.filter(|_| !trial.is_hasty).map_or_else(|| budget.check(), Err)?;
            let mut effect = trial.compare(&after.taxonomy, claim, budget)?;
            for expectation in &trial.expectations {
                effect.broken_expectations += usize::from(!trial.copy.entails(expectation, budget).decided()?);
            }
            Ok(Some(effect))
        })
    }

    /// Makes the changes in the copy for the time of a piece of work.
    fn with<T>(&mut self, session: &Session, changes: &[Change], work: impl FnOnce(&mut Self) -> T) -> T {
        let statements = changes.iter().flat_map(Change::citations).map(|citation| citation.statement);
        let removed: FxHashSet<AxiomId> = statements.flat_map(|statement| session.all_axioms_of(statement)).collect();
        removed.iter().for_each(|id| self.copy.remove(self.ids[id]));
        // A name that only a removed axiom mentions still counts as fixed, or as having lost its subsumers.
        let mut additions: Vec<Arc<Axiom>> =
            changes.iter().filter_map(|it| Some(it.weakening.as_ref()?.1.clone())).collect();
        for change in changes {
            change.axiom.for_each_entity(&mut |entity| {
                additions.extend((entity.kind == Kind::Concept).then(|| Arc::new(Axiom::Declaration(entity))));
            });
        }
        let added: Vec<AxiomId> = additions.into_iter().map(|axiom| self.copy.add(axiom)).collect();
        let result = work(self);
        added.into_iter().for_each(|id| self.copy.remove(id));
        for id in removed {
            let restored = session.reasoner.ontology().get(id).map(|axiom| self.copy.add(axiom.clone()));
            self.ids.extend(restored.map(|restored| (id, restored)));
        }
        result
    }

    /// A repair only weakens, so the subsumers of a concept after it are among those before.
    fn compare(&self, after: &Taxonomy, claim: &Axiom, budget: &Budget) -> Result<Effect, Interrupt> {
        let before = &self.before;
        let mut pending = after.changed_since(before);
        let mut seen: FxHashSet<Name> = pending.iter().copied().collect();
        let mut effect = Effect::default();
        let (mut then, mut now) = (Subsumers::new(before), Subsumers::new(after));
        while let Some(name) = pending.pop() {
            budget.check()?;
            if after.is_unsatisfiable(name) || !after.contains(name) {
                continue;
            } else if !self.is_consistent || before.is_unsatisfiable(name) {
                effect.fixed += 1;
                effect.gained += now.count(name);
                continue;
            }
            let is_claimed =
                matches!(claim, Axiom::SubConcept(sub, sup) if sub.as_name() == Some(name) && sup.as_name().is_some());
            effect.lost += then.count(name).saturating_sub(now.count(name) + usize::from(is_claimed));
            pending.extend(before.children(name).iter().chain(before.group(name)).filter(|&&other| seen.insert(other)));
        }
        Ok(effect)
    }
}

/// Counts the names at or above a name. The counts along single inheritance are kept, so a long chain is walked once.
struct Subsumers<'a> {
    taxonomy: &'a Taxonomy,
    by_leader: FxHashMap<Name, usize>,
}

impl<'a> Subsumers<'a> {
    fn new(taxonomy: &'a Taxonomy) -> Self {
        Self { taxonomy, by_leader: FxHashMap::default() }
    }

    fn count(&mut self, name: Name) -> usize {
        let taxonomy = self.taxonomy;
        let (mut below, mut top) = (Vec::new(), taxonomy.leader(name));
        while !self.by_leader.contains_key(&top)
            && let &[parent] = taxonomy.parents(top)
        {
            below.push(std::mem::replace(&mut top, parent));
        }
        let walk = || taxonomy.ancestors(top).into_iter().chain([top]).map(|leader| taxonomy.group(leader).len()).sum();
        let mut count = *self.by_leader.entry(top).or_insert_with(walk);
        for leader in below.into_iter().rev() {
            count += taxonomy.group(leader).len();
            self.by_leader.insert(leader, count);
        }
        count
    }
}
