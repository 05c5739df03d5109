//! The triples of a graph as axioms. Every triple ends up in an axiom, in the header, or in a reported problem.

use dlsp_reasoner::{Literal, vocabulary};
use rustc_hash::{FxHashMap, FxHashSet};

use super::expressions::{Refusal, Translated, Translator, is_construct};
use super::graph::{Fact, Node, Triple};
use crate::problem::Fault;
use crate::rdf::words::{self, Word as W};
use crate::reading::{Heading, Parts, Run};
use crate::span::Span;
use crate::term::kinds::as_definition;
use crate::term::{Keyword as K, Term};

/// The rest of the graph is then not read.
pub(crate) const TOO_LARGE: &str = "shared blank nodes make the axioms far larger than the file";

/// How many of a node's triples are looked at to see whether it is an expression. Words sort first.
const STRUCTURE_SIZE: usize = 8;

/// What the triples of a run say, in written order. A triple that is written twice gives its axiom twice, so that
/// taking out one of the two is seen not to be enough.
pub(crate) fn read(run: &mut Run) -> Parts {
    let graph = &run.triples.take_graph();
    let mut mapper = Mapper { nodes: Translator::new(graph, run), reified: FxHashMap::default(), ontology: None };
    mapper.header();
    if let Err(fault) = mapper.all_axioms() {
        mapper.nodes.parts.faults.push(fault);
    }
    let mut parts = mapper.nodes.parts;
    parts.untyped.sort_by_key(|&(_, span)| span);
    parts
}

/// What one node that annotates an axiom says.
struct Version {
    annotations: Vec<Term>,
    span: Span,
    is_stated: bool,
}

/// By the subject of the annotated triple, unless that is blank, and the axiom.
type AnnotatedAxioms = FxHashMap<(Option<Node>, Term), Vec<Version>>;

fn if_named(node: Node) -> Option<Node> {
    (!node.is_blank()).then_some(node)
}

struct Mapper<'g, 'r, 'n> {
    nodes: Translator<'g, 'r, 'n>,
    /// The nodes that annotate an annotation.
    reified: FxHashMap<Fact, Vec<Node>>,
    ontology: Option<Node>,
}

