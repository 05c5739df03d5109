//! Exhaustive search through the interpretations of one small size, in the manner of McCune's Mace: the axioms are
//! grounded over the domain, and a SAT solver tries every extension of every name.
//!
//! A set is a *row* of literals, one for each element, and a relation is a row for each element.

use std::collections::BTreeMap;

use batsat::Lit;

use super::circuit::{Circuit, complement};
use super::data::DataRanges;
use super::pairs;
use crate::datatypes::Value;
use crate::vocabulary::{BOTTOM_ATTRIBUTE, BOTTOM_ROLE, NOTHING, THING, TOP_ATTRIBUTE, TOP_ROLE};
use crate::{
    Axiom, Bound, Budget, Concept, DataRange, Element, Entity, Individual, Interpretation, Interrupt, Kind, Literal,
    Name, Order, Role, RoleProperty,
};

type Row = Vec<Lit>;
type Relation = Vec<Row>;

pub struct ModelFinder {
    circuit: Circuit,
    size: usize,
    values: Vec<(Value, Literal)>,
    ranges: DataRanges,
    concepts: BTreeMap<Name, Row>,
    roles: BTreeMap<Name, Relation>,
    attributes: BTreeMap<Name, Relation>,
    individuals: BTreeMap<Individual, Row>,
}

impl ModelFinder {
    /// Prepares a search among the models of `axioms` with `size` elements, whose attributes take only the `values`.
    /// Fails as unsupported where a datatype has no known meaning, and on a SWRL rule.
    pub fn new(axioms: &[&Axiom], size: usize, values: &[Literal], budget: &Budget) -> Result<Self, Interrupt> {
        let mut finder = Self {
            circuit: Circuit::new(),
            size,
            values: Vec::new(),
            ranges: DataRanges::defined_by(axioms.iter().copied()),
            concepts: BTreeMap::new(),
            roles: BTreeMap::new(),
            attributes: BTreeMap::new(),
            individuals: BTreeMap::new(),
        };
        for literal in values {
            let value = DataRanges::value(literal).ok_or(Interrupt::Unsupported)?;
            if finder.values.iter().all(|(known, _)| *known != value) {
                finder.values.push((value, literal.clone()));
            }
        }
        // Keys and unique names speak of all named individuals, so they wait until the rest has introduced them.
        let mut ordered = axioms.to_vec();
        ordered.order_by_key(|axiom| matches!(axiom, Axiom::Key(..) | Axiom::UniqueNames));
        for axiom in axioms {
            if axiom.is_rule() {
                return Err(Interrupt::Unsupported);
            } else if let Axiom::Key(concept, ..) = axiom {
                finder.concept(concept).ok_or(Interrupt::Unsupported)?;
            }
        }
        for axiom in ordered {
            budget.check()?;
            let holds = finder.axiom(axiom).ok_or(Interrupt::Unsupported)?;
            finder.circuit.require([holds]);
        }
        Ok(finder)
    }

    /// A model in which the axiom fails, if there is one of this size.
    pub fn refute(&mut self, axiom: &Axiom, budget: &Budget) -> Result<Option<Interpretation>, Interrupt> {
        let holds = self.axiom(axiom).ok_or(Interrupt::Unsupported)?;
        Ok(self.circuit.solve(!holds, budget)?.then(|| self.solution()))
    }

    fn solution(&self) -> Interpretation {
        let mut elements = vec![Element::default(); self.size];
        let members = |row: &Row| (0..row.len()).filter(|&at| self.circuit.value(row[at])).collect::<Vec<_>>();
        for (at, element) in elements.iter_mut().enumerate() {
            let is_here = |row: &Row| self.circuit.value(row[at]);
            element.individuals.extend(self.individuals.iter().filter(|(_, row)| is_here(row)).map(|(name, _)| name));
            element.concepts.extend(self.concepts.iter().filter(|(_, row)| is_here(row)).map(|(name, _)| name));
            for (&name, relation) in &self.roles {
                element.successors.extend(members(&relation[at]).into_iter().map(|successor| (name, successor)));
            }
            for (&name, relation) in &self.attributes {
                element.values.extend(members(&relation[at]).into_iter().map(|at| (name, self.values[at].1.clone())));
            }
        }
        Interpretation { elements, witness: 0 }
    }

