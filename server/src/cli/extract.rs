//! `dlsp extract`: the part of an ontology that says all that it says about some terms.

use std::path::PathBuf;

use dlsp_reasoner::ModuleKind;

use super::Outcome;
use super::destination::{NewFile, save};
use super::loading::Ontology;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    Bot,
    Top,
    Star,
}

/// Write the module of an ontology for a list of terms
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dlsp extract family.dl --terms terms.txt -o module.owl
  dlsp extract family.dl --terms terms.txt --method star -o module.dl")]
pub(super) struct Arguments {
    /// A file with an IRI, id or label on each line, and # comments
    #[arg(long, value_name = "LIST")]
    terms: PathBuf,
    /// Also take what is above the terms, what is below, or neither
    #[arg(long, value_enum, ignore_case = true, default_value_t = Method::Bot)]
    method: Method,
    #[command(flatten)]
    new_file: NewFile,
    #[command(flatten)]
    ontology: Ontology,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let kind = match self.method {
            Method::Bot => ModuleKind::Bottom,
            Method::Top => ModuleKind::Top,
            Method::Star => ModuleKind::Star,
        };
        let destination = self.new_file.into();
        save(self.ontology.load()?.snapshot.extract_module(&self.terms, kind, &destination)?, &destination)
    }
}
