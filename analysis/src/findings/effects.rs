//! `new-subsumption` and `lost-subsumption`: what the unsaved edits did to the inferred hierarchy.

use std::collections::BTreeMap;
use std::sync::Arc;

use dlsp_reasoner::{Axiom, Interrupt, Name, Reasoner, Taxonomy};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Check, Finding};
use crate::features::difference::subsumptions_beyond;
use crate::ontology::snapshot::Snapshot;
use crate::output::{Code, Diagnostic, Location, StatementId};
use crate::reasoning::session::Session;

/// More than this from one statement are summed up in one diagnostic.
const MOST_SEPARATE: usize = 3;
/// Beyond this many, a subsumption goes with the statement that caused the last one traced.
const MOST_TRACED: usize = 25;

type Pair = (Name, Name);

/// Where a change is shown.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Statement(StatementId),
    /// The statement that caused it was deleted, so it goes on the concept that it moved.
    Concept(Name),
}

#[derive(Default)]
pub(crate) struct Effects {
    /// A reasoner over the saved text, made when a loss has to be traced to one of several statements.
    saved: Option<SavedReasoner>,
}

struct SavedReasoner {
    snapshot: Snapshot,
    reasoner: Reasoner,
    /// By the index of the axiom.
    sources: Vec<StatementId>,
}

impl Check for Effects {
    fn run(&mut self, session: &mut Session, findings: &mut Vec<Finding>) -> Result<(), Interrupt> {
        let (Some(saved), snapshot) = (session.saved()?, session.snapshot.clone()) else {
            self.saved = None;
            return Ok(());
        };
        let (Some(before), Some(after)) = (complete_taxonomy(&saved), complete_taxonomy(&snapshot)) else {
            return Ok(());
        };
        let mut gained = subsumptions_beyond(after, before);
        retain_inferred(&mut gained, &snapshot, after);
        let mut lost = subsumptions_beyond(before, after);
        lost.retain(|&(sub, sup)| after.contains(sub) && after.contains(sup));
        retain_inferred(&mut lost, &saved, before);
        if gained.is_empty() && lost.is_empty() {
            return Ok(());
        }
        let (added, removed) = real_changes(&saved, &snapshot);

        let gains = attribute(gained, &added, |claim| Ok(session.justify(claim)?.unwrap_or_default()))?;
        for (statement, pairs) in gains {
            report(Code::NewSubsumption, Place::Statement(statement), pairs, findings);
        }
        for (statement, pairs) in attribute(lost, &removed, |claim| self.justify_in(&saved, claim, session))? {
            let successor = successor(statement, &saved, &added, &snapshot);
            let place = successor.map_or(Place::Concept(pairs[0].0), Place::Statement);
            report(Code::LostSubsumption, place, pairs, findings);
        }
        Ok(())
    }
}

impl Effects {
    fn justify_in(
        &mut self,
        saved: &Snapshot,
        claim: &Axiom,
        session: &Session,
    ) -> Result<Vec<StatementId>, Interrupt> {
        self.saved.take_if(|kept| {
            let changes = saved.changes_since(&kept.snapshot);
            !changes.added.is_empty() || !changes.removed.is_empty()
        });
        let SavedReasoner { reasoner, sources, .. } = self.saved.get_or_insert_with(|| {
            let axioms =
                saved.statements().flat_map(|(id, meaning)| meaning.axioms().iter().map(move |it| (id, it.clone())));
            let (sources, axioms): (Vec<_>, Vec<_>) = axioms.unzip();
            SavedReasoner { snapshot: saved.clone(), reasoner: axioms.into_iter().collect(), sources }
        });
        Ok(reasoner.justify(claim, &session.budget)?.into_iter().flatten().map(|id| sources[id.index()]).collect())
    }
}

/// In an unfinished classification, a missing subsumption may just not have been found.
fn complete_taxonomy(snapshot: &Snapshot) -> Option<&Taxonomy> {
    let results = snapshot.results();
    let classification = results.classification.as_ref()?;
    (!results.is_inconsistent && classification.interrupt.is_none()).then_some(&classification.taxonomy)
}

/// Drops the direct subsumptions that an axiom states.
fn retain_inferred(pairs: &mut Vec<Pair>, snapshot: &Snapshot, taxonomy: &Taxonomy) {
    let (mut stated, mut inferred) = (FxHashMap::default(), FxHashMap::default());
    pairs.retain(|&(sub, sup)| {
        if taxonomy.leader(sub) == taxonomy.leader(sup) {
            stated.entry(sub).or_insert_with(|| snapshot.stated_superclasses(sub)).binary_search(&sup).is_err()
        } else {
            inferred.entry(sub).or_insert_with(|| snapshot.inferred_edges_from(sub)).binary_search(&sup).is_ok()
        }
    });
}

