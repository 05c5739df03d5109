//! `dlsp model`: a model of the ontology or of a concept, or a counter-model of an axiom.

use std::io::Write;

use dlsp_analysis::{Block, Extent, Inline, Page, Picture, Query, Text, View};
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
  dlsp model family.dl 'Parent <= GrandParent' --whole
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
    /// Show every element, concept and edge, and not only those that bear on the question
    #[arg(long)]
    whole: bool,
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
        let extent = match self.format {
            _ if self.whole => Extent::Whole,
            Format::Json => Extent::Connected,
            Format::Text | Format::Dot => Extent::Reduced,
        };
        match session.picture(&query, extent, self.limit as usize)? {
            Some(picture) => {
                let mut notes = picture.notes.clone();
                notes.splice(1..1, picture.reasons());
                self.format.write(out, &view(&picture), &notes, &caveats, || model_json(&picture))?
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

/// A reduced picture ends with the way to the whole model.
pub(super) fn view(picture: &Picture) -> View {
    let mut view = picture.view();
    if let Some(Block::Paragraph(last)) = view.page.0.last_mut().filter(|_| picture.is_reduced) {
        *last = Text::clone(last).then(" To see all of it: ").then(Inline::code("dlsp model --whole")).then(".");
    }
    view
}
