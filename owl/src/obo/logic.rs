//! The clauses of OBO that become logical axioms.

use dlsp_reasoner::Kind;
use rustc_hash::FxHashSet;

use super::Translator;
use super::annotations::{REVERSIBLE, string};
use super::clauses::{Clause, Part, Stanza, is_true};
use super::identifiers::FOUNDRY;
use crate::problem::Fault;
use crate::term::forms::data_form;
use crate::term::{Keyword as K, Term};

const COUNTS: [(&str, K); 3] = [
    ("cardinality", K::ObjectExactCardinality),
    ("minCardinality", K::ObjectMinCardinality),
    ("maxCardinality", K::ObjectMaxCardinality),
];

pub(super) const CHARACTERISTICS: [(&str, K); 6] = [
    ("is_transitive", K::TransitiveObjectProperty),
    ("is_symmetric", K::SymmetricObjectProperty),
    ("is_asymmetric", K::AsymmetricObjectProperty),
    ("is_reflexive", K::ReflexiveObjectProperty),
    ("is_functional", K::FunctionalObjectProperty),
    ("is_inverse_functional", K::InverseFunctionalObjectProperty),
];

/// Whether the qualifier changes what a clause means. Any other is an annotation.
pub(super) fn is_logical_qualifier(key: &str) -> bool {
    matches!(key, "all_some" | "all_only" | "gci_relation" | "gci_filler") || COUNTS.iter().any(|(own, _)| *own == key)
}

fn words(clause: &Clause) -> Vec<String> {
    clause.parts().into_iter().map_while(|part| if let Part::Word(word) = part { Some(word) } else { None }).collect()
}

fn qualifier(clause: &Clause, key: &str) -> Option<String> {
    clause.qualifiers().into_iter().find(|(own, _)| own == key).map(|(_, value)| value)
}

