//! The ways to read a text, which hand it to the reader of its format.

use dlsp_reasoner::Names;

use crate::draft::Reading;
use crate::{Content, Document, Draft, Error, Format, Header, Problem, ReadOptions, Rule};
use crate::{functional, manchester, obo, owl_xml, rdf};

impl Draft {
    /// Fails only if the structure of the file is broken or a limit is passed. Smaller faults become problems.
    pub fn parse(text: &str, format: Format, options: &ReadOptions, names: &mut Names) -> Result<Self, Error> {
        fill(Reading::new(options, names), text, format)
    }
}

/// Reads a file by itself, whatever its format, without the declarations of its imports.
pub fn read(text: &str, options: &ReadOptions, names: &mut Names) -> Result<(Document, Vec<Problem>), Error> {
    let format = Format::detect(text).ok_or_else(|| Error::new("this is in none of the OWL formats"))?;
    Ok(Draft::parse(text, format, options, names)?.finish(&[], names))
}

/// Reads no further than the header.
pub fn header(text: &str, format: Format) -> Result<Header, Error> {
    let mut names = Names::default();
    let mut reading = Reading::new(&ReadOptions::default(), &mut names);
    reading.wants_header_only = true;
    Ok(fill(reading, text, format)?.document.header)
}

/// Reads one `DLSafeRule(…)` with full IRIs.
pub fn rule_from_functional(text: &str, names: &mut Names) -> Result<Rule, Error> {
    let draft = Draft::parse(&format!("Ontology({text}\n)"), Format::Functional, &ReadOptions::default(), names)?;
    let (mut document, mut problems) = draft.finish(&[], names);
    match (problems.pop(), document.statements.pop().map(|statement| statement.content)) {
        (Some(problem), _) => Err(Error::new(problem.message)),
        (None, Some(Content::Rule(rule))) if document.statements.is_empty() => Ok(*rule),
        _ => Err(Error::new("expected one DLSafeRule(…)")),
    }
}

fn fill(mut reading: Reading, text: &str, format: Format) -> Result<Draft, Error> {
    match format {
        Format::Functional => functional::read(text, &mut reading)?,
        Format::OwlXml => owl_xml::read(text, &mut reading)?,
        Format::RdfXml => rdf::read_xml(text, &mut reading)?,
        Format::Turtle => rdf::read_turtle(text, &mut reading)?,
        Format::NTriples => rdf::read_triples(text, &mut reading)?,
        Format::Manchester => manchester::read(text, &mut reading)?,
        Format::Obo => obo::read(text, &mut reading)?,
    }
    Ok(reading.draft)
}
