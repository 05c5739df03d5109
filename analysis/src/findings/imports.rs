//! `unresolved-import`, and showing what is found in an import on its `import` line.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ontology::snapshot::Snapshot;
use crate::output::{Code, Diagnostic, Level, Location, Related};
use crate::source::SourceFile;

pub(super) fn report(file: &SourceFile, diagnostics: &mut Vec<Diagnostic>) {
    if file.imports.iter().all(Result::is_ok) {
        return;
    }
    for (at, (range, target)) in file.import_ranges().into_iter().zip(&*file.imports).enumerate() {
        if let Err(reason) = target {
            let (message, missing) = (format!("{reason}. Results are partial without it"), file.import_key(at));
            let diagnostic = Diagnostic::new(Code::UnresolvedImport, Location::new(&file.id, range), message);
            diagnostics.push(Diagnostic { keys: vec![missing.clone()], ..diagnostic }.caused_by(missing));
        }
    }
}

impl Snapshot {
    /// An `allow` comment on an import of the root counts for all that the import brings.
    pub(super) fn is_allowed_on_import(&self, diagnostic: &Diagnostic) -> bool {
        let (root, file) = (self.closure.root(), self.closure.file(&diagnostic.location.file));
        let through = file.and_then(|file| file.reached_through);
        through.is_some_and(|at| self.is_allowed(&Diagnostic::new(diagnostic.code, import_line(root, at), "")))
    }

    /// The other files that one imports, directly or not, each with the first of its imports that leads there.
    pub(super) fn ways_from(&self, start: &SourceFile) -> FxHashMap<u16, usize> {
        let (mut ways, mut pending) = (FxHashMap::default(), VecDeque::from([(start, None)]));
        while let Some((file, through)) = pending.pop_front() {
            for (at, import) in file.imports.iter().enumerate() {
                let import = import.as_ref().ok().and_then(|it| self.closure.file(it));
                if let Some(import) = import.filter(|it| it.number != start.number && !ways.contains_key(&it.number)) {
                    ways.insert(import.number, through.unwrap_or(at));
                    pending.push_back((import, through.or(Some(at))));
                }
            }
        }
        ways
    }

    /// For a view of this file alone. What is in a closed file shows on the `import` line of the first open one that
    /// leads there: of its errors the first of each code, and none of its hints and doubts, which are its author's.
    pub(super) fn move_to_import_lines(&self, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let (mut own, mut others): (Vec<_>, Vec<_>) =
            diagnostics.into_iter().partition(|it| it.location.file == *self.file());
        others.retain(|it| it.level != Level::Hint && it.code != Code::PossibleTypo && !self.is_allowed_on_import(it));
        if others.is_empty() {
            return own;
        }
        let ways = self.ways_from(self.own_file());
        let earlier =
            self.shown.iter().filter(|&&it| it < self.focus).map(|&it| self.ways_from(self.closure.numbered(it)));
        let taken: FxHashSet<u16> = earlier.flat_map(FxHashMap::into_keys).chain(self.shown.iter().copied()).collect();
        let mut groups: BTreeMap<_, Vec<Diagnostic>> = BTreeMap::new();
        for (at, it) in others.into_iter().enumerate() {
            groups
                .entry((it.location.file.clone(), it.code, it.level, it.claim.is_some().then_some(at)))
                .or_default()
                .push(it);
        }
        let mut inconsistency = None;
        for group in groups.into_values() {
            let more =
                if group.len() > 1 { format!(" (and {} more in that file)", group.len() - 1) } else { String::new() };
            let Some(first) = group.into_iter().min_by_key(|it| it.location.range.start) else { continue };
            let number = self.closure.file(&first.location.file).map(|it| it.number).filter(|it| !taken.contains(it));
            match number.and_then(|number| ways.get(&number)) {
                Some(&through) => {
                    let moved = moved(first, import_line(self.own_file(), through), &more);
                    own.extend((!self.is_allowed(&moved)).then_some(moved));
                }
                None if first.code == Code::Inconsistent => _ = inconsistency.get_or_insert(first),
                None => {}
            }
        }
        // It hides all other findings, so each open file must tell of it.
        if own.iter().all(|it| it.code != Code::Inconsistent) {
            own.extend(inconsistency.map(|it| moved(it, self.top(), "")));
        }
        own
    }
}

fn import_line(file: &SourceFile, import: usize) -> Location {
    Location::new(&file.id, file.import_ranges().swap_remove(import))
}

fn moved(mut diagnostic: Diagnostic, to: Location, more: &str) -> Diagnostic {
    let origin = std::mem::replace(&mut diagnostic.location, to);
    diagnostic.message = format!("in {}: {}{more}", origin.file.short_name(), diagnostic.message);
    if diagnostic.justification.is_empty() {
        diagnostic.related.insert(0, Related { location: origin, message: "here".into() });
    }
    diagnostic
}
