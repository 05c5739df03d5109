//! RDF/XML to triples. Node and property elements alternate; a stack holds those that are open.

use std::sync::Arc;

use dlsp_reasoner::vocabulary::{self, RDF};

use super::graph::Node;
use crate::prefixes;
use crate::problem::Fault;
use crate::rdf::words::Word;
use crate::reading::Reading;
use crate::scope::Stage;
use crate::span::Span;
use crate::xml::tokens::{Markup, Token};
use crate::xml::{self, Attribute, Element, Event, Events, Unit};

const STRAY_TEXT: &str = "text between elements, where RDF has no place for it";

/// The attributes that are part of the syntax. Early RDF wrote them without a prefix.
const SYNTAX: [&str; 8] = ["about", "ID", "nodeID", "resource", "datatype", "parseType", "bagID", "aboutEach"];

/// A triple that still lacks its object.
#[derive(Clone, Copy)]
struct Edge {
    subject: Node,
    predicate: Node,
    /// The tag that opens it.
    start: Span,
    /// The name that `rdf:ID` gives to the triple.
    name: Option<Node>,
}

/// An open element.
struct Open {
    /// What its name stands for, since its closing tag mentions that again.
    name: Node,
    /// The triple that it makes. It is added at the end of the element, and so reaches there.
    triple: Option<(Edge, Node)>,
    content: Content,
}

enum Content {
    /// The properties of a node, with the number of its `rdf:li` so far.
    Properties(Node, u32),
    /// One node, or else text.
    Object { edge: Edge, text: String, datatype: Option<String>, language: Option<String> },
    /// A list, with the edge that leads to its next cell.
    Members(Edge),
}

pub(crate) fn read(reading: &mut Reading, at: usize) -> Option<Span> {
    Some(match xml::next_unit(reading, at)? {
        Unit::Root(tag) => root(reading, at, tag),
        Unit::Element(span) => description(reading, span),
        Unit::Text(span) => {
            reading.left_out(span, STRAY_TEXT);
            span
        }
        Unit::Other(span) => span,
    })
}

fn root(reading: &mut Reading, at: usize, tag: Token) -> Span {
    let outer = Arc::clone(&reading.scope);
    let (root, mut inner) = Events::new(reading.text, tag.span, &outer, reading.run.entity_budget).root(tag);
    inner.prefixes = inner.xml.namespaces.clone();
    inner.stage = if tag.markup == Markup::Empty { Stage::After } else { Stage::Inside };
    let mut span = tag.span;
    match root {
        Err(fault) => reading.report(fault),
        Ok(root) if is_rdf(&root.name, "RDF") => {}
        // A lone node needs no `rdf:RDF` around it.
        Ok(root) if root.name.starts_with(RDF) || inner.prefixes.values().any(|namespace| namespace == RDF) => {
            reading.scope_mut().xml.margin = Some(0);
            span = xml::element(reading, at, tag);
            description(reading, span);
            inner.stage = Stage::After;
        }
        Ok(root) => {
            let name = root.name.rsplit(['#', '/', ':']).next().unwrap_or_default();
            reading.broken(tag.name, format!("this XML is neither RDF/XML nor OWL/XML: its root is `{name}`"));
            inner.stage = Stage::Foreign;
        }
    }
    *reading.scope_mut() = inner;
    span
}

/// Of a named node with a mistake, the properties before the mistake are kept. So are those after a lone tag that is
/// still being typed.
fn description(reading: &mut Reading, span: Span) -> Span {
    let scope = Arc::clone(&reading.scope);
    let events = Events::new(reading.text, span, &scope, reading.run.entity_budget);
    let (mut sound, mut is_broken) = (reading.run.triples.mark(), false);
    let mut parser = Parser { events, reading, stack: Vec::new() };
    loop {
        let was_in_named = matches!(parser.stack[..], [Open { content: Content::Properties(Node::Iri(_), _), .. }]);
        if was_in_named && !is_broken {
            sound = parser.reading.run.triples.mark();
        }
        match parser.step() {
            Ok(()) if parser.stack.is_empty() => break,
            Ok(()) => {}
            Err(fault) => {
                let is_first = !std::mem::replace(&mut is_broken, true);
                let is_lone_tag = was_in_named && fault.span == parser.events.span && !parser.events.is_at_end();
                parser.reading.parts.faults.extend(is_first.then_some(fault));
                if !(is_first && is_lone_tag) {
                    parser.reading.run.triples.take_back(sound);
                    break;
                }
            }
        }
    }
    parser.reading.run.entity_budget = parser.events.budget;
    span
}

