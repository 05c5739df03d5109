//! RDF/XML to triples. Node and property elements alternate; a stack holds those that are open.

use dlsp_reasoner::vocabulary::RDF;

use super::graph::{Builder, Node};
use crate::rdf::words::Word;
use crate::xml::{Element, Event, Events};
use crate::{Error, prefixes};

/// The attributes that are part of the syntax. Early RDF wrote them without a prefix.
const SYNTAX: [&str; 8] = ["about", "ID", "nodeID", "resource", "datatype", "parseType", "bagID", "aboutEach"];

/// A triple that still lacks its object.
#[derive(Clone, Copy)]
struct Edge {
    subject: Node,
    predicate: Node,
    line: u32,
}

enum Open {
    /// `rdf:RDF`, which holds nodes.
    Root,
    /// A node, which holds properties, with the number of its `rdf:li` so far.
    Node(Node, u32),
    /// A property that holds one node, or else text.
    Property { edge: Edge, text: String, datatype: Option<String>, language: Option<String>, has_object: bool },
    /// A list, with the edge that leads to its next cell.
    Collection(Edge),
}

pub(super) fn read(text: &str, graph: &mut Builder) -> Result<(), Error> {
    let mut events = Events::new(text, graph.reading.base());
    let root = events.root()?;
    graph.reading.header().prefixes = events.prefixes();
    if !graph.reading.header().prefixes.iter().any(|(_, namespace)| namespace == RDF) && !root.name.starts_with(RDF) {
        let name = root.name.rsplit(['#', '/', ':']).next().unwrap_or_default();
        return Err(Error::at(root.line, format!("this XML is neither RDF/XML nor OWL/XML: its root is `{name}`")));
    }
    let mut parser = Parser { events, graph };
    let mut stack = vec![if is_rdf(&root.name, "RDF") { Open::Root } else { Open::Node(parser.node(&root), 0) }];
    while let Some(top) = stack.last_mut() {
        if parser.graph.has_enough() {
            return Ok(());
        }
        match (parser.events.next()?, top) {
            (Event::Start(element), top) => {
                let opened = parser.open(&element, top)?;
                stack.extend(opened);
            }
            (Event::Text(part), Open::Property { text, has_object: false, .. }) => text.push_str(&part),
            (Event::Text(part), _) => parser.pass_over(&part),
            (Event::End, _) => stack.pop().into_iter().for_each(|open| parser.close(open)),
        }
    }
    parser.events.end()
}

fn is_rdf(name: &str, local: &str) -> bool {
    name.strip_prefix(RDF) == Some(local)
}

fn syntax<'a>(element: &'a Element, local: &str) -> Option<&'a str> {
    element.attributes.iter().find(|(name, _)| is_rdf(name, local) || name == local).map(|(_, value)| value.as_str())
}

fn property_attributes(element: &Element) -> impl Iterator<Item = &(String, String)> {
    element.attributes.iter().filter(|(name, _)| name.contains(':') && !SYNTAX.iter().any(|local| is_rdf(name, local)))
}

struct Parser<'t, 'g, 'r, 'n> {
    events: Events<'t>,
    graph: &'g mut Builder<'r, 'n>,
}

impl Parser<'_, '_, '_, '_> {
    fn open(&mut self, element: &Element, parent: &mut Open) -> Result<Option<Open>, Error> {
        for (name, _) in element.attributes.iter().filter(|(name, _)| !name.contains(':') && !SYNTAX.contains(&&**name))
        {
            self.graph.reading.left_out(element.line, format_args!("the attribute `{name}`, which has no namespace"));
        }
        if let Open::Node(subject, items) = parent {
            let predicate = if is_rdf(&element.name, "li") {
                *items += 1;
                self.graph.iri(&format!("{RDF}_{items}"))
            } else {
                self.graph.iri(&element.name)
            };
            return self.property(element, Edge { subject: *subject, predicate, line: element.line });
        }
        let node = self.node(element);
        match parent {
            Open::Property { edge, text, has_object, .. } => {
                self.pass_over(&std::mem::take(text));
                self.complete(*edge, node);
                *has_object = true;
            }
            Open::Collection(edge) => {
                let cell = self.graph.fresh();
                self.complete(*edge, cell);
                self.graph.add(cell, Node::Word(Word::First), node, element.line);
                *edge = Edge { subject: cell, predicate: Node::Word(Word::Rest), line: element.line };
            }
            Open::Root | Open::Node(..) => {}
        }
        Ok(Some(Open::Node(node, 0)))
    }

