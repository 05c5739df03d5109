//! The axioms as demands on a growing interpretation.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::textbook::nnf;
use crate::{Axiom, Bound, Concept, Individual, Name, Order, Role, vocabulary};

/// An axiom that only forbids is left out: what the guide does not break, nothing that maps into it breaks.
#[derive(Default)]
pub(super) struct Demands {
    /// Disjunctions in negation normal form that hold of every element. Those that mention the question come first.
    pub(super) clauses: Vec<Concept>,
    /// The clauses that can fail only at an instance of the name, and under `⊤` the rest.
    pub(super) triggered: FxHashMap<Name, Vec<usize>>,
    pub(super) assertions: Vec<(Individual, Concept)>,
    /// For each role, the inclusions whose chain has it at an index. Each is here both forwards and backwards.
    pub(super) chains: FxHashMap<Role, Vec<(Vec<Role>, usize, Role)>>,
    /// The roles on which some axiom allows only so many neighbours.
    limited: FxHashSet<Role>,
    pub(super) super_attributes: FxHashMap<Name, Vec<Name>>,
    /// Whether there are keys or SWRL rules, which demand facts about individuals in ways that are not read here.
    pub(super) binds_individuals: bool,
}

impl Demands {
    pub(super) fn new(axioms: &[&Axiom], question: &Axiom) -> Self {
        let (mut demands, asked, mut axioms) = (Self::default(), question.entities(), axioms.to_vec());
        axioms.order_by_cached_key(|axiom| !axiom.entities().iter().any(|entity| asked.contains(entity)));
        for axiom in axioms {
            match axiom {
                Axiom::DifferentIndividuals(_) => {}
                Axiom::DisjointConcepts(all) if all.iter().all(|concept| concept.as_name().is_some()) => {}
                Axiom::Key(..) => demands.binds_individuals = true,
                Axiom::SubAttribute(sub, sup) => demands.super_attributes.entry(*sub).or_default().push(*sup),
                Axiom::EquivalentAttributes(all) => {
                    all.iter().for_each(|&name| demands.super_attributes.entry(name).or_default().extend(all));
                }
                _ => axiom.inclusions().into_iter().flatten().for_each(|(sub, sup)| demands.include(sub, sup)),
            }
            for inclusion in axiom.role_inclusions().into_iter().flatten().filter(|it| !it.is_negative) {
                let backwards = inclusion.chain.iter().rev().map(|role| role.inverse()).collect();
                for (chain, sup) in [(inclusion.chain, inclusion.role), (backwards, inclusion.role.inverse())] {
                    for (at, &role) in chain.iter().enumerate() {
                        demands.chains.entry(role).or_default().push((chain.clone(), at, sup));
                    }
                }
            }
        }
        demands
    }

    /// Whether a bound counts the edges of this role, as its own or those of a role above.
    pub(super) fn is_limited(&self, role: Role) -> bool {
        let (mut seen, mut pending) = (FxHashSet::from_iter([role]), vec![role]);
        while let Some(role) = pending.pop() {
            let inclusions = self.chains.get(&role).into_iter().flatten().filter(|(chain, ..)| chain.len() == 1);
            pending.extend(inclusions.map(|&(.., sup)| sup).filter(|&sup| seen.insert(sup)));
        }
        !seen.is_disjoint(&self.limited)
    }

    fn include(&mut self, sub: Concept, sup: Concept) {
        if let Concept::OneOf(individuals) = &sub {
            return self.assertions.extend(individuals.iter().map(|&individual| (individual, nnf(&sup))));
        }
        let whole = nnf(&Concept::or([sub.negated(), sup]));
        let clause = Concept::or(whole.disjuncts().cloned());
        let bounds = clause.subconcepts().filter(|it| matches!(it, Concept::Count(Bound::AtMost | Bound::Exactly, ..)));
        self.limited.extend(bounds.filter_map(Concept::role));
        if can_be_made_true(&clause) {
            let negated_name = |concept: &Concept| if let Concept::Not(name) = concept { name.as_name() } else { None };
            let trigger = clause.operands().iter().find_map(negated_name).unwrap_or(vocabulary::THING);
            self.triggered.entry(trigger).or_default().push(self.clauses.len());
            self.clauses.push(clause);
        }
    }
}

/// Whether a new fact or a merge can make this concept, in negation normal form, hold where it did not.
pub(super) fn can_be_made_true(concept: &Concept) -> bool {
    match concept {
        Concept::Named(name) => *name != vocabulary::NOTHING,
        Concept::Not(_) | Concept::DataForAll(..) | Concept::DataCount(Bound::AtMost, ..) => false,
        Concept::And(_) | Concept::Or(_) | Concept::ForAll(..) => concept.operands().iter().any(can_be_made_true),
        _ => true,
    }
}
