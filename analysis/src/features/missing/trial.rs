//! Adds axioms to the session's reasoner for a moment, checks that they do no harm, and sees what else they imply.

use std::sync::Arc;
use std::time::Duration;

use dlsp_reasoner::{Axiom, Budget, Concept, Individual, Interrupt, Name, Realisation, Reasoner, Taxonomy};
use dlsp_syntax::ast::Purpose;
use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::candidate::Candidate;
use super::goal::inclusions;
use crate::ontology::snapshot::Snapshot;
use crate::output::StatementId;
use crate::source::resolve::Meaning;

/// If finding the individuals' types takes longer, the effects on them are not measured.
const REALISATION_TIME: Duration = Duration::from_millis(400);
/// Consequences are counted up to here.
pub(super) const MOST_COUNTED: usize = 1000;
const MOST_KEPT: usize = 5;

/// Why axioms must not be added.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Harm {
    Inconsistency,
    /// These concepts would become unsatisfiable.
    Emptiness(Vec<Concept>),
    /// This `forbid` statement would fail.
    Violation(StatementId),
    /// They, or other axioms with them, would be outside OWL 2 DL.
    Exclusion,
}

/// The subsumptions and types that follow from an addition, and not from the goal alone.
#[derive(Clone, Debug, Default)]
pub(super) struct Consequences {
    /// The first few.
    pub(super) examples: Vec<Axiom>,
    pub(super) count: usize,
    /// Whether two concepts become equivalent, which is hardly ever meant.
    pub(super) is_collapse: bool,
}

/// The concepts' parents, and the individuals' types if those are measured.
#[derive(Clone)]
pub(super) struct Hierarchy {
    pub(super) taxonomy: Taxonomy,
    pub(super) types: Option<Realisation>,
}

pub(super) struct Trial<'a> {
    goal: &'a Axiom,
    pub(super) budget: Budget,
    pub(super) before: Hierarchy,
    /// With just the goal added.
    intended: Hierarchy,
    /// The concepts that must stay satisfiable besides the named ones: an empty subject would be under anything.
    subjects: Vec<Concept>,
    /// The `forbid` statements that pass.
    guards: Vec<(StatementId, &'a Meaning)>,
    excluded: usize,
}

impl<'a> Trial<'a> {
    pub(super) fn new(
        reasoner: &mut Reasoner,
        snapshot: &'a Snapshot,
        goal: &'a Axiom,
        budget: Budget,
    ) -> Result<Self, Interrupt> {
        let classification = reasoner.classify(&budget);
        let taxonomy = classification.interrupt.map_or(Ok(classification.taxonomy), Err)?;
        let types = reasoner.realise(&budget.clone().with_timeout(REALISATION_TIME));
        let before = Hierarchy { taxonomy, types: types.interrupt.is_none().then_some(types) };
        let mut guards = Vec::new();
        for (statement, test) in snapshot.tests() {
            match is_violated(reasoner, test, &budget) {
                Ok(Some(false)) => guards.push((statement, test)),
                Ok(_) | Err(Interrupt::Unsupported) => {}
                Err(interrupt) => return Err(interrupt),
            }
        }
        let (intended, excluded) = (before.clone(), excluded(reasoner));
        Ok(Self { goal, budget, before, intended, subjects: Vec::new(), guards, excluded })
    }

    /// Tries the goal itself. Every addition implies it, so none avoids the harm that it does, but for an exclusion.
    pub(super) fn try_goal(&mut self, reasoner: &mut Reasoner) -> Result<Option<Harm>, Interrupt> {
        assuming(reasoner, [self.goal], |reasoner| {
            if matches!(self.goal, Axiom::SubConcept(Concept::Named(_), sup) if *sup == Concept::BOTTOM) {
                // Here emptiness is what is asked for.
                self.intended.taxonomy = reasoner.classify(&self.budget).taxonomy;
            }
            match self.harm(reasoner)? {
                Ok(hierarchy) => self.intended = hierarchy,
                Err(harm) => return Ok(Some(harm)),
            }
            for subject in inclusions(self.goal).into_iter().map(|it| it.sub).filter(|it| it.as_name().is_none()) {
                if reasoner.is_satisfiable(&subject, &self.budget).decided()? {
                    self.subjects.push(subject);
                }
            }
            Ok(None)
        })
    }

    /// The candidate without the axioms that it can spare, if the goal follows from it and it does no harm.
    pub(super) fn verify(
        &self,
        reasoner: &mut Reasoner,
        mut candidate: Candidate,
    ) -> Result<Option<(Candidate, Consequences)>, Interrupt> {
        let mut suffices = |candidate: &Candidate| {
            assuming(reasoner, candidate.axioms(), |reasoner| reasoner.entails(self.goal, &self.budget).decided())
        };
        for index in (0..candidate.pieces.len()).rev() {
            let mut rest = candidate.clone();
            rest.pieces.remove(index);
            if !rest.pieces.is_empty() && suffices(&rest)? {
                candidate = rest;
            }
        }
        let after = assuming(reasoner, candidate.axioms(), |reasoner| {
            let follows = reasoner.entails(self.goal, &self.budget).decided()?;
            Ok(if follows { self.harm(reasoner)?.ok() } else { None })
        })?;
        Ok(after.map(|after| self.consequences(&after, &candidate)).map(|implied| (candidate, implied)))
    }

