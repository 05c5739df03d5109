//! `unsatisfiable` for each root, and `unsatisfiable-derived` for the concepts that it drags down.

use std::sync::Arc;

use dlsp_reasoner::{Axiom, AxiomId, Interrupt, Name, RootFinder, vocabulary};
use rustc_hash::FxHashMap;

use super::{Check, Finding};
use crate::{Code, Diagnostic, Location, Related, Session, Snapshot, StatementId};

#[derive(Default)]
pub(super) struct Unsatisfiable {
    finder: RootFinder,
    /// Those of the last run. One that is given again need not be worded again.
    findings: FxHashMap<(Name, Cause), Finding>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Cause {
    /// The justification is empty if the search for it did not finish.
    Own {
        justification: Vec<StatementId>,
        dragged: usize,
    },
    Root(Name),
}

impl Check for Unsatisfiable {
    fn run(&mut self, session: &mut Session, findings: &mut Vec<Finding>) -> Result<(), Interrupt> {
        let Some(taxonomy) = session.snapshot.taxonomy() else { return Ok(()) };
        let incoherence = self.finder.separate(&mut session.reasoner, taxonomy.unsatisfiable(), &session.budget);
        let own = |axioms: &[AxiomId], dragged| Cause::Own { justification: session.sources(axioms), dragged };
        let roots = incoherence.roots.iter().map(|it| (it.concept, own(&it.justification, it.dragged)));
        let unexplained = incoherence.unexplained.iter().map(|&concept| (concept, own(&[], 0)));
        let derived = incoherence.derived.iter().map(|it| (it.concept, Cause::Root(it.root)));
        let mut earlier = std::mem::take(&mut self.findings);
        for key in roots.chain(unexplained).chain(derived) {
            let finding = earlier.remove(&key).unwrap_or_else(|| finding(key.0, key.1.clone()));
            findings.push(finding.clone());
            self.findings.insert(key, finding);
        }
        incoherence.interrupt.map_or(Ok(()), Err)
    }
}

fn finding(concept: Name, cause: Cause) -> Finding {
    Arc::new(move |snapshot| match cause {
        Cause::Own { ref justification, dragged } => root(snapshot, concept, justification, dragged),
        Cause::Root(root) => derived(snapshot, concept, root),
    })
}

fn claim(concept: Name) -> Axiom {
    Axiom::subsumption(concept, vocabulary::NOTHING)
}

fn root(snapshot: &Snapshot, concept: Name, justification: &[StatementId], dragged: usize) -> Option<Diagnostic> {
    let consequence = match dragged {
        _ if justification.is_empty() => "; the search for the cause did not finish".into(),
        0 => String::new(),
        1 => ", and it makes one other concept unsatisfiable".into(),
        _ => format!(", and it makes {dragged} other concepts unsatisfiable"),
    };
    let message = format!("{} is unsatisfiable: it can have no instances{consequence}", snapshot.display(concept));
    let diagnostic = Diagnostic::new(Code::Unsatisfiable, place(snapshot, concept, justification)?, message);
    diagnostic.justified(snapshot, claim(concept), justification)
}

/// The definition, unless the cause is in another file than that: then what this file adds, or else the import.
fn place(snapshot: &Snapshot, concept: Name, justification: &[StatementId]) -> Option<Location> {
    let definition = snapshot.definition(concept)?.location;
    let is_own = |location: &Location| location.file == *snapshot.file();
    let mut causes = justification.iter().filter_map(|&statement| snapshot.locate_name(statement, concept));
    Some(match (causes.clone().find(is_own), is_own(&definition)) {
        (Some(cause), false) => cause,
        (None, true) => causes.next().unwrap_or(definition),
        _ => definition,
    })
}

fn derived(snapshot: &Snapshot, concept: Name, root: Name) -> Option<Diagnostic> {
    let message = format!("{} is unsatisfiable because {} is", snapshot.display(concept), snapshot.display(root));
    let related = vec![Related { location: snapshot.definition(root)?.location, message: "mend this first".into() }];
    let diagnostic = Diagnostic::new(Code::UnsatisfiableDerived, snapshot.definition(concept)?.location, message);
    Some(Diagnostic { related, claim: Some(claim(concept)), ..diagnostic })
}
