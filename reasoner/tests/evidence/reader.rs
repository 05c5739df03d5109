//! Turns terms into axioms. A name's first letter gives its kind: see [`kind_of`].

use dlsp_reasoner::{
    Axiom, Bound, Concept, DataRange, Entity, Individual, Kind, Literal, Name, Names, Role, RoleProperty, vocabulary,
};

use crate::term::Term;

pub(crate) const PREFIXES: [(&str, &str); 4] =
    [("owl:", vocabulary::OWL), ("rdf:", vocabulary::RDF), ("rdfs:", vocabulary::RDFS), ("xsd:", vocabulary::XSD)];

pub(crate) fn kind_of(name: &str) -> Option<Kind> {
    Some(match name.as_bytes() {
        [b':', b'A'..=b'S' | b'Y' | b'Z', ..] | b"owl:Thing" | b"owl:Nothing" => Kind::Concept,
        [b':', b'r'..=b'w', ..] | b"owl:topObjectProperty" | b"owl:bottomObjectProperty" => Kind::Role,
        [b':', b'p' | b'q', ..] | b"owl:topDataProperty" | b"owl:bottomDataProperty" => Kind::Attribute,
        [b':', b'a'..=b'h', ..] | [b'_', b':', ..] => Kind::Individual,
        [b':', b'T', ..] => Kind::Datatype,
        _ if PREFIXES.iter().any(|(prefix, _)| name.starts_with(prefix)) => Kind::Datatype,
        _ => return None,
    })
}

#[derive(Default)]
pub(crate) struct Reader {
    pub(crate) names: Names,
}