/// With `rdf:datatype`, RDF wants an XML literal escaped, and the OWL API writes it as it is. Text without elements is
/// taken to be escaped if that makes it well formed.
fn unescaped_markup(markup: String) -> String {
    let plain = || markup.replace("&lt;", "<").replace("&gt;", ">").replace("&#xD;", "\r").replace("&amp;", "&");
    (!markup.contains('<')).then(plain).filter(|it| xml::normal_markup(it).is_some()).unwrap_or(markup)
}

fn is_rdf(name: &str, local: &str) -> bool {
    name.strip_prefix(RDF) == Some(local)
}

fn syntax<'e, 't>(element: &'e Element<'t>, local: &str) -> Option<&'e Attribute<'t>> {
    element.attributes.iter().find(|it| is_rdf(&it.name, local) || it.name == local)
}

fn property_attributes<'e, 't>(element: &'e Element<'t>) -> impl Iterator<Item = &'e Attribute<'t>> {
    element.attributes.iter().filter(|it| it.name.contains(':') && !SYNTAX.iter().any(|local| is_rdf(&it.name, local)))
}

struct Parser<'t, 'p, 'r, 'a> {
    events: Events<'t>,
    reading: &'p mut Reading<'r, 'a>,
    stack: Vec<Open>,
}

impl Parser<'_, '_, '_, '_> {
    fn step(&mut self) -> Result<(), Fault> {
        match (self.events.next()?, self.stack.last_mut()) {
            (Event::Start(element), _) => self.open(&element)?,
            (Event::Text(part), Some(Open { content: Content::Object { text, .. }, triple: None, .. })) => {
                text.push_str(&part);
            }
            (Event::Text(part), _) => self.pass_over(&part, xml::trimmed(self.reading.text, self.events.span)),
            (Event::End(name), _) => self.close(name),
        }
        Ok(())
    }

    fn open(&mut self, element: &Element) -> Result<(), Fault> {
        for it in element.attributes.iter().filter(|it| !it.name.contains(':') && !SYNTAX.contains(&&*it.name)) {
            self.reading.left_out(it.name_span, format_args!("the attribute `{}`, which has no namespace", it.name));
        }
        if let Some(Open { content: Content::Properties(subject, items), .. }) = self.stack.last_mut() {
            let (subject, is_item) = (*subject, is_rdf(&element.name, "li"));
            *items += u32::from(is_item);
            let predicate = match is_item {
                true => self.reading.iri_node(&format!("{RDF}_{items}"), None),
                false => self.reading.iri_node(&element.name, Some(element.name_span)),
            };
            let name = syntax(element, "ID").map(|it| self.resolve(&format!("#{}", it.value), it));
            return self.property(element, Edge { subject, predicate, start: element.span, name });
        }
        let (name, node) = self.node(element);
        match self.stack.last_mut() {
            Some(Open { content: Content::Object { edge, text, .. }, triple, .. }) => {
                let (start, text) = (edge.start, std::mem::take(text));
                if let Some((edge, earlier)) = triple.replace((*edge, node)) {
                    self.reading.triple(edge.subject, edge.predicate, earlier, start);
                }
                self.pass_over(&text, start);
            }
            Some(Open { content: Content::Members(edge), triple, .. }) => {
                let cell = self.reading.fresh_node();
                let next = Edge { subject: cell, predicate: Node::Word(Word::Rest), start: element.span, name: None };
                match (std::mem::replace(edge, next), &triple) {
                    (first, None) => *triple = Some((first, cell)),
                    (rest, _) => self.reading.triple(rest.subject, rest.predicate, cell, rest.start),
                }
                self.reading.triple(cell, Node::Word(Word::First), node, element.span);
            }
            _ => {}
        }
        self.stack.push(Open { name, triple: None, content: Content::Properties(node, 0) });
        Ok(())
    }

    /// What the name of a node element stands for, and the node.
    fn node(&mut self, element: &Element) -> (Node, Node) {
        let is_typed = !is_rdf(&element.name, "Description");
        let class = is_typed.then(|| self.reading.iri_node(&element.name, Some(element.name_span)));
        let node = match (syntax(element, "about"), syntax(element, "ID"), syntax(element, "nodeID")) {
            (Some(reference), ..) => self.resolve(&reference.value, reference),
            (_, Some(fragment), _) => self.resolve(&format!("#{}", fragment.value), fragment),
            (.., Some(label)) => self.reading.blank_node(&label.value),
            _ => self.reading.fresh_node(),
        };
        if let Some(class) = class {
            self.reading.triple(node, Node::Word(Word::Type), class, element.span);
        }
        self.describe(node, element);
        (class.unwrap_or(Node::Word(Word::Nil)), node)
    }

