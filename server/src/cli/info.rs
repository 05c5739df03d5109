//! `dlsp info`: counts, the logic's name and complexity, and the OWL 2 profiles.

use std::io::Write;
use std::path::PathBuf;

use dlsp_analysis::{Info, ProfileReport};
use serde_json::{Value, json};

use super::loading::Reasoning;
use super::trace::citation_json;
use super::{Outcome, Output, Status};
use crate::page;

const VIOLATIONS_SHOWN: usize = 5;

/// Name the logic of an ontology, its complexity, and the OWL 2 profiles that it fits
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dlsp info family.dl
  dlsp info family.dl --all --format json")]
pub(super) struct Arguments {
    /// The ontology
    file: PathBuf,
    /// List every axiom that keeps it out of a profile, not only the first five
    #[arg(long)]
    all: bool,
    /// How to write the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    reasoning: Reasoning,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

impl Arguments {
    pub(super) fn run(self, out: &mut Output) -> Outcome {
        let info = self.reasoning.load(&self.file)?.info(if self.all { usize::MAX } else { VIOLATIONS_SHOWN });
        match self.format {
            Format::Text => write!(out, "{}", page::plain(&info.page()))?,
            Format::Json => writeln!(out, "{:#}", info_json(&info))?,
        }
        Ok(Status::Done)
    }
}

fn info_json(info: &Info) -> Value {
    let profile = |profile: &ProfileReport| {
        let violations =
            profile.violations.iter().map(|(axiom, what)| json!({ "axiom": citation_json(axiom), "has": what }));
        let report = json!({
            "fits": profile.violation_count == 0,
            "count": profile.violation_count,
            "violations": violations.collect::<Value>(),
        });
        (profile.name, report)
    };
    json!({
        "concepts": info.concepts,
        "roles": info.roles,
        "attributes": info.attributes,
        "individuals": info.individuals,
        "axioms": info.axioms,
        "assertions": info.assertions,
        "logic": info.logic,
        "complexity": info.complexity,
        "tbox": info.tbox,
        "profiles": info.profiles.iter().map(profile).collect::<Value>(),
    })
}
