//! `missing-prefix` for `@definition` and its like, which look as standard as `@label` and are new properties.

use dlsp_reasoner::{Kind, Name, Order};

use crate::ontology::snapshot::Snapshot;
use crate::output::{Code, CodeAction, Diagnostic};
use crate::source::resolve::{CUSTOMARY, PREDECLARED};

const CODE: Code = Code::MissingPrefix;

const DEFINITION: &[&str] = &["skos:definition", "obo:IAO_0000115"];
const SYNONYM: &[&str] = &["skos:altLabel", "oboInOwl:hasExactSynonym"];

/// Each word with the properties that it is taken to mean, the most usual first.
const WORDS: [(&str, &[&str]); 10] = [
    ("definition", DEFINITION),
    ("def", DEFINITION),
    ("synonym", SYNONYM),
    ("altLabel", SYNONYM),
    ("prefLabel", &["skos:prefLabel"]),
    ("deprecated", &["owl:deprecated"]),
    ("obsolete", &["owl:deprecated"]),
    ("versionInfo", &["owl:versionInfo"]),
    ("seeAlso", &["rdfs:seeAlso"]),
    ("isDefinedBy", &["rdfs:isDefinedBy"]),
];

fn expand(prefixed: &str) -> Option<String> {
    let (prefix, local) = prefixed.split_once(':')?;
    let (_, namespace) = CUSTOMARY.into_iter().chain(PREDECLARED).find(|&(known, _)| known == prefix)?;
    Some([namespace, local].concat())
}

impl Snapshot {
    pub(super) fn bare_annotations(&self) -> Vec<Diagnostic> {
        let file = self.own_file();
        let default = file.header.scope.namespace("").filter(|_| file.conventions().has_bare_names);
        let report =
            |(word, meanings)| self.bare_annotation(self.names.get(&[default?, word].concat())?, word, meanings);
        WORDS.into_iter().filter_map(report).collect()
    }

    fn bare_annotation(&self, name: Name, word: &str, meanings: &[&str]) -> Option<Diagnostic> {
        let mut meant: Vec<_> = meanings.iter().filter_map(|&it| Some((it, expand(it)?))).collect();
        let is_standard = meant.iter().any(|(_, iri)| iri == self.names.iri(name));
        if is_standard || !self.has_kind(name, Kind::AnnotationProperty) || self.closure.evidence(name).is_declared() {
            return None;
        }
        let uses = |iri: &str| self.names.get(iri).map_or(0, |it| self.closure.uses(it).len());
        meant.order_by_key(|(_, iri)| std::cmp::Reverse(uses(iri)));
        let mut occurrences = self.occurrences_of(name);
        occurrences.retain(|it| self.is_own(it.statement) && it.kind == Some(Kind::AnnotationProperty));
        let marked = self.latest_of(&occurrences)?;
        let message =
            format!("`@{word}` is a new property of this file, and not `{}`, which tools know", meant.first()?.0);
        let mut fixes: Vec<_> = meant.iter().filter_map(|(_, iri)| self.change_to_iri(&occurrences, iri)).collect();
        let line = format!("annotation {word}");
        let declaration = self.insert_after(Some(marked.statement), &line);
        fixes.extend(declaration.map(|edit| CodeAction::fix(CODE, format!("Keep it, and declare `{line}`"), edit)));
        Some(Diagnostic {
            fixes,
            keys: vec![self.key_of([name])],
            ..Diagnostic::new(CODE, marked.location.clone(), message)
        })
    }
}