    fn describe(&mut self, node: Node, element: &Element) {
        for attribute in property_attributes(element) {
            let predicate = self.reading.iri_node(&attribute.name, Some(attribute.name_span));
            let object = match predicate {
                Node::Word(Word::Type) => self.resolve(&attribute.value, attribute),
                _ => self.literal(&attribute.value, None, self.events.language().map(str::to_owned)),
            };
            let span = Span { start: attribute.name_span.start, end: attribute.value_span.end + 1 };
            self.reading.triple(node, predicate, object, span);
        }
    }

    fn property(&mut self, element: &Element, edge: Edge) -> Result<(), Fault> {
        let (name, parse_type) = (edge.predicate, syntax(element, "parseType").map(|it| &*it.value));
        let object = match (parse_type, syntax(element, "resource"), syntax(element, "nodeID")) {
            (Some("Collection" | "daml:collection"), ..) => {
                self.stack.push(Open { name, triple: None, content: Content::Members(edge) });
                return Ok(());
            }
            (Some("Resource"), ..) => self.reading.fresh_node(),
            _ if parse_type.is_some()
                || syntax(element, "datatype").is_some_and(|it| is_rdf(&it.value, "XMLLiteral")) =>
            {
                let markup = self.events.markup()?;
                let markup = if parse_type.is_some() { markup } else { unescaped_markup(markup) };
                let literal = self.reading.literal_node(&markup, Some(vocabulary::XML_LITERAL), None);
                self.stack.push(Open { name, triple: Some((edge, literal)), content: Content::Properties(literal, 0) });
                let tag = self.events.span;
                let closing =
                    Span { start: tag.start + 2, end: tag.start + 2 + element.name_span.range().len() as u32 };
                self.close((tag != element.span).then_some(closing));
                return Ok(());
            }
            (_, Some(reference), _) => self.resolve(&reference.value, reference),
            (.., Some(label)) => self.reading.blank_node(&label.value),
            _ if property_attributes(element).next().is_some() && syntax(element, "datatype").is_none() => {
                self.reading.fresh_node()
            }
            _ => {
                let datatype = syntax(element, "datatype").map(|it| {
                    let iri = prefixes::resolve(&it.value, self.events.base()).into_owned();
                    self.reading.iri_node(&iri, Some(it.value_span));
                    iri
                });
                let is_plain =
                    datatype.as_ref().is_none_or(|it| is_rdf(it, "langString") || is_rdf(it, "PlainLiteral"));
                let language = self.events.language().filter(|_| is_plain).map(str::to_owned);
                let content = Content::Object { edge, text: String::new(), datatype, language };
                self.stack.push(Open { name, triple: None, content });
                return Ok(());
            }
        };
        self.describe(object, element);
        self.stack.push(Open { name, triple: Some((edge, object)), content: Content::Properties(object, 0) });
        Ok(())
    }

    /// `written` is where the closing tag has the element's name.
    fn close(&mut self, written: Option<Span>) {
        let Some(Open { name, mut triple, content }) = self.stack.pop() else { return };
        if let (Node::Iri(name), Some(span)) = (name, written) {
            self.reading.mention(name, span);
        }
        match (content, triple) {
            (Content::Object { edge, text, datatype, language }, None) => {
                triple = Some((edge, self.literal(&text, datatype.as_deref(), language)));
            }
            (Content::Members(edge), None) => triple = Some((edge, Node::Word(Word::Nil))),
            (Content::Members(last), _) => {
                self.reading.triple(last.subject, last.predicate, Node::Word(Word::Nil), last.start);
            }
            _ => {}
        }
        if let Some((edge, object)) = triple {
            self.reading.triple(edge.subject, edge.predicate, object, edge.start.to(self.events.span));
            self.reify(edge, object);
        }
    }

    /// Describes a triple that has a name.
    fn reify(&mut self, edge: Edge, object: Node) {
        let Some(name) = edge.name else { return };
        let mut word = |local| self.reading.iri_node(&[RDF, local].concat(), None);
        let parts =
            [("type", word("Statement")), ("subject", edge.subject), ("predicate", edge.predicate), ("object", object)];
        for (predicate, part) in parts.map(|(local, part)| (word(local), part)) {
            self.reading.triple(name, predicate, part, edge.start);
        }
    }

    fn pass_over(&mut self, text: &str, span: Span) {
        if !text.trim_start().is_empty() {
            self.reading.left_out(span, STRAY_TEXT);
        }
    }

    fn literal(&mut self, lexical: &str, datatype: Option<&str>, language: Option<String>) -> Node {
        let datatype = datatype.map(|iri| self.reading.run.names.intern(iri));
        self.reading.literal_node(lexical, datatype, language.as_deref())
    }

    fn resolve(&mut self, reference: &str, written: &Attribute) -> Node {
        self.reading.iri_node(&prefixes::resolve(reference.trim(), self.events.base()), Some(written.value_span))
    }
}
