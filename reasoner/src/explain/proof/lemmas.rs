//! Chooses a lemma that splits one large inference into two smaller ones.

use std::sync::Arc;

use crate::explain::excerpt::{Excerpt, signature};
use crate::explain::justify::Goal;
use crate::explain::parts::{is_anonymous_in, subconcepts};
use crate::{Axiom, AxiomId, Concept, Individual, Interrupt, Kind, Name, Reasoner, Role, vocabulary};

/// A step from this many premises is small enough to read.
const READABLE: usize = 2;
const MOST_CANDIDATES: usize = 2000;
const MOST_COMPARED: usize = 100;

pub(super) struct Cut {
    pub(super) lemma: Goal,
    /// The premises from which the lemma follows.
    pub(super) before: Excerpt,
    /// The steps of the premises that the goal needs besides.
    pub(super) after: Vec<usize>,
}

/// The cut whose larger half is smallest, if both halves of any are smaller than the whole.
pub(super) fn best_cut(goal: &Goal, premises: &Excerpt) -> Result<Option<Cut>, Interrupt> {
    const LEMMA: AxiomId = AxiomId(u32::MAX);
    if premises.len() <= READABLE {
        return Ok(None);
    }
    let mut reasoner: Reasoner = premises.axioms().cloned().collect();
    let (mut best, mut least, mut compared) = (None, (premises.len(), 0), 0);
    for candidate in candidates(&goal.axiom, premises).take(MOST_CANDIDATES) {
        if candidate == goal.axiom || !reasoner.entails(&candidate, &goal.budget).decided()? {
            continue;
        }
        let lemma = Goal::new(candidate, &goal.budget);
        let before = lemma.minimise(premises.clone())?;
        if before.len() < 2 || before.len() > least.0 {
            continue;
        }
        // With the lemma first and its premises last, minimising drops those premises where it can.
        let others = premises.iter().filter(|premise| !before.contains(premise)).chain(before.iter()).cloned();
        let after = goal.minimise([(LEMMA, Arc::new(lemma.axiom.clone()))].into_iter().chain(others).collect())?;
        let cost = (before.len().max(after.len()), before.len() + after.len());
        if cost < least && after.ids().any(|id| id == LEMMA) {
            let after = after.ids().filter(|&id| id != LEMMA).map(AxiomId::index).collect();
            (best, least) = (Some(Cut { lemma, before, after }), cost);
        }
        compared += 1;
        if compared == MOST_COMPARED {
            break;
        }
    }
    Ok(best)
}

/// Simple axioms over the terms of the problem, the simplest first.
fn candidates(goal: &Axiom, premises: &Excerpt) -> impl Iterator<Item = Axiom> + use<> {
    let axioms = || [goal].into_iter().chain(premises.axioms().map(|axiom| &**axiom));
    let names = |kind: Kind| {
        let mut names: Vec<Name> =
            axioms().flat_map(signature).filter(|it| it.kind == kind).map(|it| it.name).collect();
        names.sort_unstable();
        names.dedup();
        names
    };
    let is_anonymous = |name| axioms().any(|axiom| is_anonymous_in(axiom, name));
    let individual = |name| if is_anonymous(name) { Individual::Anonymous(name) } else { Individual::Named(name) };
    let individuals: Vec<Individual> = names(Kind::Individual).into_iter().map(individual).collect();
    let roles: Vec<Role> = names(Kind::Role).into_iter().map(Role::named).collect();
    let mut concepts = subconcepts(axioms());
    concepts.retain(|concept| !concept.as_name().is_some_and(vocabulary::is_built_in));
    concepts.sort_by_key(|concept| concept.as_name().is_none());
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