    fn axiom(&mut self, axiom: &Axiom) -> Option<Lit> {
        Some(match axiom {
            Axiom::Declaration(Entity { kind: Kind::Individual, name }) => {
                self.individual(Individual::Named(*name));
                self.circuit.constant(true)
            }
            Axiom::Declaration(_) | Axiom::SubAttribute(_, TOP_ATTRIBUTE) => self.circuit.constant(true),
            Axiom::SubConcept(sub, sup) => {
                let (sub, sup) = (self.concept(sub)?, self.concept(sup)?);
                self.circuit.subset(&sub, &sup)
            }
            Axiom::EquivalentConcepts(concepts) => self.concept_list(concepts).map(|rows| self.all_equal(&rows))?,
            Axiom::DisjointConcepts(concepts) => self.concept_list(concepts).map(|rows| self.all_disjoint(&rows))?,
            Axiom::Partition(name, parts) => {
                let cover = Axiom::EquivalentConcepts([Concept::Named(*name), Concept::Or(parts.clone())].into());
                let halves = [self.axiom(&cover)?, self.axiom(&Axiom::DisjointConcepts(parts.clone()))?];
                self.circuit.and(halves)
            }

            Axiom::SubRole(sub, sup) => self.implies_chain(&[*sub], *sup),
            Axiom::SubRoleChain(chain, sup) => self.implies_chain(chain, *sup),
            Axiom::EquivalentRoles(roles) => self.on_roles(roles, Self::all_equal),
            Axiom::DisjointRoles(roles) => self.on_roles(roles, Self::all_disjoint),
            Axiom::InverseRoles(first, second) => self.on_roles(&[*first, second.inverse()], Self::all_equal),
            Axiom::RoleDomain(role, concept) => self.everywhere(Concept::for_all(role.inverse(), concept.clone()))?,
            Axiom::RoleRange(role, concept) => self.everywhere(Concept::for_all(*role, concept.clone()))?,
            Axiom::RoleProperty(property, role) => self.has_property(*role, *property)?,

            Axiom::SubAttribute(sub, sup) => {
                self.on_attributes(&[*sub, *sup], |finder, rows| finder.circuit.subset(&rows[0], &rows[1]))?
            }
            Axiom::EquivalentAttributes(names) => self.on_attributes(names, Self::all_equal)?,
            Axiom::DisjointAttributes(names) => self.on_attributes(names, Self::all_disjoint)?,
            Axiom::AttributeDomain(name, concept) => {
                self.axiom(&Axiom::SubConcept(Concept::DataExists(*name, any_value()), concept.clone()))?
            }
            Axiom::AttributeRange(name, range) => self.everywhere(Concept::DataForAll(*name, range.clone().into()))?,
            Axiom::FunctionalAttribute(name) => {
                self.everywhere(Concept::DataCount(Bound::AtMost, 1, *name, any_value()))?
            }
            Axiom::DatatypeDefinition(name, range) => {
                self.ranges.is_definition(*name, range).then(|| self.circuit.constant(true))?
            }
            Axiom::Key(..) if axiom.is_rule() => return None,
            Axiom::Key(concept, roles, attributes) => self.has_key(concept, roles, attributes)?,

            Axiom::ConceptAssertion(concept, individual) => self.is_instance(*individual, concept)?,
            Axiom::RoleAssertion(role, subject, object) => {
                self.is_instance(*subject, &Concept::HasValue(*role, *object))?
            }
            Axiom::NegativeRoleAssertion(role, subject, object) => {
                !self.is_instance(*subject, &Concept::HasValue(*role, *object))?
            }
            Axiom::AttributeAssertion(name, subject, literal) => {
                self.is_instance(*subject, &Concept::DataHasValue(*name, literal.clone()))?
            }
            Axiom::NegativeAttributeAssertion(name, subject, literal) => {
                !self.is_instance(*subject, &Concept::DataHasValue(*name, literal.clone()))?
            }
            Axiom::SameIndividuals(individuals) => self.on_individuals(individuals, Self::all_equal),
            Axiom::DifferentIndividuals(individuals) => self.on_individuals(individuals, Self::all_disjoint),
            Axiom::UniqueNames => self.on_individuals(&self.named_individuals(), Self::all_disjoint),
        })
    }