    /// Of what the reasoner holds now. The logic is monotonic, so an `expect` that held still does.
    fn harm(&self, reasoner: &mut Reasoner) -> Result<Result<Hierarchy, Harm>, Interrupt> {
        let budget = &self.budget;
        if excluded(reasoner) > self.excluded {
            return Ok(Err(Harm::Exclusion));
        } else if !reasoner.is_consistent(budget).decided()? {
            return Ok(Err(Harm::Inconsistency));
        }
        for subject in &self.subjects {
            if !reasoner.is_satisfiable(subject, budget).decided()? {
                return Ok(Err(Harm::Emptiness(vec![subject.clone()])));
            }
        }
        let classification = reasoner.classify(budget);
        let taxonomy = classification.taxonomy;
        let emptied = taxonomy.unsatisfiable().iter().filter(|&&it| !self.intended.taxonomy.is_unsatisfiable(it));
        let emptied: Vec<Concept> = emptied.copied().map(Concept::Named).collect();
        if !emptied.is_empty() {
            return Ok(Err(Harm::Emptiness(emptied)));
        }
        classification.interrupt.map_or(Ok(()), Err)?;
        for &(statement, test) in &self.guards {
            if is_violated(reasoner, test, budget)? == Some(true) {
                return Ok(Err(Harm::Violation(statement)));
            }
        }
        let types = self.before.types.as_ref().map(|_| reasoner.realise(budget));
        types.as_ref().and_then(|types| types.interrupt).map_or(Ok(()), Err)?;
        Ok(Ok(Hierarchy { taxonomy, types }))
    }

    fn consequences(&self, after: &Hierarchy, candidate: &Candidate) -> Consequences {
        let (then, now) = (&self.intended.taxonomy, &after.taxonomy);
        let mut found = Consequences::default();
        let mut note = |axiom: Axiom| {
            if !candidate.has(&axiom) && found.count <= MOST_COUNTED {
                found.count += 1;
                found.examples.extend((found.count <= MOST_KEPT).then_some(axiom));
            }
            found.count <= MOST_COUNTED
        };
        let mut changed = now.changed_since(then);
        changed.sort_unstable();
        let is_collapse = changed.iter().any(|&it| then.contains(it) && now.group(it).len() > then.group(it).len());
        let (mut affected, mut done) = (IndexSet::<Name>::from_iter(changed), 0);
        while let Some(&name) = affected.get_index(done) {
            done += 1;
            let known: FxHashSet<Name> = above(then, &[name]).into_iter().collect();
            let gained: Vec<Name> = above(now, &[name]).into_iter().filter(|it| !known.contains(it)).collect();
            if !gained.is_empty() && then.contains(name) && !now.is_unsatisfiable(name) {
                affected.extend(now.group(name).iter().chain(now.children(name)));
                if !gained.into_iter().all(|parent| note(Axiom::subsumption(name, parent))) {
                    break;
                }
            }
        }
        if let (Some(before), Some(types)) = (&self.intended.types, &after.types) {
            let is_affected = |&it: &Name| {
                types.types(it) != before.types(it) || types.types(it).iter().any(|kind| affected.contains(kind))
            };
            let mut individuals: Vec<Name> = types.individuals().filter(is_affected).collect();
            individuals.sort_unstable();
            for name in individuals.into_iter().take(MOST_COUNTED) {
                let known = above(then, before.types(name));
                for kind in above(now, types.types(name)).into_iter().filter(|it| !known.contains(it)) {
                    note(Axiom::ConceptAssertion(Concept::Named(kind), Individual::Named(name)));
                }
            }
        }
        Consequences { is_collapse, ..found }
    }
}

/// These names and all above them, nearest first.
fn above(taxonomy: &Taxonomy, names: &[Name]) -> IndexSet<Name> {
    let leaders = names.iter().flat_map(|&name| [name].into_iter().chain(taxonomy.ancestors(name)));
    leaders.flat_map(|leader| taxonomy.group(leader)).copied().collect()
}

fn excluded(reasoner: &mut Reasoner) -> usize {
    reasoner.exclusions().iter().filter(|exclusion| exclusion.reason.drops_axiom()).count()
}

/// None for a statement that forbids nothing.
fn is_violated(reasoner: &mut Reasoner, test: &Meaning, budget: &Budget) -> Result<Option<bool>, Interrupt> {
    match test {
        Meaning::Forbid(axiom) => reasoner.entails(axiom, budget).decided().map(Some),
        Meaning::Query(Purpose::Forbid, atoms) => {
            let answers = reasoner.first_answers(atoms, 1, budget);
            answers.interrupt.filter(|_| answers.rows.is_empty()).map_or(Ok(Some(!answers.rows.is_empty())), Err)
        }
        _ => Ok(None),
    }
}

/// The session's own reasoner has classified already, and takes an edit far sooner than a copy would be ready.
fn assuming<'a, T>(
    reasoner: &mut Reasoner,
    axioms: impl IntoIterator<Item = &'a Axiom>,
    work: impl FnOnce(&mut Reasoner) -> T,
) -> T {
    let ids: Vec<_> = axioms.into_iter().map(|axiom| reasoner.add(Arc::new(axiom.clone()))).collect();
    let result = work(reasoner);
    ids.into_iter().rev().for_each(|id| reasoner.remove(id));
    result
}
