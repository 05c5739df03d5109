//! Explanations in words, for the terminal and the editor alike.

use dlsp_reasoner::{Axiom, Concept, Interrupt, Order};
use dlsp_syntax::Document;

use super::{Completeness, Explanation, Outline, Premise};
use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::counted;
use crate::output::{Block, Inline, Item, Page, Text};

impl Snapshot {
    /// In the OWL functional syntax, with full IRIs.
    pub fn functional_syntax(&self, axiom: &Axiom) -> String {
        dlsp_owl::axiom_to_functional(axiom, self.names())
    }

    /// A claim as a clause: `A is unsatisfiable`, or `A ⊑ B follows`.
    pub fn describe_claim(&self, claim: &Axiom) -> String {
        match claim {
            _ if *claim == Axiom::INCONSISTENCY => "the ontology is inconsistent".to_owned(),
            Axiom::SubConcept(sub, sup) if *sup == Concept::BOTTOM => {
                format!("{} is unsatisfiable", self.display_concept(sub))
            }
            _ => format!("{} follows", self.display_axiom(claim)),
        }
    }
}

impl Premise {
    /// The axiom with its place. If only some of it matters, that is emphasised and spelt out below.
    fn item(&self, snapshot: &Snapshot, remark: Option<String>) -> Item {
        let shown = snapshot.display_axiom(&self.axiom);
        let partial = self.laconic.as_ref().filter(|laconic| laconic.parts().ne([&*self.axiom]));
        let document = partial.map(|_| Document::new(&shown));
        let outline = document.as_ref().and_then(|document| Outline::of(document.statements().next()?));
        let (mut text, mut done) = (Text::default(), 0);
        for span in outline.zip(partial).map(|(outline, laconic)| outline.essence(laconic)).unwrap_or_default() {
            text = text
                .then(Inline::code(&shown[done..span.range().start]))
                .then(Inline::Strong(shown[span.range()].to_owned()));
            done = span.range().end;
        }
        text = text.then(Inline::code(&shown[done..]));
        text.0.retain(|inline| !inline.as_str().is_empty());
        text = text.then("  (").then(self.citation.link()).then(remark.unwrap_or_default() + ")");
        let needed = partial.into_iter().flat_map(|laconic| laconic.parts());
        let children =
            needed.map(|part| Text::new("needs only ").then(Inline::code(snapshot.display_axiom(part))).into());
        Item { text, children: children.collect() }
    }
}

fn justification_block(premises: &[Premise], item: impl FnMut(&Premise) -> Item) -> Block {
    if premises.is_empty() {
        Block::Paragraph(Text::new("It holds in every ontology, so it needs no axiom."))
    } else {
        Block::Numbered(premises.iter().map(item).collect())
    }
}

fn heading(number: usize) -> Block {
    Block::Heading(Text::new(format!("Justification {number}")))
}

impl Explanation {
    /// The justification found last, for showing while the search goes on.
    pub fn latest_page(&self, snapshot: &Snapshot) -> Page {
        let latest = self.justifications.last().map_or(&[][..], |premises| premises);
        Page(vec![
            heading(self.justifications.len()),
            justification_block(latest, |premise| premise.item(snapshot, None)),
        ])
    }

    /// What follows the justifications of [`Self::latest_page`]: the axioms by frequency, and whether that is all.
    pub fn summary_page(&self, snapshot: &Snapshot) -> Page {
        let mut page = Page::default();
        if self.justifications.len() > 1 {
            let mut frequencies = self.frequencies();
            let distinct = self.justifications.iter().flatten();
            let mut rows: Vec<_> =
                distinct.filter_map(|it| Some((frequencies.remove(&it.citation.statement)?, it))).collect();
            rows.order_by_key(|&(frequency, _)| std::cmp::Reverse(frequency));
            let row = |(frequency, premise): (usize, &Premise)| {
                let axiom = Inline::code(snapshot.display_axiom(&premise.axiom));
                let share = format!("{frequency} of {}", self.justifications.len());
                vec![Text::new(share), Text::new(axiom), Text::new(premise.citation.link())]
            };
            let header = ["In", "Axiom", "Place"].map(Text::new).into();
            page.push(Block::Table { header, rows: rows.into_iter().map(row).collect() });
        }
        page.paragraph(Text::new(self.verdict()));
        page
    }

    /// The whole explanation, once the search is over.
    pub(super) fn page(&self, snapshot: &Snapshot) -> Page {
        let (frequencies, total) = (self.frequencies(), self.justifications.len());
        let mut page = Page(vec![Block::Paragraph(Text::new(self.verdict()))]);
        for (number, premises) in (1..).zip(&self.justifications) {
            let remark = |premise: &Premise| {
                (total > 1).then(|| format!(", in {} of {total}", frequencies[&premise.citation.statement]))
            };
            page.0.extend([heading(number), justification_block(premises, |it| it.item(snapshot, remark(it)))]);
        }
        page
    }

    fn verdict(&self) -> String {
        format!("{}; {}.", counted(self.justifications.len(), "justification"), self.completeness.describe())
    }
}

impl Completeness {
    /// A clause to follow the count of a list.
    pub fn describe(self) -> &'static str {
        match self {
            Self::Complete => "the list is complete",
            Self::Limited => "there may be more",
            Self::Interrupted(Interrupt::Time) => "the time ran out, so there may be more",
            Self::Interrupted(Interrupt::Memory) => "the memory budget ran out, so there may be more",
            Self::Interrupted(_) => "the search was stopped, so there may be more",
        }
    }
}
