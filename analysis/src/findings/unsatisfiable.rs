//! `unsatisfiable` for each root, and `unsatisfiable-derived` for the concepts that it drags down.

use std::sync::Arc;

use dlsp_reasoner::{Axiom, AxiomId, Bound, Concept, Interrupt, Name, RootFinder, vocabulary};
use rustc_hash::FxHashMap;

use super::{Check, Finding, are_present};
use crate::ontology::snapshot::Snapshot;
use crate::output::{Code, Diagnostic, Location, Related, StatementId};
use crate::reasoning::session::Session;

const MOST_JUSTIFIED: usize = 50;

#[derive(Default)]
pub(super) struct Unsatisfiable {
    finder: RootFinder,
    /// Those of the last run. One that is given again need not be worded again.
    findings: FxHashMap<(Name, Cause), Finding>,
    /// Of the derived concepts that no statement ties to a root outright.
    justifications: FxHashMap<Name, Vec<StatementId>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Cause {
    /// The justification is empty if the search for it did not finish.
    Own { justification: Vec<StatementId>, dragged: usize },
    /// With the statements that tie the concept to the unsatisfiable ones.
    Root(Name, Vec<StatementId>),
}

impl Check for Unsatisfiable {
    fn run(&mut self, session: &mut Session, findings: &mut Vec<Finding>) -> Result<(), Interrupt> {
        let Some(taxonomy) = session.snapshot.taxonomy() else { return Ok(()) };
        let incoherence = self.finder.separate(&mut session.reasoner, taxonomy.unsatisfiable(), &session.budget);
        let mut derived = Vec::new();
        for it in &incoherence.derived {
            derived.push((it.concept, Cause::Root(it.root, self.causes_of_derived(it.concept, session)?)));
        }
        self.justifications.retain(|&concept, _| session.snapshot.is_unsatisfiable(concept));
        let own = |axioms: &[AxiomId], dragged| Cause::Own { justification: session.sources(axioms), dragged };
        let roots = incoherence.roots.iter().map(|it| (it.concept, own(&it.justification, it.dragged)));
        let unexplained = incoherence.unexplained.iter().map(|&concept| (concept, own(&[], 0)));
        let mut earlier = std::mem::take(&mut self.findings);
        for key in roots.chain(unexplained).chain(derived) {
            let finding = earlier.remove(&key).unwrap_or_else(|| finding(key.0, key.1.clone()));
            findings.push(finding.clone());
            self.findings.insert(key, finding);
        }
        incoherence.interrupt.map_or(Ok(()), Err)
    }
}

impl Unsatisfiable {
    /// Mostly they can be read off. Only for a few of the other concepts is a justification worth its time.
    fn causes_of_derived(&mut self, concept: Name, session: &mut Session) -> Result<Vec<StatementId>, Interrupt> {
        let ties = ties(&session.snapshot, concept);
        if !ties.is_empty() {
            return Ok(ties);
        }
        let known = self.justifications.remove(&concept).filter(|it| are_present(&session.snapshot, it));
        let justification = match known {
            Some(justification) => justification,
            None if self.justifications.len() >= MOST_JUSTIFIED => return Ok(Vec::new()),
            None => match session.justify(&claim(concept)) {
                Err(Interrupt::Cancelled) => return Err(Interrupt::Cancelled),
                Err(_) => return Ok(Vec::new()),
                Ok(found) => found.unwrap_or_default(),
            },
        };
        self.justifications.insert(concept, justification.clone());
        Ok(justification)
    }
}

fn finding(concept: Name, cause: Cause) -> Finding {
    Arc::new(move |snapshot| match cause {
        Cause::Own { ref justification, dragged } => root(snapshot, concept, justification, dragged),
        Cause::Root(root, ref causes) => derived(snapshot, concept, root, causes),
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
    Diagnostic { subject: Some(concept), ..diagnostic }.justified(snapshot, claim(concept), justification)
}

/// With no cause known, the definition is all that there is to point at.
fn place(snapshot: &Snapshot, concept: Name, causes: &[StatementId]) -> Option<Location> {
    let cause = snapshot.place_finding(concept, causes).map(|(location, _)| location);
    cause.or_else(|| Some(snapshot.definition(concept)?.location))
}

fn derived(snapshot: &Snapshot, concept: Name, root: Name, causes: &[StatementId]) -> Option<Diagnostic> {
    let message = format!("{} is unsatisfiable because {} is", snapshot.display(concept), snapshot.display(root));
    let related = vec![Related { location: snapshot.definition(root)?.location, message: "mend this first".into() }];
    let diagnostic = Diagnostic::new(Code::UnsatisfiableDerived, place(snapshot, concept, causes)?, message);
    Some(Diagnostic { related, claim: Some(claim(concept)), subject: Some(concept), ..diagnostic })
}

/// The statements that put a concept under another unsatisfiable one, or give it a successor in one.
fn ties(snapshot: &Snapshot, concept: Name) -> Vec<StatementId> {
    fn demands(concept: &Concept, is_empty: &impl Fn(Name) -> bool) -> bool {
        concept.conjuncts().any(|conjunct| match conjunct {
            &Concept::Named(name) => is_empty(name),
            Concept::Exists(_, filler) | Concept::Count(Bound::AtLeast | Bound::Exactly, 1.., _, filler) => {
                demands(filler, is_empty)
            }
            _ => false,
        })
    }
    let (own, is_empty) = (Concept::Named(concept), |name| name != concept && snapshot.is_unsatisfiable(name));
    let is_tie = |axiom: &Arc<Axiom>| match &**axiom {
        Axiom::SubConcept(sub, sup) => *sub == own && demands(sup, &is_empty),
        Axiom::EquivalentConcepts(sides) => sides.contains(&own) && sides.iter().any(|it| demands(it, &is_empty)),
        _ => false,
    };
    let mentioning = snapshot.statements_mentioning(concept);
    mentioning.filter(|(_, meaning)| meaning.axioms().iter().any(is_tie)).map(|(statement, _)| statement).collect()
}
