//! Answers the `ask` statements, for the hints beside them.

use std::sync::Arc;

use dlsp_reasoner::Interrupt;
use rustc_hash::FxHashMap;

use super::{Check, Finding};
use crate::ontology::snapshot::{Classified, Reply};
use crate::{Meaning, Query, Session};

pub(crate) struct Questions;

impl Check for Questions {
    fn run(&mut self, session: &mut Session, _: &mut Vec<Finding>) -> Result<(), Interrupt> {
        let (snapshot, mut replies) = (session.snapshot.clone(), FxHashMap::default());
        for (statement, meaning) in snapshot.tests() {
            let Meaning::Ask(query) = meaning else { continue };
            if snapshot.locate(statement).is_some_and(|location| location.file == *snapshot.file()) {
                let Session { reasoner, budget, .. } = session;
                let reply = match &**query {
                    Query::Axiom(axiom) => reasoner.entails(axiom, budget).decided().map(Reply::Follows),
                    Query::Concept(concept) => Classified::of(concept, reasoner, budget).map(Reply::Concept),
                };
                replies.insert(statement, reply);
            }
        }
        let mut interrupts = replies.values().filter_map(|reply| reply.as_ref().err().copied());
        // A question outside OWL 2 DL says so in its hint, and leaves nothing else undecided.
        let interrupt = interrupts.find(|&interrupt| interrupt != Interrupt::Unsupported);
        session.results_mut().replies = Arc::new(replies);
        interrupt.map_or(Ok(()), Err)
    }
}