/// The statements that brought an axiom, and those that took one away. One that was only moved or retyped did neither.
pub(super) fn real_changes(saved: &Snapshot, snapshot: &Snapshot) -> (Vec<StatementId>, Vec<StatementId>) {
    let changes = snapshot.changes_since(saved);
    let beyond = |(ids, own): (&[StatementId], &Snapshot), (other_ids, other): (&[StatementId], &Snapshot)| {
        let known: FxHashSet<&Axiom> = other_ids.iter().flat_map(|&id| logical_axioms(other, id)).collect();
        let mut ids: Vec<_> =
            ids.iter().copied().filter(|&id| logical_axioms(own, id).any(|it| !known.contains(it))).collect();
        ids.sort_unstable();
        ids
    };
    let (added, removed) = ((&changes.added[..], snapshot), (&changes.removed[..], saved));
    (beyond(added, removed), beyond(removed, added))
}

fn logical_axioms(snapshot: &Snapshot, statement: StatementId) -> impl Iterator<Item = &Axiom> {
    let axioms = snapshot.meaning(statement).into_iter().flat_map(|meaning| meaning.axioms());
    axioms.map(|axiom| &**axiom).filter(|axiom| axiom.is_logical())
}

/// Sorts the subsumptions under the latest of the `suspects` in a justification of each. One suspect needs no trial.
fn attribute(
    pairs: Vec<Pair>,
    suspects: &[StatementId],
    mut justify: impl FnMut(&Axiom) -> Result<Vec<StatementId>, Interrupt>,
) -> Result<BTreeMap<StatementId, Vec<Pair>>, Interrupt> {
    let mut causes: BTreeMap<StatementId, Vec<Pair>> = BTreeMap::new();
    let Some(mut cause) = suspects.last().copied() else { return Ok(causes) };
    for (at, (sub, sup)) in pairs.into_iter().enumerate() {
        if suspects.len() > 1 && at < MOST_TRACED {
            let used =
                justify(&Axiom::subsumption(sub, sup))?.into_iter().filter(|id| suspects.binary_search(id).is_ok());
            cause = used.max().unwrap_or(cause);
        }
        causes.entry(cause).or_default().push((sub, sup));
    }
    Ok(causes)
}

/// The added statement that a removed one was edited into: it begins with the same name, and shares the most.
pub(super) fn successor(
    removed: StatementId,
    saved: &Snapshot,
    added: &[StatementId],
    snapshot: &Snapshot,
) -> Option<StatementId> {
    let names = |snapshot, statement| {
        let mut names = Vec::new();
        logical_axioms(snapshot, statement)
            .for_each(|axiom| axiom.for_each_entity(&mut |entity| names.push(entity.name)));
        names
    };
    let old = names(saved, removed);
    let shared: FxHashSet<&Name> = old.iter().collect();
    let candidates = added.iter().map(|&id| (id, names(snapshot, id))).filter(|(_, new)| new.first() == old.first());
    candidates.max_by_key(|(_, new)| new.iter().filter(|name| shared.contains(name)).count()).map(|(id, _)| id)
}

fn report(code: Code, place: Place, pairs: Vec<Pair>, findings: &mut Vec<Finding>) {
    let size = if pairs.len() > MOST_SEPARATE { pairs.len() } else { 1 };
    for pairs in pairs.chunks(size).map(<[Pair]>::to_vec) {
        let place = if matches!(place, Place::Concept(_)) { Place::Concept(pairs[0].0) } else { place };
        findings.push(Arc::new(move |snapshot| diagnostic(snapshot, code, place, &pairs)));
    }
}

fn diagnostic(snapshot: &Snapshot, code: Code, place: Place, pairs: &[Pair]) -> Option<Diagnostic> {
    let location: Location = match place {
        Place::Statement(statement) => snapshot.locate(statement)?,
        Place::Concept(name) => snapshot.definition(name)?.location,
    };
    let claims: Vec<Axiom> = pairs.iter().take(MOST_SEPARATE).map(|&(sub, sup)| Axiom::subsumption(sub, sup)).collect();
    let listed = claims.iter().map(|claim| snapshot.display_axiom(claim)).collect::<Vec<_>>().join(", ");
    let when = if code == Code::NewSubsumption { "now" } else { "no longer" };
    let message = match pairs.len() {
        1 => format!("{listed} {when} follows"),
        count => format!("{count} subsumptions {when} follow: {listed} and {} more", count - claims.len()),
    };
    let mut diagnostic = Diagnostic::new(code, location, message);
    if let ([claim], Code::NewSubsumption, Place::Statement(statement)) = (&claims[..], code, place) {
        diagnostic.fixes.extend(snapshot.mark_as_expected(claim, Some(statement), code));
    }
    diagnostic.claim = claims.into_iter().next();
    Some(diagnostic)
}
