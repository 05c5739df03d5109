//! Writes OBO Graphs JSON: terms as nodes, and the axioms of a few simple shapes. All others are left out.

mod model;

use std::collections::BTreeMap;

use dlsp_reasoner::{Axiom, Concept, Kind, Name, Names, Order, Role, vocabulary};

use super::annotations::{SCOPES, tag_of};
use super::identifiers::OBO_IN_OWL;
use super::phrases::statement_rank;
use crate::problem::Problems;
use crate::term::lower;
use crate::{Annotation, Content, Document, Error, Statement, Value};
use model::{
    Chain, Definition, DomainRange, Edge, EquivalentNodes, Graph, GraphDocument, Meta, Node, PropertyValue, Restriction,
};

pub(crate) fn write(document: &Document, names: &Names, problems: &mut Problems) -> Result<String, Error> {
    let mut writer = Writer { names, graph: Graph::default(), nodes: BTreeMap::new(), relations: BTreeMap::new() };
    let mut statements: Vec<_> = document.statements.iter().collect();
    statements.order_by_key(|statement| statement_rank(statement));
    let mut lost = BTreeMap::<_, usize>::new();
    for statement in statements.into_iter().filter(|statement| writer.statement(statement).is_none()) {
        let term = lower::content(&statement.content);
        *lost.entry(term.parts().map_or("", |(keyword, ..)| keyword.word())).or_default() += 1;
    }
    if !document.header.imports.is_empty() {
        lost.insert("Import", document.header.imports.len());
    }
    if !lost.is_empty() {
        let counts: Vec<_> = lost.iter().map(|(keyword, count)| format!("{count} {keyword}")).collect();
        problems.left_out(None, format_args!("what OBO Graphs has no form for: {}", counts.join(", ")));
    }
    let version = document.header.version.as_deref().unwrap_or_default();
    let graph = Graph {
        id: document.header.iri.as_deref().unwrap_or_default(),
        meta: Meta { version, ..writer.plain_meta(&document.annotations) },
        nodes: writer.nodes.into_values().collect(),
        domain_range_axioms: writer.relations.into_values().collect(),
        ..writer.graph
    };
    let text = serde_json::to_string_pretty(&GraphDocument { graphs: vec![graph] });
    text.map(|text| text + "\n").map_err(|error| Error::new(error.to_string()))
}

struct Writer<'a> {
    names: &'a Names,
    graph: Graph<'a>,
    nodes: BTreeMap<&'a str, Node<'a>>,
    relations: BTreeMap<&'a str, DomainRange<'a>>,
}

impl<'a> Writer<'a> {
    /// None if it is left out.
    fn statement(&mut self, Statement { content, annotations, .. }: &'a Statement) -> Option<()> {
        let names = self.names;
        match *content {
            Content::Axiom(ref axiom) => self.axiom(axiom, self.meta(annotations))?,
            Content::SubAnnotationProperty(sub, sup) => {
                self.edge(names.iri(sub), "subPropertyOf", names.iri(sup), self.meta(annotations));
            }
            Content::Annotation { subject, property, ref value } => {
                let mut node = std::mem::take(self.node(subject));
                match value {
                    Value::Literal(text) if property == vocabulary::LABEL && node.lbl.is_none() => {
                        node.lbl = Some(&text.lexical)
                    }
                    _ => self.annotate(&mut node.meta, property, value, annotations),
                }
                *self.node(subject) = node;
            }
            _ => return None,
        }
        Some(())
    }

    fn axiom(&mut self, axiom: &'a Axiom, meta: Meta<'a>) -> Option<()> {
        let names = self.names;
        let class = |concept: &Concept| Some(names.iri(concept.as_name()?));
        let role = |role: &Role| (!role.is_inverse).then(|| names.iri(role.name));
        match axiom {
            Axiom::Declaration(entity) => {
                let types = match entity.kind {
                    Kind::Concept => ("CLASS", ""),
                    Kind::Individual => ("INDIVIDUAL", ""),
                    Kind::Role => ("PROPERTY", "OBJECT"),
                    Kind::Attribute => ("PROPERTY", "DATA"),
                    Kind::AnnotationProperty => ("PROPERTY", "ANNOTATION"),
                    Kind::Datatype => return Some(()),
                };
                let node = self.node(entity.name);
                if node.r#type.is_empty() || entity.kind == Kind::Concept {
                    (node.r#type, node.property_type) = types;
                }
            }
            Axiom::SubConcept(sub, Concept::Exists(own, filler)) => {
                self.edge(class(sub)?, role(own)?, class(filler)?, meta)
            }
            Axiom::SubConcept(sub, Concept::ForAll(own, filler)) => {
                let edge = Edge { sub: class(sub)?, pred: role(own)?, obj: class(filler)?, meta };
                self.relation(edge.pred).all_values_from_edges.push(edge);
            }
            Axiom::SubConcept(sub, sup) => self.edge(class(sub)?, "is_a", class(sup)?, meta),
            Axiom::EquivalentConcepts(concepts) => match &concepts[..] {
                [Concept::Named(name), Concept::And(parts)] | [Concept::And(parts), Concept::Named(name)] => {
                    let mut definition =
                        Definition { defined_class_id: names.iri(*name), meta, ..Definition::default() };
                    for part in parts {
                        match part {
                            Concept::Exists(own, filler) => {
                                definition
                                    .restrictions
                                    .push(Restriction { property_id: role(own)?, filler_id: class(filler)? });
                            }
                            _ => definition.genus_ids.push(class(part)?),
                        }
                    }
                    self.graph.logical_definition_axioms.push(definition);
                }
                _ => {
                    let node_ids: Vec<_> = concepts.iter().map(class).collect::<Option<_>>()?;
                    let representative_node_id = node_ids.iter().min()?;
                    self.graph.equivalent_nodes_sets.push(EquivalentNodes { representative_node_id, node_ids, meta });
                }
            },
            Axiom::SubRole(sub, sup) => self.edge(role(sub)?, "subPropertyOf", role(sup)?, meta),
            Axiom::SubAttribute(sub, sup) => self.edge(names.iri(*sub), "subPropertyOf", names.iri(*sup), meta),
            Axiom::InverseRoles(one, other) => self.edge(role(one)?, "inverseOf", role(other)?, meta),
            Axiom::SubRoleChain(chain, sup) => {
                let chain_predicate_ids = chain.iter().map(role).collect::<Option<_>>()?;
                self.graph.property_chain_axioms.push(Chain { predicate_id: role(sup)?, chain_predicate_ids, meta });
            }
            Axiom::RoleDomain(own, concept) | Axiom::RoleRange(own, concept) => {
                let class = class(concept)?;
                let DomainRange { domain_class_ids, range_class_ids, .. } = self.relation(role(own)?);
                (if matches!(axiom, Axiom::RoleDomain(..)) { domain_class_ids } else { range_class_ids }).push(class);
            }
            Axiom::ConceptAssertion(concept, member) => {
                self.edge(names.iri(member.name()), "type", class(concept)?, meta)
            }
            Axiom::RoleAssertion(own, subject, object) => {
                self.edge(names.iri(subject.name()), role(own)?, names.iri(object.name()), meta);
            }
            _ => return None,
        }
        Some(())
    }

