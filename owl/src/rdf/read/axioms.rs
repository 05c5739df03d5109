//! The triples of a graph as axioms. Every triple ends up in an axiom, in the header, or in a reported problem.

use dlsp_reasoner::{Literal, vocabulary};
use rustc_hash::{FxHashMap, FxHashSet};

use super::expressions::{Refusal, Translated, Translator, is_construct};
use super::graph::{Graph, Node, Triple};
use crate::draft::Reading;
use crate::rdf::words::{self, Word as W};
use crate::term::{Keyword as K, Term};
use crate::{Error, Import};

/// How many of a node's triples are looked at to see whether it is an expression. Words sort first.
const STRUCTURE_SIZE: usize = 8;

/// A subject, predicate and object.
type Fact = [Node; 3];

pub(super) fn read(graph: &Graph, reading: &mut Reading) -> Result<(), Error> {
    let mut mapper = Mapper { nodes: Translator::new(graph, reading), reified: FxHashMap::default(), ontology: None };
    mapper.header();
    if mapper.nodes.reading.wants_header_only {
        return Ok(());
    }
    let mut annotated = mapper.annotated_axioms()?;
    for (position, &Triple { subject, predicate, object, line }) in graph.triples.iter().enumerate() {
        if mapper.nodes.is_used[position] {
            continue;
        }
        let translated = mapper.axioms([subject, predicate, object]);
        let axioms = mapper.accept(translated, line)?;
        // A triple that was refused has been reported already.
        mapper.nodes.is_used[position] |= axioms.as_ref().is_none_or(|axioms| !axioms.is_empty());
        for axiom in axioms.into_iter().flatten() {
            let untyped = &mut mapper.nodes.reading.draft.untyped;
            // The test spares hashing each axiom of a file that annotates none.
            match if annotated.is_empty() { None } else { annotated.get_mut(&axiom) } {
                Some(versions) => {
                    untyped
                        .extend(versions.drain(..).map(|version| (axiom.clone().annotated(version.annotations), line)));
                }
                None => untyped.push((axiom, line)),
            }
        }
    }
    mapper.report_unused();
    // What is left was annotated without being stated.
    let untyped = &mut reading.draft.untyped;
    for (axiom, versions) in annotated {
        untyped
            .extend(versions.into_iter().map(|version| (axiom.clone().annotated(version.annotations), version.line)));
    }
    untyped.sort_by_key(|&(_, line)| line);
    Ok(())
}

/// What one node that annotates an axiom says.
struct Version {
    annotations: Vec<Term>,
    line: u32,
}

type AnnotatedAxioms = FxHashMap<Term, Vec<Version>>;

struct Mapper<'g, 'r, 'n> {
    nodes: Translator<'g, 'r, 'n>,
    /// The nodes that annotate an annotation.
    reified: FxHashMap<Fact, Vec<Node>>,
    ontology: Option<Node>,
}

