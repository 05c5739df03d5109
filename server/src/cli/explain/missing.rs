//! What `dlsp explain` says of an axiom that does not follow.

use std::io;
use std::time::Duration;

use dlsp_analysis::{Addition, Additions, Block, Diligence, Page, Session, Text};
use dlsp_reasoner::Axiom;
use serde_json::{Value, json};

use super::write_page;
use crate::cli::{Output, json};

/// The answer is known by then, so the search does not get the whole budget unless a longer list is asked for.
const PATIENCE: Duration = Duration::from_secs(10);

pub(super) struct Missing<'a> {
    pub(super) goal: &'a Axiom,
    pub(super) limit: Option<usize>,
}

impl Missing<'_> {
    fn additions(&self, session: &mut Session) -> Option<Additions> {
        let patience = self.limit.is_none().then_some(PATIENCE);
        session.additions(self.goal, Diligence { limit: self.limit, patience, haste: None })
    }

    /// The sentence is written before the search starts.
    pub(super) fn write(&self, session: &mut Session, out: &mut Output) -> io::Result<()> {
        if let Some(sentence) = session.what_is_missing(self.goal) {
            write_page(&Page(vec![Block::Paragraph(Text::new(sentence))]), out)?;
        }
        self.additions(session).map_or(Ok(()), |additions| write_page(&additions.page(&session.snapshot), out))
    }

    pub(super) fn add_to(&self, object: &mut Value, session: &mut Session) {
        object["summary"] = json!(session.what_is_missing(self.goal));
        let found = self.additions(session).unwrap_or_default();
        let axiom = |axiom| json::axiom(axiom, &session.snapshot);
        let effect = |addition: &Addition| {
            let (examples, count) = addition.consequences();
            let examples: Value = examples.iter().map(|it| json::axiom(it, &session.snapshot)).collect();
            json!({ "causes": addition.causes(), "implied": count, "examples": examples })
        };
        object["additions"] = found.additions.iter().map(|it| it.axioms().map(axiom).collect::<Value>()).collect();
        object["effects"] = found.additions.iter().map(effect).collect();
        object["cut_short"] = json!(found.interrupt.is_some());
    }
}
