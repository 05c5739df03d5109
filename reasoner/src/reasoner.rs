//! The services of the reasoner.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::engine::{Effort, Engine};
use crate::rolling_up::roll_up;
use crate::{
    Answer, Axiom, AxiomId, Budget, Classification, Concept, Entity, Exclusion, Individual, Interpretation, Interrupt,
    Kind, Literal, Name, Ontology, Optimisations, Placement, Realisation, Role, Taxonomy, vocabulary,
};

const TOP_ROLE: Role = Role::named(vocabulary::TOP_ROLE);

/// Edits are cheap and take effect at the next question, which reuses what they leave valid.
#[derive(Default)]
pub struct Reasoner {
    ontology: Ontology,
    optimisations: Optimisations,
    engine: Option<Box<Engine>>,
    /// The edits that the engine has yet to hear of.
    added: IndexSet<AxiomId, FxBuildHasher>,
    removed: Vec<(AxiomId, Arc<Axiom>)>,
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

impl Reasoner {
    #[doc(hidden)]
    pub fn with_optimisations(optimisations: Optimisations) -> Self {
        Self { optimisations, ..Self::default() }
    }

    pub fn ontology(&self) -> &Ontology {
        &self.ontology
    }

    /// The id stands for the axiom in exclusions and explanations.
    pub fn add(&mut self, axiom: Arc<Axiom>) -> AxiomId {
        let id = self.ontology.add(axiom);
        if self.engine.is_some() {
            self.added.insert(id);
        }
        id
    }

    /// Does nothing if no axiom has the id.
    pub fn remove(&mut self, id: AxiomId) {
        if let Some(axiom) = self.ontology.remove(id)
            && self.engine.is_some()
            && !self.added.swap_remove(&id)
        {
            self.removed.push((id, axiom));
        }
    }

    /// The axioms that are left out, wholly or in part, in the order of their ids.
    pub fn exclusions(&mut self) -> Vec<Exclusion> {
        let mut exclusions: Vec<Exclusion> = self.engine().rules().exclusions().cloned().collect();
        exclusions.sort_by_key(|exclusion| exclusion.axiom);
        exclusions
    }

    pub(crate) fn dropped_axioms(&mut self) -> FxHashSet<AxiomId> {
        let dropped = self.engine().rules().exclusions().filter(|exclusion| exclusion.reason.drops_axiom());
        dropped.map(|exclusion| exclusion.axiom).collect()
    }

    pub fn is_consistent(&mut self, budget: &Budget) -> Answer {
        self.engine().is_consistent(budget).into()
    }

    pub fn is_satisfiable(&mut self, concept: &Concept, budget: &Budget) -> Answer {
        let is_empty = self.entails(&Axiom::SubConcept(concept.clone(), Concept::BOTTOM), budget);
        is_empty.decided().map(|is_empty| !is_empty).into()
    }

    /// Takes any kind of axiom. An anonymous individual in it is the ontology's own of that name. A SWRL rule is
    /// unsupported, unless it is stated.
    pub fn entails(&mut self, axiom: &Axiom, budget: &Budget) -> Answer {
        if axiom.is_rule() && self.ontology.iter().any(|(_, stated)| **stated == *axiom) {
            return Answer::Yes;
        }
        self.ready_for(axiom, |engine, _| engine.entails(axiom, budget)).into()
    }

    /// Whether all the axioms follow, with their anonymous individuals read as existential variables.
    pub fn entails_all(&mut self, axioms: &[Arc<Axiom>], budget: &Budget) -> Answer {
        let (closed, mut answer) = match roll_up(axioms) {
            Ok(closed) => (closed, Answer::Yes),
            Err(_) if self.is_consistent(budget) == Answer::No => return Answer::Yes,
            Err(interrupt) => return Answer::Unknown(interrupt),
        };
        for axiom in closed {
            match self.entails(&axiom, budget) {
                Answer::Yes => {}
                Answer::No => return Answer::No,
                unknown @ Answer::Unknown(_) => answer = unknown,
            }
        }
        answer
    }

