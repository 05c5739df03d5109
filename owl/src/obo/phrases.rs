//! One statement as the clauses of a stanza, as far as OBO can say it.

use dlsp_reasoner::{Axiom, Concept, Entity, Kind, Name, Role, vocabulary};

use super::annotations::{SCOPES, tag_of};
use super::identifiers::OBO_IN_OWL;
use super::logic::CHARACTERISTICS;
use crate::editing::{Site, Writing};
use crate::term::lower;
use crate::{Annotation, Content, Statement, Value};

/// A tag with its value.
type Line = (String, String);

/// A tag, the names that follow it, and its qualifiers.
type Logical = (&'static str, Vec<Name>, Vec<(&'static str, String)>);

pub(super) struct Phrasing<'a> {
    site: &'a Site<'a>,
    writing: &'a Writing<'a>,
}

pub(super) fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\n' => out.push_str("\\n"),
            '\r' => {}
            '\\' | '"' | '{' | '}' | '!' => out.extend(['\\', character]),
            _ => out.push(character),
        }
    }
    out
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", escaped(text).replace("\\!", "!"))
}

fn named(role: &Role) -> Option<Name> {
    (!role.is_inverse).then_some(role.name)
}

impl<'a> Phrasing<'a> {
    pub(super) fn new(site: &'a Site<'a>, writing: &'a Writing<'a>) -> Self {
        Self { site, writing }
    }

    /// The subject of the stanza, and the clauses.
    pub(super) fn stanza(&self, statement: &Statement) -> Option<(Entity, Vec<Line>)> {
        let axiom = match &statement.content {
            Content::Axiom(axiom) => &**axiom,
            Content::Annotation { subject, property, value } => {
                let line = self.annotation(*property, value, &statement.annotations)?;
                return Some((Entity { kind: Kind::Concept, name: *subject }, vec![line]));
            }
            _ => return None,
        };
        if let Axiom::Declaration(entity) = *axiom {
            let flag = (entity.kind == Kind::AnnotationProperty).then(|| ("is_metadata_tag".into(), "true".into()));
            return Some((entity, Vec::from_iter(flag)));
        }
        let (subject, clauses) = self.logical(axiom)?;
        let lines = clauses.into_iter().map(|(tag, names, qualifiers)| {
            let ids = names.iter().map(|&name| self.id(name)).collect::<Option<Vec<_>>>()?;
            let value = if ids.is_empty() { "true".to_owned() } else { ids.join(" ") };
            let label = names.last().and_then(|&name| (self.writing.label)(name));
            let comment = label.map(|label| format!(" ! {}", label.replace(['\n', '\r'], " "))).unwrap_or_default();
            Some((tag.to_owned(), value + &self.qualifiers(qualifiers, statement.annotations.iter())? + &comment))
        });
        Some((subject, lines.collect::<Option<_>>()?))
    }

    fn id(&self, name: Name) -> Option<String> {
        self.site.scope.obo.id(self.writing.names.iri(name))
    }