    fn concept(&mut self, concept: &Concept) -> Option<Row> {
        Some(match concept {
            Concept::Named(name @ (THING | NOTHING)) => vec![self.circuit.constant(*name == THING); self.size],
            Concept::Named(name) => {
                self.concepts.entry(*name).or_insert_with(|| inputs(&mut self.circuit, self.size)).clone()
            }
            Concept::And(conjuncts) => {
                let complements: Vec<Row> = self.concept_list(conjuncts)?.iter().map(|row| complement(row)).collect();
                complement(&self.union(&complements))
            }
            Concept::Or(disjuncts) => self.concept_list(disjuncts).map(|rows| self.union(&rows))?,
            Concept::Not(operand) => complement(&self.concept(operand)?),
            Concept::OneOf(individuals) => self.on_individuals(individuals, Self::union),
            Concept::Exists(role, filler) => self.count_successors(Bound::AtLeast, 1, *role, filler)?,
            Concept::ForAll(role, filler) => {
                let (relation, outside) = (self.role(*role), complement(&self.concept(filler)?));
                self.counting(Bound::AtMost, 0, &relation, &outside)
            }
            Concept::Count(bound, number, role, filler) => self.count_successors(*bound, *number, *role, filler)?,
            Concept::HasValue(role, individual) => {
                self.count_successors(Bound::AtLeast, 1, *role, &Concept::OneOf([*individual].into()))?
            }
            Concept::HasSelf(role) => self.role(*role).iter().enumerate().map(|(at, row)| row[at]).collect(),
            Concept::DataExists(name, range) => self.count_values(Bound::AtLeast, 1, *name, range)?,
            Concept::DataForAll(name, range) => {
                self.count_values(Bound::AtMost, 0, *name, &DataRange::Not(range.clone()))?
            }
            Concept::DataCount(bound, number, name, range) => self.count_values(*bound, *number, *name, range)?,
            Concept::DataHasValue(name, literal) => {
                self.count_values(Bound::AtLeast, 1, *name, &DataRange::OneOf([(**literal).clone()].into()))?
            }
        })
    }

    fn concept_list(&mut self, concepts: &[Concept]) -> Option<Vec<Row>> {
        concepts.iter().map(|concept| self.concept(concept)).collect()
    }

    fn role(&mut self, role: Role) -> Relation {
        let size = self.size;
        if matches!(role.name, TOP_ROLE | BOTTOM_ROLE) {
            return vec![vec![self.circuit.constant(role.name == TOP_ROLE); size]; size];
        }
        let fresh = || (0..size).map(|_| inputs(&mut self.circuit, size)).collect();
        let relation: &Relation = self.roles.entry(role.name).or_insert_with(fresh);
        let column = |at: usize| relation.iter().map(|row| row[at]).collect();
        if role.is_inverse { (0..size).map(column).collect() } else { relation.clone() }
    }

    fn attribute(&mut self, name: Name) -> Option<Relation> {
        match name {
            TOP_ATTRIBUTE => None,
            BOTTOM_ATTRIBUTE => Some(vec![vec![self.circuit.constant(false); self.values.len()]; self.size]),
            _ => {
                let fresh = || (0..self.size).map(|_| inputs(&mut self.circuit, self.values.len())).collect();
                Some(self.attributes.entry(name).or_insert_with(fresh).clone())
            }
        }
    }

    fn individual(&mut self, individual: Individual) -> Row {
        let fresh = || {
            let row = inputs(&mut self.circuit, self.size);
            self.circuit.require(row.iter().copied());
            pairs(&row).for_each(|(&first, &second)| self.circuit.require([!first, !second]));
            row
        };
        self.individuals.entry(individual).or_insert_with(fresh).clone()
    }

    fn named_individuals(&self) -> Vec<Individual> {
        self.individuals.keys().copied().filter(|individual| matches!(individual, Individual::Named(_))).collect()
    }

    fn on_roles(&mut self, roles: &[Role], gate: fn(&mut Self, &[Row]) -> Lit) -> Lit {
        let rows: Vec<Row> = roles.iter().map(|role| self.role(*role).concat()).collect();
        gate(self, &rows)
    }

    fn on_attributes(&mut self, names: &[Name], gate: fn(&mut Self, &[Row]) -> Lit) -> Option<Lit> {
        let rows: Vec<Row> = names.iter().map(|name| Some(self.attribute(*name)?.concat())).collect::<Option<_>>()?;
        Some(gate(self, &rows))
    }

    fn on_individuals<T>(&mut self, individuals: &[Individual], gate: fn(&mut Self, &[Row]) -> T) -> T {
        let rows: Vec<Row> = individuals.iter().map(|individual| self.individual(*individual)).collect();
        gate(self, &rows)
    }

    fn union(&mut self, rows: &[Row]) -> Row {
        (0..self.size).map(|at| self.circuit.or(rows.iter().map(|row| row[at]))).collect()
    }

    /// A cycle of inclusions.
    fn all_equal(&mut self, rows: &[Row]) -> Lit {
        let next = rows.iter().cycle().skip(1);
        let inclusions: Row = rows.iter().zip(next).map(|(sub, sup)| self.circuit.subset(sub, sup)).collect();
        self.circuit.and(inclusions)
    }

