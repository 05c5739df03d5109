//! What is known of the subject of a subgoal, and how alike two names are.

use std::rc::Rc;
use std::time::Duration;

use dlsp_reasoner::textbook::nnf;
use dlsp_reasoner::{Axiom, Concept, Name, Order, Role, vocabulary};
use indexmap::IndexSet;

use super::Search;
use crate::features::missing::goal::{demanded, individual};

/// For the model that suggests what a concept expression is under.
const MODEL_TIME: Duration = Duration::from_millis(100);

/// In concepts.
const LARGE_BRANCH: usize = 100;
const VAST_BRANCH: usize = 1000;

#[derive(Default)]
pub(super) struct Profile {
    /// The names that it is, is asserted to be, or has as conjuncts.
    pub(super) own: Vec<Name>,
    /// Those and all above them but `⊤`, nearest first.
    pub(super) names: IndexSet<Name>,
    /// The expressions that it is stated to be under, each with the name from which it has them.
    pub(super) restrictions: Vec<(Concept, Option<Name>)>,
}

impl Profile {
    /// The successors that it must have.
    pub(super) fn successors(&self) -> impl Iterator<Item = (Role, Concept)> {
        self.restrictions.iter().filter_map(|(restriction, _)| demanded(restriction))
    }
}

impl Search<'_> {
    pub(super) fn profile(&mut self, subject: &Concept) -> Rc<Profile> {
        if let Some(profile) = self.profiles.get(subject) {
            return profile.clone();
        }
        let (parts, inferred): (Vec<Concept>, Vec<Name>) = match (individual(subject), self.types) {
            (Some(it), Some(types)) => (self.known.asserted(it), types.types(it.name()).to_vec()),
            (Some(it), None) => (self.known.asserted(it), Vec::new()),
            (None, _) => (nnf(subject).conjuncts().cloned().collect(), Vec::new()),
        };
        let mut profile = Profile { own: parts.iter().filter_map(Concept::as_name).collect(), ..Profile::default() };
        profile.own.retain(|&name| name != vocabulary::THING);
        profile.restrictions.extend(parts.into_iter().filter(|it| it.as_name().is_none()).map(|it| (it, None)));
        let needs_model = profile.own.is_empty() && *subject != Concept::TOP && individual(subject).is_none();
        let inferred = if needs_model { self.subsumers_by_model(subject) } else { inferred };
        profile.names.extend(profile.own.iter().chain(&inferred));
        for name in profile.names.clone() {
            let leaders = self.taxonomy.ancestors(name);
            profile.names.extend([name].iter().chain(&leaders).flat_map(|&it| self.taxonomy.group(it)));
        }
        profile.names.shift_remove(&vocabulary::THING);
        for &name in &profile.names {
            let stated = self.known.concept(name);
            let complex = stated.necessary.iter().filter(|it| it.as_name().is_none());
            profile.restrictions.extend(complex.map(|it| (it.clone(), Some(name))));
        }
        self.profiles.entry(subject.clone()).or_insert(profile.into()).clone()
    }

    /// Whatever a concept is under holds of its instance in any one model.
    fn subsumers_by_model(&mut self, concept: &Concept) -> Vec<Name> {
        let (emptiness, budget) = (Axiom::SubConcept(concept.clone(), Concept::BOTTOM), self.known.budget.clone());
        let Ok(Some(mut model)) = self.known.reasoner.refute(&emptiness, &budget.with_timeout(MODEL_TIME)) else {
            return Vec::new();
        };
        let mut names = model.elements.swap_remove(model.witness).concepts;
        names.retain(|&name| self.holds(concept, &Concept::Named(name)));
        names.order_by_cached_key(|&name| std::cmp::Reverse(self.taxonomy.ancestors(name).len()));
        names
    }

    /// Whether no axiom gives a concept a parent.
    pub(super) fn is_orphan(&self, name: Name) -> bool {
        self.taxonomy.parents(name).iter().all(|&parent| parent == vocabulary::THING)
    }

    /// An axiom about a concept with very many below it says much, and takes long to verify.
    pub(super) fn cost_of_reach(&self, name: Name) -> f32 {
        let (mut below, mut done) = (IndexSet::from([name]), 0);
        while let Some(&next) = below.get_index(done).filter(|_| below.len() < VAST_BRANCH) {
            below.extend(self.taxonomy.children(next));
            done += 1;
        }
        match below.len() {
            VAST_BRANCH.. => 8.0,
            LARGE_BRANCH.. => 3.0,
            _ => 0.0,
        }
    }

    pub(super) fn are_siblings(&self, one: Name, other: Name) -> bool {
        self.taxonomy.parents(one).iter().any(|parent| self.taxonomy.parents(other).contains(parent))
    }

    fn words(&mut self, name: Name) -> Rc<[String]> {
        self.words.entry(name).or_insert_with(|| self.snapshot.words_of(name).into()).clone()
    }

    /// From 0 to 1: how much one name reads like a kind of another, as `GreenPepperTopping` does of `PepperTopping`.
    pub(super) fn likeness(&mut self, child: Name, parent: Name) -> f32 {
        let (child, parent) = (self.words(child), self.words(parent));
        let shared = parent.iter().filter(|word| child.contains(word)).count();
        let has_same_head = !parent.is_empty() && child.last() == parent.last();
        (shared + usize::from(has_same_head)) as f32 / (parent.len() + 1) as f32
    }

    pub(super) fn shared_words(&mut self, one: Name, other: Name) -> usize {
        let other = self.words(other);
        self.words(one).iter().filter(|word| other.contains(word)).count()
    }
}
