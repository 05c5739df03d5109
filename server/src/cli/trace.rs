//! `dlsp trace`: the textbook tableau, step by step.

use std::io::Write;
use std::path::{Path, PathBuf};

use dlsp_analysis::{TraceReport, TraceStep};
use serde_json::{Value, json};

use super::caveats::Caveats;
use super::drawing::{Format, model_json};
use super::loading::Reasoning;
use super::{Outcome, Output, Status, claims, json};

/// Show the textbook tableau for a question, step by step
///
/// What follows from the ontology is traced from one justification. An exercise needs no file.
#[derive(clap::Args)]
#[command(
    allow_missing_positional = true,
    after_help = "\
Examples:
  dlsp trace family.dl 'GrandParent <= Parent'
  dlsp trace 'r min 3 A and r max 2'
  dlsp trace 'A <= r some C' --given 'A <= r some B' --given 'B <= C'
  dlsp trace family.dl 'Parent and not GrandParent' --format dot > tableau.dot"
)]
pub(super) struct Arguments {
    /// The ontology. Without it, the question stands alone
    file: Option<PathBuf>,
    /// An axiom to prove, or a concept to satisfy
    #[arg(value_name = "AXIOM|CONCEPT")]
    question: String,
    /// An axiom of the exercise, in place of a file; may be repeated
    #[arg(long, value_name = "AXIOM", conflicts_with = "file")]
    given: Vec<String>,
    /// How to write the steps
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Show at most this many steps
    #[arg(long, value_name = "N", default_value_t = 500, value_parser = clap::value_parser!(u32).range(1..))]
    limit: u32,
    #[command(flatten)]
    reasoning: Reasoning,
}

impl Arguments {
    pub(super) fn run(self, out: &mut Output) -> Outcome {
        let session = match &self.file {
            Some(file) => self.reasoning.load(file)?,
            None if names_a_file(&self.question) => {
                return Err(format!("{} names a file: put a question after it", self.question).into());
            }
            None => self.reasoning.load_text(&self.given.join("\n"))?,
        };
        let query = session.snapshot.parse_query(&self.question)?;
        let trace = session.trace(&query, self.limit as usize)?;
        // An exercise brings its own names.
        let caveats = Caveats::of(self.file.is_some().then_some(&query), session);
        self.format.write(out, &trace.view(), &[trace.conclusion()], &caveats, || trace_json(&trace))?;
        if trace.follows {
            out.flush()?;
            claims::warn_if_inconsistent(session);
        }
        Ok(Status::Done)
    }
}

/// A question with no space or symbol is one name, and a name has no dot.
fn names_a_file(argument: &str) -> bool {
    let is_of_a_path = |character: char| character.is_alphanumeric() || "._-+/\\".contains(character);
    Path::new(argument).is_file() || argument.contains('.') && argument.chars().all(is_of_a_path)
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
        "justification": trace.justification.iter().map(json::citation).collect::<Value>(),
        "left_out": trace.left_out,
        "model": trace.model.as_ref().map(model_json),
    })
}