impl Mapper<'_, '_, '_> {
    /// Fails only if the graph stands for too much to go on.
    fn all_axioms(&mut self) -> Result<(), Fault> {
        let (graph, mut annotated) = (self.nodes.graph, self.annotated_axioms()?);
        for (position, triple) in graph.triples.iter().enumerate() {
            if self.nodes.is_used[position] {
                continue;
            }
            for span in graph.places(triple) {
                let translated = self.axioms(triple.fact());
                let axioms = self.accept(translated, span)?;
                // A triple that was refused has been reported already.
                self.nodes.is_used[position] |= axioms.as_ref().is_none_or(|axioms| !axioms.is_empty());
                for axiom in axioms.into_iter().flatten() {
                    let (key, span) = ((if_named(triple.subject), axiom), self.extent(triple.subject, span));
                    // The test spares hashing each axiom of a file that annotates none.
                    match if annotated.is_empty() { None } else { annotated.get_mut(&key) } {
                        Some(versions) => versions.iter_mut().try_for_each(|it| self.annotate(&key.1, it, span))?,
                        None => self.nodes.parts.untyped.push((key.1, span)),
                    }
                }
            }
        }
        self.report_unused();
        for ((_, axiom), versions) in annotated {
            for Version { annotations, span, .. } in versions.into_iter().filter(|version| !version.is_stated) {
                self.nodes.parts.untyped.push((axiom.clone().annotated(annotations), span));
            }
        }
        Ok(())
    }

    fn annotate(&mut self, axiom: &Term, version: &mut Version, span: Span) -> Result<(), Fault> {
        let axiom = axiom.clone().annotated(version.annotations.iter().cloned());
        if std::mem::replace(&mut version.is_stated, true) {
            let spent = self.nodes.spend(axiom.weight());
            self.accept(spent, span)?;
        }
        self.nodes.parts.untyped.push((axiom, span));
        Ok(())
    }

    /// Where the axiom of a triple is written. If its subject is written in place and is no individual, that is its unit.
    fn extent(&self, subject: Node, triple: Span) -> Span {
        match subject {
            Node::Inline(number) if self.is_structure(subject) || self.is_axiom_node(subject) => {
                self.nodes.graph.holder(number).span
            }
            _ => triple,
        }
    }

    /// Files often describe the ontologies that they import or succeed too, so those are passed over.
    fn header(&mut self) {
        let graph = self.nodes.graph;
        let imports = || graph.triples.iter().filter(|it| it.predicate == Node::Word(W::Imports));
        let typed =
            graph.triples.iter().filter(|it| [it.predicate, it.object] == [W::Type, W::Ontology].map(Node::Word));
        let links = typed.clone().flat_map(|it| &graph.triples[graph.about(it.subject)]);
        let links = links.filter(|it| it.object != it.subject).chain(imports());
        let others: FxHashSet<_> = links.map(|it| it.object).collect();
        let main = typed.min_by_key(|it| (others.contains(&it.subject), it.span));
        // Only an ontology has imports, whether or not it is said to be one.
        let main = main.or_else(|| imports().min_by_key(|it| it.span));
        let mut heading = Vec::new();
        if let Some(&Triple { subject, span, .. }) = main {
            self.ontology = Some(subject);
            heading.extend(self.iri(subject).map(|iri| (Heading::Iri(iri), span)));
            _ = self.nodes.take_all(subject, W::VersionIri);
            let version = graph.triples[graph.with(subject, W::VersionIri)].iter().min_by_key(|it| it.span);
            heading.extend(version.and_then(|it| Some((Heading::Version(self.iri(it.object)?), it.span))));
        }
        heading.extend(imports().filter_map(|it| Some((Heading::Import(self.iri(it.object)?), it.span))));
        heading.sort_by_key(|&(_, span)| span);
        self.nodes.parts.heading = heading;
    }

    /// Some files give the IRI of an import as a string.
    fn iri(&self, node: Node) -> Option<String> {
        match node {
            Node::Iri(name) => Some(self.nodes.run.names.iri(name).to_owned()),
            Node::Word(word) => Some(word.iri().to_owned()),
            Node::Literal(number) => Some(self.nodes.graph.literals[number as usize].lexical.trim().to_owned()),
            Node::Inline(_) | Node::Labelled(_) => None,
        }
    }

    /// Writers differ on whether the annotating node shares the blank nodes of its triple or repeats them. So the
    /// two are matched by the axioms that they stand for.
    fn annotated_axioms(&mut self) -> Result<AnnotatedAxioms, Fault> {
        let graph = self.nodes.graph;
        let mut on_axioms = Vec::new();
        let sources = graph.triples.iter().filter(|it| it.predicate == Node::Word(W::AnnotatedSource));
        for &Triple { subject: node, span, .. } in sources {
            let fact = self.annotated_fact(node);
            match self.accept(fact, span)? {
                Some(fact) if Some(fact[0]) == self.ontology || self.is_axiom_node(fact[0]) => {
                    self.reified.entry(fact).or_default().push(node);
                }
                Some(fact) => on_axioms.push((fact, node, span)),
                None => {}
            }
        }
        let mut annotated = AnnotatedAxioms::default();
        for (fact, node, span) in on_axioms {
            let translated = self.annotations(node).and_then(|annotations| match self.axioms(fact)? {
                axioms if axioms.is_empty() => Err("annotations on a triple that is no axiom".into()),
                axioms => Ok((axioms, annotations)),
            });
            let Some((axioms, annotations)) = self.accept(translated, span)? else { continue };
            let span = self.extent(node, span);
            for axiom in axioms {
                let version = Version { annotations: annotations.clone(), span, is_stated: false };
                annotated.entry((if_named(fact[0]), axiom)).or_default().push(version);
            }
        }
        Ok(annotated)
    }

    fn annotated_fact(&mut self, node: Node) -> Translated<Fact> {
        let mut part = |word| self.nodes.take(node, word);
        Ok([part(W::AnnotatedSource)?, part(W::AnnotatedProperty)?, part(W::AnnotatedTarget)?])
    }

    /// Whether the node stands for an axiom or annotation, so that its other triples annotate that.
    fn is_axiom_node(&self, node: Node) -> bool {
        let is_axiom =
            |class: W| matches!(class, W::NegativeAssertion | W::Imp) || class.meaning(&words::GROUPS).is_some();
        self.nodes.graph.has(node, W::AnnotatedSource) || self.nodes.graph.types(node).any(is_axiom)
    }

    fn annotations(&mut self, node: Node) -> Translated<Vec<Term>> {
        let mut annotations = Vec::new();
        for position in self.nodes.graph.about(node) {
            let Triple { predicate, object, .. } = self.nodes.graph.triples[position];
            if let Node::Iri(_) = predicate {
                self.nodes.is_used[position] = true;
                annotations.extend(self.annotation([node, predicate, object])?);
            }
        }
        Ok(annotations)
    }

    /// One annotation, once for each node that annotates it in turn.
    fn annotation(&mut self, fact @ [_, predicate, object]: Fact) -> Translated<Vec<Term>> {
        let plain = K::Annotation.of([self.nodes.value(predicate)?, self.nodes.value(object)?]);
        let Some(nodes) = self.reified.get(&fact).cloned() else { return Ok(vec![plain]) };
        let nested = nodes.into_iter().map(|node| {
            self.nodes.enter(node)?;
            let nested = self.annotations(node);
            self.nodes.leave(node);
            Ok(plain.clone().annotated(nested?))
        });
        nested.collect()
    }

    /// Nothing for a triple that is only a part of something else.
    fn axioms(&mut self, fact @ [subject, predicate, object]: Fact) -> Translated<Vec<Term>> {
        let is_named = !subject.is_blank();
        let Node::Word(word) = predicate else {
            if Some(subject) == self.ontology {
                return self.annotation(fact);
            }
            if self.is_axiom_node(subject) || !is_named && self.is_structure(subject) {
                return Ok(Vec::new());
            }
            let [property, subject, value] = [predicate, subject, object].map(|node| self.nodes.value(node));
            return Ok(vec![K::ObjectPropertyAssertion.of([property?, subject?, value?])]);
        };
        let nodes = &mut self.nodes;
        let axiom = match word {
            W::Type => return self.typing(subject, object),
            W::InverseOf if !is_named => return Ok(Vec::new()),
            W::SameAs | W::DifferentFrom if let Some(keyword) = word.meaning(&words::PAIRS) => {
                keyword.of([nodes.value(subject)?, nodes.value(object)?])
            }
            W::EquivalentClass => {
                let operands = [nodes.expression(subject)?, nodes.expression(object)?];
                K::EquivalentClasses.of(as_definition(operands, nodes.run.names))
            }
            _ if let Some(keyword) = word.meaning(&words::PAIRS) => {
                keyword.of([nodes.expression(subject)?, nodes.expression(object)?])
            }
            W::DisjointUnionOf => K::DisjointUnion
                .of([nodes.value(subject)?].into_iter().chain(nodes.list(object, Translator::expression)?)),
            W::PropertyChainAxiom => {
                let chain = K::ObjectPropertyChain.of(nodes.list(object, Translator::expression)?);
                K::SubObjectPropertyOf.of([chain, nodes.expression(subject)?])
            }
            W::HasKey => {
                let properties = K::Group.of(nodes.list(object, Translator::expression)?);
                K::HasKey.of([nodes.expression(subject)?, properties, K::Group.of([])])
            }
            // In OWL 1 this defines the named class.
            _ if is_named && is_construct(word) => {
                let (name, definitions) = (nodes.value(subject)?, nodes.constructs(subject)?);
                return Ok(definitions.into_iter().map(|it| K::EquivalentClasses.of([name.clone(), it])).collect());
            }
            _ => return Ok(Vec::new()),
        };
        Ok(vec![axiom])
    }

    /// The axiom of an `rdf:type` triple.
    fn typing(&mut self, subject: Node, class: Node) -> Translated<Vec<Term>> {
        let Node::Word(word) = class else {
            return Ok(vec![K::ClassAssertion.of([self.nodes.expression(class)?, self.nodes.value(subject)?])]);
        };
        let name = if subject.is_blank() { None } else { self.nodes.name(subject) };
        let axiom = match (word, name) {
            (_, Some(name)) if let Some(kind) = word.meaning(&words::DECLARATIONS) => {
                K::Declaration.of([Term::Entity(kind, name)])
            }
            (W::Property, Some(name)) => K::Declaration.of([Term::Name(name)]),
            (W::DeprecatedClass | W::DeprecatedProperty, Some(name)) => {
                let yes = Term::Literal(Literal::typed("true", vocabulary::BOOLEAN));
                K::AnnotationAssertion.of([Term::Name(vocabulary::DEPRECATED), Term::Name(name), yes])
            }
            _ if let Some(keyword) = word.meaning(&words::CHARACTERISTICS) => {
                keyword.of([self.nodes.expression(subject)?])
            }
            _ => match self.axiom_node(subject, word)? {
                Some(axiom) => axiom.annotated(self.annotations(subject)?),
                None => return Ok(Vec::new()),
            },
        };
        Ok(vec![axiom])
    }

    fn axiom_node(&mut self, node: Node, class: W) -> Translated<Option<Term>> {
        let nodes = &mut self.nodes;
        Ok(Some(match class {
            W::Imp => {
                let (body, head) = (nodes.take(node, W::Body)?, nodes.take(node, W::Head)?);
                K::DLSafeRule.of([
                    K::Body.of(nodes.list(body, Translator::atom)?),
                    K::Head.of(nodes.list(head, Translator::atom)?),
                ])
            }
            W::NegativeAssertion => {
                let (property, source) =
                    (nodes.take(node, W::AssertionProperty)?, nodes.take(node, W::SourceIndividual)?);
                let target = nodes.take_either(node, W::TargetValue, W::TargetIndividual)?;
                K::NegativeObjectPropertyAssertion.of([
                    nodes.expression(property)?,
                    nodes.value(source)?,
                    nodes.value(target)?,
                ])
            }
            _ if let Some(keyword) = class.meaning(&words::GROUPS) => {
                let members = nodes.take_either(node, W::DistinctMembers, W::Members)?;
                let member = if class == W::AllDifferent { Translator::value } else { Translator::expression };
                keyword.of(nodes.list(members, member)?)
            }
            _ => return Ok(None),
        }))
    }

    /// Whether a blank node is part of an expression, and so no individual.
    fn is_structure(&self, node: Node) -> bool {
        let graph = self.nodes.graph;
        graph.triples[graph.about(node)].iter().take(STRUCTURE_SIZE).any(|triple| match triple.predicate {
            Node::Word(word) => is_construct(word) || matches!(word, W::First | W::InverseOf),
            Node::Iri(name) => {
                name == vocabulary::LANG_RANGE || self.nodes.run.names.iri(name).starts_with(vocabulary::XSD)
            }
            _ => false,
        })
    }

    /// Reports what is malformed and goes on, unless there is too much of it.
    fn accept<T>(&mut self, translated: Translated<T>, span: Span) -> Result<Option<T>, Fault> {
        self.nodes.parts.faults.push(match translated {
            Ok(value) => return Ok(Some(value)),
            Err(Refusal::Malformed(reason)) => Fault::left_out(span, reason),
            Err(Refusal::TooDeep) => Fault::too_deep(span),
            Err(Refusal::TooLarge) => return Err(Fault::broken(span, TOO_LARGE)),
        });
        Ok(None)
    }

    /// A type that only marks structure says nothing by itself, and neither does an expression outside any axiom.
    fn report_unused(&mut self) {
        let graph = self.nodes.graph;
        for (position, triple) in graph.triples.iter().enumerate() {
            if self.nodes.is_used[position] || matches!(triple.predicate, Node::Word(W::Type | W::Imports)) {
                continue;
            }
            let (span, predicate) = (triple.span, self.iri(triple.predicate).unwrap_or_default());
            let is_expression = triple.subject.is_blank() && self.is_structure(triple.subject);
            // SHACL and others give names to lists of their own.
            let is_list = matches!(triple.predicate, Node::Word(W::First | W::Rest));
            self.nodes.parts.faults.push(if is_list || is_expression && matches!(triple.predicate, Node::Word(_)) {
                Fault::assumed(span, "passed over, since it is part of no axiom", format_args!("<{predicate}>"))
            } else {
                Fault::left_out(span, format_args!("a triple with <{predicate}> that forms no axiom of OWL 2"))
            });
        }
    }
}
