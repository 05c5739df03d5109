//! What is known of a name: its kinds, labels and comments, or why it stands for nothing.

use std::borrow::Cow;

use dlsp_reasoner::{Entity, Kind, Name, Names, Order, vocabulary};
use dlsp_syntax::Fix;
use dlsp_syntax::ast::{self, NameForm};

use crate::ontology::closure::{Label, Standing};
use crate::ontology::snapshot::Snapshot;
use crate::output::FileId;
use crate::source::SourceFile;
use crate::source::resolve::{KINDS, Scope, Usage};

/// Where OBO and SKOS ontologies put what others put in `rdfs:comment`.
pub(crate) const DEFINITIONS: [&str; 2] =
    ["http://purl.obolibrary.org/obo/IAO_0000115", "http://www.w3.org/2004/02/skos/core#definition"];

const SHORTHAND: &str = "http://www.geneontology.org/formats/oboInOwl#shorthand";

/// How well a language suits the reader, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Suitability {
    Preferred,
    Dialect,
    Untagged,
    English,
    Foreign,
}

/// Why a name stands for nothing, and what could stand in its place.
pub(crate) struct UnknownName {
    pub(crate) message: String,
    pub(crate) fixes: Vec<Fix>,
}

/// How many of the entities that share a label are listed.
const CANDIDATES: usize = 8;

impl Snapshot {
    /// The table that gives each [`Name`] of this snapshot its IRI.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// Every entity that some statement mentions.
    pub fn entities(&self) -> impl Iterator<Item = Entity> {
        let mentioned = self.names.iter().zip(0..).filter_map(|(name, index)| {
            self.closure.kinds.get(index).filter(|evidence| !evidence.is_empty()).map(|_| name)
        });
        mentioned.flat_map(|name| self.kinds(name).map(move |kind| Entity { kind, name }))
    }

    pub(crate) fn kinds(&self, name: Name) -> impl Iterator<Item = Kind> + use<> {
        let evidence = self.closure.evidence(name);
        KINDS.into_iter().filter(move |&kind| evidence.is(kind))
    }

    /// By declaration, by use, or through the names that it is linked to. A name may have several kinds.
    pub fn has_kind(&self, name: Name, kind: Kind) -> bool {
        self.closure.evidence(name).is(kind)
    }

    /// The prefixes of a file of the closure.
    pub(crate) fn scope(&self, file: &FileId) -> Option<&Scope> {
        Some(&self.closure.file(file)?.header.scope)
    }

    pub(crate) fn is_declared(&self, entity: Entity) -> bool {
        self.closure.evidence(entity.name).has(Usage::Declared(entity.kind))
    }

    /// Whether an `owl:deprecated` annotation says so.
    pub(crate) fn is_deprecated(&self, name: Name) -> bool {
        self.closure.labels().is_deprecated(name)
    }

    /// In the preferred language, if there is one in it.
    pub fn label(&self, name: Name) -> Option<&str> {
        self.best_label(name).map(|(_, text)| text)
    }

    pub(super) fn best_label<'a>(&'a self, name: Name) -> Option<(Suitability, &'a str)> {
        let labels = self.closure.labels().of(name).iter();
        // A subproperty often gives synonyms, which must not win over a proper label by their language tag alone.
        let rank = |label: &'a Label| {
            let suitability = self.suitability(label.language.as_deref());
            let tier = (suitability == Suitability::Foreign, label.standing == Standing::Subproperty);
            (tier, suitability, label.standing, &*label.text)
        };
        labels.map(rank).min().map(|(_, suitability, _, text)| (suitability, text))
    }

    /// What an OBO file calls a relation, such as `part_of`.
    pub(crate) fn shorthand(&self, name: Name) -> Option<Cow<'_, str>> {
        let property = self.names.get(SHORTHAND).filter(|_| self.closure.evidence(name).is_property())?;
        self.closure.notes(name).into_iter().find(|note| note.property == property).map(|note| note.text)
    }

    /// Its definition and its comments, in the best language that each has.
    pub(crate) fn comment(&self, name: Name) -> Option<String> {
        let notes = self.closure.notes(name);
        let mut paragraphs = Vec::new();
        for property in DEFINITIONS.iter().filter_map(|iri| self.names.get(iri)).chain([vocabulary::COMMENT]) {
            let notes = notes.iter().filter(|note| note.property == property);
            let best = notes.clone().map(|note| self.suitability(note.language)).min();
            paragraphs
                .extend(notes.filter(|note| Some(self.suitability(note.language)) == best).map(|it| it.text.trim()));
        }
        (!paragraphs.is_empty()).then(|| paragraphs.join("\n\n"))
    }

    fn suitability(&self, language: Option<&str>) -> Suitability {
        let primary = |tag: &'_ str| tag.split(['-', '_']).next().unwrap_or_default().to_ascii_lowercase();
        match language {
            None => Suitability::Untagged,
            Some(tag) if tag.eq_ignore_ascii_case(&self.settings.language) => Suitability::Preferred,
            Some(tag) if primary(tag) == primary(&self.settings.language) => Suitability::Dialect,
            Some(tag) if primary(tag) == "en" => Suitability::English,
            Some(_) => Suitability::Foreign,
        }
    }

    /// For a name of that file which is not resolved.
    pub(crate) fn unknown_name(&self, file: &SourceFile, written: ast::Name<'_>) -> UnknownName {
        let without_fix = |message| UnknownName { message, fixes: Vec::new() };
        let label = match written.form() {
            NameForm::Label(label) => label,
            NameForm::Prefixed { prefix, local } => {
                let advice =
                    format!("declare it with `prefix {prefix}: <IRI>`, or for an assertion write `{prefix} : {local}`");
                return without_fix(format!("there is no prefix `{prefix}:`; {advice}"));
            }
            _ => return without_fix(format!("`{}` names nothing", written.text())),
        };
        let mut named: Vec<_> = self.closure.labels().named(&label).collect();
        named.order_by_key(|&name| self.names.iri(name));
        named.dedup();
        let spellings: Vec<_> = named.iter().take(CANDIDATES).map(|&name| self.spelling(&file.id, name)).collect();
        let message = match named.len() {
            0 => format!("no entity has the label {}", written.text()),
            count => {
                let more = if count > CANDIDATES { ", …" } else { "" };
                format!("{count} entities have the label {}: {}{more}", written.text(), spellings.join(", "))
            }
        };
        let fix = |replacement| Fix { title: format!("Write `{replacement}`"), span: written.span(), replacement };
        UnknownName { message, fixes: spellings.into_iter().map(fix).collect() }
    }
}
