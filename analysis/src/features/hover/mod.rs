//! Hovers. Those on names read the latest results, and never wait for the reasoner; an [`Inquiry`] needs it, as do
//! the inferred facts about an individual.

mod axioms;
mod concept;
mod individual;
mod inferred;
mod inquiry;
mod property;

use std::ops::Range;

use dlsp_reasoner::{Kind, Name, Order, Taxonomy};

pub use inquiry::Inquiry;

use crate::ontology::snapshot::{Snapshot, State};
use crate::output::phrases::and_more;
use crate::output::print::kind_keyword;
use crate::output::{Block, Inline, Page, Text};
use crate::source::resolve::split_iri;

/// How many names one line of a hover gives.
const LISTED: usize = 20;

/// What is known of the name in a range.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    pub range: Range<usize>,
    pub page: Page,
}

impl Snapshot {
    /// None where there is no name: see [`Self::inquiry_at`] for the rest.
    pub fn hover(&self, offset: usize) -> Option<Hover> {
        self.hover_with(offset, &inferred::Inferred::default())
    }

    fn hover_with(&self, offset: usize, inferred: &inferred::Inferred) -> Option<Hover> {
        let occurrence = self.occurrence_at(offset)?;
        let (name, kind) = (occurrence.name, self.kind_at(&occurrence));
        let mut page = self.introduce(name, kind);
        let mut facts = match kind {
            Some(Kind::Concept) => self.concept_facts(name),
            Some(Kind::Individual) => self.individual_facts(name, inferred),
            Some(kind @ (Kind::Role | Kind::Attribute | Kind::Datatype)) => self.property_facts(name, kind),
            _ => return Some(Hover { range: occurrence.location.range, page }),
        };
        self.add_axioms(name, &mut facts);
        if !facts.0.is_empty() {
            page.push(Block::Bullets(facts.0.into_iter().map(Into::into).collect()));
        }
        self.caveats(name).for_each(|caveat| page.paragraph(Text::new(Inline::Emphasis(caveat.into()))));
        if let Some(left_out) = self.left_out_in_short().filter(|_| self.has_statements_left_out()) {
            page.paragraph(Text::new(Inline::Emphasis(format!("More may follow from what is {left_out}."))));
        }
        Some(Hover { range: occurrence.location.range, page })
    }

    fn introduce(&self, name: Name, kind: Option<Kind>) -> Page {
        let spelling = self.spelling(self.file(), name);
        let mut page =
            Page(vec![Block::Code(kind.map_or(spelling.clone(), |it| format!("{} {spelling}", kind_keyword(it))))]);
        let label = self.telling_label(name).map(|label| Inline::Strong(label.into()));
        let deprecation = self.is_deprecated(name).then(|| Inline::Emphasis("deprecated".into()));
        if label.is_some() || deprecation.is_some() {
            page.paragraph(Text::default().then_all(label.into_iter().chain(deprecation), " · "));
        }
        for paragraph in self.comment(name).iter().flat_map(|comment| comment.split("\n\n")) {
            page.paragraph(Text::new(paragraph));
        }
        page
    }

    /// Why what is shown may not be the whole truth.
    fn caveats(&self, name: Name) -> impl Iterator<Item = &'static str> + use<> {
        let results = self.results();
        let is_open = results.classification.as_ref().is_some_and(|it| it.undecided.contains(&name));
        let caveats = [
            (!self.is_current(), "Still reasoning: this may be out of date."),
            (
                self.state() == State::Undecided && is_open,
                "Undecided: this concept may have more superclasses, or be unsatisfiable.",
            ),
            (self.state() == State::Undecided && !is_open, "Reasoning did not finish: more may follow."),
            (
                results.is_inconsistent,
                "The ontology is inconsistent. This is what follows from a consistent part of it.",
            ),
            (self.is_partial(), "Partial: an import is unresolved."),
        ];
        caveats.into_iter().filter_map(|(holds, caveat)| holds.then_some(caveat))
    }
}

/// The lines of a hover, each a title with a list.
#[derive(Default)]
struct Facts(Vec<Text>);

impl Facts {
    fn text(&mut self, title: &str, text: Text) {
        self.0.push(Text([vec![Inline::Strong(format!("{title}:")), " ".into()], text.0].concat()));
    }

    fn inlines(&mut self, title: &str, items: Vec<Inline>) {
        if !items.is_empty() {
            self.text(title, Text::default().then_all(items, ", "));
        }
    }

    /// Lists names in alphabetical order, and marks those that `is_stated` denies.
    fn names(&mut self, snapshot: &Snapshot, title: &str, mut names: Vec<Name>, is_stated: impl Fn(Name) -> bool) {
        let count = names.len();
        let sort_key = |&name: &Name| {
            let iri = snapshot.names.iri(name);
            (snapshot.telling_label(name).unwrap_or_else(|| split_iri(iri).1).to_lowercase(), iri)
        };
        names.order_by_cached_key(sort_key);
        names.truncate(LISTED);
        let mut text = Text::default();
        for (index, name) in names.into_iter().enumerate() {
            text = if index > 0 { text.then(", ") } else { text }.then(snapshot.link(name));
            if !is_stated(name) {
                text = text.then(" ").then(Inline::Emphasis("(inferred)".into()));
            }
        }
        if count > 0 {
            self.text(title, text.then(and_more(count, LISTED)));
        }
    }
}

/// The other members of a name's group.
fn equivalents(taxonomy: &Taxonomy, name: Name) -> Vec<Name> {
    taxonomy.group(name).iter().copied().filter(|&other| other != name).collect()
}

/// All members of these groups.
fn members(taxonomy: &Taxonomy, leaders: &[Name]) -> Vec<Name> {
    leaders.iter().flat_map(|&leader| taxonomy.group(leader)).copied().collect()
}
