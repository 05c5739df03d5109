//! Walks over the entities that an axiom or expression mentions, in written order and with repeats.
//! Anonymous individuals count as individuals.

use super::{Argument, Atom, Axiom, Concept, DataRange, Entity, Individual, Kind, Name, Role};

impl Axiom {
    pub fn for_each_entity(&self, visit: &mut impl FnMut(Entity)) {
        self.for_each_mention(&mut |entity, _| visit(entity));
    }

    /// Also gives each individual as such, since its entity does not tell whether it is anonymous.
    pub(crate) fn for_each_mention(&self, visit: &mut impl FnMut(Entity, Option<Individual>)) {
        Walk(visit).axiom(self);
    }

    pub(crate) fn entities(&self) -> Vec<Entity> {
        let mut entities = Vec::new();
        self.for_each_entity(&mut |entity| entities.push(entity));
        entities
    }

    pub(crate) fn individuals(&self) -> Vec<Individual> {
        let mut individuals = Vec::new();
        self.for_each_mention(&mut |_, individual| individuals.extend(individual));
        individuals
    }
}

impl Concept {
    pub fn for_each_entity(&self, visit: &mut impl FnMut(Entity)) {
        Walk(&mut |entity, _| visit(entity)).concept(self);
    }
}

impl Atom {
    pub fn for_each_entity(&self, visit: &mut impl FnMut(Entity)) {
        Walk(&mut |entity, _| visit(entity)).atom(self);
    }
}

impl DataRange {
    pub fn for_each_entity(&self, visit: &mut impl FnMut(Entity)) {
        Walk(&mut |entity, _| visit(entity)).range(self);
    }
}

struct Walk<'a, F>(&'a mut F);

impl<F: FnMut(Entity, Option<Individual>)> Walk<'_, F> {
    fn entity(&mut self, kind: Kind, name: Name) -> &mut Self {
        (self.0)(Entity { kind, name }, (kind == Kind::Individual).then_some(Individual::Named(name)));
        self
    }

    fn each<T>(&mut self, items: &[T], visit: impl for<'w> Fn(&'w mut Self, &T) -> &'w mut Self) -> &mut Self {
        items.iter().fold(self, visit)
    }

    fn role(&mut self, role: &Role) -> &mut Self {
        self.entity(Kind::Role, role.name)
    }

    fn attribute(&mut self, name: &Name) -> &mut Self {
        self.entity(Kind::Attribute, *name)
    }

    fn individual(&mut self, individual: &Individual) -> &mut Self {
        let entity = Entity { kind: Kind::Individual, name: individual.name() };
        (self.0)(entity, Some(*individual));
        self
    }

    fn range(&mut self, range: &DataRange) -> &mut Self {
        match range {
            DataRange::Datatype(name) | DataRange::Restriction(name, _) => self.entity(Kind::Datatype, *name),
            DataRange::OneOf(literals) => {
                self.each(literals, |walk, literal| walk.entity(Kind::Datatype, literal.datatype))
            }
            DataRange::And(ranges) | DataRange::Or(ranges) => self.each(ranges, Self::range),
            DataRange::Not(range) => self.range(range),
        }
    }

    fn concept(&mut self, concept: &Concept) -> &mut Self {
        match concept {
            Concept::Named(name) => self.entity(Kind::Concept, *name),
            Concept::And(operands) | Concept::Or(operands) => self.each(operands, Self::concept),
            Concept::Not(operand) => self.concept(operand),
            Concept::OneOf(individuals) => self.each(individuals, Self::individual),
            Concept::Exists(role, filler) | Concept::ForAll(role, filler) | Concept::Count(_, _, role, filler) => {
                self.role(role).concept(filler)
            }
            Concept::HasValue(role, individual) => self.role(role).individual(individual),
            Concept::HasSelf(role) => self.role(role),
            Concept::DataExists(name, range)
            | Concept::DataForAll(name, range)
            | Concept::DataCount(_, _, name, range) => self.attribute(name).range(range),
            Concept::DataHasValue(name, literal) => self.attribute(name).entity(Kind::Datatype, literal.datatype),
        }
    }

    fn atom(&mut self, atom: &Atom) -> &mut Self {
        match atom {
            Atom::Concept(concept, _) => self.concept(concept),
            Atom::DataRange(range, _) => self.range(range),
            Atom::Role(role, ..) => self.role(role),
            Atom::Attribute(name, ..) => self.attribute(name),
            Atom::BuiltIn(..) | Atom::Same(..) | Atom::Different(..) => self,
        };
        atom.arguments().into_iter().fold(self, |walk, (argument, _)| match argument {
            Argument::Variable(_) => walk,
            Argument::Individual(individual) => walk.individual(individual),
            Argument::Literal(literal) => walk.entity(Kind::Datatype, literal.datatype),
        })
    }

    fn axiom(&mut self, axiom: &Axiom) -> &mut Self {
        match axiom {
            Axiom::Declaration(entity) => self.entity(entity.kind, entity.name),
            Axiom::SubConcept(sub, sup) => self.concept(sub).concept(sup),
            Axiom::EquivalentConcepts(concepts) | Axiom::DisjointConcepts(concepts) => {
                self.each(concepts, Self::concept)
            }
            Axiom::Partition(name, parts) => self.entity(Kind::Concept, *name).each(parts, Self::concept),
            Axiom::SubRole(first, second) | Axiom::InverseRoles(first, second) => self.role(first).role(second),
            Axiom::SubRoleChain(chain, sup) => self.each(chain, Self::role).role(sup),
            Axiom::EquivalentRoles(roles) | Axiom::DisjointRoles(roles) => self.each(roles, Self::role),
            Axiom::RoleDomain(role, concept) | Axiom::RoleRange(role, concept) => self.role(role).concept(concept),
            Axiom::RoleProperty(_, role) => self.role(role),
            Axiom::SubAttribute(sub, sup) => self.attribute(sub).attribute(sup),
            Axiom::EquivalentAttributes(names) | Axiom::DisjointAttributes(names) => self.each(names, Self::attribute),
            Axiom::AttributeDomain(name, concept) => self.attribute(name).concept(concept),
            Axiom::AttributeRange(name, range) => self.attribute(name).range(range),
            Axiom::FunctionalAttribute(name) => self.attribute(name),
            Axiom::DatatypeDefinition(name, range) => self.entity(Kind::Datatype, *name).range(range),
            Axiom::Key(..) if let Some(rule) = axiom.as_rule() => rule.atoms().fold(self, Self::atom),
            Axiom::Key(concept, roles, attributes) => {
                self.concept(concept).each(roles, Self::role).each(attributes, Self::attribute)
            }
            Axiom::ConceptAssertion(concept, individual) => self.concept(concept).individual(individual),
            Axiom::RoleAssertion(role, subject, object) | Axiom::NegativeRoleAssertion(role, subject, object) => {
                self.role(role).individual(subject).individual(object)
            }
            Axiom::AttributeAssertion(name, subject, literal)
            | Axiom::NegativeAttributeAssertion(name, subject, literal) => {
                self.attribute(name).individual(subject).entity(Kind::Datatype, literal.datatype)
            }
            Axiom::SameIndividuals(individuals) | Axiom::DifferentIndividuals(individuals) => {
                self.each(individuals, Self::individual)
            }
            Axiom::UniqueNames => self,
        }
    }
}
