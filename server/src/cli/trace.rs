//! `dlsp trace`: the textbook tableau, step by step.

use std::io::Write;

use dlsp_analysis::{TraceReport, TraceStep};
use serde_json::{Value, json};

use super::caveats::Caveats;
use super::drawing::{Format, model_json};
use super::loading::Ontology;
use super::{Outcome, Output, Status, claims, json};

/// Show the textbook ALC tableau for a question, step by step
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dlsp trace family.dl 'GrandParent <= Parent'
  dlsp trace family.dl 'Parent and not GrandParent' --format dot > tableau.dot")]
pub(super) struct Arguments {
    #[command(flatten)]
    ontology: Ontology,
    /// An axiom to prove, or a concept to satisfy
    #[arg(value_name = "AXIOM|CONCEPT")]
    question: String,
    /// How to write the steps
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Show at most this many steps
    #[arg(long, value_name = "N", default_value_t = 500, value_parser = clap::value_parser!(u32).range(1..))]
    limit: u32,
}

impl Arguments {
    pub(super) fn run(self, out: &mut Output) -> Outcome {
        let session = self.ontology.load()?;
        let query = session.snapshot.parse_query(&self.question)?;
        let trace = session.trace(&query, self.limit as usize)?;
        let caveats = Caveats::of(Some(&query), session);
        self.format.write(out, &trace.view(), &[trace.conclusion()], &caveats, || trace_json(&trace))?;
        if trace.follows {
            out.flush()?;
            claims::warn_if_inconsistent(session);
        }
        Ok(Status::Done)
    }
}

fn trace_json(trace: &TraceReport) -> Value {
    let step = |(number, step): (usize, &TraceStep)| {
        json!({
            "number": number,
            "rule": step.rule,
            "reason": step.reason,
            "premises": step.premises,
            "axiom": step.axiom.as_ref().map(json::citation),
            "facts": step.facts,
            "previous": step.previous,
        })
    };
    json!({
        "entailed": trace.follows,
        "complete": trace.is_finished && trace.steps.len() == trace.step_count,
        "steps": (1..).zip(&trace.steps).map(step).collect::<Value>(),
        "left_out": trace.left_out,
        "model": trace.model.as_ref().map(model_json),
    })
}
