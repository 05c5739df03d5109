//! Turns surprises into findings, and keeps each finding while it is true, so that it is justified and worded once.

use std::mem::discriminant;
use std::sync::Arc;

use dlsp_reasoner::{Axiom, Interrupt, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use super::MOST_SHOWN;
use super::surprise::{Surprise, Trap};
use crate::findings::Finding;
use crate::ontology::snapshot::Snapshot;
use crate::output::{Code, Diagnostic, StatementId};
use crate::reasoning::session::Session;

const NAMED_IN_A_SUMMARY: usize = 3;

#[derive(Default)]
pub(super) struct Reporter {
    shown: FxHashMap<(Name, Name), Shown>,
    /// The surprises of the text as it was opened. They must not crowd out one that an edit causes.
    initial: Option<FxHashSet<(Name, Name)>>,
}

struct Shown {
    surprise: Surprise,
    justification: Vec<StatementId>,
    finding: Finding,
}

impl Reporter {
    pub(super) fn forget(&mut self, removed: &[StatementId]) {
        let removed: FxHashSet<&StatementId> = removed.iter().collect();
        self.shown.retain(|_, shown| !shown.justification.iter().any(|statement| removed.contains(statement)));
    }

    /// Takes the surprises kind by kind. Those past the limit of their kind are summed up.
    pub(super) fn report(
        &mut self,
        surprises: &[Surprise],
        session: &mut Session,
        findings: &mut Vec<Finding>,
    ) -> Result<(), Interrupt> {
        let current: FxHashSet<(Name, Name)> = surprises.iter().map(Surprise::pair).collect();
        self.shown.retain(|pair, _| current.contains(pair));
        let initial = self.initial.get_or_insert(current);
        let mut separate = Vec::new();
        for kind in surprises.chunk_by(|first, second| discriminant(&first.trap) == discriminant(&second.trap)) {
            let (mut old, mut new): (Vec<_>, Vec<_>) = kind.iter().partition(|it| initial.contains(&it.pair()));
            let rest: Vec<&Surprise> =
                [&mut old, &mut new].into_iter().flat_map(|all| all.split_off(all.len().min(MOST_SHOWN))).collect();
            if !rest.is_empty() {
                let rest: Vec<Surprise> = rest.into_iter().cloned().collect();
                findings.push(Arc::new(move |snapshot| Some(summary(snapshot, &rest))));
            }
            separate.extend(new.into_iter().chain(old));
        }
        for surprise in separate {
            findings.extend(self.finding(surprise, session)?);
        }
        Ok(())
    }

    fn finding(&mut self, surprise: &Surprise, session: &mut Session) -> Result<Option<Finding>, Interrupt> {
        if let Some(shown) = self.shown.get(&surprise.pair()).filter(|shown| shown.surprise == *surprise) {
            return Ok(Some(shown.finding.clone()));
        }
        let Some(mut justification) = session.justify(&Axiom::subsumption(surprise.sub, surprise.sup))? else {
            return Ok(None);
        };
        // A collapse takes both directions, and either may be the one that was just typed.
        if matches!(surprise.trap, Trap::Collapse { .. }) {
            let mut converse = session.justify(&Axiom::subsumption(surprise.sup, surprise.sub))?.unwrap_or_default();
            let known: FxHashSet<StatementId> = justification.iter().copied().collect();
            converse.retain(|statement| !known.contains(statement));
            justification.extend(converse);
        }
        let (worded, reasons) = (surprise.clone(), justification.clone());
        let is_new = self.initial.as_ref().is_some_and(|initial| !initial.contains(&surprise.pair()));
        let finding: Finding = Arc::new(move |snapshot| worded.diagnostic(snapshot, &reasons, is_new));
        self.shown
            .insert(surprise.pair(), Shown { surprise: surprise.clone(), justification, finding: finding.clone() });
        Ok(Some(finding))
    }
}

fn summary(snapshot: &Snapshot, all: &[Surprise]) -> Diagnostic {
    let (count, named) = (all.len(), &all[..all.len().min(NAMED_IN_A_SUMMARY)]);
    let claims: Vec<String> =
        named.iter().map(|it| snapshot.display_axiom(&Axiom::subsumption(it.sub, it.sup))).collect();
    let trap = &named[0].trap;
    let message = format!(
        "{count} more unexpected subsumptions {}, such as {}; they are shown as the others are mended or expected",
        trap.summary(),
        claims.join(", ")
    );
    // A baseline holds no hints.
    let keys = all.iter().filter(|_| *trap != Trap::Pushed).map(|it| snapshot.key_of([it.sub, it.sup])).collect();
    Diagnostic { level: trap.level(), keys, ..Diagnostic::new(Code::UnexpectedSubsumption, snapshot.top(), message) }
}
