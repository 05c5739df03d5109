//! Entailment of every kind of axiom, as the unsatisfiability of its counter-examples.

use super::Engine;
use super::prover::Prover;
use crate::rules::{Nominal, RoleId, Rules, Term};
use crate::tableau::{Graph, Outcome};
use crate::{
    Axiom, Budget, Concept, Individual, Interpretation, Interrupt, Kind, Reason, Role, RoleProperty, vocabulary,
};

/// The axiom holds unless some element can have all the terms of one case.
pub(super) struct Question {
    pub(super) cases: Vec<Vec<Term>>,
    /// The individuals that the cases speak of.
    pub(super) nominals: Vec<Term>,
}

impl Question {
    fn satisfiable_case(&self, prover: &mut Prover<'_>) -> Result<Option<&[Term]>, Interrupt> {
        for case in &self.cases {
            if prover.is_satisfiable(case, &self.nominals)? {
                return Ok(Some(case));
            }
        }
        Ok(None)
    }
}

impl Engine {
    /// A key, or the top role where the ontology does not use it, needs axioms added first; see `Reasoner::assuming`.
    pub(crate) fn entails(&mut self, axiom: &Axiom, budget: &Budget) -> Result<bool, Interrupt> {
        let Some(question) = self.question_if_consistent(axiom, budget)? else { return Ok(true) };
        Ok(question.satisfiable_case(&mut Prover::new(&self.shared, &mut self.workbench, budget))?.is_none())
    }

    /// The search that builds the whole model takes no shortcuts, so one that does goes first and learns for it.
    pub(crate) fn refute(&mut self, axiom: &Axiom, budget: &Budget) -> Result<Option<Interpretation>, Interrupt> {
        let Some(question) = self.question_if_consistent(axiom, budget)? else { return Ok(None) };
        let (individuals, mut graph) = (self.nominals(), Graph::default());
        let mut prover = Prover::new(&self.shared, &mut self.workbench, budget);
        let Some(case) = question.satisfiable_case(&mut prover)? else { return Ok(None) };
        let mut search = prover.search_in(&mut graph, false);
        match search.satisfy_beside(&individuals, case, &question.nominals)? {
            (Outcome::Satisfiable, node) => search.interpretation(node).map(Some),
            _ => unreachable!("the case has a model with shortcuts, so it has one without"),
        }
    }

    /// The concept's term, and those of the individuals in it.
    pub(crate) fn translate(&mut self, concept: &Concept) -> Result<(Term, Vec<Term>), Interrupt> {
        let term = self.shared.rules.concept(concept).map_err(|_| Interrupt::Unsupported)?;
        Ok((term, self.nominals_in(&Axiom::SubConcept(concept.clone(), Concept::TOP))))
    }

    pub(crate) fn invite(&mut self, guests: &[Individual]) {
        self.shared.rules.guests = guests.iter().map(|&guest| self.shared.rules.individual(guest)).collect();
    }

    fn question_if_consistent(&mut self, axiom: &Axiom, budget: &Budget) -> Result<Option<Question>, Interrupt> {
        let question = self.question(axiom);
        if self.is_consistent(budget)? { question.map(Some) } else { Ok(None) }
    }

    pub(super) fn question(&mut self, axiom: &Axiom) -> Result<Question, Interrupt> {
        let cases = if *axiom == Axiom::UniqueNames {
            let named = self.individuals.keys().filter(|individual| matches!(individual, Individual::Named(_)));
            cases(&mut self.shared.rules, &Axiom::DifferentIndividuals(named.copied().collect()))
        } else {
            cases(&mut self.shared.rules, axiom)
        };
        let mut cases = cases.map_err(|_| Interrupt::Unsupported)?;
        for case in &mut cases {
            self.shared.rules.terms.normalise(case);
        }
        let nominals = self.nominals_in(axiom);
        // A negated name has no rules. Defining it would only make the classification treat the name with more care.
        let terms = &self.shared.rules.terms;
        let is_negated_name =
            |term: &Term| term.is_negated() && matches!(terms.shape(*term), crate::rules::Shape::Named(_));
        let all: Vec<Term> = cases.iter().flatten().copied().filter(|term| !is_negated_name(term)).collect();
        self.define(&all);
        Ok(Question { cases, nominals })
    }

