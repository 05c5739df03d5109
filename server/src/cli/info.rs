//! `dlsp info`: counts, the logic's name and complexity, and the OWL 2 profiles.

use std::io::Write;

use dlsp_analysis::{Info, ProfileReport};
use serde_json::{Value, json};

use super::json::{self, TextOrJson};
use super::loading::Ontology;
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
    #[command(flatten)]
    ontology: Ontology,
    /// List every axiom that keeps it out of a profile, not only the first five
    #[arg(long)]
    all: bool,
    /// How to write the report
    #[arg(long, value_enum, default_value_t = TextOrJson::Text)]
    format: TextOrJson,
}

impl Arguments {
    pub(super) fn run(self, out: &mut Output) -> Outcome {
        let info = self.ontology.load()?.info(if self.all { usize::MAX } else { VIOLATIONS_SHOWN });
        match self.format {
            TextOrJson::Text => write!(out, "{}", page::plain(&info.page()))?,
            TextOrJson::Json => json::write(&info_json(&info), out)?,
        }
        Ok(Status::Done)
    }
}

fn info_json(info: &Info) -> Value {
    let profile = |profile: &ProfileReport| {
        let violations =
            profile.violations.iter().map(|(axiom, what)| json!({ "axiom": json::citation(axiom), "has": what }));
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
