//! RDF text to triples, and triples to axioms.

mod axioms;
mod expressions;
mod graph;
mod turtle;
mod xml;

use crate::Error;
use crate::draft::Reading;
use graph::Builder;
pub(crate) use turtle::starts_as_turtle;

pub(crate) fn read_xml(text: &str, reading: &mut Reading) -> Result<(), Error> {
    let mut graph = Builder::new(reading);
    xml::read(text, &mut graph)?;
    axioms::read(&graph.finish(), reading)
}

pub(crate) fn read_turtle(text: &str, reading: &mut Reading) -> Result<(), Error> {
    let mut graph = Builder::new(reading);
    turtle::read(text, &mut graph)?;
    axioms::read(&graph.finish(), reading)
}

/// N-Triples come in any order, so their header is not known before the end.
pub(crate) fn read_triples(text: &str, reading: &mut Reading) -> Result<(), Error> {
    let mut graph = Builder::new(reading);
    graph.stops_after_header = false;
    turtle::read(text, &mut graph)?;
    axioms::read(&graph.finish(), reading)
}
