//! The compiled ontology with all that has been derived from it, kept current across edits.

mod cases;
mod classes;
mod classification;
mod consistency;
mod dependents;
mod facts;
mod hierarchy;
mod invalidation;
mod mending;
mod outlines;
mod parallel;
mod prover;
mod questions;
mod reach;
mod realisation;
mod revision;
mod role_hierarchy;
mod sketching;
mod support;

use rustc_hash::{FxHashMap, FxHashSet};

use self::classes::Classes;
pub(crate) use self::classification::Effort;
use self::consistency::Base;
use self::dependents::Dependents;
use self::mending::Outdated;
use self::outlines::Outlines;
use self::prover::Workbench;
use self::realisation::Types;
use self::role_hierarchy::Properties;
use crate::rules::{Rules, Shape, Term, is_schema};
use crate::saturation::Saturation;
use crate::sketch::SharedSketch;
use crate::tableau::Witnesses;
use crate::traces::Traces;
use crate::{Axiom, AxiomId, Individual, Kind, Name, Ontology, Optimisations, vocabulary};

/// Edits and questions leave terms and contexts behind. Up to this many are never worth a fresh start.
const TOLERATED_GARBAGE: usize = 20_000;

/// What all threads read while they reason.
struct Shared {
    rules: Rules,
    saturation: Saturation,
    witnesses: Witnesses,
    sketch: SharedSketch,
    traces: Traces,
    base: Option<Base>,
    outlines: Outlines,
    optimisations: Optimisations,
}

impl Shared {
    fn new(rules: Rules, is_eager: bool, optimisations: Optimisations) -> Self {
        let mut saturation = Saturation::new(is_eager, optimisations.sharing_successors);
        let (witnesses, sketch, traces, outlines) = Default::default();
        saturation.make_room_for(&rules);
        Self { rules, saturation, witnesses, sketch, traces, base: None, outlines, optimisations }
    }

    fn sketch(&self) -> Option<&SharedSketch> {
        let Optimisations { saturation, sketching, .. } = self.optimisations;
        (saturation && sketching && self.saturation.is_cautious()).then_some(&self.sketch)
    }
}

pub(crate) struct Engine {
    shared: Shared,
    workbench: Workbench,
    dependents: Dependents,
    classes: Classes,
    /// The model of the assertions, between an edit that touches it and the next question.
    outdated: Option<Outdated>,
    /// The individuals that have come or gone since that model was made.
    came_or_went: Vec<Individual>,
    types: Option<Types>,
    /// Individuals with the names that they were found to have by a search for their model that did not end.
    facts_without_model: Vec<(Term, Term)>,
    roles: Properties,
    attributes: Properties,
    /// With the number of times that axioms mention each.
    individuals: FxHashMap<Individual, u32>,
    /// Above every name that an axiom has mentioned.
    first_unused_name: u32,
    /// The size after the first classification, or else at the first edit, against which garbage is measured.
    settled_size: Option<usize>,
    was_classified: bool,
}

impl Engine {
    pub(crate) fn new(ontology: &Ontology, optimisations: Optimisations) -> Self {
        let rules = Rules::for_schema_of(ontology, optimisations.absorption);
        let mut engine = Self {
            shared: Shared::new(rules, optimisations.eager_contexts, optimisations),
            workbench: Workbench::default(),
            dependents: Dependents::default(),
            classes: Classes::default(),
            outdated: None,
            came_or_went: Vec::new(),
            types: None,
            facts_without_model: Vec::new(),
            roles: Properties::default(),
            attributes: Properties::default(),
            individuals: FxHashMap::default(),
            first_unused_name: vocabulary::IRIS.len() as u32,
            settled_size: None,
            was_classified: false,
        };
        ontology.iter().for_each(|(id, axiom)| engine.add(id, axiom));
        engine.absorb_changes();
        engine
    }

    pub(crate) fn rules(&self) -> &Rules {
        &self.shared.rules
    }

