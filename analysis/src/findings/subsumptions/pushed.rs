//! Concepts that a `domain` or `range` axiom, and nothing else, puts under a concept with no definition.

use std::collections::BTreeMap;
use std::sync::Arc;

use dlsp_reasoner::{Axiom, AxiomId, Interrupt, Name, Reasoner, Taxonomy, vocabulary};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::groups::representative;
use super::memo::Memo;
use super::stated::{Stated, domain_or_range};
use super::surprise::{Surprise, Trap};
use crate::output::StatementId;
use crate::reasoning::session::Session;
use crate::source::resolve::Meaning;

#[derive(Default)]
pub(super) struct Pushed {
    /// The undefined leaders at or above a name in some domain or range.
    targets: FxHashSet<Name>,
    /// For a leader, the most specific targets above it that its stated parents do not account for.
    candidates: BTreeMap<Name, Vec<Name>>,
    /// Made when the first candidate appears.
    control: Option<Control>,
}

/// The ontology without its domains and ranges.
#[derive(Default)]
struct Control {
    reasoner: Reasoner,
    axioms: FxHashMap<StatementId, SmallVec<[AxiomId; 1]>>,
    answers: Memo,
}

impl Pushed {
    pub(super) fn add(&mut self, statement: StatementId, meaning: &Meaning) {
        if let Some(control) = &mut self.control {
            control.add(statement, meaning.axioms());
            control.answers.note_addition();
        }
    }

    pub(super) fn remove(&mut self, statement: StatementId) {
        if let Some(control) = &mut self.control {
            control.axioms.remove(&statement).into_iter().flatten().for_each(|id| control.reasoner.remove(id));
            control.answers.note_deletion();
        }
    }

    /// `affected` holds every name whose ancestors, stated or inferred, may have changed.
    pub(super) fn update(&mut self, taxonomy: &Taxonomy, stated: &Stated, affected: &[Name]) {
        let mut targets = upwards(taxonomy, stated.names_in_domains());
        targets
            .retain(|&name| name != vocabulary::THING && !taxonomy.group(name).iter().any(|&it| stated.is_defined(it)));
        let all: Vec<Name>;
        let affected = if targets == self.targets {
            affected
        } else {
            self.candidates.clear();
            all = taxonomy.names().collect();
            &all
        };
        self.targets = targets;
        for &name in affected.iter().filter(|_| !self.targets.is_empty()) {
            match unaccounted(name, &self.targets, taxonomy, stated) {
                above if above.is_empty() => self.candidates.remove(&name),
                above => self.candidates.insert(name, above),
            };
        }
    }

    pub(super) fn find(&mut self, session: &Session, taxonomy: &Taxonomy) -> Result<Vec<Surprise>, Interrupt> {
        let shown = |name| representative(name, taxonomy, session.snapshot.names());
        let mut pushed: BTreeMap<Name, Vec<Name>> = BTreeMap::new();
        for (&sub, sup) in self.candidates.iter().flat_map(|(sub, above)| above.iter().map(move |&sup| (sub, sup))) {
            let Control { reasoner, answers, .. } = self.control.get_or_insert_with(|| Control::of(session));
            if !answers.entails(reasoner, Axiom::subsumption(shown(sub), shown(sup)), &session.budget)? {
                pushed.entry(sub).or_default().push(sup);
            }
        }
        let mut surprises = Vec::new();
        for (&sub, above) in &pushed {
            let ancestors = taxonomy.ancestors(sub);
            let inherited = upwards(taxonomy, ancestors.iter().filter_map(|name| pushed.get(name)).flatten().copied());
            let own = above.iter().filter(|sup| !inherited.contains(sup));
            surprises.extend(own.map(|&sup| Surprise { sub: shown(sub), sup: shown(sup), trap: Trap::Pushed }));
        }
        Ok(surprises)
    }
}

impl Control {
    fn of(session: &Session) -> Self {
        let mut control = Self::default();
        session.snapshot.statements().for_each(|(statement, meaning)| control.add(statement, meaning.axioms()));
        control
    }

    fn add(&mut self, statement: StatementId, axioms: &[Arc<Axiom>]) {
        for axiom in axioms.iter().filter(|axiom| axiom.is_logical() && domain_or_range(axiom).is_none()) {
            self.axioms.entry(statement).or_default().push(self.reasoner.add(axiom.clone()));
        }
    }
}

/// The most specific targets above a leader that its stated parents do not lie under.
fn unaccounted(name: Name, targets: &FxHashSet<Name>, taxonomy: &Taxonomy, stated: &Stated) -> Vec<Name> {
    if taxonomy.leader(name) != name {
        return Vec::new();
    }
    let parents = taxonomy.group(name).iter().flat_map(|&member| stated.parents(member));
    let mut told: SmallVec<[Name; 8]> = parents.map(|it| taxonomy.leader(it.name)).filter(|&it| it != name).collect();
    told.sort_unstable();
    let is_inferred = |parent: &Name| *parent != vocabulary::THING && told.binary_search(parent).is_err();
    let mut above = upwards(taxonomy, taxonomy.parents(name).iter().copied().filter(is_inferred));
    above.retain(|sup| targets.contains(sup));
    if above.is_empty() {
        return Vec::new();
    }
    let higher = above.iter().flat_map(|&sup| taxonomy.parents(sup)).copied();
    let accounted = upwards(taxonomy, told.into_iter().chain(higher));
    let mut lowest: Vec<Name> = above.difference(&accounted).copied().collect();
    lowest.sort_unstable();
    lowest
}

/// The leaders of the names, with all their ancestors.
fn upwards(taxonomy: &Taxonomy, names: impl Iterator<Item = Name>) -> FxHashSet<Name> {
    let mut found = FxHashSet::default();
    let mut pending: Vec<Name> = names.map(|name| taxonomy.leader(name)).collect();
    while let Some(name) = pending.pop() {
        if found.insert(name) {
            pending.extend(taxonomy.parents(name));
        }
    }
    found
}
