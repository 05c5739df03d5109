//! The last step of a conversion: naming the ontology, ordering it, and writing it in the format that was asked for.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use dlsp_owl::{Document, Format};
use rustc_hash::FxHashSet;

use super::{ConvertError, Converted, Draft, axiom_of, labels, namespaces, to_dl};
use crate::ontology::snapshot::Snapshot;
use crate::output::{FileId, LoadError};
use crate::source::is_dl;

/// The new file, and what it calls things.
#[derive(Clone, Debug, Default)]
pub struct Destination {
    /// Its extension names the format.
    pub path: PathBuf,
    pub ontology_iri: Option<String>,
    pub version_iri: Option<String>,
    /// Whether a `.dl` text has labels as names.
    pub uses_labels: bool,
}

impl Destination {
    pub fn at(path: &Path) -> Self {
        Self { path: path.to_owned(), ..Self::default() }
    }

    pub(super) fn is_plain(&self) -> bool {
        self.ontology_iri.is_none() && self.version_iri.is_none() && !self.uses_labels
    }

    /// Refuses what cannot be written, before any time goes into reasoning.
    pub(super) fn check(&self) -> Result<(), ConvertError> {
        if owl_format(&self.path).is_none() && !is_dl(&self.path) {
            return Err(
                self.refusal("the extension must be .dl, .owl, .rdf, .ttl, .nt, .owx, .ofn, .omn, .obo or .json")
            );
        }
        if self.uses_labels && !is_dl(&self.path) {
            return Err(self.refusal("only a .dl file can have labels as names"));
        }
        self.ontology_iri.iter().chain(&self.version_iri).try_for_each(|iri| {
            let parsed = oxrdf::NamedNodeRef::new(iri);
            parsed.map(drop).map_err(|error| self.refusal(format!("`{iri}` is not a full IRI: {error}")))
        })
    }

    pub(super) fn refusal(&self, message: impl ToString) -> ConvertError {
        ConvertError::Refused(LoadError::new(&FileId::from_path(&self.path), message))
    }
}

impl Draft {
    pub(super) fn write(self, snapshot: &Snapshot, destination: &Destination) -> Result<Converted, ConvertError> {
        let Self { mut document, names, mut warnings } = self;
        let header = &mut document.header;
        header.iri = destination.ontology_iri.clone().or(header.iri.take());
        header.version = destination.version_iri.clone().or(header.version.take());
        if destination.version_iri.is_some() && header.iri.is_none() {
            return Err(destination.refusal("a version IRI needs an ontology IRI; give one with --ontology-iri"));
        }
        document.arrange(&names);
        drop_mirrored(&mut document);
        let Some(format) = owl_format(&destination.path) else {
            let write = |labels: &_| {
                to_dl::text(&document, &names, labels, snapshot, &destination.path)
                    .map_err(|it| destination.refusal(it))
            };
            let mut text = write(&labels::Chosen::default())?;
            if destination.uses_labels {
                text = labels::relabelled(&text, &document, &names, snapshot, destination, write, &mut warnings)?;
            }
            return Ok(Converted { text, warnings });
        };
        document.header.prefixes = namespaces::choose(&document, &names);
        let written = dlsp_owl::write(document, format, &names);
        let (text, problems) = written.map_err(|error| destination.refusal(error.message))?;
        warnings.extend(problems.iter().map(ToString::to_string));
        Ok(Converted { text, warnings })
    }
}

/// Editors of OWL write a disjointness, equivalence or inverse under each of its names.
fn drop_mirrored(document: &mut Document) {
    let mut seen = FxHashSet::default();
    document.statements.retain(|statement| match axiom_of(statement).map(|axiom| axiom.unordered()) {
        Some(Cow::Owned(unordered)) => seen.insert((unordered, statement.annotations.clone())),
        _ => true,
    });
}

fn owl_format(path: &Path) -> Option<Format> {
    let name = path.file_name()?.to_string_lossy().to_lowercase();
    let name = name.trim_end_matches(".gz");
    if name.ends_with(".owl.xml") { Some(Format::OwlXml) } else { Format::for_extension(name.rsplit_once('.')?.1) }
}
