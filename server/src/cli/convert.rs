//! `dlsp convert`: an ontology in another format, or as a release.

use std::path::PathBuf;

use dlsp_analysis::Steps;

use super::Outcome;
use super::destination::{NewFile, save};
use super::loading::Reasoning;

const HEADING: &str = "Steps of a release, in their order";

/// Write an ontology in another format, or build its release
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("inference").multiple(true))]
#[command(after_help = "\
Examples:
  dlsp convert family.dl -o family.owl
  dlsp convert family.owl -o again.dl --labels
  dlsp convert family.dl -o release.ttl.gz --merge --inferred --relax --reduce")]
pub(super) struct Arguments {
    /// The ontology
    #[arg(value_name = "IN")]
    input: PathBuf,
    #[command(flatten)]
    new_file: NewFile,
    /// Write the imports into the new file
    #[arg(long, help_heading = HEADING)]
    merge: bool,
    /// Add the inferred hierarchy; an incoherent ontology is refused
    #[arg(long, help_heading = HEADING, group = "inference")]
    inferred: bool,
    /// As --inferred, and add the role hierarchy, types, values and equalities too
    #[arg(long, help_heading = HEADING, group = "inference")]
    inferred_all: bool,
    /// Annotate each inferred axiom with oboInOwl:is_inferred
    #[arg(long, help_heading = HEADING, requires = "inference")]
    mark_inferred: bool,
    /// Add the inclusions that each definition implies
    #[arg(long, help_heading = HEADING)]
    relax: bool,
    /// Drop the inclusions that others imply, unless they are annotated
    #[arg(long, help_heading = HEADING)]
    reduce: bool,
    #[command(flatten)]
    reasoning: Reasoning,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let steps = Steps {
            merges: self.merge,
            infers: self.inferred || self.inferred_all,
            infers_all: self.inferred_all,
            marks_inferred: self.mark_inferred,
            relaxes: self.relax,
            reduces: self.reduce,
        };
        let destination = self.new_file.into();
        save(self.reasoning.load(&self.input)?.release(steps, &destination)?, &destination)
    }
}
