//! The hierarchy for programs: OWL functional syntax and JSON.

use std::io::{self, Write};

use dlsp_reasoner::{Name, vocabulary};
use serde::Serialize;

use super::Hierarchy;
use crate::cli::caveats::Caveats;
use crate::cli::{Output, escape, json, outcome};

#[derive(Serialize)]
struct Report<'a> {
    /// Unset when that is undecided.
    consistent: Option<bool>,
    complete: bool,
    concepts: Vec<ConceptEntry<'a>>,
    unsatisfiable: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    individuals: Option<Vec<IndividualEntry<'a>>>,
    undecided: Vec<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    caveats: Vec<serde_json::Value>,
}

#[derive(Serialize)]
struct ConceptEntry<'a> {
    iri: &'a str,
    label: Option<&'a str>,
    equivalents: Vec<&'a str>,
    parents: Vec<&'a str>,
}

#[derive(Serialize)]
struct IndividualEntry<'a> {
    iri: &'a str,
    label: Option<&'a str>,
    types: Vec<&'a str>,
}

impl Hierarchy<'_> {
    pub(super) fn write_functional(&self, out: &mut Output) -> io::Result<()> {
        if let Some(interrupt) = self.interrupt() {
            writeln!(out, "# Incomplete: {}", outcome::reason(interrupt))?;
        }
        writeln!(out, "Prefix(owl:=<{}>)\nOntology(", vocabulary::OWL)?;
        if self.is_inconsistent() {
            return writeln!(out, "SubClassOf(owl:Thing owl:Nothing)\n)");
        }
        for leader in self.leaders() {
            if let group @ [_, _, ..] = self.taxonomy().group(leader) {
                self.write_axiom("EquivalentClasses", group, out)?;
            }
            for &parent in self.taxonomy().parents(leader) {
                self.write_axiom("SubClassOf", &[leader, parent], out)?;
            }
        }
        for (individual, types) in self.typed_individuals() {
            types.iter().try_for_each(|&concept| self.write_axiom("ClassAssertion", &[concept, individual], out))?;
        }
        writeln!(out, ")")
    }

    fn write_axiom(&self, keyword: &str, operands: &[Name], out: &mut Output) -> io::Result<()> {
        out.write_all(keyword.as_bytes())?;
        for (position, &name) in operands.iter().enumerate() {
            out.write_all(if position == 0 { b"(<" } else { b" <" })?;
            let iri = self.iri(name);
            // A fold without early exit is vectorised, and this is most of the work on a large hierarchy.
            if iri.bytes().fold(true, |is_plain, byte| is_plain & matches!(byte, b' '..=b';' | b'=' | b'?'..=b'~')) {
                out.write_all(iri.as_bytes())?;
            } else {
                out.write_all(escape::percent(iri, |it| it != '<' && it != '>' && !it.is_control()).as_bytes())?;
            }
            out.write_all(b">")?;
        }
        out.write_all(b")\n")
    }

    pub(super) fn write_json(&self, caveats: &Caveats, out: &mut Output) -> io::Result<()> {
        let taxonomy = self.taxonomy();
        let with_equivalents = |leaders: &[Name]| self.iris(leaders.iter().flat_map(|&it| taxonomy.group(it)).copied());
        let satisfiable = taxonomy.names().filter(|&name| !taxonomy.is_unsatisfiable(name) && !self.is_inconsistent());
        let concepts = satisfiable.map(|name| ConceptEntry {
            iri: self.iri(name),
            label: self.snapshot.label(name),
            equivalents: self.iris(taxonomy.group(name).iter().copied().filter(|&other| other != name)),
            parents: with_equivalents(taxonomy.parents(name)),
        });
        let mut concepts: Vec<_> = concepts.collect();
        concepts.sort_unstable_by_key(|concept| concept.iri);
        let individuals = self.typed_individuals().into_iter().map(|(name, types)| IndividualEntry {
            iri: self.iri(name),
            label: self.snapshot.label(name),
            types: with_equivalents(types),
        });
        let report = Report {
            consistent: self.classification.consistent.decided().ok(),
            complete: self.interrupt().is_none(),
            concepts,
            unsatisfiable: self.iris(taxonomy.unsatisfiable().iter().copied()),
            individuals: self.realisation.is_some().then(|| individuals.collect()),
            undecided: self.iris(self.open_names()),
            caveats: caveats.to_json(),
        };
        json::write(&report, out)
    }

    fn iris(&self, names: impl Iterator<Item = Name>) -> Vec<&str> {
        let mut iris: Vec<_> = names.map(|name| self.iri(name)).collect();
        iris.sort_unstable();
        iris
    }
}
