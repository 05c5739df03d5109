//! Terms to the model. This is where a malformed axiom is found out, in whatever format it came.

use std::sync::Arc;

use dlsp_reasoner::{
    Axiom, Bound, Concept, DataRange, Entity, Individual, Kind, Literal, Name, Names, Role, RoleProperty, vocabulary,
};

use super::{Keyword as K, Term, kind_word};
use crate::document::{Argument, Atom};
use crate::prefixes::is_anonymous;
use crate::{Annotation, Content, Rule, Statement, Value};

/// The error says what is wrong, in words that follow "left out:".
type Raised<T> = Result<T, String>;

/// What can stand in an ontology.
pub(crate) enum Item {
    Statement(Statement),
    Import(String),
    /// Of the ontology itself.
    Annotation(Annotation),
}

/// Needs the names only to tell anonymous individuals, and for messages. Without them, no name is anonymous.
#[derive(Clone, Copy)]
pub(crate) struct Raiser<'a>(pub(crate) Option<&'a Names>);

/// The operands of one constructor that are still to be taken.
struct Operands<'a> {
    raiser: Raiser<'a>,
    keyword: K,
    rest: std::vec::IntoIter<Term>,
}

type Raise<'a, T> = fn(Raiser<'a>, Term) -> Raised<T>;

impl<'a> Operands<'a> {
    fn take<T>(&mut self, raise: Raise<'a, T>) -> Raised<T> {
        let term = self.rest.next().ok_or_else(|| format!("{} has too few operands", self.keyword.word()))?;
        raise(self.raiser, term)
    }

    fn boxed<T>(&mut self, raise: Raise<'a, T>) -> Raised<Box<T>> {
        self.take(raise).map(Box::new)
    }

    fn take_or<T>(&mut self, raise: Raise<'a, T>, default: T) -> Raised<Box<T>> {
        if self.is_empty() { Ok(Box::new(default)) } else { self.boxed(raise) }
    }

    fn all<T>(&mut self, raise: Raise<'a, T>) -> Raised<Box<[T]>> {
        let mut raised = Vec::with_capacity(self.rest.len());
        for term in self.rest.by_ref() {
            raised.push(raise(self.raiser, term)?);
        }
        Ok(raised.into())
    }

    fn several<T>(&mut self, raise: Raise<'a, T>) -> Raised<Box<[T]>> {
        if self.is_empty() { Err(format!("{} has no operands", self.keyword.word())) } else { self.all(raise) }
    }

    fn group<T>(&mut self, keyword: K, raise: Raise<'a, T>) -> Raised<Box<[T]>> {
        match self.take(|_, term| Ok(term))? {
            Term::Apply(own, operands) if own == keyword => self.raiser.operands(keyword, operands).all(raise),
            term => self.raiser.unexpected(&term, &format!("{}(…)", keyword.word())),
        }
    }

    fn annotations(&mut self) -> Raised<Box<[Annotation]>> {
        let count = self.rest.as_slice().iter().take_while(|term| term.is(K::Annotation)).count();
        (0..count).map(|_| self.take(Raiser::annotation)).collect()
    }

    fn is_empty(&self) -> bool {
        self.rest.len() == 0
    }

    fn end<T>(self, raised: T) -> Raised<T> {
        if self.is_empty() { Ok(raised) } else { Err(format!("{} has too many operands", self.keyword.word())) }
    }
}

impl<'a> Raiser<'a> {
    pub(crate) fn item(self, term: Term) -> Raised<Item> {
        match term {
            Term::Apply(K::Annotation, _) => self.annotation(term).map(Item::Annotation),
            Term::Apply(K::Import, operands) => {
                let mut operands = self.operands(K::Import, operands);
                let iri = self.spelling(operands.take(Self::iri)?).to_owned();
                operands.end(Item::Import(iri))
            }
            Term::Apply(keyword, operands) => {
                let mut operands = self.operands(keyword, operands);
                let annotations = operands.annotations()?;
                let content = Self::content(&mut operands)?;
                operands.end(Item::Statement(Statement { content, annotations, line: None }))
            }
            _ => self.unexpected(&term, "an axiom"),
        }
    }

