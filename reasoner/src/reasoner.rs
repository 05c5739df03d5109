//! The services of the reasoner.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{
    Answer, Axiom, AxiomId, Budget, Concept, Exclusion, Interpretation, Interrupt, Name, Ontology, Taxonomy, vocabulary,
};

/// Shortcuts that never change an answer. Tests turn each off to show that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Optimisations {
    pub saturation: bool,
    pub absorption: bool,
    pub backjumping: bool,
    pub semantic_branching: bool,
    pub caching: bool,
}

impl Default for Optimisations {
    fn default() -> Self {
        Self { saturation: true, absorption: true, backjumping: true, semantic_branching: true, caching: true }
    }
}

#[derive(Clone, Debug)]
pub struct Classification {
    pub consistent: Answer,
    /// Every subsumption in it is proved. It holds no names but `⊤` and `⊥` when the ontology is inconsistent.
    pub taxonomy: Taxonomy,
    /// The concepts that may have more subsumers than the taxonomy shows, or be unsatisfiable.
    pub undecided: Vec<Name>,
    /// Set unless the classification is complete.
    pub interrupt: Option<Interrupt>,
}

/// The most specific types of the named individuals. Cloning is cheap.
#[derive(Clone, Debug, Default)]
pub struct Realisation {
    types: Arc<FxHashMap<Name, Vec<Name>>>,
    /// The individuals that may have more types than shown.
    pub undecided: Vec<Name>,
    /// Set unless the realisation is complete.
    pub interrupt: Option<Interrupt>,
}

impl Realisation {
    /// The named individuals, in no order.
    pub fn individuals(&self) -> impl Iterator<Item = Name> {
        self.types.keys().copied()
    }

    /// Leaders of the taxonomy; `⊤` for an individual with no other type.
    pub fn types(&self, individual: Name) -> &[Name] {
        self.types.get(&individual).map_or(&[], |types| types)
    }

    /// The individuals that have this leader among their most specific types.
    pub fn direct_instances(&self, leader: Name) -> Vec<Name> {
        self.individuals().filter(|&individual| self.types(individual).contains(&leader)).collect()
    }
}

/// Where a concept expression sits in the taxonomy. Parents and children are leaders.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Placement {
    /// Holds `⊥` when the concept is unsatisfiable.
    pub equivalents: Vec<Name>,
    pub parents: Vec<Name>,
    pub children: Vec<Name>,
}

/// Edits are cheap and take effect at the next question, which reuses what they leave valid.
#[derive(Default)]
pub struct Reasoner {
    ontology: Ontology,
    optimisations: Optimisations,
}

impl FromIterator<Arc<Axiom>> for Reasoner {
    fn from_iter<I: IntoIterator<Item = Arc<Axiom>>>(axioms: I) -> Self {
        let mut reasoner = Self::default();
        for axiom in axioms {
            reasoner.add(axiom);
        }
        reasoner
    }
}

const OPEN: Interrupt = Interrupt::Unsupported;

#[allow(unused_variables)]
impl Reasoner {
    pub fn with_optimisations(optimisations: Optimisations) -> Self {
        Self { optimisations, ..Self::default() }
    }

    pub fn ontology(&self) -> &Ontology {
        &self.ontology
    }

    pub fn add(&mut self, axiom: Arc<Axiom>) -> AxiomId {
        self.ontology.add(axiom)
    }

    pub fn remove(&mut self, id: AxiomId) {
        self.ontology.remove(id);
    }

    /// The axioms that are left out, wholly or in part.
    pub fn exclusions(&mut self) -> Vec<Exclusion> {
        Vec::new()
    }

    pub fn is_consistent(&mut self, budget: &Budget) -> Answer {
        Answer::Unknown(OPEN)
    }

    pub fn is_satisfiable(&mut self, concept: &Concept, budget: &Budget) -> Answer {
        Answer::Unknown(OPEN)
    }

    /// Takes any kind of axiom. An anonymous individual in it is the ontology's own of that name.
    pub fn entails(&mut self, axiom: &Axiom, budget: &Budget) -> Answer {
        Answer::Unknown(OPEN)
    }

    /// Whether all the axioms follow, with their anonymous individuals read as existential variables.
    pub fn entails_all(&mut self, axioms: &[Arc<Axiom>], budget: &Budget) -> Answer {
        Answer::Unknown(OPEN)
    }

    /// Axioms that suffice for an entailed axiom, not always a minimal set, where the reasoner can trace them.
    pub fn support(&mut self, axiom: &Axiom, budget: &Budget) -> Option<Vec<AxiomId>> {
        None
    }

    pub fn classify(&mut self, budget: &Budget) -> Classification {
        let taxonomy = Taxonomy::new(vocabulary::THING, vocabulary::NOTHING);
        Classification { consistent: Answer::Unknown(OPEN), taxonomy, undecided: Vec::new(), interrupt: Some(OPEN) }
    }

    /// What saturation alone proves: quick, sound, and complete only if `interrupt` is unset. `classify` goes on from it.
    pub fn classify_by_saturation(&mut self, budget: &Budget) -> Classification {
        self.classify(budget)
    }

    /// Classifies first, if that is still to do. Empty when the ontology is inconsistent.
    pub fn realise(&mut self, budget: &Budget) -> Realisation {
        Realisation { interrupt: Some(OPEN), ..Realisation::default() }
    }

    pub fn classify_roles(&mut self, budget: &Budget) -> Result<Taxonomy, Interrupt> {
        Err(OPEN)
    }

    pub fn classify_attributes(&mut self, budget: &Budget) -> Result<Taxonomy, Interrupt> {
        Err(OPEN)
    }

    pub fn place(&mut self, concept: &Concept, budget: &Budget) -> Result<Placement, Interrupt> {
        Err(OPEN)
    }

    /// All named individuals that must be in the concept.
    pub fn instances(&mut self, concept: &Concept, budget: &Budget) -> Result<Vec<Name>, Interrupt> {
        Err(OPEN)
    }

    /// An interpretation in which the axiom fails, or none if it is entailed. For a model of a concept `C`, refute
    /// `C ⊑ ⊥`; for a model of the ontology, [`Axiom::INCONSISTENCY`].
    pub fn refute(&mut self, axiom: &Axiom, budget: &Budget) -> Result<Option<Interpretation>, Interrupt> {
        Err(OPEN)
    }
}
