//! `inconsistent`, on each axiom of one justification.

use std::sync::Arc;

use dlsp_reasoner::{Axiom, Interrupt};

use super::{Check, Finding, are_present};
use crate::limits::{MAX_DIAGNOSTICS, MAX_RELATED};
use crate::ontology::snapshot::Snapshot;
use crate::output::{Code, Diagnostic, StatementId};
use crate::reasoning::session::Session;

#[derive(Default)]
pub(super) struct Inconsistent {
    /// Kept while it holds, so that the errors do not jump to other lines as the user types.
    justification: Option<Arc<[StatementId]>>,
}

impl Inconsistent {
    pub(super) fn justification(&self) -> Option<&[StatementId]> {
        self.justification.as_deref()
    }
}

impl Check for Inconsistent {
    fn run(&mut self, session: &mut Session, findings: &mut Vec<Finding>) -> Result<(), Interrupt> {
        self.justification.take_if(|justification| !are_present(&session.snapshot, justification));
        if self.justification.is_none() {
            match session.justify(&Axiom::INCONSISTENCY) {
                Ok(Some(justification)) => self.justification = Some(justification.into()),
                unexplained => {
                    let message = "the ontology is inconsistent; the search for the cause did not finish";
                    findings.push(Arc::new(move |snapshot| {
                        Some(Diagnostic::new(Code::Inconsistent, snapshot.top(), message))
                    }));
                    return unexplained.map(drop);
                }
            }
        }
        if let Some(justification) = &self.justification {
            findings.extend((0..justification.len().min(MAX_DIAGNOSTICS)).map(|index| -> Finding {
                let justification = justification.clone();
                Arc::new(move |snapshot| diagnostic(snapshot, &justification, index))
            }));
        }
        Ok(())
    }
}

fn diagnostic(snapshot: &Snapshot, justification: &[StatementId], index: usize) -> Option<Diagnostic> {
    let message = match justification.len() - 1 {
        0 => "the ontology is inconsistent: this axiom has no model".into(),
        1 => "the ontology is inconsistent: this axiom and one other contradict each other".into(),
        others => format!("the ontology is inconsistent: this axiom and {others} others contradict each other"),
    };
    let diagnostic = Diagnostic::new(Code::Inconsistent, snapshot.locate(justification[index])?, message);
    // Relating each axiom of a very long justification to all the others would take quadratic space.
    if index > 0 && justification.len() > MAX_RELATED {
        return Some(Diagnostic { claim: Some(Axiom::INCONSISTENCY), ..diagnostic });
    }
    diagnostic.justified(snapshot, Axiom::INCONSISTENCY, justification)
}
