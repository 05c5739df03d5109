//! One run of the reasoner over a snapshot, in stages from the cheapest to the dearest.

use std::sync::Arc;
use std::time::{Duration, Instant};

use dlsp_reasoner::{Answer, Budget, Classification, Entity, Interrupt, Kind, Reasoner};

use super::exclusions::Excluded;
use super::inconsistent::Inconsistent;
use super::{Check, checks, exclusions, undecided};
use crate::ontology::snapshot::{Finding, Outcome, Results, Snapshot, State};
use crate::output::Diagnostic;
use crate::reasoning::session::Session;
use crate::source::resolve::entities_of;

/// A run that is over within this time is shown once, at its end.
const NOTICEABLE: Duration = Duration::from_millis(100);

/// The producers of findings, with what they remember from run to run.
pub(crate) struct Checks {
    inconsistent: Inconsistent,
    list: Vec<Box<dyn Check>>,
    excluded: Excluded,
    /// The last text that was consistent, with its final results.
    last_consistent: Option<Snapshot>,
    /// How long the last run took. Unset until one is finished.
    duration: Option<Duration>,
}

impl Default for Checks {
    fn default() -> Self {
        Self {
            inconsistent: Inconsistent::default(),
            list: checks(),
            excluded: Excluded::default(),
            last_consistent: None,
            duration: None,
        }
    }
}

/// The run was cancelled.
pub(crate) struct Cancelled;

struct Run<'a> {
    session: &'a mut Session,
    editor: Option<&'a dyn Fn(&Snapshot)>,
    start: Instant,
    is_slow: bool,
    /// Why the first stage that did not finish stopped.
    interrupt: Option<Interrupt>,
}

impl Checks {
    /// Leaves its outcome in the session's snapshot. An `editor` hears of each stage of a slow run, and gets what
    /// hovers need too.
    pub(crate) fn run(
        &mut self,
        session: &mut Session,
        editor: Option<&dyn Fn(&Snapshot)>,
    ) -> Result<State, Cancelled> {
        let is_slow = self.duration.is_none_or(|duration| duration > NOTICEABLE);
        let mut run = Run { session, editor, start: Instant::now(), is_slow, interrupt: None };
        let (revision, excluded) = (run.session.snapshot.revision, self.find_exclusions(run.session));
        run.outcome().excluded = run.session.excluded().into();
        let outcome = run.outcome();
        (outcome.revision, outcome.state, outcome.exclusions) = (revision, State::Reasoning, excluded.into());
        outcome.checked.resize(self.list.len(), Arc::default());

        if is_slow && editor.is_some() {
            self.show_saturation(&mut run)?;
        }
        let classification = run.session.reasoner.classify(&run.session.budget);
        run.note(classification.interrupt)?;
        if classification.consistent == Answer::No {
            self.run_inconsistent(&mut run)?;
        } else {
            self.run_consistent(&mut run, classification)?;
        }

        let finding = run.interrupt.map(|interrupt| undecided::finding(interrupt, run.session.snapshot.results()));
        let state = if finding.is_some() { State::Undecided } else { State::Ready };
        (run.outcome().undecided, run.outcome().state) = (finding, state);
        self.duration = Some(run.start.elapsed());
        Ok(state)
    }

    /// The checks remember answers by the statements that came and went. An edit that leaves out another statement, or
    /// lets one in, voids those answers.
    fn find_exclusions(&mut self, session: &mut Session) -> Vec<Finding> {
        let exclusions = session.exclusions();
        let excluded = Excluded::new(session, &exclusions);
        if excluded.differs_from(&self.excluded, &session.snapshot) {
            *self = Self { duration: self.duration, ..Self::default() };
        }
        self.excluded = excluded;
        exclusions::findings(session, exclusions)
    }

    /// Shows the unsatisfiable concepts that saturation proves, and at first its hierarchy too.
    fn show_saturation(&mut self, run: &mut Run<'_>) -> Result<(), Cancelled> {
        let saturated = run.session.reasoner.classify_by_saturation(&run.session.budget);
        let known = run.session.snapshot.taxonomy();
        let is_news =
            known.is_none_or(|known| saturated.taxonomy.unsatisfiable().iter().any(|&it| !known.is_unsatisfiable(it)));
        if saturated.interrupt.is_none() || saturated.consistent == Answer::No || !is_news {
            return Ok(());
        }
        if saturated.interrupt == Some(Interrupt::Cancelled) {
            return Err(Cancelled);
        }
        run.session.results_mut().classification = Some(saturated);
        let mut findings = Vec::new();
        let is_whole = run.session.within(NOTICEABLE, |session| self.list[0].run(session, &mut findings)).is_ok();
        if is_whole || run.outcome().checked[0].is_empty() {
            // Until their causes are known, derived concepts would flood the list as if they were roots.
            let is_explained = |it: Diagnostic| !it.related.is_empty();
            findings.retain(|finding| is_whole || finding(&run.session.snapshot).is_some_and(is_explained));
            run.outcome().checked[0] = findings.into();
        }
        run.show();
        Ok(())
    }

