//! RDF text to triples, and triples to axioms.

mod axioms;
mod expressions;
mod graph;
mod turtle;
mod xml;

use crate::read::Reading;
use crate::{Error, Format};

pub(crate) fn read(text: &str, format: Format, reading: &mut Reading) -> Result<(), Error> {
    // N-Triples come in any order, so their header is not known before the end.
    let mut builder = graph::Builder::new(reading.wants_header_only && format != Format::NTriples, reading);
    if format == Format::RdfXml {
        xml::read(text, &mut builder)?
    } else {
        turtle::read(text, &mut builder)?
    }
    axioms::read(&builder.finish(), reading)
}