    /// Axioms that suffice for an entailed axiom, not always a minimal set, where the reasoner can trace them.
    #[doc(hidden)]
    pub fn support(&mut self, axiom: &Axiom, budget: &Budget) -> Option<Vec<AxiomId>> {
        let mut support = self.ready_for(axiom, |engine, ontology| engine.support(ontology, axiom, budget))?;
        support.retain(|&id| self.ontology.get(id).is_some());
        Some(support)
    }

    /// The hierarchy of all concept names, as far as the budget allows.
    pub fn classify(&mut self, budget: &Budget) -> Classification {
        self.engine().classify(budget, Effort::Complete)
    }

    /// What saturation alone proves: quick, sound, and complete only if `interrupt` is unset. `classify` goes on from it.
    pub fn classify_by_saturation(&mut self, budget: &Budget) -> Classification {
        self.engine().classify(budget, Effort::Saturation)
    }

    /// Classifies first, if that is still to do. Empty when the ontology is inconsistent.
    pub fn realise(&mut self, budget: &Budget) -> Realisation {
        self.engine().realise(budget)
    }

    /// Holds only the top and bottom roles when the ontology is inconsistent.
    pub fn classify_roles(&mut self, budget: &Budget) -> Result<Taxonomy, Interrupt> {
        let mut universal = Vec::new();
        for name in self.engine().candidates_for_top_role(budget)? {
            if self.entails(&Axiom::SubRole(TOP_ROLE, Role::named(name)), budget).decided()? {
                universal.push(name);
            }
        }
        self.engine().classify_properties(Kind::Role, universal, budget)
    }

    /// As [`Self::classify_roles`].
    pub fn classify_attributes(&mut self, budget: &Budget) -> Result<Taxonomy, Interrupt> {
        self.engine().classify_properties(Kind::Attribute, Vec::new(), budget)
    }

    /// Where the concept would stand in the taxonomy if it had a name.
    pub fn place(&mut self, concept: &Concept, budget: &Budget) -> Result<Placement, Interrupt> {
        self.engine().translate(concept)?;
        let name = self.engine().unused_names(&Axiom::SubConcept(concept.clone(), Concept::TOP)).next();
        let name = name.ok_or(Interrupt::Memory)?;
        let definition = Axiom::EquivalentConcepts([Concept::Named(name), concept.clone()].into());
        let classification = self.assuming(vec![definition], |engine, _| engine.classify(budget, Effort::Complete));
        let taxonomy = classification.interrupt.map_or(Ok(classification.taxonomy), Err)?;
        if classification.consistent == Answer::No {
            return Ok(Placement { equivalents: vec![vocabulary::NOTHING], ..Placement::default() });
        }
        let engine = self.engine();
        let known = |names: &[Name]| names.iter().copied().filter(|&other| engine.has_concept(other)).collect();
        let [equivalents, mut parents, children]: [Vec<Name>; 3] =
            [taxonomy.group(name), taxonomy.parents(name), taxonomy.children(name)].map(known);
        // A name that only the concept mentions has no parent but the top.
        if parents.is_empty() && !taxonomy.parents(name).is_empty() {
            parents.push(vocabulary::THING);
        }
        Ok(Placement { equivalents, parents, children })
    }

    /// All named individuals that must be in the concept.
    pub fn instances(&mut self, concept: &Concept, budget: &Budget) -> Result<Vec<Name>, Interrupt> {
        self.ready_for(&Axiom::SubConcept(concept.clone(), Concept::TOP), |engine, _| {
            let (term, nominals) = engine.translate(concept)?;
            engine.instances(term, &nominals, budget)
        })
    }

    /// An interpretation in which the axiom fails, or none if it is entailed. For a model of a concept `C`, refute
    /// `C ⊑ ⊥`; for a model of the ontology, [`Axiom::INCONSISTENCY`].
    #[doc(hidden)]
    pub fn refute(&mut self, axiom: &Axiom, budget: &Budget) -> Result<Option<Interpretation>, Interrupt> {
        self.ready_for(axiom, |engine, _| engine.refute(axiom, budget))
    }

