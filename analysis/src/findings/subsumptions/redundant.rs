//! Stated subsumptions that the other stated ones already give.
//!
//! One that only a definition implies is left alone: people state those on purpose, for readers with no reasoner.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use dlsp_reasoner::{Axiom, Name, Order};
use rustc_hash::FxHashMap;

use super::MOST_SHOWN;
use super::stated::{Origin, Parent, Stated};
use crate::findings::Finding;
use crate::ontology::snapshot::{Amendment, Snapshot};
use crate::output::{Code, CodeAction, Diagnostic, Related, StatementId};

/// Looking no further keeps the work linear in a very deep hierarchy, at the cost of a hint.
const MOST_ANCESTORS: usize = 300;
const RELATED_TO_A_SUMMARY: usize = 10;

pub(super) struct Redundancy {
    statement: StatementId,
    finding: Finding,
}

/// Among the statements that give `sub` a parent.
pub(super) fn find(sub: Name, stated: &Stated, snapshot: &Snapshot) -> Vec<Redundancy> {
    let parents = stated.parents(sub);
    if parents.len() < 2 || parents.iter().all(|parent| parent.origin != Origin::Whole) {
        return Vec::new();
    }
    let mut parents: Vec<&Parent> = axioms(parents).collect();
    parents.order_by_key(|parent| parent.name);
    let (reached_from, mut found) = (detours(sub, stated), Vec::new());
    for twins in parents.chunk_by(|first, second| first.name == second.name) {
        let sup = twins[0].name;
        let (detour, prevailing) = (path(&parents, sup, &reached_from), prevailing(snapshot, twins));
        for &&Parent { statement, .. } in twins.iter().filter(|twin| twin.origin == Origin::Whole) {
            let reasons = detour.clone().or_else(|| (prevailing != statement).then(|| vec![prevailing]));
            let Some(reasons) = reasons else { continue };
            let claim = move || Axiom::subsumption(sub, sup);
            let finding: Finding = Arc::new(move |snapshot| diagnostic(snapshot, statement, claim(), &reasons));
            found.push(Redundancy { statement, finding });
        }
    }
    found
}

/// A file with very many has them by design, as a release with its inferences written out does. It gets one hint.
pub(super) fn report(all: Vec<&Redundancy>, snapshot: &Snapshot) -> Vec<Finding> {
    let mut by_file: BTreeMap<_, Vec<&Redundancy>> = BTreeMap::new();
    all.into_iter()
        .for_each(|it| by_file.entry(snapshot.closure.key(it.statement).map(|key| key.file)).or_default().push(it));
    by_file.into_values().flat_map(report_in_one_file).collect()
}

fn report_in_one_file(all: Vec<&Redundancy>) -> Vec<Finding> {
    if all.len() <= MOST_SHOWN {
        return all.into_iter().map(|redundancy| redundancy.finding.clone()).collect();
    }
    let message = format!("{} stated subsumptions are redundant: the other stated ones already say so", all.len());
    let first: Vec<StatementId> =
        all.iter().take(RELATED_TO_A_SUMMARY).map(|redundancy| redundancy.statement).collect();
    vec![Arc::new(move |snapshot| {
        let places = first.iter().filter_map(|&statement| snapshot.locate(statement));
        let related: Vec<_> = places.map(|location| Related { location, message: "one of them".into() }).collect();
        let top = snapshot.focused_on(&related.first()?.location.file)?.top();
        Some(Diagnostic { related, ..Diagnostic::new(Code::RedundantSubsumption, top, &message) })
    })]
}

fn axioms(parents: &[Parent]) -> impl Iterator<Item = &Parent> {
    parents.iter().filter(|parent| parent.origin != Origin::Expectation)
}

/// For each name two or more steps above `sub`, the name below it on a shortest such way, and the statement between.
fn detours(sub: Name, stated: &Stated) -> FxHashMap<Name, (Name, StatementId)> {
    let mut reached_from = FxHashMap::default();
    let mut pending: VecDeque<Name> = axioms(stated.parents(sub)).map(|parent| parent.name).collect();
    while let Some(name) = pending.pop_front().filter(|_| reached_from.len() < MOST_ANCESTORS) {
        for parent in axioms(stated.parents(name)).filter(|parent| parent.name != sub) {
            reached_from.entry(parent.name).or_insert_with(|| {
                pending.push_back(parent.name);
                (name, parent.statement)
            });
        }
    }
    reached_from
}

/// The statements on the way up to `sup` through another of a name's parents, which are sorted by name.
fn path(
    parents: &[&Parent],
    sup: Name,
    reached_from: &FxHashMap<Name, (Name, StatementId)>,
) -> Option<Vec<StatementId>> {
    let (mut path, mut name) = (Vec::new(), sup);
    loop {
        // Coming back to `sup` means that the way only goes round a cycle through it.
        let &(below, statement) = reached_from.get(&name).filter(|(below, _)| *below != sup)?;
        path.push(statement);
        if let Ok(at) = parents.binary_search_by_key(&below, |parent| parent.name) {
            path.push(parents[at].statement);
            path.reverse();
            return Some(path);
        }
        name = below;
    }
}

/// Of the statements that give one parent, the one that is not redundant: one that says more, or else the first.
fn prevailing(snapshot: &Snapshot, twins: &[&Parent]) -> StatementId {
    let place =
        |statement| snapshot.closure.key(statement).map(|key| (key.is_in_root(), snapshot.closure.position(key)));
    let earlier = |first: &&Parent, second: &&Parent| {
        let rank = |twin: &Parent| (twin.origin == Origin::Whole, place(twin.statement));
        rank(first).cmp(&rank(second))
    };
    twins.iter().copied().min_by(earlier).unwrap_or(twins[0]).statement
}

fn diagnostic(
    snapshot: &Snapshot,
    statement: StatementId,
    claim: Axiom,
    reasons: &[StatementId],
) -> Option<Diagnostic> {
    let location = snapshot.locate(statement)?;
    let message =
        format!("{} is redundant: the other stated subsumptions already say so", snapshot.display_axiom(&claim));
    let code = Code::RedundantSubsumption;
    let mut diagnostic = Diagnostic::new(code, location, message).justified(snapshot, claim, reasons)?;
    // Any other removal has to be tried and read again, so it waits until actions are asked for.
    if snapshot.conventions_of(statement)?.keeps_removed {
        let (title, edits) = ("Comment out the redundant subsumption", snapshot.amend(&[Amendment::Remove(statement)]));
        diagnostic.fixes.extend(edits.into_iter().flatten().map(|edit| CodeAction::fix(code, title, edit)));
    }
    Some(diagnostic)
}