impl Reader {
    pub(crate) fn axiom(&mut self, term: &Term) -> Option<Axiom> {
        let property = |reader: &mut Self, property, role| Some(Axiom::RoleProperty(property, reader.role(role)?));
        Some(match (term.head.as_str(), term.arguments.as_deref()?) {
            ("Declaration", [entity]) => {
                let [atom] = entity.children() else { return None };
                let kind = kind_of(&atom.head)?;
                Axiom::Declaration(Entity { kind, name: self.name(atom, kind)? })
            }
            ("SubClassOf", [sub, sup]) => Axiom::SubConcept(self.concept(sub)?, self.concept(sup)?),
            ("EquivalentClasses", all) => Axiom::EquivalentConcepts(self.list(2, all, Self::concept)?),
            ("DisjointClasses", all) => Axiom::DisjointConcepts(self.list(2, all, Self::concept)?),
            ("DisjointUnion", [whole, parts @ ..]) => {
                Axiom::Partition(self.name(whole, Kind::Concept)?, self.list(2, parts, Self::concept)?)
            }
            ("SubObjectPropertyOf", [sub, sup]) if sub.head == "ObjectPropertyChain" => {
                Axiom::SubRoleChain(self.list(2, sub.children(), Self::role)?, self.role(sup)?)
            }
            ("SubObjectPropertyOf", [sub, sup]) => Axiom::SubRole(self.role(sub)?, self.role(sup)?),
            ("EquivalentObjectProperties", all) => Axiom::EquivalentRoles(self.list(2, all, Self::role)?),
            ("DisjointObjectProperties", all) => Axiom::DisjointRoles(self.list(2, all, Self::role)?),
            ("InverseObjectProperties", [first, second]) => Axiom::InverseRoles(self.role(first)?, self.role(second)?),
            ("ObjectPropertyDomain", [role, concept]) => Axiom::RoleDomain(self.role(role)?, self.concept(concept)?),
            ("ObjectPropertyRange", [role, concept]) => Axiom::RoleRange(self.role(role)?, self.concept(concept)?),
            ("FunctionalObjectProperty", [role]) => property(self, RoleProperty::Functional, role)?,
            ("InverseFunctionalObjectProperty", [role]) => property(self, RoleProperty::InverseFunctional, role)?,
            ("ReflexiveObjectProperty", [role]) => property(self, RoleProperty::Reflexive, role)?,
            ("IrreflexiveObjectProperty", [role]) => property(self, RoleProperty::Irreflexive, role)?,
            ("SymmetricObjectProperty", [role]) => property(self, RoleProperty::Symmetric, role)?,
            ("AsymmetricObjectProperty", [role]) => property(self, RoleProperty::Asymmetric, role)?,
            ("TransitiveObjectProperty", [role]) => property(self, RoleProperty::Transitive, role)?,
            ("SubDataPropertyOf", [sub, sup]) => Axiom::SubAttribute(self.attribute(sub)?, self.attribute(sup)?),
            ("EquivalentDataProperties", all) => Axiom::EquivalentAttributes(self.list(2, all, Self::attribute)?),
            ("DisjointDataProperties", all) => Axiom::DisjointAttributes(self.list(2, all, Self::attribute)?),
            ("DataPropertyDomain", [name, to]) => Axiom::AttributeDomain(self.attribute(name)?, self.concept(to)?),
            ("DataPropertyRange", [name, to]) => Axiom::AttributeRange(self.attribute(name)?, self.range(to)?),
            ("FunctionalDataProperty", [name]) => Axiom::FunctionalAttribute(self.attribute(name)?),
            ("DatatypeDefinition", [name, range]) if name.head.starts_with(':') => {
                Axiom::DatatypeDefinition(self.name(name, Kind::Datatype)?, self.range(range)?)
            }
            ("HasKey", [concept, roles, names]) if roles.children().len() + names.children().len() > 0 => Axiom::Key(
                self.concept(concept)?.into(),
                self.list(0, roles.arguments.as_ref()?, Self::role)?,
                self.list(0, names.arguments.as_ref()?, Self::attribute)?,
            ),
            ("ClassAssertion", [concept, of]) => Axiom::ConceptAssertion(self.concept(concept)?, self.individual(of)?),
            ("ObjectPropertyAssertion", [role, from, to]) => {
                Axiom::RoleAssertion(self.role(role)?, self.individual(from)?, self.individual(to)?)
            }
            ("NegativeObjectPropertyAssertion", [role, from, to]) => {
                Axiom::NegativeRoleAssertion(self.role(role)?, self.individual(from)?, self.individual(to)?)
            }
            ("DataPropertyAssertion", [name, of, value]) => {
                Axiom::AttributeAssertion(self.attribute(name)?, self.individual(of)?, self.literal(value)?.into())
            }
            ("NegativeDataPropertyAssertion", [name, of, value]) => Axiom::NegativeAttributeAssertion(
                self.attribute(name)?,
                self.individual(of)?,
                self.literal(value)?.into(),
            ),
            ("SameIndividual", all) => Axiom::SameIndividuals(self.list(2, all, Self::individual)?),
            ("DifferentIndividuals", all) => Axiom::DifferentIndividuals(self.list(2, all, Self::individual)?),
            ("UniqueNames", []) => Axiom::UniqueNames,
            _ => return None,
        })
    }

    fn concept(&mut self, term: &Term) -> Option<Concept> {
        Some(match (term.head.as_str(), term.children()) {
            ("ObjectIntersectionOf", all) => Concept::And(self.list(2, all, Self::concept)?),
            ("ObjectUnionOf", all) => Concept::Or(self.list(2, all, Self::concept)?),
            ("ObjectComplementOf", [operand]) => self.concept(operand)?.negated(),
            ("ObjectOneOf", all) => Concept::OneOf(self.list(1, all, Self::individual)?),
            ("ObjectSomeValuesFrom", [role, filler]) => Concept::exists(self.role(role)?, self.concept(filler)?),
            ("ObjectAllValuesFrom", [role, filler]) => Concept::for_all(self.role(role)?, self.concept(filler)?),
            ("ObjectHasValue", [role, value]) => Concept::HasValue(self.role(role)?, self.individual(value)?),
            ("ObjectHasSelf", [role]) => Concept::HasSelf(self.role(role)?),
            ("DataSomeValuesFrom", [name, to]) => Concept::DataExists(self.attribute(name)?, self.range(to)?.into()),
            ("DataAllValuesFrom", [name, to]) => Concept::DataForAll(self.attribute(name)?, self.range(to)?.into()),
            ("DataHasValue", [name, to]) => Concept::DataHasValue(self.attribute(name)?, self.literal(to)?.into()),
            (head, [number, property, filler]) => {
                let number = number.head.parse().ok()?;
                match head.strip_prefix("Data") {
                    Some(rest) => {
                        Concept::DataCount(bound(rest)?, number, self.attribute(property)?, self.range(filler)?.into())
                    }
                    None => {
                        let bound = bound(head.strip_prefix("Object")?)?;
                        Concept::Count(bound, number, self.role(property)?, self.concept(filler)?.into())
                    }
                }
            }
            _ => Concept::Named(self.name(term, Kind::Concept)?),
        })
    }