    fn node(&mut self, name: Name) -> &mut Node<'a> {
        let id = self.names.iri(name);
        self.nodes.entry(id).or_insert_with(|| Node { id, ..Node::default() })
    }

    fn edge(&mut self, sub: &'a str, pred: &'a str, obj: &'a str, meta: Meta<'a>) {
        self.graph.edges.push(Edge { sub, pred, obj, meta });
    }

    fn relation(&mut self, predicate_id: &'a str) -> &mut DomainRange<'a> {
        self.relations.entry(predicate_id).or_insert_with(|| DomainRange { predicate_id, ..DomainRange::default() })
    }

    fn text(&self, value: &'a Value) -> &'a str {
        match value {
            Value::Name(name) => self.names.iri(*name),
            Value::Literal(literal) => &literal.lexical,
        }
    }

    fn meta(&self, annotations: impl IntoIterator<Item = &'a Annotation>) -> Meta<'a> {
        let mut meta = Meta::default();
        annotations.into_iter().for_each(|it| self.annotate(&mut meta, it.property, &it.value, &it.annotations));
        meta
    }

    /// For the ontology, whose annotations readers look for in one list.
    fn plain_meta(&self, annotations: &'a [Annotation]) -> Meta<'a> {
        let values = annotations.iter().map(|it| self.value(self.names.iri(it.property), &it.value, &it.annotations));
        Meta { basic_property_values: values.collect(), ..Meta::default() }
    }

    fn annotate(&self, meta: &mut Meta<'a>, property: Name, value: &'a Value, nested: &'a [Annotation]) {
        let (iri, text) = (self.names.iri(property), self.text(value));
        let scope = SCOPES.iter().find(|(_, own)| iri.strip_prefix(OBO_IN_OWL) == Some(own));
        match tag_of(iri) {
            _ if let Some((_, scope)) = scope => meta.synonyms.push(self.cited(scope, value, nested)),
            Some("def") if meta.definition.is_none() => meta.definition = Some(self.cited("", value, nested).into()),
            Some("xref") => meta.xrefs.push(self.value("", value, nested)),
            Some("comment") => meta.comments.push(text),
            Some("subset") => meta.subsets.push(text),
            Some("is_obsolete") if matches!(text, "true" | "1") => meta.deprecated = true,
            // It only repeats the IRI.
            Some("id") => {}
            _ => meta.basic_property_values.push(self.value(iri, value, nested)),
        }
    }

    fn value(
        &self,
        pred: &'a str,
        value: &'a Value,
        nested: impl IntoIterator<Item = &'a Annotation>,
    ) -> PropertyValue<'a> {
        PropertyValue { pred, val: Some(self.text(value)), meta: self.meta(nested), ..PropertyValue::default() }
    }

    /// A definition or a synonym, which has its sources and its type beside it.
    fn cited(&self, pred: &'a str, value: &'a Value, nested: &'a [Annotation]) -> PropertyValue<'a> {
        let (mut synonym_type, mut xrefs, mut others) = ("", Vec::new(), Vec::new());
        for annotation in nested {
            match tag_of(self.names.iri(annotation.property)) {
                Some("xref") => xrefs.push(self.text(&annotation.value)),
                Some("hasSynonymType") if synonym_type.is_empty() && !pred.is_empty() => {
                    synonym_type = self.text(&annotation.value)
                }
                _ => others.push(annotation),
            }
        }
        PropertyValue { synonym_type, xrefs, ..self.value(pred, value, others) }
    }
}
