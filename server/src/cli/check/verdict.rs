//! What the checks of several ontologies come to: each finding once, less those that the baseline accepts.

use std::collections::HashSet;
use std::path::Path;

use dlsp_analysis::{Baseline, Code, Diagnostic, FileId, Level, LoadError, Snapshot};

use crate::cli::outcome::{Failure, Status};
use crate::cli::report::Finding;
use crate::cli::terminal::{self, counted};

/// What makes two ontologies' diagnostics one: a file unless any will do, a place unless it can move, and a key.
type Identity = (Option<FileId>, Option<usize>, String);

pub(super) struct Verdict {
    pub(super) status: Status,
    pub(super) findings: Vec<Finding>,
    baseline: Baseline,
    /// Whether the baseline takes in all that it can hold.
    is_recording: bool,
    accepted: usize,
    seen: HashSet<Identity>,
}

impl Verdict {
    pub(super) fn new(baseline: Baseline, is_recording: bool) -> Self {
        Self { status: Status::Done, findings: Vec::new(), baseline, is_recording, accepted: 0, seen: HashSet::new() }
    }

    pub(super) fn note(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    /// Has a report give a file's first syntax error on the line where reading stops, as other tools do. For an unclosed
    /// XML element the editor marks its start instead.
    pub(super) fn note_breakage(&mut self, error: &LoadError) {
        let breakage = Finding::unreadable(error);
        let is_alike = |it: &&mut Finding| it.code == Code::Syntax && it.place.file == breakage.place.file;
        if let Some(first) = self.findings.iter_mut().find(is_alike).filter(|it| it.place.line < breakage.place.line) {
            *first = breakage;
        }
    }

    /// Takes in one ontology, and gives its diagnostics that are news.
    pub(super) fn add(&mut self, snapshot: &Snapshot) -> Vec<Diagnostic> {
        let (exclusion, mut own) = (snapshot.settings().exclusion(), Vec::new());
        let news = snapshot.all_diagnostics(|diagnostic| {
            // Either of these two hides the findings in all other files.
            let is_global = matches!(diagnostic.code, Code::Inconsistent | Code::UnresolvedImport);
            let file = &diagnostic.location.file;
            let identities = identities(diagnostic, snapshot);
            if identities.iter().all(|it| self.seen.contains(it))
                || !is_global && file != snapshot.file() && exclusion.covers(file)
            {
                return false;
            }
            own.extend(identities);
            !self.accepts(diagnostic, snapshot)
        });
        self.seen.extend(own);
        for diagnostic in &news {
            self.note(if diagnostic.level <= Level::Warning { Status::Found } else { Status::Done });
            let finding = Finding::new(diagnostic.clone(), snapshot);
            self.findings.push(finding);
        }
        news
    }

    fn accepts(&mut self, diagnostic: &Diagnostic, snapshot: &Snapshot) -> bool {
        let is_recorded = self.is_recording && Baseline::can_hold(diagnostic);
        if is_recorded {
            self.baseline.add(diagnostic, snapshot);
        }
        let is_accepted = is_recorded || self.baseline.take(diagnostic, snapshot);
        self.accepted += usize::from(is_accepted);
        is_accepted
    }

    pub(super) fn sum_up(&self, files: usize, has_listed_hints: bool) {
        let count = |level| self.findings.iter().filter(|finding| finding.level == level).count();
        let mut parts = vec![
            counted(files, "file"),
            counted(count(Level::Error), "error"),
            counted(count(Level::Warning), "warning"),
        ];
        if let hints @ 1.. = count(Level::Hint) {
            parts.push(counted(hints, "hint") + if has_listed_hints { "" } else { " (--hints lists them)" });
        }
        if self.accepted > 0 {
            parts.push(format!("{} in the baseline", self.accepted));
        }
        terminal::tell("checked", &parts.join(", "));
        if !self.is_recording && self.baseline.unused() > 0 {
            let lines = counted(self.baseline.unused(), "line");
            terminal::tell(
                "note",
                &format!("nothing matched {lines} of the baseline; --write-baseline drops what is mended"),
            );
        }
    }

    /// A run that did not see everything would record too little.
    pub(super) fn write_baseline(&self, path: &Path) -> Result<(), Failure> {
        if self.status > Status::Found {
            terminal::tell("note", "no baseline was written, since the check did not finish");
            return Ok(());
        }
        dlsp_analysis::write_file(path, self.baseline.text()).map_err(|error| error.to_string())?;
        let shown = terminal::path(&FileId::from_path(path));
        terminal::tell("wrote", &format!("{shown}, with {}", counted(self.accepted, "finding")));
        Ok(())
    }
}

fn identities(diagnostic: &Diagnostic, snapshot: &Snapshot) -> Vec<Identity> {
    let file = (diagnostic.code != Code::UnresolvedImport).then(|| diagnostic.location.file.clone());
    let is_fixed = file.is_some() && diagnostic.claim.is_none() && diagnostic.code != Code::Unsupported;
    let place = is_fixed.then_some(diagnostic.location.range.start);
    snapshot.keys(diagnostic).into_iter().map(|key| (file.clone(), place, key)).collect()
}