    fn range(&mut self, term: &Term) -> Option<DataRange> {
        Some(match (term.head.as_str(), term.children()) {
            ("DataIntersectionOf", all) => DataRange::And(self.list(2, all, Self::range)?),
            ("DataUnionOf", all) => DataRange::Or(self.list(2, all, Self::range)?),
            ("DataComplementOf", [operand]) => DataRange::Not(self.range(operand)?.into()),
            ("DataOneOf", all) => DataRange::OneOf(self.list(1, all, Self::literal)?),
            ("DatatypeRestriction", [base, facets @ ..]) if facets.len() % 2 == 0 => {
                let facet = |pair: &[Term]| Some((self.name(&pair[0], Kind::Datatype)?, self.literal(&pair[1])?));
                let facets = facets.chunks(2).map(facet).collect::<Option<_>>()?;
                DataRange::Restriction(self.name(base, Kind::Datatype)?, facets)
            }
            _ => DataRange::Datatype(self.name(term, Kind::Datatype)?),
        })
    }

    pub(crate) fn literal(&mut self, term: &Term) -> Option<Literal> {
        let (lexical, suffix) = term.head.strip_prefix('"')?.split_once('"')?;
        Some(match (suffix.strip_prefix("^^"), suffix.strip_prefix('@')) {
            (Some(datatype), _) => Literal::typed(lexical, self.intern(datatype)),
            (_, Some(language)) => Literal::tagged(lexical, language),
            _ => Literal::typed(lexical, vocabulary::STRING),
        })
    }

    fn role(&mut self, term: &Term) -> Option<Role> {
        match (term.head.as_str(), term.children()) {
            ("ObjectInverseOf", [role]) => Some(self.role(role)?.inverse()),
            _ => Some(Role::named(self.name(term, Kind::Role)?)),
        }
    }

    fn attribute(&mut self, term: &Term) -> Option<Name> {
        self.name(term, Kind::Attribute)
    }

    fn individual(&mut self, term: &Term) -> Option<Individual> {
        let name = self.name(term, Kind::Individual)?;
        Some(if term.head.starts_with('_') { Individual::Anonymous(name) } else { Individual::Named(name) })
    }

    fn list<T>(&mut self, least: usize, terms: &[Term], read: fn(&mut Self, &Term) -> Option<T>) -> Option<Box<[T]>> {
        if terms.len() < least { None } else { terms.iter().map(|term| read(self, term)).collect() }
    }

    fn name(&mut self, term: &Term, kind: Kind) -> Option<Name> {
        (term.arguments.is_none() && kind_of(&term.head) == Some(kind)).then(|| self.intern(&term.head))
    }

    pub(crate) fn intern(&mut self, name: &str) -> Name {
        let expanded = PREFIXES.iter().find_map(|(prefix, iri)| Some(format!("{iri}{}", name.strip_prefix(prefix)?)));
        self.names.intern(expanded.as_deref().unwrap_or(name))
    }

    /// The name as it is written.
    pub(crate) fn show(&self, name: Name) -> String {
        let iri = self.names.iri(name);
        let short = PREFIXES.iter().find_map(|(prefix, start)| Some(format!("{prefix}{}", iri.strip_prefix(start)?)));
        short.unwrap_or_else(|| iri.into())
    }
}

fn bound(head: &str) -> Option<Bound> {
    match head {
        "MinCardinality" => Some(Bound::AtLeast),
        "MaxCardinality" => Some(Bound::AtMost),
        "ExactCardinality" => Some(Bound::Exactly),
        _ => None,
    }
}
