//! Structural subsumption, with its normal forms and its comparison.

use dlsp_reasoner::textbook::{self, Comparison, Requirement};
use dlsp_reasoner::{Axiom, Concept};

use super::{Method, NoReport};
use crate::ontology::snapshot::Snapshot;
use crate::output::{Block, Inline, Item, Page, Text};
use crate::reasoning::session::Session;

const METHOD: Method = Method {
    name: "structural subsumption",
    questions: "whether concepts are subsumed, equivalent or disjoint",
    axioms: "one definition `A ≡ C`, or inclusions `A ⊑ C`, for each name",
    concepts: "`⊓`, `∀r.C`, `∃r.⊤`, `≥n r`, `≤n r`, `⊥` and `¬` before a name, on named roles",
};

/// The answer of structural subsumption, and the comparison that gave it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StructuralReport {
    pub follows: bool,
    pub page: Page,
}

impl Session {
    /// Refuses wherever the method could be wrong.
    pub fn compare_structurally(&mut self, question: &Axiom) -> Result<StructuralReport, NoReport> {
        let axioms = textbook::relevant_axioms(&mut self.reasoner, question, &self.budget)?;
        let comparisons = textbook::compare(self.reasoner.ontology(), &axioms, question);
        let comparisons = comparisons.map_err(|refusal| self.refusal(&METHOD, refusal))?;
        let page = Page(comparisons.iter().flat_map(|comparison| blocks(&self.snapshot, comparison)).collect());
        Ok(StructuralReport { follows: comparisons.iter().all(Comparison::holds), page })
    }
}

fn blocks(snapshot: &Snapshot, comparison: &Comparison) -> [Block; 4] {
    let code = |concept: &Concept| Inline::code(snapshot.display_concept(concept));
    let form = |side: usize| {
        Text::new(code(&comparison.stated[side])).then(" is ").then(code(&comparison.normal[side])).into()
    };
    let mut requirements = nested(&mut comparison.requirements.iter().peekable(), 0, &code);
    if requirements.is_empty() {
        requirements.push(Text::new(code(&Concept::TOP)).then(" is met by anything").into());
    }
    [
        Block::Heading(Text::new("Normal forms")),
        Block::Bullets(vec![form(0), form(1)]),
        Block::Heading(Text::new("Each part of the second, against the first")),
        Block::Bullets(requirements),
    ]
}

fn nested(
    requirements: &mut std::iter::Peekable<std::slice::Iter<Requirement>>,
    depth: usize,
    code: &impl Fn(&Concept) -> Inline,
) -> Vec<Item> {
    let mut items = Vec::new();
    while let Some(Requirement { concept, met_by, .. }) = requirements.next_if(|next| next.depth == depth) {
        let text = match met_by {
            Some(part) if part == concept => Text::new(code(concept)).then(" is there"),
            Some(part) => Text::new(code(concept)).then(" is met by ").then(code(part)),
            None => Text::new(code(concept)).then(" is ").then(Inline::Strong("not met".into())),
        };
        items.push(Item { text, children: nested(requirements, depth + 1, code) });
    }
    items
}
