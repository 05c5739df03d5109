//! `dlsp model`: a model of the ontology or of a concept, or a counter-model of an axiom.

use std::io::Write;

use dlsp_analysis::{Block, Page, Query, Text, View};
use dlsp_reasoner::Concept;
use serde_json::Value;

use super::caveats::Caveats;
use super::drawing::{Format, model_json};
use super::loading::Ontology;
use super::{Outcome, Output, Status, claims};

/// Show a model of the ontology or of a concept, or a counter-model of an axiom
///
/// The model is checked against every axiom before it is shown. Where no finite model is found, the output says so.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dlsp model family.dl
  dlsp model family.dl 'Parent <= GrandParent'
  dlsp model family.dl GrandParent --format dot > model.dot")]
pub(super) struct Arguments {
    #[command(flatten)]
    ontology: Ontology,
    /// A concept to satisfy, or an axiom to refute
    #[arg(value_name = "CONCEPT|AXIOM")]
    question: Option<String>,
    /// How to write the model
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Show at most this many elements
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u32).range(1..))]
    limit: u32,
}

impl Arguments {
    pub(super) fn run(self, out: &mut Output) -> Outcome {
        let session = self.ontology.load()?;
        let query = match &self.question {
            Some(question) => session.snapshot.parse_query(question)?,
            None => Query::Concept(Concept::TOP),
        };
        let caveats = Caveats::of(Some(&query), session);
        match session.model(&query, self.limit as usize)? {
            Some(picture) => {
                self.format.write(out, &picture.view(), &picture.notes, &caveats, || model_json(&picture))?
            }
            None => {
                let reason = session.why_no_model(&query);
                let page = Page(vec![Block::Paragraph(Text::new(&reason))]);
                let view = View { title: "No model".into(), page, ..View::default() };
                self.format.write(out, &view, &[reason], &caveats, || Value::Null)?;
                out.flush()?;
                claims::warn_if_inconsistent(session);
            }
        }
        Ok(Status::Done)
    }
}