    fn logical(&self, axiom: &Axiom) -> Option<(Entity, Vec<Logical>)> {
        let one = |kind, name, tag, names| Some((Entity { kind, name }, vec![(tag, names, Vec::new())]));
        let pair = |role: &Role, tag, other: Option<Name>| one(Kind::Role, named(role)?, tag, vec![other?]);
        let term = |name| Entity { kind: Kind::Concept, name };
        match axiom {
            Axiom::SubConcept(sub, sup) => {
                let (name, condition) = self.subclass(sub)?;
                let parents = if let Concept::And(parents) = sup { parents } else { std::slice::from_ref(sup) };
                let clauses = parents.iter().map(|parent| {
                    let names = operands(parent)?;
                    Some((if names.len() == 1 { "is_a" } else { "relationship" }, names, condition.clone()))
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
                let clauses = parts.iter().map(|part| Some((tag, operands(part)?, Vec::new())));
                Some((term(*name), clauses.collect::<Option<_>>()?))
            }
            Axiom::SubRole(sub, sup) => pair(sub, "is_a", named(sup)),
            Axiom::InverseRoles(role, other) => pair(role, "inverse_of", named(other)),
            Axiom::EquivalentRoles(roles) if let [role, other] = &roles[..] => {
                pair(role, "equivalent_to", named(other))
            }
            Axiom::DisjointRoles(roles) if let [role, other] = &roles[..] => pair(role, "disjoint_from", named(other)),
            Axiom::RoleDomain(role, concept) => pair(role, "domain", concept.as_name()),
            Axiom::RoleRange(role, concept) => pair(role, "range", concept.as_name()),
            Axiom::SubRoleChain(chain, role) => match &chain[..] {
                [first, second] if first == role => pair(role, "transitive_over", named(second)),
                [first, second] => {
                    one(Kind::Role, named(role)?, "holds_over_chain", vec![named(first)?, named(second)?])
                }
                _ => None,
            },
            Axiom::RoleProperty(_, role) => {
                let (tag, _) = CHARACTERISTICS.iter().find(|(_, keyword)| lower::axiom(axiom).is(*keyword))?;
                one(Kind::Role, named(role)?, tag, Vec::new())
            }
            Axiom::ConceptAssertion(concept, member) => {
                one(Kind::Individual, member.name(), "instance_of", vec![concept.as_name()?])
            }
            Axiom::RoleAssertion(role, subject, object) => {
                one(Kind::Individual, subject.name(), "relationship", vec![named(role)?, object.name()])
            }
            _ => None,
        }
    }

    /// A term, with the qualifiers that narrow it to those of its instances that have some relation.
    fn subclass(&self, concept: &Concept) -> Option<(Name, Vec<(&'static str, String)>)> {
        let Concept::And(parts) = concept else { return Some((concept.as_name()?, Vec::new())) };
        let ([Concept::Named(name), condition] | [condition, Concept::Named(name)]) = &parts[..] else { return None };
        let [relation, filler] = operands(condition)?[..] else { return None };
        Some((*name, vec![("gci_relation", self.id(relation)?), ("gci_filler", self.id(filler)?)]))
    }

    fn annotation(&self, property: Name, value: &Value, nested: &[Annotation]) -> Option<Line> {
        let iri = |name| self.writing.names.iri(name);
        let scope = SCOPES.iter().find(|(_, own)| iri(property).strip_prefix(OBO_IN_OWL) == Some(own));
        let tag = if scope.is_some() { Some("synonym") } else { tag_of(iri(property)) };
        let has_references = matches!(tag, Some("def" | "synonym"));
        let (references, others): (Vec<_>, Vec<_>) =
            nested.iter().partition(|it| has_references && tag_of(iri(it.property)) == Some("xref"));
        let text = match (tag, value) {
            (Some("def" | "synonym"), Value::Literal(literal)) => {
                let ids = references
                    .iter()
                    .map(|it| Some(escaped(lexical(&it.value)?).replace(',', "\\,").replace(']', "\\]")));
                let scope = scope.map(|(scope, _)| format!(" {scope}")).unwrap_or_default();
                format!("{}{scope} [{}]", quoted(&literal.lexical), ids.collect::<Option<Vec<_>>>()?.join(", "))
            }
            (Some("subset"), Value::Name(name)) => self.id(*name)?,
            (Some(_), Value::Literal(literal)) => escaped(&literal.lexical),
            (_, Value::Name(name)) => format!("{} {}", self.id(property)?, self.id(*name)?),
            (None, Value::Literal(literal)) => {
                let datatype = if literal.language.is_some() { vocabulary::STRING } else { literal.datatype };
                format!("{} {} {}", self.id(property)?, quoted(&literal.lexical), self.id(datatype)?)
            }
        };
        let tag = tag.filter(|&tag| matches!(value, Value::Literal(_)) || tag == "subset").unwrap_or("property_value");
        Some((tag.to_owned(), text + &self.qualifiers(Vec::new(), others.into_iter())?))
    }

    /// None if an annotation cannot be a qualifier, since it would be lost.
    fn qualifiers<'n>(
        &self,
        logical: Vec<(&str, String)>,
        annotations: impl Iterator<Item = &'n Annotation>,
    ) -> Option<String> {
        let mut pairs: Vec<_> = logical.iter().map(|(key, value)| format!("{key}={}", quoted(value))).collect();
        for Annotation { property, value, .. } in annotations {
            let key = tag_of(self.writing.names.iri(*property)).map(Into::into).or_else(|| self.id(*property))?;
            pairs.push(format!("{key}={}", quoted(lexical(value)?)));
        }
        Some(if pairs.is_empty() { String::new() } else { format!(" {{{}}}", pairs.join(", ")) })
    }
}

fn lexical(value: &Value) -> Option<&str> {
    if let Value::Literal(literal) = value { Some(&literal.lexical) } else { None }
}

/// A term, or a relation and a term.
fn operands(concept: &Concept) -> Option<Vec<Name>> {
    match concept {
        Concept::Exists(role, filler) => Some(vec![named(role)?, filler.as_name()?]),
        _ => Some(vec![concept.as_name()?]),
    }
}
