//! `dlsp info`: counts, the logic's name and complexity, and the OWL 2 profiles.

use std::io::Write;

use clap::ValueEnum;
use dlsp_analysis::{Info, ProfileReport};
use serde_json::{Value, json};

use super::json::{self, TextOrJson};
use super::loading::Ontology;
use super::{Outcome, Output, Status, terminal};

const VIOLATIONS_SHOWN: usize = 5;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Profile {
    El,
    Ql,
    Rl,
    Dl,
}

impl Profile {
    fn is(self, report: &ProfileReport) -> bool {
        self.to_possible_value().is_some_and(|it| it.matches(report.name, true))
    }
}

/// Name the logic of an ontology, its complexity, and the OWL 2 profiles that it fits
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dlsp info family.dl
  dlsp info family.dl --require dl
  dlsp info family.dl --all --format json")]
pub(super) struct Arguments {
    #[command(flatten)]
    ontology: Ontology,
    /// List every axiom that keeps it out of a profile, not only the first five
    #[arg(long)]
    all: bool,
    /// Exit with 1 unless it fits this OWL 2 profile
    #[arg(long, value_enum, ignore_case = true, value_name = "PROFILE", value_delimiter = ',')]
    require: Vec<Profile>,
    /// How to write the report
    #[arg(long, value_enum, default_value_t = TextOrJson::Text)]
    format: TextOrJson,
}

impl Arguments {
    pub(super) fn run(self, out: &mut Output) -> Outcome {
        let info = self.ontology.load()?.info(if self.all { usize::MAX } else { VIOLATIONS_SHOWN });
        match self.format {
            TextOrJson::Text => write!(out, "{}", terminal::render(&info.page()))?,
            TextOrJson::Json => json::write(&info_json(&info), out)?,
        }
        out.flush()?;
        verdict(&info, &self.require)
    }
}

/// What was not read can hide a violation, but cannot undo one.
fn verdict(info: &Info, required: &[Profile]) -> Outcome {
    let mut status = Status::Done;
    for report in info.profiles.iter().filter(|it| it.violation_count > 0 && required.iter().any(|own| own.is(it))) {
        let axioms = terminal::counted(report.violation_count, "axiom");
        terminal::tell("error", &format!("the ontology is not in OWL 2 {}, because of {axioms}", report.name));
        status = Status::Found;
    }
    match &info.unread {
        Some(unread) if status == Status::Done && !required.is_empty() => {
            Err(format!("the profile cannot be confirmed, since not all was read; {unread}").into())
        }
        _ => Ok(status),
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