    fn all_disjoint(&mut self, rows: &[Row]) -> Lit {
        let column = |at: usize| rows.iter().map(|row| row[at]).collect::<Row>();
        let overlaps: Row =
            (0..rows.first().map_or(0, Vec::len)).map(|at| self.circuit.at_least(2, &column(at))).collect();
        !self.circuit.or(overlaps)
    }

    fn everywhere(&mut self, concept: Concept) -> Option<Lit> {
        self.concept(&concept).map(|row| self.circuit.and(row))
    }

    fn is_instance(&mut self, individual: Individual, concept: &Concept) -> Option<Lit> {
        let (element, members) = (self.individual(individual), self.concept(concept)?);
        Some(self.circuit.meet(&element, &members))
    }

    fn count_successors(&mut self, bound: Bound, number: u32, role: Role, filler: &Concept) -> Option<Row> {
        let (relation, fillers) = (self.role(role), self.concept(filler)?);
        Some(self.counting(bound, number, &relation, &fillers))
    }

    fn count_values(&mut self, bound: Bound, number: u32, attribute: Name, range: &DataRange) -> Option<Row> {
        let relation = self.attribute(attribute)?;
        let inside =
            self.values.iter().map(|(value, _)| Some(self.circuit.constant(self.ranges.contains(range, value)?)));
        let fillers = inside.collect::<Option<Row>>()?;
        Some(self.counting(bound, number, &relation, &fillers))
    }

    fn counting(&mut self, bound: Bound, number: u32, relation: &Relation, fillers: &Row) -> Row {
        let (circuit, number) = (&mut self.circuit, number as usize);
        let within_bound = |successors: &Row| {
            let counted = circuit.both(successors, fillers);
            let enough = (bound != Bound::AtMost).then(|| circuit.at_least(number, &counted));
            let not_too_many = (bound != Bound::AtLeast).then(|| !circuit.at_least(number + 1, &counted));
            circuit.and(enough.into_iter().chain(not_too_many))
        };
        relation.iter().map(within_bound).collect()
    }

    fn implies_chain(&mut self, chain: &[Role], sup: Role) -> Lit {
        let size = self.size;
        let identity = (0..size).map(|from| (0..size).map(|to| self.circuit.constant(from == to)).collect()).collect();
        let composed = chain.iter().fold(identity, |reached: Relation, role| {
            let columns = self.role(role.inverse());
            reached.iter().map(|row| columns.iter().map(|column| self.circuit.meet(row, column)).collect()).collect()
        });
        let sup = self.role(sup).concat();
        self.circuit.subset(&composed.concat(), &sup)
    }

    fn has_property(&mut self, role: Role, property: RoleProperty) -> Option<Lit> {
        let at_most_one = |role| Concept::Count(Bound::AtMost, 1, role, Box::new(Concept::TOP));
        match property {
            RoleProperty::Functional => self.everywhere(at_most_one(role)),
            RoleProperty::InverseFunctional => self.everywhere(at_most_one(role.inverse())),
            RoleProperty::Reflexive => self.everywhere(Concept::HasSelf(role)),
            RoleProperty::Irreflexive => self.everywhere(Concept::HasSelf(role).negated()),
            RoleProperty::Symmetric => Some(self.implies_chain(&[role], role.inverse())),
            RoleProperty::Asymmetric => Some(self.on_roles(&[role, role.inverse()], Self::all_disjoint)),
            RoleProperty::Transitive => Some(self.implies_chain(&[role, role], role)),
        }
    }

    fn has_key(&mut self, concept: &Concept, roles: &[Role], attributes: &[Name]) -> Option<Lit> {
        let members = self.concept(concept)?;
        let named = self.on_individuals(&self.named_individuals(), Self::union);
        let members = self.circuit.both(&members, &named);
        let mut relations = attributes.iter().map(|name| self.attribute(*name)).collect::<Option<Vec<_>>>()?;
        for role in roles {
            relations.push(self.role(*role).iter().map(|row| self.circuit.both(row, &named)).collect());
        }
        let mut collisions = Row::new();
        for (&first, &second) in pairs(&(0..self.size).collect::<Vec<_>>()) {
            let shared: Row = relations.iter().map(|rows| self.circuit.meet(&rows[first], &rows[second])).collect();
            collisions.push(self.circuit.and(shared.into_iter().chain([members[first], members[second]])));
        }
        Some(!self.circuit.or(collisions))
    }
}

fn inputs(circuit: &mut Circuit, count: usize) -> Row {
    (0..count).map(|_| circuit.input()).collect()
}

fn any_value() -> Box<DataRange> {
    Box::new(DataRange::Datatype(crate::vocabulary::LITERAL))
}
