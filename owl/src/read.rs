//! The ways to read a whole text at once.

use dlsp_reasoner::Names;

use crate::live::Revision;
use crate::{Content, Document, Draft, Error, Format, Header, Problem, ReadOptions, Rule};

/// How many bytes are first read for the header. It is taken to be over once the last half of them has none of it.
const HEADER_REACH: usize = 64 << 10;

/// Reads a file by itself, whatever its format, without the declarations of its imports.
pub fn read(text: &str, options: &ReadOptions, names: &mut Names) -> Result<(Document, Vec<Problem>), Error> {
    let format = Format::detect(text).ok_or_else(|| Error::new("this is in none of the OWL formats"))?;
    Ok(Draft::parse(text, format, options, names)?.finish(&[], names))
}

/// Reads no further than the header.
pub fn header(text: &str, format: Format) -> Result<Header, Error> {
    // N-Triples come in any order, so their header is not known before the end.
    let mut length = if format == Format::NTriples || format.is_read_whole() { text.len() } else { HEADER_REACH };
    loop {
        let start = &text[..text.floor_char_boundary(length)];
        let revision = Revision::once(start.to_owned(), format, &ReadOptions::default(), &mut Names::default());
        let is_whole = start.len() == text.len();
        if is_whole || revision.header_end().is_some_and(|end| end <= start.len() / 2) {
            let header = revision.header_with_lines();
            return revision.first_error().filter(|_| is_whole && header.iri.is_none()).map_or(Ok(header), Err);
        }
        length *= 8;
    }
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