impl Mapper<'_, '_, '_> {
    /// Files often describe the ontologies that they import too, so those are passed over.
    fn header(&mut self) {
        let graph = self.nodes.graph;
        let imports = || graph.triples.iter().filter(|it| it.predicate == Node::Word(W::Imports));
        let imported: FxHashSet<_> = imports().map(|it| it.object).collect();
        let typed =
            graph.triples.iter().filter(|it| [it.predicate, it.object] == [W::Type, W::Ontology].map(Node::Word));
        self.ontology = typed.min_by_key(|it| (imported.contains(&it.subject), it.line)).map(|it| it.subject);
        let version = self.ontology.and_then(|ontology| self.nodes.take_all(ontology, W::VersionIri).next());
        let (iri, version) = (self.ontology.and_then(|it| self.iri(it)), version.and_then(|it| self.iri(it)));
        let imports = imports().filter_map(|it| Some(Import { iri: self.iri(it.object)?, line: Some(it.line) }));
        let mut imports: Vec<_> = imports.collect();
        imports.sort_by_key(|import| import.line);
        let header = self.nodes.reading.header();
        (header.iri, header.version, header.imports) = (iri, version, imports);
    }

    /// Some files give the IRI of an import as a string.
    fn iri(&self, node: Node) -> Option<String> {
        match node {
            Node::Iri(name) => Some(self.nodes.reading.names.iri(name).to_owned()),
            Node::Word(word) => Some(word.iri().to_owned()),
            Node::Literal(number) => Some(self.nodes.graph.literals[number as usize].lexical.trim().to_owned()),
            Node::Blank(_) => None,
        }
    }

    /// Writers differ on whether the annotating node shares the blank nodes of its triple or repeats them. So the
    /// two are matched by the axioms that they stand for.
    fn annotated_axioms(&mut self) -> Result<AnnotatedAxioms, Error> {
        let graph = self.nodes.graph;
        let mut on_axioms = Vec::new();
        let sources = graph.triples.iter().filter(|it| it.predicate == Node::Word(W::AnnotatedSource));
        for &Triple { subject: node, line, .. } in sources {
            let fact = self.annotated_fact(node);
            match self.accept(fact, line)? {
                Some(fact) if Some(fact[0]) == self.ontology || self.is_axiom_node(fact[0]) => {
                    self.reified.entry(fact).or_default().push(node);
                }
                Some(fact) => on_axioms.push((fact, node, line)),
                None => {}
            }
        }
        let mut annotated = AnnotatedAxioms::default();
        for (fact, node, line) in on_axioms {
            let translated = self.annotations(node).and_then(|annotations| match self.axioms(fact)? {
                axioms if axioms.is_empty() => Err("annotations on a triple that is no axiom".into()),
                axioms => Ok((axioms, annotations)),
            });
            let Some((axioms, annotations)) = self.accept(translated, line)? else { continue };
            for axiom in axioms {
                annotated.entry(axiom).or_default().push(Version { annotations: annotations.clone(), line });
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
        let is_named = !matches!(subject, Node::Blank(_));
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
        let name = if let Node::Blank(_) = subject { None } else { self.nodes.name(subject) };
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
                name == vocabulary::LANG_RANGE || self.nodes.reading.names.iri(name).starts_with(vocabulary::XSD)
            }
            _ => false,
        })
    }

    /// Reports what is malformed and goes on, but stops at a limit.
    fn accept<T>(&mut self, translated: Translated<T>, line: u32) -> Result<Option<T>, Error> {
        match translated {
            Ok(value) => return Ok(Some(value)),
            Err(Refusal::Malformed(reason)) => self.nodes.reading.left_out(line, reason),
            Err(Refusal::TooDeep) => return Err(Error::too_deep(line)),
            Err(Refusal::TooLarge) => {
                return Err(Error::at(line, "shared blank nodes make the axioms far larger than the file"));
            }
        }
        Ok(None)
    }

    /// A type that only marks structure says nothing by itself, and neither does an expression outside any axiom.
    fn report_unused(&mut self) {
        let graph = self.nodes.graph;
        let mut unused: Vec<_> = graph.triples.iter().zip(&self.nodes.is_used).filter(|(_, used)| !**used).collect();
        unused.sort_by_key(|(triple, _)| triple.line);
        for (triple, _) in unused {
            let predicate = self.iri(triple.predicate).unwrap_or_default();
            let is_expression = matches!(triple.subject, Node::Blank(_)) && self.is_structure(triple.subject);
            let problems = &mut self.nodes.reading.draft.problems;
            match triple.predicate {
                Node::Word(W::Type | W::Imports) => {}
                Node::Word(_) if is_expression => {
                    problems.assumed(
                        triple.line,
                        "passed over, since it is part of no axiom",
                        format_args!("<{predicate}>"),
                    );
                }
                _ => problems
                    .left_out(triple.line, format_args!("a triple with <{predicate}> that forms no axiom of OWL 2")),
            }
        }
    }
}
