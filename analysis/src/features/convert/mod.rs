//! Conversion between `.dl` and the OWL formats. One file is converted; its imports stay imports.

mod from_dl;
mod imports;
mod inferred;
mod namespaces;
mod to_dl;

use std::borrow::Cow;
use std::path::Path;

use dlsp_owl::{Content, Document, Format, Statement};
use dlsp_reasoner::{Axiom, Individual, Interrupt, Kind, Names};
use rustc_hash::FxHashSet;

use crate::ontology::snapshot::Snapshot;
use crate::output::{FileId, LoadError};
use crate::reasoning::session::Session;
use crate::source::is_dl;
use crate::source::resolve::is_anonymous;

/// The text of the new file.
#[derive(Clone, Debug)]
pub struct Converted {
    pub text: String,
    /// What the new format could not hold, or holds in another form.
    pub warnings: Vec<String>,
}

/// Why nothing was converted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ConvertError {
    /// Something would be lost or wrong, or the format is unknown.
    Refused(LoadError),
    /// The inferred hierarchy was asked for, and the budget ran out.
    Undecided(Interrupt),
}

impl From<Interrupt> for ConvertError {
    fn from(interrupt: Interrupt) -> Self {
        Self::Undecided(interrupt)
    }
}

impl Session {
    /// The text for a file at `output`, in the format that its extension names. Writes nothing.
    pub fn convert(&mut self, output: &Path, adds_inferred: bool) -> Result<Converted, ConvertError> {
        let refusal = |message: String| ConvertError::Refused(LoadError::new(&FileId::from_path(output), message));
        let format = owl_format(output);
        if format.is_none() && !is_dl(output) {
            return Err(refusal("the extension must be .dl, .owl, .rdf, .ttl, .nt, .owx, .ofn or .omn".to_owned()));
        }
        let inferred = if adds_inferred { inferred::hierarchy(self)? } else { Vec::new() };
        let (snapshot, mut warnings) = (&self.snapshot, Vec::new());
        let mut names = snapshot.names().clone();
        let mut document = match (snapshot.own_document(), format) {
            (None, _) => snapshot.own_source().to_owl().unwrap_or_default(),
            (Some(source), Some(_)) => from_dl::document(snapshot, source, &mut names, &mut warnings)?,
            (Some(source), None) => {
                let text = imports::moved(snapshot, source, output) + &inferred::appendix(snapshot, source, &inferred);
                return Ok(Converted { text, warnings });
            }
        };
        document.statements.extend(inferred.into_iter().map(Statement::from));
        spell_out_unique_names(&mut document, snapshot, &names, &mut warnings);
        document.declare_missing(&names, |entity| snapshot.is_declared(entity));
        document.arrange(&names);
        drop_mirrored(&mut document);
        let Some(format) = format else {
            return Ok(Converted { text: to_dl::text(&document, snapshot, output).map_err(refusal)?, warnings });
        };
        document.header.prefixes = namespaces::choose(&document, &names);
        let (text, problems) = dlsp_owl::write(document, format, &names).map_err(|error| refusal(error.message))?;
        warnings.extend(problems.iter().map(ToString::to_string));
        Ok(Converted { text, warnings })
    }
}

/// Editors of OWL write a disjointness, equivalence or inverse under each of its names.
fn drop_mirrored(document: &mut Document) {
    let mut seen = FxHashSet::default();
    document.statements.retain(|statement| match &statement.content {
        Content::Axiom(axiom) if let Cow::Owned(unordered) = axiom.unordered() => {
            seen.insert((unordered, statement.annotations.clone()))
        }
        _ => true,
    });
}

impl Snapshot {
    /// What this file states, and the names that go with it.
    pub(crate) fn stated_document(&self) -> Result<(Document, Names), ConvertError> {
        let (mut names, warnings) = (self.names().clone(), &mut Vec::new());
        let mut document = match self.own_document() {
            None => self.own_source().to_owl().unwrap_or_default(),
            Some(source) => from_dl::document(self, source, &mut names, warnings)?,
        };
        spell_out_unique_names(&mut document, self, &names, warnings);
        Ok((document, names))
    }
}

fn owl_format(path: &Path) -> Option<Format> {
    let name = path.file_name()?.to_string_lossy().to_lowercase();
    let name = name.trim_end_matches(".gz");
    if name.ends_with(".owl.xml") { Some(Format::OwlXml) } else { Format::for_extension(name.rsplit_once('.')?.1) }
}

/// OWL has no unique name assumption, so the individuals that it covers are listed.
fn spell_out_unique_names(document: &mut Document, snapshot: &Snapshot, names: &Names, warnings: &mut Vec<String>) {
    let (assumption, count) = (Statement::from(Axiom::UniqueNames).content, document.statements.len());
    document.statements.retain(|statement| statement.content != assumption);
    if document.statements.len() == count {
        return;
    }
    let individuals = snapshot.entities().filter(|it| it.kind == Kind::Individual && !is_anonymous(names.iri(it.name)));
    let mut individuals: Vec<_> = individuals.map(|entity| Individual::Named(entity.name)).collect();
    individuals.sort_unstable_by_key(|individual| names.iri(individual.name()));
    warnings.push("OWL has no `unique names`, so the present individuals are stated to differ".to_owned());
    if individuals.len() > 1 {
        document.statements.push(Axiom::DifferentIndividuals(individuals.into()).into());
    }
}
