//! The facts about individuals that follow from an ontology, looked up one subject at a time.

use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::datatypes::Value;
use crate::vocabulary::{self, THING, TOP_ROLE};
use crate::{Axiom, Budget, Concept, Individual, Interrupt, Literal, Name, Reasoner, Role};

/// A data value, or a literal whose value is not known. Two are equal exactly when they must be the same value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Datum(pub(crate) Result<Value, Literal>);

impl From<&Literal> for Datum {
    fn from(literal: &Literal) -> Self {
        Self(Value::of(literal).map_err(|_| literal.clone()))
    }
}

/// The attribute and the individual of an assertion, or none for any.
type Place = Option<(Name, Individual)>;

/// Looks facts up in a consistent ontology, and remembers them. Every fact given follows. One that could not be decided
/// is left out, and [`Self::interrupt`] then says why.
pub struct Facts<'a> {
    reasoner: &'a mut Reasoner,
    budget: Budget,
    interrupt: Option<Interrupt>,
    individuals: Rc<[Individual]>,
    instances: FxHashMap<Concept, Rc<[Individual]>>,
    successors: FxHashMap<(Role, Individual), Rc<[Individual]>>,
    values: FxHashMap<(Name, Individual), Rc<[Datum]>>,
    holders: FxHashMap<Name, FxHashMap<Datum, Vec<Individual>>>,
    tested: FxHashMap<Axiom, bool>,
    /// How assertions write each value: those of one attribute and individual, and any.
    spellings: Option<FxHashMap<(Place, Datum), Literal>>,
}

impl Reasoner {
    /// None if the ontology is inconsistent, so that everything follows.
    pub fn facts(&mut self, budget: &Budget) -> Result<Option<Facts<'_>>, Interrupt> {
        if !self.is_consistent(budget).decided()? {
            return Ok(None);
        }
        let (individuals, budget) = (self.engine().individuals().into(), budget.clone());
        let (instances, successors, values, holders, tested, spellings, interrupt) = Default::default();
        Ok(Some(Facts {
            reasoner: self,
            budget,
            interrupt,
            individuals,
            instances,
            successors,
            values,
            holders,
            tested,
            spellings,
        }))
    }
}

