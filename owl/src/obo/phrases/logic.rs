//! Logical axioms as clauses.

use dlsp_reasoner::{Axiom, Bound, Concept, DataRange, Entity, Kind, Name, Role};

use super::{Line, Phrasing, Qualifiers};
use crate::obo::annotations::REVERSIBLE;
use crate::obo::identifiers::FOUNDRY;
use crate::obo::logic::CHARACTERISTICS;
use crate::term::lower;
use crate::{Annotation, Content, Statement, Value};

/// The names that follow a tag, and the qualifiers that say how they are related.
type Operands = (Vec<Name>, Qualifiers);

type Clauses = (Entity, Vec<(&'static str, Operands)>);

fn named(role: &Role) -> Option<Name> {
    (!role.is_inverse).then_some(role.name)
}

fn one(kind: Kind, name: Name, tag: &'static str, names: &[Name]) -> Option<Clauses> {
    Some((Entity { kind, name }, vec![(tag, (names.to_vec(), Vec::new()))]))
}

impl Phrasing<'_> {
    pub(super) fn logical(&self, Statement { content, annotations, .. }: &Statement) -> Option<(Entity, Vec<Line>)> {
        let is_mark = |it: &&Annotation| self.names.iri(it.property).strip_prefix(FOUNDRY) == Some(REVERSIBLE);
        let (marks, others): (Vec<_>, Vec<_>) = annotations.iter().partition(is_mark);
        let (subject, clauses) = match *content {
            Content::Axiom(ref axiom) if let Axiom::AttributeAssertion(attribute, subject, value) = &**axiom => {
                let line = self.property_value(*attribute, &Value::Literal((**value).clone()))?;
                let subject = Entity { kind: Kind::Individual, name: subject.name() };
                return Some((subject, vec![self.qualified(line, Vec::new(), annotations)]));
            }
            Content::Axiom(ref axiom) => self.of_concept(axiom).or_else(|| of_others(axiom, !marks.is_empty())),
            Content::SubAnnotationProperty(sub, sup) => one(Kind::AnnotationProperty, sub, "is_a", &[sup]),
            Content::AnnotationDomain(property, iri) => one(Kind::AnnotationProperty, property, "domain", &[iri]),
            Content::AnnotationRange(property, iri) => one(Kind::AnnotationProperty, property, "range", &[iri]),
            _ => None,
        }?;
        let lines = clauses.into_iter().map(|(tag, (names, qualifiers))| {
            let ids = names.iter().map(|&name| (self.id)(name)).collect::<Option<Vec<_>>>()?;
            let mut line = Line::new(tag, if ids.is_empty() { "true".to_owned() } else { ids.join(" ") });
            if !tag.ends_with("_chain") {
                self.add_comment(&mut line, &names, &ids);
            }
            let marks = marks.iter().filter(|_| tag != "equivalent_to_chain");
            Some(self.qualified(line, qualifiers, marks.chain(&others).copied()))
        });
        Some((subject, lines.collect::<Option<_>>()?))
    }

    /// The labels of the operands. A relation needs none if its id is a word.
    pub(in crate::obo) fn add_comment(&self, line: &mut Line, names: &[Name], ids: &[String]) {
        let is_number = |id: &str| id.split_once(':').is_some_and(|it| it.1.bytes().all(|byte| byte.is_ascii_digit()));
        let shown = names.iter().zip(ids).enumerate().filter(|&(at, (_, id))| at + 1 == ids.len() || is_number(id));
        let labels: Vec<_> = shown.filter_map(|(_, (&name, _))| (self.label)(name)).collect();
        if !labels.is_empty() {
            line.rest.extend([" ! ", labels.join(" ").replace(['\n', '\r'], " ").trim_end()]);
        }
    }

    fn of_concept(&self, axiom: &Axiom) -> Option<Clauses> {
        let term = |name| Entity { kind: Kind::Concept, name };
        match axiom {
            Axiom::SubConcept(sub, sup) => {
                let (name, condition) = self.subclass(sub)?;
                let parents = match sup {
                    Concept::And(parents) if operands(sup).is_none() => parents,
                    _ => std::slice::from_ref(sup),
                };
                let clauses = parents.iter().map(|parent| {
                    let (names, mut qualifiers) = operands(parent)?;
                    qualifiers.extend(condition.clone());
                    Some((if names.len() == 1 { "is_a" } else { "relationship" }, (names, qualifiers)))
                });
                Some((term(name), clauses.collect::<Option<_>>()?))
            }
            Axiom::EquivalentConcepts(concepts) | Axiom::DisjointConcepts(concepts) => {
                let ([Concept::Named(name), other] | [other, Concept::Named(name)]) = &concepts[..] else {
                    return None;
                };
                let (tag, parts) = match (axiom, other) {
                    (Axiom::DisjointConcepts(_), _) => ("disjoint_from", std::slice::from_ref(other)),
                    (_, Concept::And(parts)) => ("intersection_of", &parts[..]),
                    (_, Concept::Or(parts)) => ("union_of", &parts[..]),
                    _ => ("equivalent_to", std::slice::from_ref(other)),
                };
                let fits = |(names, _): &Operands| names.len() == 1 || tag == "intersection_of";
                let clauses = parts.iter().map(|part| Some((tag, operands(part).filter(fits)?)));
                Some((term(*name), clauses.collect::<Option<_>>()?))
            }
            _ => None,
        }
    }

    /// A term, with the qualifiers that narrow it to those of its instances that have some relation.
    fn subclass(&self, concept: &Concept) -> Option<(Name, Qualifiers)> {
        let Concept::And(parts) = concept else { return Some((concept.as_name()?, Vec::new())) };
        let ([Concept::Named(name), Concept::Exists(role, filler)]
        | [Concept::Exists(role, filler), Concept::Named(name)]) = &parts[..]
        else {
            return None;
        };
        Some((*name, vec![("gci_filler", (self.id)(filler.as_name()?)?), ("gci_relation", (self.id)(named(role)?)?)]))
    }
}

/// An axiom about a relation or an instance. `is_reversible` is said of a chain.
fn of_others(axiom: &Axiom, is_reversible: bool) -> Option<Clauses> {
    let pair = |role: &Role, tag, other: Option<Name>| one(Kind::Role, named(role)?, tag, &[other?]);
    match axiom {
        Axiom::SubRole(sub, sup) => pair(sub, "is_a", named(sup)),
        Axiom::InverseRoles(role, other) => pair(role, "inverse_of", named(other)),
        Axiom::EquivalentRoles(roles) if let [role, other] = &roles[..] => pair(role, "equivalent_to", named(other)),
        Axiom::DisjointRoles(roles) if let [role, other] = &roles[..] => pair(role, "disjoint_from", named(other)),
        Axiom::RoleDomain(role, concept) => pair(role, "domain", concept.as_name()),
        Axiom::RoleRange(role, concept) => pair(role, "range", concept.as_name()),
        Axiom::SubRoleChain(chain, role) => match &chain[..] {
            [first, second] if first == role && !is_reversible => pair(role, "transitive_over", named(second)),
            [first, second] => {
                let tag = if is_reversible { "equivalent_to_chain" } else { "holds_over_chain" };
                one(Kind::Role, named(role)?, tag, &[named(first)?, named(second)?])
            }
            _ => None,
        },
        Axiom::RoleProperty(_, role) => {
            let (tag, _) = CHARACTERISTICS.iter().find(|(_, keyword)| lower::axiom(axiom).is(*keyword))?;
            one(Kind::Role, named(role)?, tag, &[])
        }
        Axiom::SubAttribute(sub, sup) => one(Kind::Attribute, *sub, "is_a", &[*sup]),
        Axiom::AttributeDomain(name, concept) => one(Kind::Attribute, *name, "domain", &[concept.as_name()?]),
        Axiom::AttributeRange(name, DataRange::Datatype(range)) => one(Kind::Attribute, *name, "range", &[*range]),
        Axiom::FunctionalAttribute(name) => one(Kind::Attribute, *name, "is_functional", &[]),
        Axiom::ConceptAssertion(concept, member) => {
            one(Kind::Individual, member.name(), "instance_of", &[concept.as_name()?])
        }
        Axiom::RoleAssertion(role, subject, object) => {
            one(Kind::Individual, subject.name(), "relationship", &[named(role)?, object.name()])
        }
        _ => None,
    }
}

/// A term, or a relation and a term. A value restriction reads as one only if its relation is of the class level.
fn operands(concept: &Concept) -> Option<Operands> {
    let related = |role, filler: &Concept, qualifier: Option<(_, &str)>| {
        Some((vec![named(role)?, filler.as_name()?], Vec::from_iter(qualifier.map(|(key, it)| (key, it.to_owned())))))
    };
    match concept {
        Concept::Exists(role, filler) => related(role, filler, None),
        Concept::HasValue(role, value) => Some((vec![named(role)?, value.name()], Vec::new())),
        Concept::ForAll(role, filler) => match &**filler {
            Concept::Not(excluded) => related(role, excluded, Some(("cardinality", "0"))),
            filler => related(role, filler, Some(("all_only", "true"))),
        },
        Concept::Count(bound, number, role, filler) => {
            let key = match bound {
                Bound::AtLeast => "minCardinality",
                Bound::AtMost => "maxCardinality",
                Bound::Exactly => "cardinality",
            };
            related(role, filler, Some((key, &number.to_string())))
        }
        Concept::And(parts) => {
            let more = match &parts[..] {
                [Concept::Count(Bound::AtLeast, ..), Concept::Count(Bound::AtMost, ..)]
                | [Concept::Count(Bound::AtMost, ..), Concept::Count(Bound::AtLeast, ..)] => None,
                [Concept::Exists(..), Concept::ForAll(_, filler)]
                | [Concept::ForAll(_, filler), Concept::Exists(..)]
                    if filler.as_name().is_some() =>
                {
                    Some(("all_some", "true".to_owned()))
                }
                _ => return None,
            };
            let ((names, first), (others, second)) = (operands(&parts[0])?, operands(&parts[1])?);
            (names == others).then(|| (names, first.into_iter().chain(second).chain(more).collect()))
        }
        _ => Some((vec![concept.as_name()?], Vec::new())),
    }
}