    fn spelling(self, name: Name) -> &'a str {
        self.0.map_or("", |names| names.iri(name))
    }

    fn operands(self, keyword: K, operands: Vec<Term>) -> Operands<'a> {
        Operands { raiser: self, keyword, rest: operands.into_iter() }
    }

    fn unexpected<T>(self, term: &Term, wanted: &str) -> Raised<T> {
        let found = match term {
            Term::Name(name) if self.is_anonymous(*name) => "an anonymous individual".to_owned(),
            Term::Name(name) => format!("<{}>", self.spelling(*name)),
            Term::Entity(kind, name) => format!("the {} <{}>", kind_word(*kind), self.spelling(*name)),
            Term::Literal(_) => "a literal".to_owned(),
            Term::Number(_) => "a number".to_owned(),
            Term::Apply(keyword, _) => format!("{}(…)", keyword.word()),
        };
        Err(format!("expected {wanted}, found {found}"))
    }

    fn content(it: &mut Operands<'a>) -> Raised<Content> {
        Ok(match it.keyword {
            K::AnnotationAssertion => {
                let property = it.take(Self::iri)?;
                Content::Annotation { subject: it.take(Self::subject)?, property, value: it.take(Self::value)? }
            }
            K::SubAnnotationPropertyOf => Content::SubAnnotationProperty(it.take(Self::iri)?, it.take(Self::iri)?),
            K::AnnotationPropertyDomain => Content::AnnotationDomain(it.take(Self::iri)?, it.take(Self::iri)?),
            K::AnnotationPropertyRange => Content::AnnotationRange(it.take(Self::iri)?, it.take(Self::iri)?),
            K::DLSafeRule => {
                let body = it.group(K::Body, Self::atom)?.into();
                Content::Rule(Box::new(Rule { body, head: it.group(K::Head, Self::atom)?.into() }))
            }
            _ => Content::Axiom(Arc::new(Self::axiom(it)?)),
        })
    }

    fn axiom(it: &mut Operands<'a>) -> Raised<Axiom> {
        let (concept, role, attribute, individual) = (Self::concept, Self::role, Self::attribute, Self::individual);
        let characteristic = |it: &mut Operands<'a>, property| Ok(Axiom::RoleProperty(property, it.take(role)?));
        Ok(match it.keyword {
            K::Declaration => Axiom::Declaration(it.take(Self::entity)?),
            K::SubClassOf => Axiom::SubConcept(it.take(concept)?, it.take(concept)?),
            K::EquivalentClasses => Axiom::EquivalentConcepts(it.several(concept)?),
            K::DisjointClasses => Axiom::DisjointConcepts(it.several(concept)?),
            K::DisjointUnion => Axiom::Partition(it.take(Self::iri)?, it.several(concept)?),
            K::SubObjectPropertyOf => match it.take(|_, term| Ok(term))? {
                Term::Apply(keyword @ K::ObjectPropertyChain, chain) => {
                    Axiom::SubRoleChain(it.raiser.operands(keyword, chain).several(role)?, it.take(role)?)
                }
                sub => Axiom::SubRole(it.raiser.role(sub)?, it.take(role)?),
            },
            K::EquivalentObjectProperties => Axiom::EquivalentRoles(it.several(role)?),
            K::DisjointObjectProperties => Axiom::DisjointRoles(it.several(role)?),
            K::InverseObjectProperties => Axiom::InverseRoles(it.take(role)?, it.take(role)?),
            K::ObjectPropertyDomain => Axiom::RoleDomain(it.take(role)?, it.take(concept)?),
            K::ObjectPropertyRange => Axiom::RoleRange(it.take(role)?, it.take(concept)?),
            K::FunctionalObjectProperty => return characteristic(it, RoleProperty::Functional),
            K::InverseFunctionalObjectProperty => return characteristic(it, RoleProperty::InverseFunctional),
            K::ReflexiveObjectProperty => return characteristic(it, RoleProperty::Reflexive),
            K::IrreflexiveObjectProperty => return characteristic(it, RoleProperty::Irreflexive),
            K::SymmetricObjectProperty => return characteristic(it, RoleProperty::Symmetric),
            K::AsymmetricObjectProperty => return characteristic(it, RoleProperty::Asymmetric),
            K::TransitiveObjectProperty => return characteristic(it, RoleProperty::Transitive),
            K::SubDataPropertyOf => Axiom::SubAttribute(it.take(attribute)?, it.take(attribute)?),
            K::EquivalentDataProperties => Axiom::EquivalentAttributes(it.several(attribute)?),
            K::DisjointDataProperties => Axiom::DisjointAttributes(it.several(attribute)?),
            K::DataPropertyDomain => Axiom::AttributeDomain(it.take(attribute)?, it.take(concept)?),
            K::DataPropertyRange => Axiom::AttributeRange(it.take(attribute)?, it.take(Self::range)?),
            K::FunctionalDataProperty => Axiom::FunctionalAttribute(it.take(attribute)?),
            K::DatatypeDefinition => Axiom::DatatypeDefinition(it.take(Self::iri)?, it.take(Self::range)?),
            K::HasKey => match (it.boxed(concept)?, it.group(K::Group, role)?, it.group(K::Group, attribute)?) {
                (_, roles, attributes) if roles.is_empty() && attributes.is_empty() => {
                    return Err("HasKey has no properties".to_owned());
                }
                (concept, roles, attributes) => Axiom::Key(concept, roles, attributes),
            },
            K::SameIndividual => Axiom::SameIndividuals(it.several(individual)?),
            K::DifferentIndividuals => Axiom::DifferentIndividuals(it.several(individual)?),
            K::ClassAssertion => Axiom::ConceptAssertion(it.take(concept)?, it.take(individual)?),
            K::ObjectPropertyAssertion => {
                Axiom::RoleAssertion(it.take(role)?, it.take(individual)?, it.take(individual)?)
            }
            K::NegativeObjectPropertyAssertion => {
                Axiom::NegativeRoleAssertion(it.take(role)?, it.take(individual)?, it.take(individual)?)
            }
            K::DataPropertyAssertion => {
                Axiom::AttributeAssertion(it.take(attribute)?, it.take(individual)?, it.boxed(Self::literal)?)
            }
            K::NegativeDataPropertyAssertion => {
                Axiom::NegativeAttributeAssertion(it.take(attribute)?, it.take(individual)?, it.boxed(Self::literal)?)
            }
            keyword => return it.raiser.unexpected(&keyword.of([]), "an axiom"),
        })
    }

    fn concept(self, term: Term) -> Raised<Concept> {
        let Term::Apply(keyword, operands) = term else {
            return self.named(term, Kind::Concept, "a class").map(Concept::Named);
        };
        let (concept, role, attribute, range) = (Self::concept, Self::role, Self::attribute, Self::range);
        let mut it = self.operands(keyword, operands);
        let bound = match keyword {
            K::ObjectMinCardinality | K::DataMinCardinality => Bound::AtLeast,
            K::ObjectMaxCardinality | K::DataMaxCardinality => Bound::AtMost,
            _ => Bound::Exactly,
        };
        let raised = match keyword {
            K::ObjectIntersectionOf => Concept::And(it.several(concept)?),
            K::ObjectUnionOf => Concept::Or(it.several(concept)?),
            K::ObjectComplementOf => Concept::Not(it.boxed(concept)?),
            K::ObjectOneOf => Concept::OneOf(it.several(Self::individual)?),
            K::ObjectSomeValuesFrom => Concept::Exists(it.take(role)?, it.boxed(concept)?),
            K::ObjectAllValuesFrom => Concept::ForAll(it.take(role)?, it.boxed(concept)?),
            K::ObjectHasValue => Concept::HasValue(it.take(role)?, it.take(Self::individual)?),
            K::ObjectHasSelf => Concept::HasSelf(it.take(role)?),
            K::ObjectMinCardinality | K::ObjectMaxCardinality | K::ObjectExactCardinality => {
                Concept::Count(bound, it.take(Self::number)?, it.take(role)?, it.take_or(concept, Concept::TOP)?)
            }
            K::DataSomeValuesFrom => Concept::DataExists(it.take(attribute)?, it.boxed(range)?),
            K::DataAllValuesFrom => Concept::DataForAll(it.take(attribute)?, it.boxed(range)?),
            K::DataHasValue => Concept::DataHasValue(it.take(attribute)?, it.boxed(Self::literal)?),
            K::DataMinCardinality | K::DataMaxCardinality | K::DataExactCardinality => {
                let any = DataRange::Datatype(vocabulary::LITERAL);
                Concept::DataCount(bound, it.take(Self::number)?, it.take(attribute)?, it.take_or(range, any)?)
            }
            _ => return self.unexpected(&keyword.of([]), "a class"),
        };
        it.end(raised)
    }

    fn range(self, term: Term) -> Raised<DataRange> {
        let Term::Apply(keyword, operands) = term else {
            return self.named(term, Kind::Datatype, "a data range").map(DataRange::Datatype);
        };
        let mut it = self.operands(keyword, operands);
        let raised = match keyword {
            K::DataIntersectionOf => DataRange::And(it.several(Self::range)?),
            K::DataUnionOf => DataRange::Or(it.several(Self::range)?),
            K::DataComplementOf => DataRange::Not(it.boxed(Self::range)?),
            K::DataOneOf => DataRange::OneOf(it.several(Self::literal)?),
            K::DatatypeRestriction => {
                let (datatype, mut facets) = (it.take(Self::iri)?, Vec::new());
                while facets.is_empty() || !it.is_empty() {
                    facets.push((it.take(Self::iri)?, it.take(Self::literal)?));
                }
                DataRange::Restriction(datatype, facets.into())
            }
            _ => return self.unexpected(&keyword.of([]), "a data range"),
        };
        it.end(raised)
    }

    fn role(self, term: Term) -> Raised<Role> {
        let Term::Apply(keyword @ K::ObjectInverseOf, operands) = term else {
            return self.named(term, Kind::Role, "an object property").map(Role::named);
        };
        let mut it = self.operands(keyword, operands);
        let role = it.take(Self::role)?;
        it.end(role.inverse())
    }

    fn attribute(self, term: Term) -> Raised<Name> {
        self.named(term, Kind::Attribute, "a data property")
    }

    fn named(self, term: Term, kind: Kind, wanted: &str) -> Raised<Name> {
        match term {
            Term::Name(name) if !self.is_anonymous(name) => Ok(name),
            Term::Entity(own, name) if own == kind && !self.is_anonymous(name) => Ok(name),
            _ => self.unexpected(&term, wanted),
        }
    }

    fn is_anonymous(self, name: Name) -> bool {
        is_anonymous(self.spelling(name))
    }

    fn individual(self, term: Term) -> Raised<Individual> {
        match term {
            Term::Name(name) | Term::Entity(Kind::Individual, name) => {
                Ok(if self.is_anonymous(name) { Individual::Anonymous(name) } else { Individual::Named(name) })
            }
            _ => self.unexpected(&term, "an individual"),
        }
    }

    fn iri(self, term: Term) -> Raised<Name> {
        term.name().filter(|&name| !self.is_anonymous(name)).map_or_else(|| self.unexpected(&term, "an IRI"), Ok)
    }

    fn subject(self, term: Term) -> Raised<Name> {
        term.name().map_or_else(|| self.unexpected(&term, "an IRI or an anonymous individual"), Ok)
    }

    fn entity(self, term: Term) -> Raised<Entity> {
        match term {
            Term::Entity(kind, name) if !self.is_anonymous(name) => Ok(Entity { kind, name }),
            _ => self.unexpected(&term, "an entity with its kind"),
        }
    }

    fn literal(self, term: Term) -> Raised<Literal> {
        if let Term::Literal(literal) = term { Ok(literal) } else { self.unexpected(&term, "a literal") }
    }

    fn number(self, term: Term) -> Raised<u32> {
        if let Term::Number(number) = term { Ok(number) } else { self.unexpected(&term, "a number") }
    }

    fn value(self, term: Term) -> Raised<Value> {
        match term {
            Term::Literal(literal) => Ok(Value::Literal(literal)),
            Term::Name(name) | Term::Entity(_, name) => Ok(Value::Name(name)),
            _ => self.unexpected(&term, "an IRI or a literal as the value of an annotation"),
        }
    }

    fn annotation(self, term: Term) -> Raised<Annotation> {
        let Term::Apply(keyword, operands) = term else { return self.unexpected(&term, "an annotation") };
        let mut it = self.operands(keyword, operands);
        let annotations = it.annotations()?;
        let annotation = Annotation { property: it.take(Self::iri)?, value: it.take(Self::value)?, annotations };
        it.end(annotation)
    }

    fn atom(self, term: Term) -> Raised<Atom> {
        let Term::Apply(keyword, operands) = term else { return self.unexpected(&term, "an atom") };
        let (mut it, argument) = (self.operands(keyword, operands), Self::argument);
        let atom = match keyword {
            K::ClassAtom => Atom::Concept(it.take(Self::concept)?, it.take(argument)?),
            K::DataRangeAtom => Atom::DataRange(it.take(Self::range)?, it.take(argument)?),
            K::ObjectPropertyAtom => Atom::Role(it.take(Self::role)?, it.take(argument)?, it.take(argument)?),
            K::DataPropertyAtom => Atom::Attribute(it.take(Self::attribute)?, it.take(argument)?, it.take(argument)?),
            K::BuiltInAtom => Atom::BuiltIn(it.take(Self::iri)?, it.all(argument)?.into()),
            K::SameIndividualAtom => Atom::Same(it.take(argument)?, it.take(argument)?),
            K::DifferentIndividualsAtom => Atom::Different(it.take(argument)?, it.take(argument)?),
            _ => return self.unexpected(&keyword.of([]), "an atom"),
        };
        it.end(atom)
    }

    fn argument(self, term: Term) -> Raised<Argument> {
        match term {
            Term::Apply(keyword @ K::Variable, operands) => {
                let mut it = self.operands(keyword, operands);
                let name = it.take(Self::iri)?;
                it.end(Argument::Variable(name))
            }
            Term::Literal(literal) => Ok(Argument::Literal(literal)),
            _ => self.individual(term).map(Argument::Individual),
        }
    }
}
