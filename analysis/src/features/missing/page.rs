//! Additions in words, for the terminal and the editor alike.

use std::time::Duration;

use dlsp_reasoner::{Axiom, Concept};

use super::candidate::Cause;
use super::english::listed;
use super::trial::{Harm, MOST_COUNTED};
use super::{Addition, Additions, Diligence};
use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::{and_more, counted, why_unknown};
use crate::output::{Block, Inline, Item, Page, Text, View};
use crate::reasoning::session::Session;
use crate::source::resolve::Query;

const MOST_EXAMPLES: usize = 3;
const IN_A_VIEW: Diligence =
    Diligence { limit: None, patience: Some(Duration::from_secs(5)), haste: Some(Duration::from_secs(2)) };
const MODEL_TIME: Duration = Duration::from_secs(3);

impl Addition {
    /// Such as `A missing closure axiom and a missing disjointness`.
    pub(super) fn heading(&self) -> String {
        let mut heading = listed(self.causes().into_iter().map(Into::into).collect(), "and");
        heading.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
        heading
    }

    /// Such as `3 other facts`. None if it implies nothing else.
    pub(super) fn extent(&self) -> Option<String> {
        match self.consequences.count {
            0 => None,
            count if count > MOST_COUNTED => Some(format!("over {MOST_COUNTED} other facts")),
            count => Some(counted(count, "other fact")),
        }
    }

    fn item(&self, snapshot: &Snapshot) -> Item {
        let code = |axiom: &Axiom| Inline::code(snapshot.display_axiom(axiom));
        let mut children: Vec<Item> = self.axioms().map(|axiom| Text::new("add ").then(code(axiom)).into()).collect();
        let (examples, count) = self.consequences();
        let rest = if count > MOST_COUNTED { " and many more".into() } else { and_more(count, MOST_EXAMPLES) };
        if count > 0 {
            let examples = examples.iter().take(MOST_EXAMPLES).map(code);
            children.push(Text::new("then also ").then_all(examples, ", ").then(rest).into());
        }
        Item { text: Text::new(Inline::Strong(self.heading())), children }
    }
}

impl Additions {
    /// The list, and how far it can be trusted.
    pub fn page(&self, snapshot: &Snapshot) -> Page {
        let mut page = Page::default();
        if !self.additions.is_empty() {
            page.push(Block::Heading(Text::new("What would make it follow")));
            page.push(Block::Numbered(self.additions.iter().map(|addition| addition.item(snapshot)).collect()));
            let mut note = "Each was tried: the goal follows, no other concept becomes unsatisfiable, and no test \
                            starts to fail. Whether it is true is for you to judge."
                .to_owned();
            if !self.has_types && self.additions.iter().any(|it| it.candidate.pieces[0].cause != Cause::Goal) {
                note += " What they imply of individuals took too long to find.";
            }
            page.paragraph(Text::new(note));
        }
        page.0.extend(self.obstacle.iter().map(|harm| Block::Paragraph(snapshot.describe_obstacle(harm))));
        if let Some(interrupt) = self.interrupt {
            let outcome = if self.additions.is_empty() { "None was verified" } else { "There may be likelier ones" };
            let why = why_unknown(interrupt);
            page.paragraph(Text::new(format!("The search for additions was cut short: {why}. {outcome}.")));
        }
        page
    }
}

impl Snapshot {
    fn describe_obstacle(&self, harm: &Harm) -> Text {
        let lead = Text::new("No addition can help: if this followed, ");
        let text = match harm {
            Harm::Exclusion => return Text::new("Stating it would put the ontology outside OWL 2 DL."),
            Harm::Inconsistency => lead.then("the ontology would be inconsistent"),
            Harm::Emptiness(concepts) => {
                let code = |concept: &Concept| Inline::code(self.display_concept(concept));
                let named = lead.then_all(concepts.iter().take(MOST_EXAMPLES).map(code), ", ");
                named.then(and_more(concepts.len(), MOST_EXAMPLES) + " would be unsatisfiable")
            }
            Harm::Violation(statement) => match self.cite(*statement) {
                Some(test) => lead.then(test.code()).then(" (").then(test.link()).then(") would fail"),
                None => lead.then("a test would fail"),
            },
        };
        text.then(". Either it is not true, or something that is stated must change.")
    }
}

impl Session {
    /// The sentence, the additions and a counter-model, for a goal that does not follow.
    pub(crate) fn missing_view(&mut self, goal: &Axiom) -> View {
        let title = format!("Why {} does not follow", self.snapshot.display_axiom(goal));
        let mut view = View { title, ..View::default() };
        view.page.0.extend(self.what_is_missing(goal).map(|sentence| Block::Paragraph(Text::new(sentence))));
        view.page.0.extend(self.additions(goal, IN_A_VIEW).into_iter().flat_map(|it| it.page(&self.snapshot).0));
        match self.within(MODEL_TIME, |session| session.model_view(&Query::Axiom(goal.clone()), false)) {
            Ok(model) => {
                view.page.push(Block::Heading(Text::new(model.title)));
                view.page.0.extend(model.page.0);
                view.graph = model.graph;
            }
            Err(reason) => view.page.paragraph(Text::new(format!("No counter-model is shown. {reason}"))),
        }
        view
    }
}
