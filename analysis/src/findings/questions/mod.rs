//! Answers the `ask` statements, for the hints beside them, and tests the conjunctive queries.

mod answers;
mod queries;

use std::sync::Arc;

use dlsp_reasoner::Interrupt;
use dlsp_syntax::ast::Purpose;
use rustc_hash::FxHashMap;

use super::{Check, Finding};
use crate::ontology::snapshot::{Classified, Reply};
use crate::reasoning::session::Session;
use crate::source::resolve::{Meaning, Query};

pub(crate) struct Questions;

impl Check for Questions {
    fn run(&mut self, session: &mut Session, findings: &mut Vec<Finding>) -> Result<(), Interrupt> {
        let (snapshot, mut replies) = (session.snapshot.clone(), FxHashMap::default());
        for (statement, meaning) in snapshot.tests() {
            if snapshot.closure.key(statement).is_some_and(|key| snapshot.is_shown(key.file)) {
                let Session { reasoner, budget, .. } = session;
                let reply = match meaning {
                    Meaning::Ask(query) => match &**query {
                        Query::Axiom(axiom) => reasoner.entails(axiom, budget).decided().map(Reply::Follows),
                        Query::Concept(concept) => Classified::of(concept, reasoner, budget).map(Reply::Concept),
                    },
                    Meaning::Query(Purpose::Ask, atoms) => Ok(Reply::Answers(reasoner.answers(atoms, budget))),
                    _ => continue,
                };
                replies.insert(statement, reply);
            }
        }
        let mut interrupts = replies.values().filter_map(|reply| match reply {
            Ok(Reply::Answers(answers)) => answers.interrupt,
            _ => reply.as_ref().err().copied(),
        });
        // A question outside OWL 2 DL says so in its hint, and leaves nothing else undecided.
        let interrupt = interrupts.find(|&interrupt| interrupt != Interrupt::Unsupported);
        session.results_mut().replies = Arc::new(replies);
        queries::test(session, findings).and(interrupt.map_or(Ok(()), Err))
    }
}