    fn nominals_in(&mut self, axiom: &Axiom) -> Vec<Term> {
        let mut nominals = Vec::new();
        axiom.for_each_mention(&mut |entity, is_anonymous| {
            if entity.kind == Kind::Individual {
                let individual = if is_anonymous { Individual::Anonymous } else { Individual::Named };
                nominals.push(self.shared.rules.individual(individual(entity.name)));
            }
        });
        nominals
    }
}

fn cases(rules: &mut Rules, axiom: &Axiom) -> Result<Vec<Vec<Term>>, Reason> {
    let individual = |individual: &Individual| Concept::OneOf([*individual].into());
    Ok(match axiom {
        Axiom::Declaration(_) | Axiom::UniqueNames | Axiom::SubAttribute(_, vocabulary::TOP_ATTRIBUTE) => Vec::new(),
        Axiom::SubConcept(sub, sup) => vec![vec![rules.concept(sub)?, !rules.concept(sup)?]],
        Axiom::EquivalentConcepts(concepts) => around(&rules.concepts(concepts)?, |sub, sup| vec![sub, !sup]),
        Axiom::DisjointConcepts(concepts) => pairs(&rules.concepts(concepts)?, |first, second| vec![first, second]),
        Axiom::Partition(name, parts) => {
            let (whole, parts) = (rules.named(*name), rules.concepts(parts)?);
            let sides = [whole, rules.terms.or(parts.clone())];
            [around(&sides, |sub, sup| vec![sub, !sup]), pairs(&parts, |first, second| vec![first, second])].concat()
        }
        Axiom::SubRole(sub, sup) => vec![not_included(rules, &[*sub], *sup)],
        Axiom::SubRoleChain(chain, sup) => vec![not_included(rules, chain, *sup)],
        Axiom::EquivalentRoles(roles) => around(roles, |sub, sup| not_included(rules, &[sub], sup)),
        Axiom::InverseRoles(first, second) => {
            around(&[*first, second.inverse()], |sub, sup| not_included(rules, &[sub], sup))
        }
        Axiom::DisjointRoles(roles) => pairs(roles, |first, second| {
            let shared = rules.nominal(Nominal::Fresh);
            vec![along(rules, &[first], shared), along(rules, &[second], shared)]
        }),
        Axiom::RoleDomain(role, concept) => vec![vec![along(rules, &[*role], Term::TOP), !rules.concept(concept)?]],
        Axiom::RoleRange(role, concept) => {
            vec![vec![along(rules, &[role.inverse()], Term::TOP), !rules.concept(concept)?]]
        }
        Axiom::RoleProperty(property, role) => vec![lacks_property(rules, *property, *role)],
        Axiom::SubAttribute(sub, sup) => {
            let (sub, sup) = (rules.attribute(*sub)?, rules.attribute(*sup)?);
            vec![attribute_not_included(rules, sub, sup)]
        }
        Axiom::EquivalentAttributes(names) => {
            around(&attributes(rules, names)?, |sub, sup| attribute_not_included(rules, sub, sup))
        }
        Axiom::DisjointAttributes(names) => pairs(&attributes(rules, names)?, |first, second| {
            let shared = rules.fresh_values();
            let only_one = !rules.terms.at_least(2, RoleId::TOP_ATTRIBUTE, shared);
            vec![rules.terms.exists(first, shared), rules.terms.exists(second, shared), only_one]
        }),
        Axiom::AttributeDomain(name, concept) => {
            let attribute = rules.attribute(*name)?;
            vec![vec![rules.terms.exists(attribute, Term::TOP), !rules.concept(concept)?]]
        }
        Axiom::AttributeRange(name, range) => {
            let (attribute, range) = (rules.attribute(*name)?, rules.data_range(range)?);
            vec![vec![rules.terms.exists(attribute, !range)]]
        }
        Axiom::FunctionalAttribute(name) => {
            let attribute = rules.attribute(*name)?;
            vec![vec![rules.terms.at_least(2, attribute, Term::TOP)]]
        }
        Axiom::DatatypeDefinition(name, range) => {
            let sides = [rules.data_range(&crate::DataRange::Datatype(*name))?, rules.data_range(range)?];
            around(&sides, |sub, sup| {
                let difference = rules.terms.and(vec![sub, !sup]);
                vec![rules.terms.exists(RoleId::FRESH_ATTRIBUTE, difference)]
            })
        }
        // The assumptions are its counter-example.
        Axiom::Key(..) => vec![Vec::new()],
        Axiom::ConceptAssertion(concept, subject) => vec![vec![rules.individual(*subject), !rules.concept(concept)?]],
        Axiom::RoleAssertion(role, subject, object) | Axiom::NegativeRoleAssertion(role, subject, object) => {
            let link = rules.concept(&Concept::HasValue(*role, *object))?;
            vec![vec![rules.individual(*subject), if matches!(axiom, Axiom::RoleAssertion(..)) { !link } else { link }]]
        }
        Axiom::AttributeAssertion(name, subject, value) | Axiom::NegativeAttributeAssertion(name, subject, value) => {
            let link = rules.concept(&Concept::DataHasValue(*name, value.clone()))?;
            vec![vec![
                rules.individual(*subject),
                if matches!(axiom, Axiom::AttributeAssertion(..)) { !link } else { link },
            ]]
        }
        Axiom::SameIndividuals(all) => cases(rules, &Axiom::EquivalentConcepts(all.iter().map(individual).collect()))?,
        Axiom::DifferentIndividuals(all) => {
            cases(rules, &Axiom::DisjointConcepts(all.iter().map(individual).collect()))?
        }
    })
}

