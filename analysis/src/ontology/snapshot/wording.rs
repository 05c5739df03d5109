//! Keeps the diagnostics of findings from one text to the next, so that an edit words only those that it touches.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use dlsp_reasoner::Name;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Finding, Outcome};
use crate::ontology::closure::Closure;
use crate::ontology::snapshot::Snapshot;
use crate::output::{Diagnostic, Location};
use crate::source::settings::Settings;

/// Shared by the snapshots of one file. It knows which text it is for, so any of them may use it.
#[derive(Clone, Default)]
pub(crate) struct Wording {
    findings: Arc<Mutex<Option<Worded>>>,
    list: Arc<Mutex<Option<Listed>>>,
}

/// All diagnostics of a snapshot, with what they were made from.
struct Listed {
    sources: (Weak<Closure>, Weak<Settings>, Weak<Outcome>),
    diagnostics: Arc<[Diagnostic]>,
}

struct Worded {
    closure: Arc<Closure>,
    settings: Arc<Settings>,
    /// By the address of the finding, which is held so that no other gets that address.
    diagnostics: FxHashMap<usize, (Finding, Diagnostic)>,
}

impl Snapshot {
    /// The list that `make` gave for this text, these settings and these results, or gives now.
    pub(crate) fn remembered_list(&self, make: impl FnOnce() -> Vec<Diagnostic>) -> Arc<[Diagnostic]> {
        let sources = (Arc::downgrade(&self.closure), Arc::downgrade(&self.settings), Arc::downgrade(&self.outcome));
        let mut list = self.wording.list.lock().unwrap_or_else(PoisonError::into_inner);
        list.take_if(|Listed { sources: (closure, settings, outcome), .. }| {
            !(closure.ptr_eq(&sources.0) && settings.ptr_eq(&sources.1) && outcome.ptr_eq(&sources.2))
        });
        list.get_or_insert_with(|| Listed { sources, diagnostics: make().into() }).diagnostics.clone()
    }

    /// The diagnostics of the reasoner's findings.
    pub(crate) fn word_findings(&self) -> Vec<Diagnostic> {
        let mut memory = self.wording.findings.lock().unwrap_or_else(PoisonError::into_inner);
        let mut earlier = memory.take().filter(|earlier| {
            !earlier.diagnostics.is_empty()
                && earlier.settings == self.settings
                && self.closure.spells_like(&earlier.closure)
        });
        let touched =
            earlier.as_ref().map(|earlier| touched_names(&earlier.closure, &self.closure)).unwrap_or_default();
        let (mut all, mut diagnostics) = (Vec::new(), FxHashMap::default());
        for finding in self.outcome.findings() {
            let address = Arc::as_ptr(finding).addr();
            let kept = earlier.as_mut().and_then(|earlier| {
                let (_, diagnostic) = earlier.diagnostics.remove(&address)?;
                carry_over(diagnostic, &touched, &earlier.closure, &self.closure)
            });
            let Some(diagnostic) = kept.or_else(|| finding(self)) else { continue };
            if diagnostic.claim.is_some() {
                diagnostics.insert(address, (finding.clone(), diagnostic.clone()));
            }
            all.push(diagnostic);
        }
        *memory = Some(Worded { closure: self.closure.clone(), settings: self.settings.clone(), diagnostics });
        all
    }
}

/// The names in the statements that came or went. Their definitions may be elsewhere now.
fn touched_names(old: &Closure, new: &Closure) -> FxHashSet<Name> {
    let changes = new.changes_since(old);
    let statements = changes.removed.iter().map(|&id| (old, id)).chain(changes.added.iter().map(|&id| (new, id)));
    let entries = statements.filter_map(|(closure, id)| closure.get(closure.key(id)?));
    entries.flat_map(|entry| &entry.mentions).filter_map(|mention| mention.resolved()).collect()
}

/// The diagnostic in the new text, unless the edit touched a name of its claim or a statement that it points into.
fn carry_over(
    mut diagnostic: Diagnostic,
    touched: &FxHashSet<Name>,
    old: &Closure,
    new: &Closure,
) -> Option<Diagnostic> {
    let mut is_valid = diagnostic.justification.iter().all(|&statement| new.key(statement).is_some());
    diagnostic.claim.as_ref()?.for_each_entity(&mut |entity| is_valid &= !touched.contains(&entity.name));
    let related = diagnostic.related.iter_mut().map(|related| &mut related.location);
    let edits = diagnostic.fixes.iter_mut().flat_map(|fix| &mut fix.edits).map(|edit| &mut edit.location);
    for location in related.chain(edits).chain([&mut diagnostic.location]) {
        follow(location, old, new)?;
    }
    is_valid.then_some(diagnostic)
}

/// Moves a location along with its statement.
fn follow(location: &mut Location, old: &Closure, new: &Closure) -> Option<()> {
    let (before, now) = (old.file(&location.file)?, new.file(&location.file)?);
    if !before.source.is_same_as(&now.source) {
        location.range = now.source.follow(location.range.clone(), &before.source)?;
    }
    Some(())
}
