//! `unresolved-import`, and showing what is found in an import on its `import` line.

use std::collections::BTreeMap;

use crate::source::SourceFile;
use crate::{Code, Diagnostic, Level, Location, Related, Snapshot};

pub(super) fn report(file: &SourceFile, diagnostics: &mut Vec<Diagnostic>) {
    if file.imports.iter().all(Result::is_ok) {
        return;
    }
    for (range, target) in file.import_ranges().into_iter().zip(&*file.imports) {
        if let Err(reason) = target {
            let message = format!("{reason}. Results are partial without it");
            diagnostics.push(Diagnostic::new(Code::UnresolvedImport, Location::new(&file.id, range), message));
        }
    }
}

impl Snapshot {
    /// Of the errors in an imported file keeps the first of each code, and counts the others.
    pub(super) fn sum_up_imports(&self, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let (mut own, imported): (Vec<_>, Vec<_>) =
            diagnostics.into_iter().partition(|it| it.location.file == *self.file());
        let mut groups: BTreeMap<_, Vec<Diagnostic>> = BTreeMap::new();
        imported
            .into_iter()
            .for_each(|it| groups.entry((it.location.file.clone(), it.code, it.level)).or_default().push(it));
        for group in groups.into_values() {
            let others = group.len() - 1;
            own.extend(group.into_iter().min_by_key(|it| it.location.range.start).map(|first| match others {
                0 => first,
                _ => Diagnostic { message: format!("{} (and {others} more in that file)", first.message), ..first },
            }));
        }
        own
    }

    /// Hints about an import are of no use to its importer, and are dropped.
    pub(super) fn move_to_import_lines(&self, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let lines = std::cell::LazyCell::new(|| self.closure.root().import_ranges());
        let relocate = |mut diagnostic: Diagnostic| {
            let Some(through) = self.closure.file(&diagnostic.location.file)?.reached_through else {
                return Some(diagnostic);
            };
            let origin =
                std::mem::replace(&mut diagnostic.location, Location::new(self.file(), lines[through].clone()));
            if diagnostic.justification.is_empty() {
                diagnostic.related.insert(0, Related { location: origin.clone(), message: "here".into() });
            }
            diagnostic.message = format!("in {}: {}", origin.file.short_name(), diagnostic.message);
            (diagnostic.level != Level::Hint && !self.is_allowed(&diagnostic)).then_some(diagnostic)
        };
        diagnostics.into_iter().filter_map(relocate).collect()
    }
}
