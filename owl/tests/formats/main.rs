//! Each format, through the crate's interface.

mod damage;
mod datasets;
mod encodings;
mod limits;
mod live;
mod manchester;
mod obo;
mod obo_writing;
mod rdf;
mod round_trip;
mod trees;

use dlsp_owl::{Document, Error, Format, Problem, ReadOptions};
use dlsp_reasoner::Names;

const EVERYTHING: &str = include_str!("everything.ofn");

const WRITTEN: [Format; 6] =
    [Format::Functional, Format::OwlXml, Format::RdfXml, Format::Turtle, Format::NTriples, Format::Manchester];

struct Read {
    document: Document,
    problems: Vec<Problem>,
    names: Names,
}

fn try_read(text: &str) -> Result<Read, Error> {
    let mut names = Names::default();
    let options = ReadOptions { base: Some("file:///zoo.owl"), ..ReadOptions::default() };
    let (document, problems) = dlsp_owl::read(text, &options, &mut names)?;
    Ok(Read { document, problems, names })
}

fn read(text: &str) -> Read {
    try_read(text).unwrap_or_else(|error| panic!("{error:?} in\n{text}"))
}

/// The line, counted from 1, and the message of the error that stops the reading.
fn error(text: &str) -> String {
    let error = try_read(text).err().expect("the text is refused");
    format!("{}: {error}", error.line.map_or(0, |line| line + 1))
}

impl Read {
    fn written(&self, format: Format) -> String {
        let mut document = self.document.clone();
        document.arrange(&self.names);
        dlsp_owl::write(document, format, &self.names).unwrap().0
    }

    /// The statements but for declarations, each with its line counted from 1. `urn:x:` is the default namespace.
    fn located(&self) -> Vec<(u32, String)> {
        let located = self.document.statements.iter().map(|statement| {
            let mut alone = Document { statements: vec![statement.clone()], ..Document::default() };
            let prefixes = [("", "urn:x:"), ("obo", obo::FOUNDRY), ("oio", obo::OBO_IN_OWL)];
            alone.header.prefixes = prefixes.map(|(prefix, iri)| (prefix.into(), iri.into())).into();
            let text = dlsp_owl::write(alone, Format::Functional, &self.names).unwrap().0;
            let axiom = text.split_once("Ontology(\n").unwrap().1.strip_suffix("\n)\n").unwrap();
            (statement.line.unwrap() + 1, axiom.to_owned())
        });
        located.filter(|(_, axiom)| !axiom.starts_with("Declaration")).collect()
    }

    #[track_caller]
    fn has(&self, expected: &[&str]) -> &Self {
        let mut axioms: Vec<_> = self.located().into_iter().map(|(_, axiom)| axiom).collect();
        let mut expected = expected.to_vec();
        axioms.sort_unstable();
        expected.sort_unstable();
        assert_eq!(axioms, expected);
        self
    }

    #[track_caller]
    fn reports(&self, expected: &[&str]) -> &Self {
        let problems = self.problems.iter().map(|problem| format!("{}: {problem}", problem.line.unwrap() + 1));
        assert_eq!(problems.collect::<Vec<_>>(), expected);
        self
    }
}

fn with_large_stack(test: fn()) {
    std::thread::Builder::new().stack_size(64 << 20).spawn(test).unwrap().join().unwrap();
}
