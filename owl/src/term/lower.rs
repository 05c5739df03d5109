//! The model to terms. Each entity gets its kind, and each list is made as long as OWL asks.

use dlsp_reasoner::{
    Axiom, Bound, Concept, DataRange, Individual, Kind, Literal, Name, Role, RoleProperty, vocabulary,
};

use super::{Keyword as K, Term};
use crate::document::{Argument, Atom};
use crate::{Annotation, Content, Document, Rule, Statement, Value};

/// The annotations of the ontology, then its statements.
pub(crate) fn document(document: &Document) -> impl Iterator<Item = Term> {
    document.annotations.iter().map(annotation).chain(document.statements.iter().map(statement))
}

pub(crate) fn statement(statement: &Statement) -> Term {
    content(&statement.content).annotated(statement.annotations.iter().map(annotation))
}

pub(crate) fn annotation(own: &Annotation) -> Term {
    K::Annotation.of(own.annotations.iter().map(annotation).chain([property(own.property), value(&own.value)]))
}

pub(crate) fn content(content: &Content) -> Term {
    match content {
        Content::Axiom(own) => axiom(own),
        Content::Annotation { subject, property: name, value: own } => {
            K::AnnotationAssertion.of([property(*name), Term::Name(*subject), value(own)])
        }
        &Content::SubAnnotationProperty(sub, sup) => K::SubAnnotationPropertyOf.of([property(sub), property(sup)]),
        &Content::AnnotationDomain(name, iri) => K::AnnotationPropertyDomain.of([property(name), Term::Name(iri)]),
        &Content::AnnotationRange(name, iri) => K::AnnotationPropertyRange.of([property(name), Term::Name(iri)]),
        Content::Rule(own) => rule(own),
    }
}

/// OWL has no unique name assumption: it comes out as a list of no individuals, for the caller to fill or leave out.
pub(crate) fn axiom(axiom: &Axiom) -> Term {
    match axiom {
        Axiom::Declaration(entity) => K::Declaration.of([Term::Entity(entity.kind, entity.name)]),
        Axiom::SubConcept(sub, sup) => K::SubClassOf.of([concept(sub), concept(sup)]),
        Axiom::EquivalentConcepts(concepts) => set(K::EquivalentClasses, concepts, concept),
        Axiom::DisjointConcepts(concepts) => K::DisjointClasses.of(disjoint_concepts(concepts)),
        Axiom::Partition(name, parts) => {
            K::DisjointUnion.of([Term::Entity(Kind::Concept, *name)].into_iter().chain(disjoint_concepts(parts)))
        }
        Axiom::SubRole(sub, sup) => K::SubObjectPropertyOf.of([role(sub), role(sup)]),
        Axiom::SubRoleChain(chain, sup) => match &chain[..] {
            [only] => K::SubObjectPropertyOf.of([role(only), role(sup)]),
            _ => K::SubObjectPropertyOf.of([K::ObjectPropertyChain.of(chain.iter().map(role)), role(sup)]),
        },
        Axiom::EquivalentRoles(roles) => set(K::EquivalentObjectProperties, roles, role),
        Axiom::DisjointRoles(roles) => {
            K::DisjointObjectProperties.of(padded(roles, role, &Role::named(vocabulary::BOTTOM_ROLE)))
        }
        Axiom::InverseRoles(first, second) => K::InverseObjectProperties.of([role(first), role(second)]),
        Axiom::RoleDomain(own, domain) => K::ObjectPropertyDomain.of([role(own), concept(domain)]),
        Axiom::RoleRange(own, range) => K::ObjectPropertyRange.of([role(own), concept(range)]),
        Axiom::RoleProperty(property, own) => characteristic(*property).of([role(own)]),
        Axiom::SubAttribute(sub, sup) => K::SubDataPropertyOf.of([attribute(sub), attribute(sup)]),
        Axiom::EquivalentAttributes(names) => set(K::EquivalentDataProperties, names, attribute),
        Axiom::DisjointAttributes(names) => {
            K::DisjointDataProperties.of(padded(names, attribute, &vocabulary::BOTTOM_ATTRIBUTE))
        }
        Axiom::AttributeDomain(name, domain) => K::DataPropertyDomain.of([attribute(name), concept(domain)]),
        Axiom::AttributeRange(name, own) => K::DataPropertyRange.of([attribute(name), range(own)]),
        Axiom::FunctionalAttribute(name) => K::FunctionalDataProperty.of([attribute(name)]),
        Axiom::DatatypeDefinition(name, own) => {
            K::DatatypeDefinition.of([Term::Entity(Kind::Datatype, *name), range(own)])
        }
        Axiom::Key(own, roles, attributes) => K::HasKey.of([
            concept(own),
            K::Group.of(roles.iter().map(role)),
            K::Group.of(attributes.iter().map(attribute)),
        ]),
        Axiom::ConceptAssertion(own, member) => K::ClassAssertion.of([concept(own), individual(member)]),
        Axiom::RoleAssertion(own, subject, object) => {
            K::ObjectPropertyAssertion.of([role(own), individual(subject), individual(object)])
        }
        Axiom::NegativeRoleAssertion(own, subject, object) => {
            K::NegativeObjectPropertyAssertion.of([role(own), individual(subject), individual(object)])
        }
        Axiom::AttributeAssertion(name, subject, value) => {
            K::DataPropertyAssertion.of([attribute(name), individual(subject), literal(value)])
        }
        Axiom::NegativeAttributeAssertion(name, subject, value) => {
            K::NegativeDataPropertyAssertion.of([attribute(name), individual(subject), literal(value)])
        }
        Axiom::SameIndividuals(individuals) => set(K::SameIndividual, individuals, individual),
        Axiom::DifferentIndividuals(individuals) => match &individuals[..] {
            [only] => K::ClassAssertion.of([concept(&Concept::TOP), individual(only)]),
            _ => K::DifferentIndividuals.of(individuals.iter().map(individual)),
        },
        Axiom::UniqueNames => K::DifferentIndividuals.of([]),
    }
}

