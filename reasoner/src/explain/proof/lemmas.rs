//! Chooses a lemma that splits one large inference into two smaller ones.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use crate::explain::excerpt::Excerpt;
use crate::explain::justify::Goal;
use crate::explain::parts::subconcepts;
use crate::{Axiom, AxiomId, Budget, Concept, Interrupt, Order, Reasoner, Role, vocabulary};

/// A step from this many premises is small enough to read.
const READABLE: usize = 2;
const MOST_CANDIDATES: usize = 2000;
const MOST_TRIED: usize = 40;
const LONGEST_SIEVED: usize = 16;
/// A candidate may be far harder to decide than the goal. One that takes this long is passed over, and after a few of
/// them the best so far must do.
const PATIENCE: Duration = Duration::from_millis(250);
const MOST_HARD: usize = 3;

pub(super) struct Cut {
    pub(super) lemma: Goal,
    /// The premises from which the lemma follows.
    pub(super) before: Excerpt,
    /// The steps of the premises that the goal needs besides.
    pub(super) after: Vec<usize>,
}

impl Cut {
    fn cost(&self) -> (usize, usize) {
        let (before, after) = (self.before.len(), self.after.len() + 1);
        (before.max(after), before + after)
    }
}

/// The cut whose larger half is smallest, if both halves of any are smaller than the whole.
pub(super) fn best_cut(goal: &Goal, premises: &Excerpt) -> Result<Option<Cut>, Interrupt> {
    if premises.len() <= READABLE {
        return Ok(None);
    }
    let (mut sieve, mut cuts, mut tried, mut hard) = (Sieve::new(premises), Vec::new(), 0, 0);
    for candidate in candidates(&goal.axiom, premises).take(MOST_CANDIDATES).filter(|it| *it != goal.axiom) {
        goal.budget.check()?;
        let budget = goal.budget.clone().with_timeout(PATIENCE);
        let cut = sieve.passes(&candidate, &budget).and_then(|passes| {
            tried += usize::from(passes);
            let cut = || cut_at(Goal::new(candidate, &budget), &Goal::new(goal.axiom.clone(), &budget), premises);
            passes.then(cut).unwrap_or(Ok(None))
        });
        hard += usize::from(cut.is_err());
        cuts.extend(cut.ok().flatten());
        let is_even = cuts.last().is_some_and(|cut| cut.cost().0 <= premises.len() / 2 + 1);
        if is_even || tried == MOST_TRIED || hard == MOST_HARD {
            break;
        }
    }
    let best = cuts.into_iter().min_by_key(Cut::cost);
    Ok(best.map(|cut| Cut { lemma: Goal::new(cut.lemma.axiom, &goal.budget), ..cut }))
}

/// Reasoners that serve all candidates, and reject most of them far more cheaply than minimising would.
struct Sieve {
    whole: Reasoner,
    /// Each has one premise. Left empty for a long justification, as is the next.
    singles: Vec<Reasoner>,
    /// Each lacks one premise.
    remainders: Vec<Reasoner>,
}

impl Sieve {
    fn new(premises: &Excerpt) -> Self {
        let sieved = if premises.len() <= LONGEST_SIEVED { &premises[..] } else { &[] };
        let without = |left_out| premises.iter().filter(|&it| it != left_out).map(|(_, axiom)| axiom.clone()).collect();
        Self {
            whole: premises.axioms().cloned().collect(),
            singles: sieved.iter().map(|(_, axiom)| Reasoner::from_iter([axiom.clone()])).collect(),
            remainders: sieved.iter().map(without).collect(),
        }
    }

    /// Whether the candidate follows, from more than one premise and from fewer than all.
    fn passes(&mut self, candidate: &Axiom, budget: &Budget) -> Result<bool, Interrupt> {
        let any = |reasoners: &mut [Reasoner]| {
            let mut answers = reasoners.iter_mut().map(|reasoner| reasoner.entails(candidate, budget).decided());
            answers.find(|answer| *answer != Ok(false)).unwrap_or(Ok(false))
        };
        Ok(any(std::slice::from_mut(&mut self.whole))?
            && (self.remainders.is_empty() || any(&mut self.remainders)? && !any(&mut self.singles)?))
    }
}

fn cut_at(lemma: Goal, goal: &Goal, premises: &Excerpt) -> Result<Option<Cut>, Interrupt> {
    const LEMMA: AxiomId = AxiomId(u32::MAX);
    let before = lemma.minimise(premises.clone())?;
    if !(2..premises.len()).contains(&before.len()) {
        return Ok(None);
    }
    // With the lemma first and its premises last, minimising drops those premises where it can.
    let others = premises.iter().filter(|premise| !before.contains(premise)).chain(before.iter()).cloned();
    let needed = goal.minimise([(LEMMA, Arc::new(lemma.axiom.clone()))].into_iter().chain(others).collect())?;
    let after: Vec<usize> = needed.ids().filter(|&id| id != LEMMA).map(AxiomId::index).collect();
    Ok((after.len() < needed.len() && needed.len() < premises.len()).then_some(Cut { lemma, before, after }))
}

/// Simple axioms over the terms of the problem, the simplest first.
fn candidates(goal: &Axiom, premises: &Excerpt) -> impl Iterator<Item = Axiom> + use<> {
    let axioms = || [goal].into_iter().chain(premises.axioms().map(|axiom| &**axiom));
    let individuals = Vec::from_iter(axioms().flat_map(Axiom::individuals).collect::<BTreeSet<_>>());
    let roles = axioms().flat_map(Axiom::roles).map(|role| Role::named(role.name));
    let roles = Vec::from_iter(roles.collect::<BTreeSet<_>>());
    let mut concepts = subconcepts(axioms());
    concepts.retain(|concept| !concept.as_name().is_some_and(vocabulary::is_built_in));
    concepts.order_by_key(|concept| concept.as_name().is_none());
    let (named, complex) = concepts.split_at(concepts.partition_point(|concept| concept.as_name().is_some()));
    let targets: Vec<Concept> = [Concept::BOTTOM].into_iter().chain(concepts.iter().cloned()).collect();
    let complements: Vec<Concept> = named.iter().cloned().map(Concept::negated).collect();
    let oriented: Vec<Role> = roles.iter().flat_map(|&role| [role, role.inverse()]).collect();
    let subsumption = |(sub, sup)| Axiom::SubConcept(sub, sup);
    let links = pairs(&roles, &individuals).collect::<Vec<_>>();
    (pairs(&individuals, &targets).map(|(individual, concept)| Axiom::ConceptAssertion(concept, individual)))
        .chain(pairs(named, &targets).map(subsumption))
        .chain(pairs(&roles, &oriented).map(|(sub, sup)| Axiom::SubRole(sub, sup)))
        .chain(pairs(&links, &individuals).map(|((role, subject), object)| Axiom::RoleAssertion(role, subject, object)))
        .chain(pairs(&individuals, &individuals).map(|pair| Axiom::SameIndividuals([pair.0, pair.1].into())))
        .chain(pairs(complex, &targets).map(subsumption))
        .chain(pairs(named, &complements).map(subsumption))
}

fn pairs<A: Clone, B: Clone>(firsts: &[A], seconds: &[B]) -> impl Iterator<Item = (A, B)> + use<A, B> {
    let (firsts, seconds) = (firsts.to_vec(), seconds.to_vec());
    (0..firsts.len() * seconds.len())
        .map(move |at| (firsts[at / seconds.len()].clone(), seconds[at % seconds.len()].clone()))
}
