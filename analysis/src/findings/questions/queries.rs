//! `expect-failed` and `forbid-violated` for conjunctive queries: one is expected to have an answer, or forbidden to.

use std::sync::Arc;
use std::time::Duration;

use dlsp_reasoner::{Answers, Atom, Axiom, Interrupt};
use dlsp_syntax::ast::Purpose;

use crate::findings::{Finding, undecided};
use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::{counted, shorten};
use crate::output::{Code, Diagnostic, StatementId};
use crate::reasoning::near_misses::near_misses;
use crate::reasoning::session::Session;
use crate::source::resolve::Meaning;

const NEAR_MISS_TIME: Duration = Duration::from_millis(500);

pub(super) fn test(session: &mut Session, findings: &mut Vec<Finding>) -> Result<(), Interrupt> {
    let (snapshot, mut interrupt) = (session.snapshot.clone(), None);
    for (statement, meaning) in snapshot.tests() {
        let Meaning::Query(purpose @ (Purpose::Expect | Purpose::Forbid), atoms) = meaning else { continue };
        let (atoms, is_expected) = (atoms.clone(), *purpose == Purpose::Expect);
        let answers = match is_expected {
            true => session.reasoner.first_answers(&atoms, 1, &session.budget),
            false => session.reasoner.answers(&atoms, &session.budget),
        };
        match (answers.rows.is_empty(), answers.interrupt) {
            (_, Some(Interrupt::Cancelled)) => return Err(Interrupt::Cancelled),
            (true, Some(reason)) => {
                interrupt = interrupt.or(Some(reason));
                findings.push(undecided::test(statement, reason));
            }
            (true, None) if is_expected => {
                let lacking = lacking_fact(session, &atoms)?;
                findings.push(Arc::new(move |snapshot| failed(snapshot, statement, &atoms, lacking.as_ref())));
            }
            (false, _) if !is_expected => {
                let cause = cause(session, &atoms, &answers)?;
                findings.push(Arc::new(move |snapshot| violated(snapshot, statement, &atoms, &answers, &cause)));
            }
            _ => {}
        }
    }
    interrupt.map_or(Ok(()), Err)
}

/// The verdict stands without one, so only cancellation counts as an interruption.
fn lacking_fact(session: &mut Session, atoms: &[Atom]) -> Result<Option<Axiom>, Interrupt> {
    let budget = session.budget.clone().with_timeout(NEAR_MISS_TIME);
    match near_misses(&mut session.reasoner, atoms, &budget) {
        Err(Interrupt::Cancelled) => Err(Interrupt::Cancelled),
        facts => Ok(facts.ok().and_then(|facts| facts.into_iter().next())),
    }
}

/// The fact that would give the query an answer is the claim, which explanations and quick fixes are then about.
fn failed(snapshot: &Snapshot, statement: StatementId, atoms: &[Atom], lacking: Option<&Axiom>) -> Option<Diagnostic> {
    let message = format!("{} is expected, but has no answer", shorten(snapshot.display_atoms(atoms)));
    let diagnostic = Diagnostic::new(Code::ExpectFailed, snapshot.locate(statement)?, message);
    Some(Diagnostic { claim: lacking.cloned(), ..diagnostic })
}

/// A fact of the first answer, with its justification.
type Cause = Option<(Axiom, Vec<StatementId>)>;

/// The fact that takes most to derive is the one that needs explaining.
fn cause(session: &mut Session, atoms: &[Atom], answers: &Answers) -> Result<Cause, Interrupt> {
    let row = session.snapshot.first_rows(answers, 1)[0];
    let value = |name: &str| Some(row[answers.variables.iter().position(|it| **it == *name)?].clone());
    let mut causes = Vec::new();
    for fact in atoms.iter().filter_map(|atom| atom.assertion(value)) {
        match session.justify(&fact) {
            Err(Interrupt::Cancelled) => return Err(Interrupt::Cancelled),
            justification => causes.extend(justification.ok().flatten().map(|it| (fact, it))),
        }
    }
    Ok(causes.into_iter().max_by_key(|(_, justification)| justification.len()))
}

fn violated(
    snapshot: &Snapshot,
    statement: StatementId,
    atoms: &[Atom],
    answers: &Answers,
    cause: &Cause,
) -> Option<Diagnostic> {
    let (query, count) = (shorten(snapshot.display_atoms(atoms)), counted(answers.rows.len(), "answer"));
    let message = format!("{query} is forbidden, but has {count}: {}", snapshot.answers_in_short(answers));
    let diagnostic = Diagnostic::new(Code::ForbidViolated, snapshot.locate(statement)?, message);
    let Some((fact, justification)) = cause else { return Some(diagnostic) };
    Diagnostic { triggers: justification.clone(), ..diagnostic }.justified(snapshot, fact.clone(), justification)
}