    /// The ontology has had the edit already. False if the engine cannot follow it, and is spoilt.
    pub(crate) fn edit(
        &mut self,
        ontology: &Ontology,
        removed: &[(AxiomId, &Axiom)],
        added: &[(AxiomId, &Axiom)],
    ) -> bool {
        if removed.is_empty() && added.is_empty() {
            return true;
        }
        if !added.is_empty() {
            self.classes.drop_bounds();
            self.roles.drop_bounds();
            self.attributes.drop_bounds();
        }
        let schema =
            [removed, added].map(|all| Vec::from_iter(all.iter().copied().filter(|(_, axiom)| is_schema(axiom))));
        if schema.iter().any(|edited| !edited.is_empty()) {
            if !self.shared.optimisations.reshaping || !self.shared.rules.reshape(ontology, &schema[0], &schema[1]) {
                return false;
            }
            self.roles.doubt_all();
            self.attributes.doubt_all();
        }
        self.facts_without_model.clear();
        let size = self.size();
        self.settled_size.get_or_insert(size);
        if !removed.is_empty() {
            self.shared.rules.remove(&removed.iter().map(|&(id, _)| id).collect::<FxHashSet<_>>());
        }
        // Additions count first, so that a name that moves from one axiom to another never leaves the signature.
        added.iter().for_each(|&(id, axiom)| self.add(id, axiom));
        removed.iter().for_each(|(_, axiom)| self.count_mentions(axiom, -1));
        self.absorb_changes();
        true
    }

    /// Whether so much of what is kept may be garbage that starting afresh pays.
    pub(crate) fn is_bloated(&self) -> bool {
        self.settled_size.is_some_and(|settled| self.size() > 2 * settled + TOLERATED_GARBAGE)
    }

    /// Whether the name is `⊤`, `⊥` or a concept that the ontology mentions.
    pub(crate) fn has_concept(&self, name: Name) -> bool {
        let term = self.shared.rules.terms.find(&Shape::Named(name));
        [vocabulary::THING, vocabulary::NOTHING].contains(&name)
            || term.is_some_and(|term| self.classes.is_mentioned(term))
    }

    /// Names that neither the ontology nor the axiom mentions.
    pub(crate) fn unused_names(&self, axiom: &Axiom) -> impl Iterator<Item = Name> + use<> {
        let mut first = self.first_unused_name;
        axiom.for_each_entity(&mut |entity| first = first.max(entity.name.0 + 1));
        (first..).map(Name)
    }

    /// Keeps the rules, and drops all that was derived from them.
    fn start_over(&mut self) {
        let is_eager = !self.shared.saturation.is_cautious();
        self.shared = Shared::new(std::mem::take(&mut self.shared.rules), is_eager, self.shared.optimisations);
        (self.workbench, self.dependents, self.outdated, self.types) = Default::default();
        (self.settled_size, self.was_classified) = (None, false);
        self.classes.doubt_all();
        self.roles.doubt_all();
        self.attributes.doubt_all();
    }

    fn size(&self) -> usize {
        self.shared.rules.terms.len() / 2 + self.shared.saturation.len() + self.shared.traces.len()
    }

    fn add(&mut self, id: AxiomId, axiom: &Axiom) {
        self.count_mentions(axiom, 1);
        self.shared.rules.add(id, axiom);
    }

    fn count_mentions(&mut self, axiom: &Axiom, change: i32) {
        axiom.for_each_mention(&mut |entity, individual| {
            self.first_unused_name = self.first_unused_name.max(entity.name.0 + 1);
            match (entity.kind, individual) {
                (Kind::Concept, _) => {
                    self.classes.count_mention(self.shared.rules.named(entity.name), entity.name, change)
                }
                (Kind::Role, _) => self.roles.count_mention(entity.name, change),
                (Kind::Attribute, _) => self.attributes.count_mention(entity.name, change),
                (_, Some(individual)) => {
                    let count = self.individuals.entry(individual).or_default();
                    let before = std::mem::replace(count, count.saturating_add_signed(change));
                    if before == 0 || *count == 0 {
                        self.shared.rules.changes.assertions = true;
                        let has_model = self.shared.base.is_some() || self.outdated.is_some();
                        self.came_or_went.extend(has_model.then_some(individual));
                    }
                    if *count == 0 {
                        self.individuals.remove(&individual);
                    }
                }
                _ => {}
            }
        });
    }

    /// Readies terms for a search.
    fn define(&mut self, terms: &[Term]) {
        terms.iter().for_each(|&term| self.shared.rules.define(term));
        self.absorb_changes();
    }
}