fn characteristic(property: RoleProperty) -> K {
    match property {
        RoleProperty::Functional => K::FunctionalObjectProperty,
        RoleProperty::InverseFunctional => K::InverseFunctionalObjectProperty,
        RoleProperty::Reflexive => K::ReflexiveObjectProperty,
        RoleProperty::Irreflexive => K::IrreflexiveObjectProperty,
        RoleProperty::Symmetric => K::SymmetricObjectProperty,
        RoleProperty::Asymmetric => K::AsymmetricObjectProperty,
        RoleProperty::Transitive => K::TransitiveObjectProperty,
    }
}

/// OWL asks for two operands. Where they form a set, a lone one is written twice.
fn set<T>(keyword: K, operands: &[T], lower: fn(&T) -> Term) -> Term {
    keyword.of(operands.first().map(|first| padded(operands, lower, first)).unwrap_or_default())
}

fn padded<T>(operands: &[T], lower: fn(&T) -> Term, neutral: &T) -> Vec<Term> {
    operands.iter().chain(std::iter::repeat_n(neutral, 2_usize.saturating_sub(operands.len()))).map(lower).collect()
}

fn disjoint_concepts(concepts: &[Concept]) -> Vec<Term> {
    padded(concepts, concept, &Concept::BOTTOM)
}

fn concept(own: &Concept) -> Term {
    match own {
        Concept::Named(name) => Term::Entity(Kind::Concept, *name),
        Concept::And(operands) if operands.is_empty() => concept(&Concept::TOP),
        Concept::Or(operands) if operands.is_empty() => concept(&Concept::BOTTOM),
        Concept::OneOf(individuals) if individuals.is_empty() => concept(&Concept::BOTTOM),
        Concept::And(operands) => set(K::ObjectIntersectionOf, operands, concept),
        Concept::Or(operands) => set(K::ObjectUnionOf, operands, concept),
        Concept::Not(operand) => K::ObjectComplementOf.of([concept(operand)]),
        Concept::OneOf(individuals) => K::ObjectOneOf.of(individuals.iter().map(individual)),
        Concept::Exists(own, filler) => K::ObjectSomeValuesFrom.of([role(own), concept(filler)]),
        Concept::ForAll(own, filler) => K::ObjectAllValuesFrom.of([role(own), concept(filler)]),
        Concept::Count(bound, number, own, filler) => {
            let keywords = [K::ObjectMinCardinality, K::ObjectMaxCardinality, K::ObjectExactCardinality];
            count(keywords, *bound, *number, role(own), (**filler != Concept::TOP).then(|| concept(filler)))
        }
        Concept::HasValue(own, value) => K::ObjectHasValue.of([role(own), individual(value)]),
        Concept::HasSelf(own) => K::ObjectHasSelf.of([role(own)]),
        Concept::DataExists(name, filler) => K::DataSomeValuesFrom.of([attribute(name), range(filler)]),
        Concept::DataForAll(name, filler) => K::DataAllValuesFrom.of([attribute(name), range(filler)]),
        Concept::DataCount(bound, number, name, filler) => {
            let keywords = [K::DataMinCardinality, K::DataMaxCardinality, K::DataExactCardinality];
            let is_qualified = **filler != DataRange::Datatype(vocabulary::LITERAL);
            count(keywords, *bound, *number, attribute(name), is_qualified.then(|| range(filler)))
        }
        Concept::DataHasValue(name, value) => K::DataHasValue.of([attribute(name), literal(value)]),
    }
}

