//! `expect-failed` and `forbid-violated`.

use std::sync::Arc;
use std::time::Duration;

use dlsp_reasoner::{Axiom, CounterModel, Interrupt};
use rustc_hash::FxHashMap;

use super::effects::{real_changes, successor};
use super::{Check, Finding, are_present, undecided};
use crate::features::model::{Extent, Picture, USUAL_SIZE};
use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::shorten;
use crate::output::{Code, Diagnostic, StatementId};
use crate::reasoning::session::Session;
use crate::source::resolve::Meaning;

const COUNTER_MODEL_TIME: Duration = Duration::from_secs(3);
/// An edit that takes out more statements than this is no slip of the hand.
const MOST_TRACED: usize = 10;

/// The logic is monotonic: adding axioms keeps each entailment, and removing axioms keeps each non-entailment.
#[derive(Default)]
pub(super) struct Expectations {
    /// The text for which `verdicts` hold.
    snapshot: Option<Snapshot>,
    verdicts: FxHashMap<StatementId, Verdict>,
    /// For each expectation that edits broke: the last text in which it held, and the statements that then went.
    broken: FxHashMap<StatementId, (Snapshot, Vec<StatementId>)>,
    /// The expectations that held, each with the last text in which it did.
    held: FxHashMap<StatementId, Snapshot>,
}

#[derive(Clone)]
enum Verdict {
    /// With a justification if it is forbidden.
    Follows(Option<Vec<StatementId>>),
    /// With a counter-model if it is expected, and one was found in time.
    DoesNotFollow(Option<Arc<CounterModel>>),
}

impl Check for Expectations {
    fn run(&mut self, session: &mut Session, findings: &mut Vec<Finding>) -> Result<(), Interrupt> {
        let snapshot = session.snapshot.clone();
        self.forget_outdated(&snapshot);
        self.held.retain(|&statement, _| snapshot.meaning(statement).is_some());
        self.broken.retain(|&statement, _| snapshot.meaning(statement).is_some());
        let mut interrupt = None;
        for (statement, meaning) in snapshot.tests() {
            let (Meaning::Expect(axiom) | Meaning::Forbid(axiom)) = meaning else { continue };
            let (axiom, is_expected) = (axiom.clone(), matches!(meaning, Meaning::Expect(_)));
            match self.verdict(session, statement, &axiom, is_expected) {
                Ok(Verdict::DoesNotFollow(model)) if is_expected => {
                    let triggers = self.rewritten_supports(statement, &snapshot);
                    findings.push(Arc::new(move |snapshot| {
                        let diagnostic = failed(snapshot, statement, &axiom, model.as_deref())?;
                        Some(Diagnostic { triggers: triggers.clone(), ..diagnostic })
                    }));
                }
                Ok(Verdict::Follows(None)) => {
                    self.broken.remove(&statement);
                    self.held.insert(statement, snapshot.clone());
                }
                Ok(Verdict::Follows(Some(justification))) => {
                    findings.push(Arc::new(move |snapshot| violated(snapshot, statement, &axiom, &justification)));
                }
                Ok(_) => {}
                Err(Interrupt::Cancelled) => return Err(Interrupt::Cancelled),
                Err(reason) => {
                    interrupt = interrupt.or(Some(reason));
                    findings.push(undecided::test(statement, reason));
                }
            }
        }
        interrupt.map_or(Ok(()), Err)
    }
}

impl Expectations {
    /// What the statements whose loss broke an expectation have been edited into.
    fn rewritten_supports(&mut self, expectation: StatementId, snapshot: &Snapshot) -> Vec<StatementId> {
        if let Some(held) = self.held.remove(&expectation) {
            let (_, removed) = real_changes(&held, snapshot);
            self.broken.insert(expectation, (held, removed));
        }
        let Some((held, removed)) = self.broken.get(&expectation) else { return Vec::new() };
        let (added, _) = real_changes(held, snapshot);
        removed.iter().take(MOST_TRACED).filter_map(|&it| successor(it, held, &added, snapshot)).collect()
    }

    fn forget_outdated(&mut self, snapshot: &Snapshot) {
        let Some(earlier) = self.snapshot.replace(snapshot.clone()).filter(|_| !self.verdicts.is_empty()) else {
            return;
        };
        let changes = snapshot.changes_since(&earlier);
        let has_axioms = |snapshot: &Snapshot, statements: &[StatementId]| {
            statements.iter().filter_map(|&it| snapshot.meaning(it)).any(|meaning| !meaning.axioms().is_empty())
        };
        let (has_gained, has_lost) = (has_axioms(snapshot, &changes.added), has_axioms(&earlier, &changes.removed));
        self.verdicts.retain(|&statement, verdict| {
            let is_kept = match verdict {
                Verdict::Follows(Some(justification)) => are_present(snapshot, justification),
                Verdict::Follows(None) => !has_lost,
                Verdict::DoesNotFollow(_) => !has_gained,
            };
            is_kept && snapshot.meaning(statement).is_some()
        });
    }

    fn verdict(
        &mut self,
        session: &mut Session,
        statement: StatementId,
        axiom: &Axiom,
        is_expected: bool,
    ) -> Result<Verdict, Interrupt> {
        if let Some(verdict) = self.verdicts.get(&statement) {
            return Ok(verdict.clone());
        }
        let verdict = match session.reasoner.entails(axiom, &session.budget).decided()? {
            false if is_expected => Verdict::DoesNotFollow(counter_model(session, axiom)?.map(Arc::new)),
            false => Verdict::DoesNotFollow(None),
            true if is_expected => Verdict::Follows(None),
            true => Verdict::Follows(Some(session.justify(axiom)?.unwrap_or_default())),
        };
        self.verdicts.insert(statement, verdict.clone());
        Ok(verdict)
    }
}

/// The verdict stands without one, so only cancellation counts as an interruption.
fn counter_model(session: &mut Session, axiom: &Axiom) -> Result<Option<CounterModel>, Interrupt> {
    match session.reasoner.counter_model(axiom, &session.budget.clone().with_timeout(COUNTER_MODEL_TIME)) {
        Err(Interrupt::Cancelled) => Err(Interrupt::Cancelled),
        result => Ok(result.ok().flatten()),
    }
}

fn failed(
    snapshot: &Snapshot,
    statement: StatementId,
    axiom: &Axiom,
    model: Option<&CounterModel>,
) -> Option<Diagnostic> {
    let mut message = format!("{} is expected, but does not follow", shorten(snapshot.display_axiom(axiom)));
    if let Some(model) = model {
        let facts = Picture::of(snapshot, model, axiom, Extent::Reduced, USUAL_SIZE).line(model.is_model);
        let kind = if model.is_model {
            "A counter-model"
        } else {
            "No finite counter-model was found. The start of an infinite one"
        };
        message += &format!(". {kind}: {facts}");
    }
    let diagnostic = Diagnostic::new(Code::ExpectFailed, snapshot.locate(statement)?, message);
    Some(Diagnostic { claim: Some(axiom.clone()), ..diagnostic })
}

fn violated(
    snapshot: &Snapshot,
    statement: StatementId,
    axiom: &Axiom,
    justification: &[StatementId],
) -> Option<Diagnostic> {
    let how = if justification.is_empty() { "holds in every ontology" } else { "follows" };
    let message = format!("{} is forbidden, but {how}", shorten(snapshot.display_axiom(axiom)));
    let diagnostic = Diagnostic::new(Code::ForbidViolated, snapshot.locate(statement)?, message);
    Diagnostic { triggers: justification.to_vec(), ..diagnostic }.justified(snapshot, axiom.clone(), justification)
}