    fn run_consistent(&mut self, run: &mut Run<'_>, classification: Classification) -> Result<(), Cancelled> {
        let outcome = run.outcome();
        (outcome.inconsistency, outcome.results.is_inconsistent) = (Arc::default(), false);
        outcome.results.classification = Some(classification);
        run.keep_if_saved();
        for (index, check) in self.list.iter_mut().enumerate() {
            let mut findings = Vec::new();
            let interrupt = check.run(run.session, &mut findings).err();
            run.note(interrupt)?;
            let is_news = !findings.is_empty() || !run.outcome().checked[index].is_empty();
            run.outcome().checked[index] = findings.into();
            if is_news || index == 0 {
                run.show();
            }
        }
        if run.editor.is_some() {
            let Session { reasoner, budget, snapshot, .. } = &mut *run.session;
            let interrupt = prepare_hovers(reasoner, budget, &mut Arc::make_mut(&mut snapshot.outcome).results);
            run.note(interrupt)?;
            self.last_consistent = run.interrupt.is_none().then(|| run.session.snapshot.clone());
        }
        Ok(())
    }

    /// An inconsistent ontology entails everything, so no other finding is shown.
    fn run_inconsistent(&mut self, run: &mut Run<'_>) -> Result<(), Cancelled> {
        let mut findings = Vec::new();
        let interrupt = self.inconsistent.run(run.session, &mut findings).err();
        run.note(interrupt)?;
        let outcome = run.outcome();
        outcome.inconsistency = findings.into();
        outcome.checked.fill(Arc::default());
        outcome.results = Results { is_inconsistent: true, ..Results::default() };
        run.keep_if_saved();
        if run.editor.is_none() {
            return Ok(());
        }
        run.show();
        if let Some(Results { classification, realisation, roles, attributes, .. }) =
            self.without_culprits(&run.session.snapshot)
        {
            let results = run.session.results_mut();
            (results.classification, results.realisation) = (classification, realisation);
            (results.roles, results.attributes) = (roles, attributes);
            return Ok(());
        }
        let budget = run.session.budget.clone();
        let interrupt = match run.session.reasoner.consistent_part(&budget) {
            Err(interrupt) => Some(interrupt),
            Ok((mut part, _)) => {
                let results = run.session.results_mut();
                let interrupt = results.classification.insert(part.classify(&budget)).interrupt;
                interrupt.or_else(|| prepare_hovers(&mut part, &budget, results))
            }
        };
        run.note(interrupt)
    }

    /// The last consistent text is a consistent part of this one, if all that has changed since is that statements of the
    /// conflict were added. Its results are at hand.
    fn without_culprits(&self, snapshot: &Snapshot) -> Option<Results> {
        let (earlier, conflict) = (self.last_consistent.as_ref()?, self.inconsistent.justification()?);
        let changes = snapshot.changes_since(earlier);
        let has_axioms = |snapshot: &Snapshot, id| snapshot.meaning(id).is_some_and(|it| !it.axioms().is_empty());
        let is_part = !changes.removed.iter().any(|&id| has_axioms(earlier, id))
            && changes.added.iter().all(|id| conflict.contains(id) || !has_axioms(snapshot, *id));
        let is_placed =
            |it: &Entity| it.kind != Kind::Concept || earlier.taxonomy().is_some_and(|all| all.contains(it.name));
        let mut added = changes.added.iter().filter_map(|&id| snapshot.meaning(id)).flat_map(|it| it.axioms());
        (is_part && added.all(|axiom| entities_of(axiom).iter().all(is_placed))).then(|| earlier.results().clone())
    }
}

impl Run<'_> {
    fn outcome(&mut self) -> &mut Outcome {
        Arc::make_mut(&mut self.session.snapshot.outcome)
    }

    fn note(&mut self, interrupt: Option<Interrupt>) -> Result<(), Cancelled> {
        self.interrupt = self.interrupt.or(interrupt);
        if interrupt == Some(Interrupt::Cancelled) { Err(Cancelled) } else { Ok(()) }
    }

    fn show(&self) {
        if let Some(editor) = self.editor.filter(|_| self.is_slow || self.start.elapsed() > NOTICEABLE) {
            editor(&self.session.snapshot);
        }
    }

    /// A complete classification of the saved text is what later edits are compared with.
    fn keep_if_saved(&mut self) {
        let Session { saved, snapshot, .. } = &mut *self.session;
        if let Some(saved) = saved.as_mut().filter(|it| it.closure.revision == snapshot.closure.revision)
            && self.interrupt.is_none()
        {
            Arc::make_mut(&mut saved.outcome).results = snapshot.results().clone();
        }
    }
}

/// Hovers never wait for the reasoner, so what they show is worked out before the results count as final.
fn prepare_hovers(reasoner: &mut Reasoner, budget: &Budget, results: &mut Results) -> Option<Interrupt> {
    let realisation = reasoner.realise(budget);
    if realisation.interrupt == Some(Interrupt::Cancelled) {
        return realisation.interrupt;
    }
    let (roles, attributes) = (reasoner.classify_roles(budget), reasoner.classify_attributes(budget));
    let interrupt = realisation.interrupt.or(roles.as_ref().err().copied()).or(attributes.as_ref().err().copied());
    (results.realisation, results.roles, results.attributes) = (Some(realisation), roles.ok(), attributes.ok());
    interrupt
}
