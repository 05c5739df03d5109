//! The options of the commands that write an ontology, and writing it.

use std::path::PathBuf;

use dlsp_analysis::{Converted, Destination};

use super::{Outcome, Status, terminal};

// A doc comment here would show in the help of the commands.
#[derive(clap::Args)]
pub(super) struct NewFile {
    /// The new file: .dl, .owl or .rdf (RDF/XML), .ttl, .nt, .owx, .ofn, .omn, .obo or .json (OBO Graphs), with .gz after it to compress
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Give the new ontology this IRI
    #[arg(long, value_name = "IRI")]
    ontology_iri: Option<String>,
    /// Give the new ontology this version IRI
    #[arg(long, value_name = "IRI")]
    version_iri: Option<String>,
    /// In a .dl file, write labels as names
    #[arg(long)]
    labels: bool,
}

impl From<NewFile> for Destination {
    fn from(NewFile { output, ontology_iri, version_iri, labels }: NewFile) -> Self {
        Self { path: output, ontology_iri, version_iri, uses_labels: labels }
    }
}

pub(super) fn save(Converted { text, warnings }: Converted, destination: &Destination) -> Outcome {
    warnings.iter().for_each(|warning| terminal::tell("warning", warning));
    dlsp_analysis::write_file(&destination.path, text).map_err(|error| error.to_string())?;
    Ok(Status::Done)
}