    /// The engine, up to date with the ontology.
    pub(crate) fn engine(&mut self) -> &mut Engine {
        self.catch_up();
        self.engine.get_or_insert_with(|| Box::new(Engine::new(&self.ontology, self.optimisations)))
    }

    fn catch_up(&mut self) {
        let (removed, added) = (std::mem::take(&mut self.removed), std::mem::take(&mut self.added));
        let added: Vec<_> = added.into_iter().filter_map(|id| Some((id, &**self.ontology.get(id)?))).collect();
        let removed: Vec<_> = removed.iter().map(|(id, axiom)| (*id, &**axiom)).collect();
        let is_sweeping = removed.len() + added.len() > self.ontology.capacity() / 4 + 64;
        self.engine
            .take_if(|engine| is_sweeping || engine.is_bloated() || !engine.edit(&self.ontology, &removed, &added));
    }

    /// Runs a job on the engine with what a question about the axiom needs besides the ontology.
    fn ready_for<T>(&mut self, axiom: &Axiom, job: impl FnOnce(&mut Engine, &Ontology) -> T) -> T {
        let (mut assumptions, mut guests) = (Vec::new(), Vec::new());
        let mut mentions_top_role = false;
        axiom.for_each_entity(&mut |entity| mentions_top_role |= entity.name == vocabulary::TOP_ROLE);
        if mentions_top_role && !self.engine().rules().has_top_role() {
            assumptions.push(Axiom::SubConcept(Concept::BOTTOM, Concept::exists(TOP_ROLE, Concept::TOP)));
        }
        // SWRL rules reach only the individuals of the ontology.
        if !self.engine().rules().program.is_empty() {
            let strangers =
                axiom.individuals().into_iter().filter(|&it| !it.is_anonymous() && !self.engine().has_individual(it));
            assumptions
                .extend(strangers.map(|it| Axiom::Declaration(Entity { kind: Kind::Individual, name: it.name() })));
        }
        if let (Axiom::Key(concept, roles, attributes), false) = (axiom, axiom.is_rule()) {
            guests = self.engine().unused_names(axiom).take(2 + roles.len()).map(Individual::Anonymous).collect();
            assumptions.extend(key_violation(concept, roles, attributes, &guests));
        }
        self.assuming(assumptions, |engine, ontology| {
            engine.invite(&guests);
            let result = job(engine, ontology);
            engine.invite(&[]);
            result
        })
    }

    fn assuming<T>(&mut self, assumptions: Vec<Axiom>, job: impl FnOnce(&mut Engine, &Ontology) -> T) -> T {
        let ids: Vec<AxiomId> = assumptions.into_iter().map(|axiom| self.add(Arc::new(axiom))).collect();
        self.catch_up();
        let engine = self.engine.get_or_insert_with(|| Box::new(Engine::new(&self.ontology, self.optimisations)));
        let result = job(engine, &self.ontology);
        ids.into_iter().rev().for_each(|id| self.remove(id));
        result
    }
}

/// Says that the first two guests differ, yet are both in the concept and share the other guests and some data values.
fn key_violation(concept: &Concept, roles: &[Role], attributes: &[Name], guests: &[Individual]) -> Vec<Axiom> {
    let mut axioms = vec![Axiom::DifferentIndividuals(guests[..2].into())];
    for &guest in &guests[..2] {
        axioms.push(Axiom::ConceptAssertion(concept.clone(), guest));
        axioms.extend(roles.iter().zip(&guests[2..]).map(|(&role, &value)| Axiom::RoleAssertion(role, guest, value)));
        for (number, &attribute) in attributes.iter().enumerate() {
            // A literal of no datatype in particular stands for some value, the same wherever it occurs.
            let unknown = Literal::typed(format!("\0{number}"), vocabulary::LITERAL);
            axioms.push(Axiom::AttributeAssertion(attribute, guest, Box::new(unknown)));
        }
    }
    axioms
}
