//! Turtle and N-Triples. The parser is fed a line at a time, so that each triple gets its line.

use oxrdf::{Term, TermRef, Triple};
use oxttl::TurtleParser;

use super::graph::{Builder, Node};
use crate::lines::Lines;
use crate::{Error, MAX_NAMESPACE_LENGTH, prefixes};

/// The parser scans an unfinished token anew with each piece, so past this length the pieces double.
const LONG_TOKEN: usize = 1 << 14;

/// A line of `.dl` such as `x:a : x:C` passes for one triple, but then lacks its dot.
const TELLING_TRIPLES: usize = 8;

fn parser(base: &str) -> TurtleParser {
    let mut parser = TurtleParser::new().lenient();
    parser = parser.clone().with_base_iri(base).unwrap_or(parser);
    for (prefix, namespace) in prefixes::STANDARD {
        parser = parser.with_prefix(prefix, namespace).expect("the standard namespaces are IRIs");
    }
    parser
}

/// Whether the first few triples parse.
pub(crate) fn starts_as_turtle(text: &str) -> bool {
    parser(prefixes::DEFAULT_BASE).for_slice(text).take(TELLING_TRIPLES).all(|triple| triple.is_ok())
}

pub(super) fn read(text: &str, graph: &mut Builder) -> Result<(), Error> {
    let (mut parser, mut lines, bytes) = (parser(graph.reading.base()).low_level(), Lines::new(text), text.as_bytes());
    // In bytes: all that the parser was given, and what it was given since its last triple.
    let (mut fed, mut unanswered) = (0, 0);
    while !parser.is_end() && !graph.has_enough() {
        let least = (fed + if unanswered > LONG_TOKEN { unanswered } else { 0 }).min(bytes.len());
        let end = memchr::memchr2(b'\n', b'\r', &bytes[least..]).map_or(bytes.len(), |found| least + found + 1);
        let line = lines.at(fed);
        parser.extend_from_slice(&bytes[fed..end]);
        (fed, unanswered) = (end, unanswered + end - fed);
        if fed == bytes.len() {
            parser.end();
        }
        while let Some(triple) = parser.parse_next() {
            let triple =
                triple.map_err(|error| Error::at(lines.at(error.location().start.offset as usize), error.message()))?;
            if has_long_iri(&triple) {
                let mut namespaces = parser.prefixes().map(|(_, namespace)| namespace).chain(parser.base_iri());
                namespaces.try_for_each(prefixes::check_length).map_err(|reason| Error::at(line, reason))?;
            }
            let subject = node(triple.subject.into(), graph);
            let (predicate, object) = (graph.iri(triple.predicate.as_str()), node(triple.object, graph));
            graph.add(subject, predicate, object, line);
            unanswered = 0;
        }
    }
    let header = graph.reading.header();
    header.prefixes = parser.prefixes().map(|(prefix, namespace)| (prefix.to_owned(), namespace.to_owned())).collect();
    header.prefixes.sort_unstable();
    Ok(())
}

fn has_long_iri(triple: &Triple) -> bool {
    [triple.subject.as_ref().into(), triple.predicate.as_ref().into(), triple.object.as_ref()].into_iter().any(|term| {
        match term {
            TermRef::NamedNode(iri) => iri.as_str().len() > MAX_NAMESPACE_LENGTH,
            TermRef::Literal(literal) => literal.datatype().as_str().len() > MAX_NAMESPACE_LENGTH,
            TermRef::BlankNode(_) => false,
        }
    })
}

fn node(term: Term, graph: &mut Builder) -> Node {
    match term {
        Term::NamedNode(iri) => graph.iri(iri.as_str()),
        Term::BlankNode(blank) => graph.blank(blank.as_str()),
        Term::Literal(literal) => graph.literal(literal.value(), Some(literal.datatype().as_str()), literal.language()),
    }
}