fn count([least, most, exactly]: [K; 3], bound: Bound, number: u32, property: Term, filler: Option<Term>) -> Term {
    let keyword = match bound {
        Bound::AtLeast => least,
        Bound::AtMost => most,
        Bound::Exactly => exactly,
    };
    keyword.of([Term::Number(number), property].into_iter().chain(filler))
}

fn range(own: &DataRange) -> Term {
    let every_literal = || Term::Entity(Kind::Datatype, vocabulary::LITERAL);
    match own {
        DataRange::Datatype(name) => Term::Entity(Kind::Datatype, *name),
        DataRange::Restriction(name, facets) => {
            let facets = facets.iter().flat_map(|(facet, value)| [Term::Name(*facet), literal(value)]);
            K::DatatypeRestriction.of([Term::Entity(Kind::Datatype, *name)].into_iter().chain(facets))
        }
        DataRange::And(operands) if operands.is_empty() => every_literal(),
        DataRange::Or(operands) if operands.is_empty() => K::DataComplementOf.of([every_literal()]),
        DataRange::OneOf(literals) if literals.is_empty() => K::DataComplementOf.of([every_literal()]),
        DataRange::OneOf(literals) => K::DataOneOf.of(literals.iter().map(literal)),
        DataRange::And(operands) => set(K::DataIntersectionOf, operands, range),
        DataRange::Or(operands) => set(K::DataUnionOf, operands, range),
        DataRange::Not(operand) => K::DataComplementOf.of([range(operand)]),
    }
}

fn role(role: &Role) -> Term {
    let named = Term::Entity(Kind::Role, role.name);
    if role.is_inverse { K::ObjectInverseOf.of([named]) } else { named }
}

fn attribute(name: &Name) -> Term {
    Term::Entity(Kind::Attribute, *name)
}

fn property(name: Name) -> Term {
    Term::Entity(Kind::AnnotationProperty, name)
}

fn individual(individual: &Individual) -> Term {
    Term::Entity(Kind::Individual, individual.name())
}

fn literal(literal: &Literal) -> Term {
    Term::Literal(literal.clone())
}

fn value(value: &Value) -> Term {
    match value {
        Value::Name(name) => Term::Name(*name),
        Value::Literal(own) => literal(own),
    }
}

pub(crate) fn rule(rule: &Rule) -> Term {
    K::DLSafeRule.of([K::Body.of(rule.body.iter().map(atom)), K::Head.of(rule.head.iter().map(atom))])
}

fn atom(atom: &Atom) -> Term {
    match atom {
        Atom::Concept(own, member) => K::ClassAtom.of([concept(own), argument(member)]),
        Atom::DataRange(own, member) => K::DataRangeAtom.of([range(own), argument(member)]),
        Atom::Role(own, first, second) => K::ObjectPropertyAtom.of([role(own), argument(first), argument(second)]),
        Atom::Attribute(name, first, second) => {
            K::DataPropertyAtom.of([attribute(name), argument(first), argument(second)])
        }
        Atom::BuiltIn(name, arguments) => {
            K::BuiltInAtom.of([Term::Name(*name)].into_iter().chain(arguments.iter().map(argument)))
        }
        Atom::Same(first, second) => K::SameIndividualAtom.of([argument(first), argument(second)]),
        Atom::Different(first, second) => K::DifferentIndividualsAtom.of([argument(first), argument(second)]),
    }
}

fn argument(argument: &Argument) -> Term {
    match argument {
        Argument::Variable(name) => K::Variable.of([Term::Name(*name)]),
        Argument::Individual(own) => individual(own),
        Argument::Literal(own) => literal(own),
    }
}