impl Translator<'_, '_, '_> {
    /// None for a clause that is an annotation.
    pub(super) fn logical_axiom(
        &mut self,
        kind: Kind,
        subject: &Term,
        clause: &Clause,
    ) -> Option<Result<Term, String>> {
        let axiom = match (kind, clause.tag) {
            (_, "relationship") if self.relation_kind(clause) == Some(Kind::AnnotationProperty) => return None,
            (Kind::Concept, "is_a" | "relationship") => self.class_axiom(K::SubClassOf, subject, clause),
            (Kind::Concept, "equivalent_to") => self.class_axiom(K::EquivalentClasses, subject, clause),
            (Kind::Concept, "disjoint_from") => self.class_axiom(K::DisjointClasses, subject, clause),
            (Kind::Individual, "instance_of") => {
                self.class(clause).map(|class| K::ClassAssertion.of([class, subject.clone()]))
            }
            (Kind::Role | Kind::Attribute | Kind::AnnotationProperty, "relationship")
                if self.relation_kind(clause).is_some() =>
            {
                Err("a `relationship` of a relation, which has a meaning in OWL only with `is_metadata_tag`".to_owned())
            }
            (Kind::AnnotationProperty, "is_a") => self.pair(K::SubAnnotationPropertyOf, subject, clause),
            (Kind::AnnotationProperty, "domain") => self.pair(K::AnnotationPropertyDomain, subject, clause),
            (Kind::AnnotationProperty, "range") => self.pair(K::AnnotationPropertyRange, subject, clause),
            (Kind::Role, _) => self.role_axiom(subject, clause)?,
            (Kind::Attribute, _) => self.role_axiom(subject, clause)?.and_then(|axiom| match axiom {
                Term::Apply(keyword, operands) if data_form(keyword) != keyword => Ok(data_form(keyword).of(operands)),
                _ => Err(format!("`{}` on a relation whose values are data", clause.tag)),
            }),
            _ => return None,
        };
        Some(axiom.map(|axiom| axiom.annotated(self.qualifier_annotations(clause))))
    }

    fn relation_kind(&self, clause: &Clause) -> Option<Kind> {
        self.identifiers.kind(words(clause).first()?)
    }

    fn role_axiom(&mut self, role: &Term, clause: &Clause) -> Option<Result<Term, String>> {
        let implied_by = |chain: Vec<Term>| K::SubObjectPropertyOf.of([K::ObjectPropertyChain.of(chain), role.clone()]);
        Some(match clause.tag {
            "is_a" => self.pair(K::SubObjectPropertyOf, role, clause),
            "equivalent_to" => self.pair(K::EquivalentObjectProperties, role, clause),
            "disjoint_from" => self.pair(K::DisjointObjectProperties, role, clause),
            "inverse_of" => self.pair(K::InverseObjectProperties, role, clause),
            "domain" => self.pair(K::ObjectPropertyDomain, role, clause),
            "range" => self.pair(K::ObjectPropertyRange, role, clause),
            "intersection_of" | "union_of" | "disjoint_over" => {
                let topic = "read as an annotation, since OWL 2 has no such axiom about a relation";
                self.reading.report(Fault::assumed(clause.span, topic, format_args!("`{}`", clause.tag)));
                return None;
            }
            "transitive_over" => self.operands(clause, 1).map(|other| implied_by([vec![role.clone()], other].concat())),
            "holds_over_chain" | "equivalent_to_chain" => {
                let is_reversible = clause.tag == "equivalent_to_chain";
                let property = is_reversible.then(|| Term::Name(self.reading.run.joined(FOUNDRY, REVERSIBLE)));
                let mark = property.map(|property| K::Annotation.of([property, string("true")]));
                self.operands(clause, words(clause).len().max(2)).map(|chain| implied_by(chain).annotated(mark))
            }
            tag => {
                let (_, keyword) = CHARACTERISTICS.iter().find(|(own, _)| *own == tag && is_true(&clause.text()))?;
                Ok(keyword.of([role.clone()]))
            }
        })
    }

    fn operands(&mut self, clause: &Clause, count: usize) -> Result<Vec<Term>, String> {
        match words(clause) {
            ids if ids.len() == count => Ok(ids.iter().map(|id| self.name(id)).collect()),
            _ => Err(format!("`{}` with the wrong number of identifiers", clause.tag)),
        }
    }

    fn pair(&mut self, keyword: K, subject: &Term, clause: &Clause) -> Result<Term, String> {
        Ok(keyword.of([subject.clone()].into_iter().chain(self.operands(clause, 1)?)))
    }

    fn class_axiom(&mut self, keyword: K, subject: &Term, clause: &Clause) -> Result<Term, String> {
        let subject = match (qualifier(clause, "gci_relation"), qualifier(clause, "gci_filler")) {
            (None, None) => subject.clone(),
            (Some(relation), Some(filler)) => {
                let condition = K::ObjectSomeValuesFrom.of([self.name(&relation), self.name(&filler)]);
                K::ObjectIntersectionOf.of([subject.clone(), condition])
            }
            _ => return Err("a clause with only one of `gci_relation` and `gci_filler`".to_owned()),
        };
        Ok(keyword.of([subject, self.class(clause)?]))
    }

    /// The equivalence that all the `intersection_of` or `union_of` clauses of a stanza make together.
    pub(super) fn definition(&mut self, subject: &Term, tag: &str, stanza: &Stanza) -> Result<Term, String> {
        let (mut operands, mut annotations) = (Vec::new(), Vec::new());
        for part in stanza.all(tag) {
            self.value = part.value_span();
            operands.push(self.class(part));
            annotations.extend(self.qualifier_annotations(part));
        }
        // The annotations of the axiom are usually repeated on each of its clauses.
        let mut seen = FxHashSet::default();
        annotations.retain(|annotation| seen.insert(annotation.clone()));
        let operands = operands.into_iter().collect::<Result<Vec<_>, _>>()?;
        let keyword = if tag == "union_of" { K::ObjectUnionOf } else { K::ObjectIntersectionOf };
        Ok(K::EquivalentClasses.of([subject.clone(), keyword.of(operands)]).annotated(annotations))
    }

    /// A term, or a relation and a term.
    fn class(&mut self, clause: &Clause) -> Result<Term, String> {
        let ids = words(clause);
        let has_relation = clause.tag == "relationship" || clause.tag == "intersection_of" && ids.len() > 1;
        let mut operands = self.operands(clause, 1 + usize::from(has_relation))?;
        if !has_relation {
            return Ok(operands.remove(0));
        }
        let is_set = |key| qualifier(clause, key).is_some_and(|value| is_true(&value));
        let mut parts = Vec::new();
        for (key, keyword) in COUNTS {
            let Some(digits) = qualifier(clause, key) else { continue };
            parts.push(match Term::cardinality(&digits)? {
                Term::Number(0) if keyword != K::ObjectMinCardinality => {
                    K::ObjectAllValuesFrom.of([operands[0].clone(), K::ObjectComplementOf.of([operands[1].clone()])])
                }
                number => keyword.of([number].into_iter().chain(operands.clone())),
            });
        }
        if parts.is_empty() && is_set("all_only") {
            parts.extend(is_set("all_some").then(|| K::ObjectSomeValuesFrom.of(operands.clone())));
            parts.push(K::ObjectAllValuesFrom.of(operands.clone()));
        }
        Ok(match parts.len() {
            0 if self.identifiers.is_class_level(&ids[0]) => K::ObjectHasValue.of(operands),
            0 => K::ObjectSomeValuesFrom.of(operands),
            1 => parts.remove(0),
            _ => K::ObjectIntersectionOf.of(parts),
        })
    }
}
