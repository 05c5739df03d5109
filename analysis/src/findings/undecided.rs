//! `undecided`: reasoning that did not finish never passes for a clean result.

use std::sync::Arc;

use dlsp_reasoner::Interrupt;

use super::Finding;
use crate::ontology::snapshot::Results;
use crate::output::phrases::{and_more, why_unknown};
use crate::output::{Code, Diagnostic, StatementId};

/// How many of the open names a message gives.
const LISTED: usize = 10;

/// For the whole run. It names the concepts, or else the individuals, that are left open.
pub(super) fn finding(interrupt: Interrupt, results: &Results) -> Finding {
    let concepts = results.classification.iter().map(|it| ("concepts", &it.undecided));
    let individuals = results.realisation.iter().map(|it| ("individuals", &it.undecided));
    let open = concepts.chain(individuals).find(|(_, names)| !names.is_empty());
    let open = open.map(|(noun, names)| (noun, names.len(), names[..names.len().min(LISTED)].to_vec()));
    let is_consistency_open = results.classification.as_ref().is_some_and(|it| it.consistent.decided().is_err());
    Arc::new(move |snapshot| {
        let mut message = format!("{}; what is shown is proved, but there may be more", why_unknown(interrupt));
        if is_consistency_open {
            message.push_str(". The ontology may be inconsistent");
        }
        if let Some((noun, count, names)) = &open {
            let names: Vec<_> = names.iter().map(|&name| snapshot.display(name)).collect();
            message.push_str(&format!(". Open {noun}: {}{}", names.join(", "), and_more(*count, LISTED)));
        }
        Some(Diagnostic::new(Code::Undecided, snapshot.top(), message))
    })
}

pub(super) fn test(statement: StatementId, interrupt: Interrupt) -> Finding {
    let message = format!("this is not decided: {}", why_unknown(interrupt));
    Arc::new(move |snapshot| Some(Diagnostic::new(Code::Undecided, snapshot.locate(statement)?, &message)))
}

/// For a panic with this message.
pub(crate) fn failure(panic: &str) -> Finding {
    let message = format!("an internal error stopped the analysis ({panic}); the next edit tries again");
    Arc::new(move |snapshot| Some(Diagnostic::new(Code::Undecided, snapshot.top(), &message)))
}
