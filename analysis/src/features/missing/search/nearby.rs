//! Tries the usual causes blindly on the names near a goal. That finds those which taking the goal apart does not
//! reach, such as an inverse through which a universal restriction would act.

use std::sync::Arc;
use std::time::Duration;

use dlsp_reasoner::{
    Answer, Axiom, Concept, Entity, Individual, Kind, ModelChecker, Name, Reasoner, Role, RoleProperty, vocabulary,
};
use indexmap::IndexSet;

use super::Search;
use super::restrictions::functional;
use crate::features::missing::candidate::{Candidate, Cause, detour};
use crate::features::missing::goal::{inclusions, pairs};
use crate::source::resolve::{entities_of, is_anonymous};

const MOST_AXIOMS: usize = 120;
const MOST_AXIOMS_OF_A_NAME: usize = 20;
const MOST_CONCEPTS: usize = 12;
const MOST_ROLES: usize = 5;
const MOST_INDIVIDUALS: usize = 8;
const MOST_CHILDREN: usize = 6;
/// For one guess. Among so few axioms, one that takes longer is not a beginner's slip.
const GUESS_TIME: Duration = Duration::from_millis(100);
/// For the guesses that are seldom meant where they work.
const UNUSUAL: f32 = 4.0;

impl Search<'_> {
    /// Single axioms after which the goal follows from the axioms near it.
    pub(super) fn nearby_guesses(&mut self, goal: &Axiom) -> Vec<Candidate> {
        let (axioms, entities) = self.surroundings(goal);
        let (mut near, whole) = (Reasoner::from_iter(axioms.iter().cloned()), self.known.budget.clone());
        let budget = || whole.clone().with_timeout(GUESS_TIME);
        let mut guesses = self.usual_causes(&entities);
        // The more there are, the likelier is one to work by chance.
        let chance = (guesses.len() as f32).ln_1p();
        // What is true in a counter-model cannot rule it out.
        if let Ok(Some(model)) = near.refute(goal, &budget()) {
            let checker = ModelChecker::new(&model, axioms.iter().map(|it| &**it));
            guesses.retain(|guess| guess.axioms().any(|axiom| checker.holds(axiom) != Some(true)));
        }
        let subject = inclusions(goal).into_iter().next().filter(|it| it.sup != Concept::BOTTOM).map(|it| it.sub);
        guesses.retain(|guess| {
            let id = near.add(Arc::new(guess.pieces[0].axiom.clone()));
            let works = whole.check().is_ok()
                && near.entails(goal, &budget()) == Answer::Yes
                && near.is_satisfiable(subject.as_ref().unwrap_or(&Concept::TOP), &budget()) == Answer::Yes;
            near.remove(id);
            works
        });
        // That all individuals differ is worth saying only where no two will do.
        let size =
            |it: &Candidate| if let Axiom::DifferentIndividuals(all) = &it.pieces[0].axiom { all.len() } else { 0 };
        if guesses.iter().any(|it| size(it) == 2) {
            guesses.retain(|it| size(it) <= 2);
        }
        self.known.interrupt = self.known.interrupt.or(whole.check().err());
        detour(guesses, chance)
    }

    /// The axioms that the goal's names lead to, and their names, nearest first.
    fn surroundings(&self, goal: &Axiom) -> (Vec<Arc<Axiom>>, IndexSet<Entity>) {
        let ontology = self.known.reasoner.ontology();
        let (mut entities, mut ids) = (IndexSet::from_iter(entities_of(goal)), IndexSet::<_>::new());
        let mut done = 0;
        while let Some(&entity) = entities.get_index(done).filter(|_| ids.len() < MOST_AXIOMS) {
            done += 1;
            let mentions = if vocabulary::is_built_in(entity.name) { &[] } else { ontology.mentioning(entity.name) };
            let axioms = mentions.iter().filter_map(|&id| Some((id, ontology.get(id)?)));
            let is_rare = mentions.len() <= MOST_AXIOMS_OF_A_NAME;
            let bears_on_it = |axiom: &Axiom| axiom.is_logical() && (is_rare || is_about(axiom, entity));
            for (id, axiom) in axioms.filter(|(_, axiom)| bears_on_it(axiom)).take(MOST_AXIOMS_OF_A_NAME) {
                ids.insert(id);
                entities.extend(entities_of(axiom));
            }
        }
        (ids.into_iter().filter_map(|id| ontology.get(id).cloned()).collect(), entities)
    }

    fn usual_causes(&mut self, entities: &IndexSet<Entity>) -> Vec<Candidate> {
        let first = |kind: Kind, most: usize| -> Vec<Name> {
            let is_own =
                |&name: &Name| !vocabulary::is_built_in(name) && !is_anonymous(self.snapshot.names().iri(name));
            entities.iter().filter(|it| it.kind == kind).map(|it| it.name).filter(is_own).take(most).collect()
        };
        let (concepts, roles) = (first(Kind::Concept, MOST_CONCEPTS), first(Kind::Role, MOST_ROLES));
        let individuals: Vec<_> =
            first(Kind::Individual, MOST_INDIVIDUALS).into_iter().map(Individual::Named).collect();
        let (mut found, mut guesses) = (Vec::new(), Vec::new());
        for role in roles.iter().copied().map(Role::named) {
            guesses.push((Axiom::RoleProperty(RoleProperty::Transitive, role), Cause::Transitivity));
            found.push(Candidate::guess(
                Axiom::RoleProperty(RoleProperty::Symmetric, role),
                Cause::Symmetry,
                UNUSUAL / 2.0,
            ));
            found.extend(detour(vec![functional(role), functional(role.inverse())], UNUSUAL));
        }
        for (&one, &other) in pairs(&roles) {
            if [one, other].iter().all(|&it| self.known.role(it).inverse.is_none()) {
                guesses.push((Axiom::InverseRoles(Role::named(one), Role::named(other)), Cause::Inverse));
            }
        }
        for (&one, &other) in pairs(&individuals) {
            guesses.push((Axiom::DifferentIndividuals([one, other].into()), Cause::Difference));
        }
        if individuals.len() > 2 {
            found.push(Candidate::guess(Axiom::DifferentIndividuals(individuals.into()), Cause::Difference, UNUSUAL));
        }
        for (&one, &other) in pairs(&concepts).filter(|&(&one, &other)| self.are_siblings(one, other)) {
            guesses.push((Axiom::DisjointConcepts([one, other].map(Concept::Named).into()), Cause::Disjointness));
        }
        for &name in &concepts {
            if let Some(conditions) = self.conditions_without_definition(name) {
                guesses.push((Axiom::EquivalentConcepts([Concept::Named(name), conditions].into()), Cause::Definition));
            }
            let children = self.taxonomy.children(name);
            if (2..=MOST_CHILDREN).contains(&children.len()) {
                let union = Concept::or(children.iter().copied().map(Concept::Named));
                guesses.push((Axiom::SubConcept(Concept::Named(name), union), Cause::Covering));
            }
        }
        found.extend(guesses.into_iter().map(|(axiom, cause)| Candidate::guess(axiom, cause, 0.0)));
        found
    }
}

/// Whether an axiom says something of an entity, and does not merely use it.
fn is_about(axiom: &Axiom, entity: Entity) -> bool {
    match axiom {
        Axiom::SubConcept(sub, _) => sub.as_name() == Some(entity.name),
        Axiom::EquivalentConcepts(all) | Axiom::DisjointConcepts(all) => all.contains(&Concept::Named(entity.name)),
        _ => !axiom.is_assertion() || entity.kind == Kind::Individual,
    }
}
