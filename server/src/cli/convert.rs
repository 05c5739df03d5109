//! `dlsp convert`: one ontology file in another format.

use std::path::PathBuf;

use dlsp_analysis::Converted;

use super::loading::Reasoning;
use super::{Outcome, Status, terminal};

/// Write an ontology in another format
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dlsp convert family.dl -o family.owl
  dlsp convert family.owl -o again.dl
  dlsp convert family.dl -o release.ttl.gz --inferred")]
pub(super) struct Arguments {
    /// The ontology
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The new file: .dl, .owl or .rdf (RDF/XML), .ttl, .nt, .owx, .ofn or .omn, with .gz after it to compress
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Add the inferred hierarchy; an incoherent ontology is refused
    #[arg(long)]
    inferred: bool,
    #[command(flatten)]
    reasoning: Reasoning,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let Converted { text, warnings } = self.reasoning.load(&self.input)?.convert(&self.output, self.inferred)?;
        warnings.iter().for_each(|warning| terminal::tell("warning", warning));
        dlsp_analysis::write_file(&self.output, text).map_err(|error| error.to_string())?;
        Ok(Status::Done)
    }
}
