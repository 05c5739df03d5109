//! One justification: a minimal set of axioms that entails a goal.
//!
//! A set that suffices comes from the reasoner's trace, or from ever longer prefixes of a locality module. It is then
//! minimised by progression (Marques-Silva, Janota and Belov, *Minimal Sets over Monotone Predicates*): runs of axioms
//! are dropped, a run doubling when the goal survives and halving when it does not.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::argument::in_argument_order;
use super::excerpt::{Excerpt, Source};
use crate::locality::{AxiomIndex, Locality, Module};
use crate::{Axiom, AxiomId, Budget, Entity, Interrupt, Kind, Reasoner};

const FIRST_PREFIX: usize = 16;
/// Looking for necessary neighbours takes time quadratic in an axiom's names, so wider axioms are passed over.
const WIDEST_LINK: usize = 64;

impl Reasoner {
    /// A minimal set of axioms that entails `goal`, ordered as an argument; none if it does not follow.
    pub fn justify(&mut self, goal: &Axiom, budget: &Budget) -> Result<Option<Vec<AxiomId>>, Interrupt> {
        if !self.entails(goal, budget).decided()? {
            return Ok(None);
        }
        let admits = self.admission();
        let justification = Goal::new(goal.clone(), budget).justify_entailed(self, &admits)?;
        Ok(Some(in_argument_order(goal, &justification)))
    }
}

/// An axiom to be entailed, with the budget for finding out.
pub(super) struct Goal {
    pub(super) axiom: Axiom,
    pub(super) seeds: Vec<Entity>,
    pub(super) budget: Budget,
}

impl Goal {
    pub(super) fn new(axiom: Axiom, budget: &Budget) -> Self {
        Self { seeds: axiom.entities(), axiom, budget: budget.clone() }
    }

    /// The goal's individuals are declared, since keys, SWRL rules and unique names reach only those of the ontology.
    pub(super) fn reasoner<'a>(&self, axioms: impl IntoIterator<Item = &'a Arc<Axiom>>) -> Reasoner {
        let named = self.axiom.individuals().into_iter().filter(|individual| !individual.is_anonymous());
        let declarations = named.map(|named| Axiom::Declaration(Entity { kind: Kind::Individual, name: named.name() }));
        axioms.into_iter().cloned().chain(declarations.map(Arc::new)).collect()
    }

    pub(super) fn follows_from<'a>(&self, axioms: impl IntoIterator<Item = &'a Arc<Axiom>>) -> Result<bool, Interrupt> {
        self.budget.check()?;
        self.reasoner(axioms).entails(&self.axiom, &self.budget).decided()
    }

    /// For a goal that the reasoner is known to entail.
    pub(super) fn justify_entailed(
        &self,
        reasoner: &mut Reasoner,
        admits: impl Fn(usize) -> bool,
    ) -> Result<Excerpt, Interrupt> {
        if let Some(support) = reasoner.support(&self.axiom, &self.budget) {
            let support =
                reasoner.ontology().excerpt(support.iter().map(|id| id.index()).filter(|&number| admits(number)));
            if self.follows_from(support.axioms())? {
                return self.minimise(support);
            }
        }
        self.justify_within(reasoner.ontology(), admits)?.ok_or(Interrupt::Unsupported)
    }

    /// A justification among the admitted axioms, if they entail the goal.
    pub(super) fn justify_within(
        &self,
        source: &impl Source,
        admits: impl Fn(usize) -> bool,
    ) -> Result<Option<Excerpt>, Interrupt> {
        let mut module = Module::new(source, Locality::Bottom, self.seeds.iter().copied(), admits);
        let (mut prefix, mut refuted) = (Vec::new(), None);
        loop {
            let (before, more) = (prefix.len(), FIRST_PREFIX.max(2 * prefix.len()));
            prefix.extend(module.next());
            prefix.extend(std::iter::from_fn(|| module.next_reachable()).take(more));
            let candidates = source.excerpt(prefix.iter().copied()).star_module(&self.seeds);
            // The module of a longer prefix holds that of a shorter one, so the same size means the same axioms.
            if refuted.replace(candidates.len()) != Some(candidates.len()) && self.follows_from(candidates.axioms())? {
                return self.minimise(candidates).map(Some);
            } else if prefix.len() == before {
                return Ok(None);
            }
        }
    }

    /// A minimal subset of axioms that entail the goal. It would rather keep the earlier ones.
    pub(super) fn minimise(&self, mut axioms: Excerpt) -> Result<Excerpt, Interrupt> {
        let mut necessary = FxHashSet::default();
        let mut run = axioms.len() / 2;
        loop {
            let open = (0..axioms.len()).rev().filter(|&number| !necessary.contains(&axioms[number].0));
            let dropped: Vec<usize> = open.take(run.max(1)).collect();
            let Some(&first_dropped) = dropped.last() else { return Ok(axioms) };
            let kept =
                axioms.numbers().filter(|&number| number < first_dropped || necessary.contains(&axioms[number].0));
            let rest = axioms.excerpt(kept).star_module(&self.seeds);
            let keeps_necessary = rest.ids().filter(|id| necessary.contains(id)).count() == necessary.len();
            if keeps_necessary && self.follows_from(rest.axioms())? {
                run = (2 * dropped.len()).min((rest.len() - necessary.len()) / 2);
                axioms = rest;
            } else if dropped.len() > 1 {
                run = dropped.len() / 2;
            } else {
                self.mark_necessary(&axioms, first_dropped, &mut necessary);
            }
        }
    }

    /// Marks an axiom, and with it each one that alone gives it a name without which it would be local. A chain of
    /// any length thus costs one test.
    fn mark_necessary(&self, axioms: &Excerpt, first: usize, necessary: &mut FxHashSet<AxiomId>) {
        necessary.insert(axioms[first].0);
        let mut pending = vec![first];
        while let Some(number) = pending.pop() {
            let axiom = axioms.axiom(number);
            let entities = axiom.entities();
            if entities.iter().any(|entity| entity.kind == Kind::Individual) || entities.len() > WIDEST_LINK {
                continue;
            }
            for entity in entities.into_iter().filter(|entity| !self.seeds.contains(entity)) {
                let mut others = axioms.numbers_mentioning(entity.name).filter(|&other| other != number);
                if let (Some(other), None) = (others.next(), others.next())
                    && [Locality::Bottom, Locality::Top].iter().any(|locality| locality.holds(axiom, |it| it != entity))
                    && necessary.insert(axioms[other].0)
                {
                    pending.push(other);
                }
            }
        }
    }
}