    fn node(&mut self, element: &Element) -> Node {
        let node = match (syntax(element, "about"), syntax(element, "ID"), syntax(element, "nodeID")) {
            (Some(reference), ..) => self.resolve(reference),
            (_, Some(fragment), _) => self.resolve(&format!("#{fragment}")),
            (.., Some(label)) => self.graph.blank(label),
            _ => self.graph.fresh(),
        };
        if !is_rdf(&element.name, "Description") {
            let class = self.graph.iri(&element.name);
            self.graph.add(node, Node::Word(Word::Type), class, element.line);
        }
        self.describe(node, element);
        node
    }

    fn describe(&mut self, node: Node, element: &Element) {
        for (name, value) in property_attributes(element) {
            let predicate = self.graph.iri(name);
            let is_type = predicate == Node::Word(Word::Type);
            let object =
                if is_type { self.resolve(value) } else { self.graph.literal(value, None, self.events.language()) };
            self.graph.add(node, predicate, object, element.line);
        }
    }

    fn property(&mut self, element: &Element, edge: Edge) -> Result<Option<Open>, Error> {
        let object = match (syntax(element, "parseType"), syntax(element, "resource"), syntax(element, "nodeID")) {
            (Some("Collection" | "daml:collection"), ..) => return Ok(Some(Open::Collection(edge))),
            (Some("Resource"), ..) => self.graph.fresh(),
            (Some(_), ..) => {
                let literal = self.graph.literal(self.events.markup()?, Some(&format!("{RDF}XMLLiteral")), None);
                self.complete(edge, literal);
                return Ok(None);
            }
            (_, Some(reference), _) => self.resolve(reference),
            (.., Some(label)) => self.graph.blank(label),
            _ if property_attributes(element).next().is_some() && syntax(element, "datatype").is_none() => {
                self.graph.fresh()
            }
            _ => {
                let datatype =
                    syntax(element, "datatype").map(|it| prefixes::resolve(it, self.events.base()).into_owned());
                let is_plain =
                    datatype.as_ref().is_none_or(|it| is_rdf(it, "langString") || is_rdf(it, "PlainLiteral"));
                let language = self.events.language().filter(|_| is_plain).map(str::to_owned);
                return Ok(Some(Open::Property { edge, text: String::new(), datatype, language, has_object: false }));
            }
        };
        self.complete(edge, object);
        self.describe(object, element);
        Ok(Some(Open::Node(object, 0)))
    }

    fn close(&mut self, open: Open) {
        match open {
            Open::Property { edge, text, datatype, language, has_object: false } => {
                let literal = self.graph.literal(&text, datatype.as_deref(), language.as_deref());
                self.complete(edge, literal);
            }
            Open::Collection(edge) => self.complete(edge, Node::Word(Word::Nil)),
            _ => {}
        }
    }

    fn pass_over(&mut self, text: &str) {
        if !text.trim_start().is_empty() {
            self.graph.reading.left_out(self.events.line(), "text between elements, where RDF has no place for it");
        }
    }

    fn complete(&mut self, edge: Edge, object: Node) {
        self.graph.add(edge.subject, edge.predicate, object, edge.line);
    }

    fn resolve(&mut self, reference: &str) -> Node {
        self.graph.iri(&prefixes::resolve(reference.trim(), self.events.base()))
    }
}