impl Facts<'_> {
    /// Why some fact was left undecided, if one was.
    pub fn interrupt(&self) -> Option<Interrupt> {
        self.interrupt
    }

    /// Whether work that holds so many bytes may go on. If not, that counts as an [interrupt](Self::interrupt).
    pub fn may_go_on(&mut self, bytes: usize) -> bool {
        self.or_nothing(self.budget.check_holding(bytes).map(|()| true))
    }

    /// Counts a failure as an [interrupt](Self::interrupt).
    pub fn or_nothing<T: Default>(&mut self, result: Result<T, Interrupt>) -> T {
        result.inspect_err(|&interrupt| _ = self.interrupt.get_or_insert(interrupt)).unwrap_or_default()
    }

    /// For questions that are not about individuals. Its axioms must stay as they are.
    pub fn reasoner(&mut self) -> &mut Reasoner {
        self.reasoner
    }

    /// Sorted, which puts the named ones first.
    pub fn individuals(&self) -> Rc<[Individual]> {
        self.individuals.clone()
    }

    pub fn has_individual(&self, individual: Individual) -> bool {
        self.individuals.binary_search(&individual).is_ok()
    }

    pub fn entails(&mut self, axiom: Axiom) -> bool {
        self.tested.get(&axiom).copied().unwrap_or_else(|| {
            let answer = self.reasoner.entails(&axiom, &self.budget).decided();
            let follows = self.or_nothing(answer);
            *self.tested.entry(axiom).or_insert(follows)
        })
    }

    pub fn is_instance(&mut self, individual: Individual, concept: &Concept) -> bool {
        match concept {
            Concept::Named(THING) => return true,
            Concept::And(all) => return all.iter().all(|conjunct| self.is_instance(individual, conjunct)),
            Concept::Named(name) if self.has_individual(individual) => {
                let membership = self.reasoner.engine().membership(individual, *name, &self.budget);
                match self.or_nothing(membership) {
                    Some(false) => {}
                    decided => return decided.is_some(),
                }
            }
            _ => {}
        }
        self.entails(Axiom::ConceptAssertion(concept.clone(), individual))
    }

    /// Sorted.
    pub fn instances(&mut self, concept: &Concept) -> Rc<[Individual]> {
        self.instances.get(concept).cloned().unwrap_or_else(|| {
            let instances = self.individuals().iter().copied().filter(|&it| self.is_instance(it, concept)).collect();
            self.instances.entry(concept.clone()).or_insert(instances).clone()
        })
    }

    /// All concept names of the individual, with `⊤`. Sorted.
    pub fn types(&mut self, individual: Individual) -> Rc<[Name]> {
        let types = self.reasoner.engine().possible_types(individual, &self.budget);
        let types = types.map(|types| [types, vec![(THING, true)]].concat());
        self.confirm(types, |&name| Axiom::ConceptAssertion(Concept::Named(name), individual))
    }

    /// Those that are the same as the individual, with itself. Sorted.
    pub fn equals(&mut self, individual: Individual) -> Rc<[Individual]> {
        let equals = self.reasoner.engine().possible_equals(individual, &self.budget);
        let equals = equals.map(|equals| [equals, vec![(individual, true)]].concat());
        self.confirm(equals, |&other| Axiom::SameIndividuals([individual, other].into()))
    }

    pub fn are_different(&mut self, first: Individual, second: Individual) -> bool {
        first != second && self.entails(Axiom::DifferentIndividuals([first.min(second), first.max(second)].into()))
    }

    /// Sorted.
    pub fn successors(&mut self, individual: Individual, role: Role) -> Rc<[Individual]> {
        if role.name == TOP_ROLE {
            return self.individuals();
        }
        self.successors.get(&(role, individual)).cloned().unwrap_or_else(|| {
            let candidates = self.reasoner.engine().possible_successors(individual, role, &self.budget);
            let successors = self.confirm(candidates, |&other| Axiom::RoleAssertion(role, individual, other));
            self.successors.entry((role, individual)).or_insert(successors).clone()
        })
    }

    /// Sorted.
    pub fn values(&mut self, individual: Individual, attribute: Name) -> Rc<[Datum]> {
        self.values.get(&(attribute, individual)).cloned().unwrap_or_else(|| {
            let candidates = self.reasoner.engine().possible_values(individual, attribute, &self.budget);
            let candidates = candidates.map(|all| all.into_iter().map(|(it, is)| (Datum(it), is)).collect());
            let values =
                self.confirm(candidates, |it| Axiom::AttributeAssertion(attribute, individual, canonical(it).into()));
            if values.is_empty() {
                values
            } else {
                self.values.entry((attribute, individual)).or_insert(values).clone()
            }
        })
    }

    /// The individuals that have the value. Sorted.
    pub fn holders(&mut self, attribute: Name, value: &Datum) -> Vec<Individual> {
        if !self.holders.contains_key(&attribute) {
            let mut holders: FxHashMap<Datum, Vec<Individual>> = FxHashMap::default();
            for &individual in self.individuals().iter() {
                let values = self.values(individual, attribute);
                values.iter().for_each(|value| holders.entry(value.clone()).or_default().push(individual));
            }
            self.holders.insert(attribute, holders);
        }
        self.holders[&attribute].get(value).cloned().unwrap_or_default()
    }

    /// The value as the ontology writes it, for this attribute and individual if it can. Else in its canonical form.
    pub fn literal(&mut self, value: &Datum, place: Option<(Name, Individual)>) -> Literal {
        if matches!(value.0, Ok(Value::String(_)) | Err(_)) {
            return canonical(value);
        }
        let spellings = self.spellings.get_or_insert_with(|| {
            let mut spellings = FxHashMap::default();
            for (_, axiom) in self.reasoner.ontology().iter() {
                if let Axiom::AttributeAssertion(attribute, subject, literal) = &**axiom
                    && literal.datatype != vocabulary::STRING
                {
                    for place in [Some((*attribute, *subject)), None] {
                        spellings.entry((place, Datum::from(&**literal))).or_insert_with(|| (**literal).clone());
                    }
                }
            }
            spellings
        });
        let stated = [place, None].into_iter().find_map(|place| spellings.get(&(place, value.clone())));
        stated.cloned().unwrap_or_else(|| canonical(value))
    }

    /// The candidates that are certain, or whose axiom follows.
    fn confirm<T: Ord + Hash>(
        &mut self,
        candidates: Result<Vec<(T, bool)>, Interrupt>,
        claim: impl Fn(&T) -> Axiom,
    ) -> Rc<[T]> {
        let mut candidates = self.or_nothing(candidates);
        candidates.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(b.1.cmp(&a.1)));
        candidates.dedup_by(|later, earlier| later.0 == earlier.0);
        candidates
            .into_iter()
            .filter(|(it, is_certain)| *is_certain || self.entails(claim(it)))
            .map(|it| it.0)
            .collect()
    }
}

fn canonical(value: &Datum) -> Literal {
    value.0.as_ref().map_or_else(Clone::clone, Value::to_literal)
}
