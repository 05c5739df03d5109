//! `unexpected-subsumption` and `redundant-subsumption`: the inferred hierarchy held against the stated one.
//!
//! Candidates are found from the shape of the two hierarchies, and only below the names that an edit moved. The
//! reasoner is asked about those alone, and its answers and justifications are kept while edits leave them valid.

mod collapse;
mod groups;
mod memo;
mod pushed;
mod redundant;
mod report;
mod stated;
mod surprise;
mod vacuous;

use std::collections::{BTreeMap, BTreeSet};

use dlsp_reasoner::{Interrupt, Name, Taxonomy};
use rustc_hash::FxHashSet;

use self::memo::Memo;
use self::pushed::Pushed;
use self::redundant::Redundancy;
use self::report::Reporter;
use self::stated::Stated;
use self::surprise::Surprise;
use super::{Check, Finding};
use crate::ontology::closure::Changes;
use crate::ontology::snapshot::Snapshot;
use crate::output::Code;
use crate::reasoning::session::Session;

/// Of one kind of finding. A released ontology can have thousands, which nobody reads, and each edit would send again.
const MOST_SHOWN: usize = 50;

#[derive(Default)]
pub(crate) struct Subsumptions {
    last: Option<(Snapshot, Taxonomy)>,
    stated: Stated,
    /// The leaders of the groups with more than one name.
    groups: BTreeSet<Name>,
    pushed: Pushed,
    redundant: BTreeMap<Name, Vec<Redundancy>>,
    answers: Memo,
    reporter: Reporter,
}

impl Check for Subsumptions {
    fn run(&mut self, session: &mut Session, findings: &mut Vec<Finding>) -> Result<(), Interrupt> {
        let Some(taxonomy) = session.snapshot.taxonomy().cloned() else { return Ok(()) };
        self.update(session, &taxonomy);
        let is_wanted = |code| session.snapshot.settings().level(code).is_some();
        if is_wanted(Code::RedundantSubsumption) {
            findings.extend(redundant::report(self.redundant.values().flatten().collect(), &session.snapshot));
        }
        if !is_wanted(Code::UnexpectedSubsumption) {
            return Ok(());
        }
        let groups = self.groups.iter().map(|&leader| groups::sorted(leader, &taxonomy, session.snapshot.names()));
        let mut surprises: Vec<Surprise> = groups.flat_map(|group| collapse::find(&group, &self.stated)).collect();
        // These two rest on there being no other reason, and a missing import may well give one.
        if !session.snapshot.is_partial() {
            surprises.extend(vacuous::find(session, &taxonomy, &self.stated, &mut self.answers)?);
            surprises.extend(self.pushed.find(session, &taxonomy)?);
        }
        self.reporter.report(&surprises, session, findings)
    }
}

impl Subsumptions {
    /// Brings all that needs no reasoning up to date. It cannot be interrupted, so it is never left half done.
    fn update(&mut self, session: &Session, taxonomy: &Taxonomy) {
        let snapshot = &session.snapshot;
        let affected = match self.last.replace((snapshot.clone(), taxonomy.clone())) {
            Some((earlier, earlier_taxonomy)) => {
                let mut moved = taxonomy.changed_since(&earlier_taxonomy);
                self.apply(&snapshot.changes_since(&earlier), &earlier, snapshot, &mut moved);
                with_descendants(taxonomy, moved)
            }
            None => {
                snapshot.statements().for_each(|(id, meaning)| self.stated.add(id, meaning, &mut |_| {}));
                taxonomy.names().collect()
            }
        };
        for &name in &affected {
            let is_satisfiable = !taxonomy.is_unsatisfiable(name);
            if is_satisfiable && taxonomy.leader(name) == name && taxonomy.group(name).len() > 1 {
                self.groups.insert(name);
            } else {
                self.groups.remove(&name);
            }
            match redundant::find(name, &self.stated, snapshot) {
                hints if is_satisfiable && !hints.is_empty() => self.redundant.insert(name, hints),
                _ => self.redundant.remove(&name),
            };
        }
        self.pushed.update(taxonomy, &self.stated, &affected);
    }

    /// Adds to `moved` the names whose stated parents change.
    fn apply(&mut self, changes: &Changes, earlier: &Snapshot, snapshot: &Snapshot, moved: &mut Vec<Name>) {
        for (id, meaning) in changes.removed.iter().filter_map(|&id| Some((id, earlier.meaning(id)?))) {
            self.stated.remove(id, meaning, &mut |name| moved.push(name));
            self.pushed.remove(id);
        }
        for (id, meaning) in changes.added.iter().filter_map(|&id| Some((id, snapshot.meaning(id)?))) {
            self.stated.add(id, meaning, &mut |name| moved.push(name));
            self.pushed.add(id, meaning);
        }
        if !changes.added.is_empty() {
            self.answers.note_addition();
        }
        if !changes.removed.is_empty() {
            self.answers.note_deletion();
        }
        self.reporter.forget(&changes.removed);
    }
}

/// The names with all that are equivalent to one of them or below it, each once.
fn with_descendants(taxonomy: &Taxonomy, mut names: Vec<Name>) -> Vec<Name> {
    let mut seen = FxHashSet::default();
    names.retain(|&name| seen.insert(name));
    let mut next = 0;
    while let Some(&name) = names.get(next) {
        let leader = taxonomy.leader(name);
        if !taxonomy.is_unsatisfiable(name) {
            let below = if leader == name {
                [taxonomy.group(name), taxonomy.children(name)]
            } else {
                [std::slice::from_ref(&leader), &[]]
            };
            names.extend(below.into_iter().flatten().filter(|&&other| seen.insert(other)));
        }
        next += 1;
    }
    names
}
