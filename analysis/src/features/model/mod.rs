//! Models and counter-models, as a table, a graph or a line.

mod drawing;
mod picture;
mod reasons;

use dlsp_reasoner::{CounterModel, Interrupt};

use super::textbook::NoReport;
use crate::ontology::snapshot::Citation;
use crate::output::phrases::counted;
use crate::output::{Item, Location, View};
use crate::reasoning::session::Session;
use crate::source::resolve::Query;

/// The elements that a picture holds unless more are asked for.
pub(crate) const USUAL_SIZE: usize = 25;
/// The elements that an editor draws of a whole model.
const LARGEST_VIEW: usize = 200;

/// An interpretation in the user's names. Every string in it is literal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Picture {
    pub title: String,
    /// Whether the whole interpretation is a model. If not, it is the start of one.
    pub is_model: bool,
    /// The element that the question is about comes first.
    pub elements: Vec<PictureElement>,
    /// How many elements are left out.
    pub omitted: usize,
    /// Sentences on what the picture shows, and how far it can be trusted.
    pub notes: Vec<String>,
    /// Whether it is cut down to what bears on the question.
    pub is_reduced: bool,
    /// Why the question fails here.
    reasons: Vec<Item>,
    gaps: Vec<Gap>,
    /// What the first element would have to be in, if that is a name.
    goal: Option<String>,
}

/// One element of the domain, with what holds of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PictureElement {
    /// The individuals that it stands for, or else `x` and a number.
    pub name: String,
    pub concepts: Vec<String>,
    /// Roles with the index of the successor, or none for one that is left out.
    pub successors: Vec<(String, Option<usize>)>,
    /// Attributes with their values.
    pub values: Vec<(String, String)>,
    pub location: Option<Location>,
    /// Whether the question fails because of this element: it should not be there, or lacks something.
    pub breaks: bool,
    /// The names that it would need, and is not in.
    lacks: Vec<String>,
}

/// A neighbour that an element would need, and does not have.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Gap {
    element: usize,
    role: String,
    filler: String,
}

/// How much of a model is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extent {
    /// The elements, names and edges that bear on why an axiom fails. For a model of a concept, as `Connected`.
    Reduced,
    /// The elements that are connected to the question.
    Connected,
    /// Every element, without the names and edges that follow from the others if there are many.
    Outline,
    Whole,
}

impl Session {
    /// A model of a concept, or a counter-model of an axiom, checked against the axioms and cut to `most` elements.
    /// None if there is none. With `⊤`, it is a model of the whole ontology.
    pub fn model(&mut self, query: &Query, most: usize) -> Result<Option<Picture>, Interrupt> {
        self.picture(query, Extent::Connected, most)
    }

    /// As [`Self::model`]. An element has the same name in each extent.
    pub fn picture(&mut self, query: &Query, extent: Extent, most: usize) -> Result<Option<Picture>, Interrupt> {
        let question = query.as_question();
        let Some(model) = self.reasoner.counter_model(&question, &self.budget)? else { return Ok(None) };
        let mut picture = Picture::of(&self.snapshot, &model, &question, extent, most);
        if let Some(focus) = model.focus.as_ref().filter(|_| model.is_model) {
            (picture.reasons, picture.gaps) = self.reasons(focus);
            picture.gaps.retain(|gap| picture.is_reduced && gap.element < picture.elements.len());
        }
        if !model.is_model {
            (picture.is_model, picture.title) = (false, picture.title.replacen("A ", "The start of a ", 1));
        }
        let broken = model.broken.first().and_then(|&axiom| self.citation(axiom));
        let is_whole = self.caveats(None).is_empty();
        picture.notes.push(verdict(&model, broken, is_whole));
        Ok(Some(picture))
    }

    pub(crate) fn model_view(&mut self, query: &Query, is_whole: bool) -> Result<View, String> {
        let (extent, size) = if is_whole { (Extent::Outline, LARGEST_VIEW) } else { (Extent::Reduced, USUAL_SIZE) };
        match self.picture(query, extent, size) {
            Ok(Some(picture)) => Ok(picture.view()),
            Ok(None) => Err(NoReport::Refused(self.why_no_model(query)).sentence()),
            Err(interrupt) => Err(NoReport::from(interrupt).sentence()),
        }
    }

    /// For a query to which [`Self::model`] gave nothing.
    pub fn why_no_model(&mut self, query: &Query) -> String {
        match query {
            _ if self.reasoner.is_consistent(&self.budget).decided() == Ok(false) => {
                "the ontology is inconsistent, so it has no model".into()
            }
            Query::Concept(concept) => format!("`{}` is unsatisfiable", self.snapshot.display_concept(concept)),
            Query::Axiom(axiom) => {
                format!("`{}` follows, so it has no counter-model", self.snapshot.display_axiom(axiom))
            }
        }
    }
}

/// How far the model can be trusted. `broken` is an axiom that fails in what is drawn.
fn verdict(model: &CounterModel, broken: Option<Citation>, is_whole: bool) -> String {
    if !model.is_model {
        let flaw = broken.map(|axiom| format!(" Taken as drawn, it breaks `{}`.", axiom.text)).unwrap_or_default();
        format!(
            "No finite model was found. This is the start of an infinite one, or of one too large to draw: an edge back \
             to an earlier element stands for a fresh copy of it.{flaw}"
        )
    } else if model.unchecked.is_empty() && !is_whole {
        "Checked, but not against what is left out, which may not hold in this model.".into()
    } else if model.unchecked.is_empty() {
        "Checked: every axiom holds in this model.".into()
    } else {
        let unchecked = counted(model.unchecked.len(), "axiom");
        format!("Checked, but for {unchecked} that cannot be evaluated, as with a datatype outside OWL 2.")
    }
}