fn lacks_property(rules: &mut Rules, property: RoleProperty, role: Role) -> Vec<Term> {
    let some = rules.fresh_concept();
    match property {
        RoleProperty::Functional => vec![along(rules, &[role], some), along(rules, &[role], !some)],
        RoleProperty::InverseFunctional => lacks_property(rules, RoleProperty::Functional, role.inverse()),
        RoleProperty::Reflexive => vec![some, !along(rules, &[role], some)],
        RoleProperty::Irreflexive | RoleProperty::Asymmetric => {
            let start = rules.nominal(Nominal::Fresh);
            let cycle = if property == RoleProperty::Irreflexive { &[role][..] } else { &[role, role] };
            vec![start, along(rules, cycle, start)]
        }
        RoleProperty::Symmetric => not_included(rules, &[role], role.inverse()),
        RoleProperty::Transitive => not_included(rules, &[role, role], role),
    }
}

/// The chain leads to an element that `sup` does not lead to.
fn not_included(rules: &mut Rules, chain: &[Role], sup: Role) -> Vec<Term> {
    let end = rules.fresh_concept();
    vec![along(rules, chain, end), !along(rules, &[sup], end)]
}

fn attribute_not_included(rules: &mut Rules, sub: RoleId, sup: RoleId) -> Vec<Term> {
    let end = rules.fresh_values();
    vec![rules.terms.exists(sub, end), !rules.terms.exists(sup, end)]
}

/// `∃r₁.∃r₂.….end`
fn along(rules: &mut Rules, path: &[Role], end: Term) -> Term {
    path.iter().rev().fold(end, |rest, &role| {
        let role = rules.role(role);
        rules.terms.exists(role, rest)
    })
}

fn attributes(rules: &mut Rules, names: &[crate::Name]) -> Result<Vec<RoleId>, Reason> {
    names.iter().map(|name| rules.attribute(*name)).collect()
}

/// A case for each item and the next, the last with the first.
fn around<T: Copy>(items: &[T], mut case: impl FnMut(T, T) -> Vec<Term>) -> Vec<Vec<Term>> {
    items.iter().zip(items.iter().cycle().skip(1)).map(|(&item, &next)| case(item, next)).collect()
}

fn pairs<T: Copy>(items: &[T], mut case: impl FnMut(T, T) -> Vec<Term>) -> Vec<Vec<Term>> {
    let pairs = (0..items.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    pairs.map(|(first, second)| case(items[first], items[second])).collect()
}
