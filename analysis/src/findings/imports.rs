//! `unresolved-import`, and showing what is found in an import on its `import` line.

use std::collections::BTreeMap;

use crate::source::SourceFile;
use crate::{Code, Diagnostic, FileId, Level, Location, Related, Snapshot};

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
    /// An `allow` comment on an import counts for all that the import brings.
    pub(super) fn is_allowed_on_import(&self, diagnostic: &Diagnostic) -> bool {
        let line = self.import_leading_to(&diagnostic.location.file);
        line.is_some_and(|location| self.is_allowed(&Diagnostic::new(diagnostic.code, location, "")))
    }

    fn import_leading_to(&self, file: &FileId) -> Option<Location> {
        let through = self.closure.file(file)?.reached_through?;
        Some(Location::new(self.file(), self.closure.root().import_ranges().swap_remove(through)))
    }

    /// For a view of this file alone. Hints and doubts about an import are its author's, and are dropped. Of its errors
    /// the first of each code stands for all.
    pub(super) fn move_to_import_lines(&self, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let (mut own, imported): (Vec<_>, Vec<_>) =
            diagnostics.into_iter().partition(|it| it.location.file == *self.file());
        let mut groups: BTreeMap<_, Vec<Diagnostic>> = BTreeMap::new();
        for (at, it) in
            imported.into_iter().enumerate().filter(|(_, it)| it.level != Level::Hint && it.code != Code::PossibleTypo)
        {
            groups
                .entry((it.location.file.clone(), it.code, it.level, it.claim.is_some().then_some(at)))
                .or_default()
                .push(it);
        }
        for group in groups.into_values() {
            let more =
                if group.len() > 1 { format!(" (and {} more in that file)", group.len() - 1) } else { String::new() };
            let Some(mut first) = group.into_iter().min_by_key(|it| it.location.range.start) else { continue };
            let Some(line) =
                self.import_leading_to(&first.location.file).filter(|_| !self.is_allowed_on_import(&first))
            else {
                continue;
            };
            let origin = std::mem::replace(&mut first.location, line);
            first.message = format!("in {}: {}{more}", origin.file.short_name(), first.message);
            if first.justification.is_empty() {
                first.related.insert(0, Related { location: origin, message: "here".into() });
            }
            own.push(first);
        }
        own
    }
}
