//! Texts that follow edits. For a longer run, set `DLSP_LIVE_ROUNDS` to the number of seeds for each sample.

mod changes;
mod cursor;
mod edits;
mod typing;

use std::ops::Range;

use dlsp_owl::live::{Declared, Edit, LiveDocument, Revision};
use dlsp_owl::{Document, Format, ReadOptions, Statement};
use dlsp_reasoner::Names;

use crate::{EVERYTHING, WRITTEN, obo, rdf, read};

/// Axioms that span statements, in the ways that writers have.
const SCATTERED: &str = r#"@prefix : <urn:x:> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

<urn:x> a owl:Ontology .
:r a owl:ObjectProperty .
:A a owl:Class ; # a note
   rdfs:subClassOf _:x , :C ;
   rdfs:label """two
:lines a label .""" .
_:x a owl:Restriction ; owl:onProperty :r .
_:x owl:someValuesFrom :B .
[] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ;
   owl:annotatedTarget _:x ; rdfs:comment "shared" .
:B rdfs:subClassOf [ owl:onProperty :r ; owl:allValuesFrom :C ] .
[ a owl:Axiom ; owl:annotatedSource :B ; owl:annotatedProperty rdfs:subClassOf ;
  owl:annotatedTarget [ owl:onProperty :r ; owl:allValuesFrom :C ] ; rdfs:comment "repeated" ] .
[ owl:onProperty :r ; owl:hasSelf true ; rdfs:subClassOf :A , :B ] .
:A rdfs:subClassOf :C .
:p rdfs:subPropertyOf :q .
:q rdfs:range xsd:int .
:a :p 1 ; :r [ a :A ] .
<urn:x> rdfs:comment "later" ; owl:imports <urn:y> .
"#;

fn rounds() -> u64 {
    std::env::var("DLSP_LIVE_ROUNDS").map_or(3, |rounds| rounds.parse().unwrap())
}

fn samples() -> Vec<(Format, String)> {
    let everything = read(EVERYTHING);
    let written = WRITTEN.map(|format| (format, everything.written(format)));
    let by_hand = [(Format::RdfXml, rdf::EARLY_XML), (Format::Obo, obo::SAMPLE), (Format::Turtle, SCATTERED)];
    written.into_iter().chain(by_hand.map(|(format, text)| (format, text.to_owned()))).collect()
}

#[derive(Clone)]
struct Live {
    document: LiveDocument,
    declared: Declared,
    names: Names,
    text: String,
}

impl Live {
    fn new(text: &str, format: Format) -> Self {
        Self::in_blocks(text, format, Names::default(), usize::MAX)
    }

    fn in_blocks(text: &str, format: Format, mut names: Names, size: usize) -> Self {
        let options = ReadOptions { base: Some("file:///zoo.owl"), ..ReadOptions::default() };
        let (revision, mut declared) =
            (Revision::in_blocks(text.into(), format, &options, &mut names, size), Declared::default());
        revision.declare(&mut declared);
        Self { document: revision.settle(&declared, &names), declared, names, text: text.into() }
    }

    /// The same text, read from nothing but the names.
    fn afresh(&self) -> Self {
        Self::in_blocks(&self.text, self.document.format(), self.names.clone(), usize::MAX)
    }

    fn edit(&mut self, range: Range<usize>, text: &str) {
        let revision = self.document.edited(range.clone(), text, &mut self.names);
        revision.declare(&mut self.declared);
        self.document = revision.settle(&self.declared, &self.names);
        self.text.replace_range(range, text);
    }

    fn after(&self, edits: &[Edit]) -> Self {
        let mut text = self.text.clone();
        edits.iter().rev().for_each(|edit| text.replace_range(edit.range.clone(), &edit.text));
        Self::in_blocks(&text, self.document.format(), self.names.clone(), usize::MAX)
    }

    fn spell(&self, statement: &Statement) -> String {
        let mut alone = Document { statements: vec![statement.clone()], ..Document::default() };
        alone.arrange(&self.names);
        alone.header.prefixes = vec![(String::new(), "urn:x:".into())];
        let text = dlsp_owl::write(alone, Format::Functional, &self.names).unwrap().0;
        text.split_once("Ontology(\n").unwrap().1.strip_suffix("\n)\n").unwrap().to_owned()
    }

    /// Sorted, and without declarations.
    fn axioms(&self) -> Vec<String> {
        let mut axioms: Vec<_> = self.document.statements().map(|it| self.spell(it.statement)).collect();
        axioms.retain(|axiom| !axiom.starts_with("Declaration"));
        axioms.sort_unstable();
        axioms
    }

    /// Each with the text that it marks.
    fn flaws(&self) -> Vec<String> {
        self.document.flaws().iter().map(|it| format!("{} | {}", &self.text[it.range.clone()], it.message)).collect()
    }
}
