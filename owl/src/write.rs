//! Writes a document in a format, and makes sure that it can be read back.

use dlsp_reasoner::Names;

use crate::implications::with_rules_as_written;
use crate::problem::Problems;
use crate::repeats::without_repeats;
use crate::term::lower;
use crate::{Document, Error, Format, MAX_NESTING, Problem, functional, manchester, obo, owl_xml, rdf};

/// The document as text, with what the format could not hold as it is. The statements keep their order, so
/// [`Document::arrange`] it first. RDF and the Manchester syntax rely on declarations, and get any that are missing.
pub fn write(mut document: Document, format: Format, names: &Names) -> Result<(String, Vec<Problem>), Error> {
    let names = &*with_rules_as_written(&mut document, names);
    if lower::document(&document).any(|axiom| axiom.is_too_deep()) {
        return Err(Error::new(format!("an axiom would be nested more than {MAX_NESTING} deep, which is the limit")));
    }
    if !matches!(format, Format::Functional | Format::OwlXml | Format::Obo)
        && document.declare_missing(names, |_| false)
    {
        document.arrange(names);
    }
    let mut problems = Problems::default();
    for _ in document.axioms().filter_map(|axiom| without_repeats(axiom)) {
        problems
            .left_out(None, "that an operand listed twice is disjoint or different from itself; OWL counts it once");
    }
    let text = match format {
        Format::Functional => functional::write(&document, names),
        Format::OwlXml => owl_xml::write(&document, names)?,
        Format::RdfXml => rdf::write_xml(&document, names, &mut problems)?,
        Format::Turtle => rdf::write_turtle(&document, names, &mut problems),
        Format::NTriples => rdf::write_triples(&document, names, &mut problems),
        Format::Manchester => manchester::write(&document, names, &mut problems),
        Format::Obo => obo::write(&document, names, &mut problems)?,
        Format::OboGraphs => obo::write_graphs(&document, names, &mut problems)?,
        Format::JsonLd | Format::TriG => return Err(Error::new("JSON-LD and TriG are read but not written")),
    };
    Ok((text, problems.into_list()))
}
