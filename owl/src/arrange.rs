//! One order for a document's statements, whatever format and order they came in.

use std::cmp::Ordering;

use dlsp_reasoner::{Axiom, Concept, Entity, Kind, Name, Names, Order};
use rustc_hash::FxHashMap;

use crate::term::{Term, lower};
use crate::{Annotation, Content, Document, Statement};

/// The order of the sections of a document.
const SECTIONS: [Kind; 6] =
    [Kind::AnnotationProperty, Kind::Datatype, Kind::Role, Kind::Attribute, Kind::Concept, Kind::Individual];

impl Statement {
    /// The name that it is mainly about. A general concept inclusion or a rule has none.
    pub fn subject(&self) -> Option<Name> {
        match &self.content {
            Content::Annotation { subject: name, .. } => Some(*name),
            Content::SubAnnotationProperty(name, _) => Some(*name),
            Content::AnnotationDomain(name, _) | Content::AnnotationRange(name, _) => Some(*name),
            Content::Rule(_) => None,
            Content::Axiom(axiom) => match &**axiom {
                Axiom::SubConcept(concept, _) => concept.as_name(),
                Axiom::Key(concept, ..) => concept.as_name(),
                Axiom::EquivalentConcepts(concepts) | Axiom::DisjointConcepts(concepts) => {
                    concepts.iter().find_map(Concept::as_name)
                }
                Axiom::SubRoleChain(_, role) => Some(role.name),
                Axiom::ConceptAssertion(_, individual)
                | Axiom::RoleAssertion(_, individual, _)
                | Axiom::NegativeRoleAssertion(_, individual, _)
                | Axiom::AttributeAssertion(_, individual, _)
                | Axiom::NegativeAttributeAssertion(_, individual, _) => Some(individual.name()),
                axiom => {
                    let mut first = None;
                    axiom.for_each_entity(&mut |entity| _ = first.get_or_insert(entity.name));
                    first
                }
            },
        }
    }

    /// An entity's declaration comes first, then its label, its other annotations, its definition, and the rest.
    fn rank(&self) -> u8 {
        match &self.content {
            Content::Axiom(axiom) if !axiom.is_logical() => 0,
            Content::Annotation { property: dlsp_reasoner::vocabulary::LABEL, .. } => 1,
            Content::Annotation { .. } => 2,
            Content::Axiom(axiom) if matches!(**axiom, Axiom::EquivalentConcepts(_)) => 3,
            _ => 4,
        }
    }
}

impl Document {
    /// Sorts the statements by the kind and IRI of their subjects and then by content, and drops repeats.
    pub fn arrange(&mut self, names: &Names) {
        let mut sections = FxHashMap::default();
        self.for_each_entity(&mut |Entity { kind, name }| {
            let own = SECTIONS.iter().position(|&section| section == kind).unwrap_or_default();
            sections.entry(name).and_modify(|section: &mut usize| *section = own.min(*section)).or_insert(own);
        });
        arrange_annotations(&mut self.annotations, names);
        let mut keyed: Vec<_> = (self.statements.drain(..))
            .map(|mut statement| {
                let mut annotations = std::mem::take(&mut statement.annotations).into_vec();
                arrange_annotations(&mut annotations, names);
                statement.annotations = annotations.into();
                let subject = statement.subject();
                let section = subject.map_or(usize::MAX, |name| sections.get(&name).copied().unwrap_or(SECTIONS.len()));
                let key = (section, subject.map(|name| names.iri(name)), statement.rank());
                (key, lower::content(&statement.content), statement)
            })
            .collect();
        let annotations =
            |statement: &Statement| statement.annotations.iter().map(lower::annotation).collect::<Vec<_>>();
        keyed.order_by(|(key, term, one), (other_key, other_term, other)| {
            let by_content = || compare(term, other_term, names);
            key.cmp(other_key)
                .then_with(by_content)
                .then_with(|| compare_all(&annotations(one), &annotations(other), names))
        });
        self.statements.extend(keyed.into_iter().map(|(_, _, statement)| statement));
        self.statements.dedup_by(|one, other| one.content == other.content && one.annotations == other.annotations);
        self.header.imports.order_by(|one, other| one.iri.cmp(&other.iri));
        self.header.imports.dedup_by(|one, other| one.iri == other.iri);
    }
}

fn arrange_annotations(annotations: &mut Vec<Annotation>, names: &Names) {
    for annotation in annotations.iter_mut().filter(|annotation| !annotation.annotations.is_empty()) {
        let mut nested = std::mem::take(&mut annotation.annotations).into_vec();
        arrange_annotations(&mut nested, names);
        annotation.annotations = nested.into();
    }
    annotations.order_by(|one, other| compare(&lower::annotation(one), &lower::annotation(other), names));
    annotations.dedup();
}

/// Goes by IRIs, since the numbers of names depend on the order of reading.
fn compare(one: &Term, other: &Term, names: &Names) -> Ordering {
    match (one, other) {
        (Term::Apply(keyword, operands), Term::Apply(other_keyword, others)) => {
            keyword.cmp(other_keyword).then_with(|| compare_all(operands, others, names))
        }
        (Term::Literal(one), Term::Literal(other)) => {
            let [one, other] = [one, other].map(|it| (&it.language, &it.lexical, names.iri(it.datatype)));
            one.cmp(&other)
        }
        _ if let (Some(name), Some(other_name)) = (one.name(), other.name()) => {
            names.iri(name).cmp(names.iri(other_name)).then_with(|| one.cmp(other))
        }
        _ => one.cmp(other),
    }
}

fn compare_all(terms: &[Term], others: &[Term], names: &Names) -> Ordering {
    let first_difference =
        terms.iter().zip(others).map(|(one, other)| compare(one, other, names)).find(|it| it.is_ne());
    first_difference.unwrap_or_else(|| terms.len().cmp(&others.len()))
}
