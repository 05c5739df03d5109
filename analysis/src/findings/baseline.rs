//! The findings that a project has accepted, so that only new ones fail.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::ontology::snapshot::Snapshot;
use crate::output::{Code, Diagnostic, FileId, Level, LoadError};

const HEADING: &str =
    "# The findings that `dlsp check` accepts, a line each. `dlsp check . --write-baseline` writes it anew.\n";

/// How often each [key](Snapshot::keys) is accepted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Baseline(BTreeMap<String, usize>);

impl Baseline {
    pub const FILE_NAME: &str = "dlsp-baseline.txt";

    /// The nearest one in or above a folder, as far as the top of its repository.
    pub fn find(folder: &Path) -> Option<PathBuf> {
        let depth = folder.ancestors().position(|it| it.join(".git").exists()).unwrap_or(usize::MAX - 1);
        folder.ancestors().take(depth + 1).map(|it| it.join(Self::FILE_NAME)).find(|path| path.is_file())
    }

    /// Fails on a line that begins with no code, as one from a merge conflict does.
    pub fn read(path: &Path) -> Result<Self, LoadError> {
        let file = FileId::from_path(path);
        let text = dlsp_owl::Text::load(path).map_err(|error| LoadError::new(&file, error))?.content;
        let mut baseline = Self::default();
        for (number, line) in
            text.lines().map(str::trim).enumerate().filter(|(_, it)| !it.is_empty() && !it.starts_with('#'))
        {
            if line.split(' ').next().and_then(Code::parse).is_none() {
                let message = "a line of a baseline begins with the code of a diagnostic";
                return Err(LoadError { line: Some(number), ..LoadError::new(&file, message) });
            }
            *baseline.0.entry(line.to_owned()).or_default() += 1;
        }
        Ok(baseline)
    }

    /// Hints never fail a check. The other three hide further findings, so accepting one would accept those unseen.
    pub fn can_hold(diagnostic: &Diagnostic) -> bool {
        let hides_others = matches!(diagnostic.code, Code::Inconsistent | Code::Undecided | Code::TooManyDiagnostics);
        diagnostic.level != Level::Hint && !hides_others
    }

    /// Accepts a diagnostic from now on.
    pub fn add(&mut self, diagnostic: &Diagnostic, snapshot: &Snapshot) {
        snapshot.keys(diagnostic).into_iter().for_each(|key| *self.0.entry(key.trim().to_owned()).or_default() += 1);
    }

    /// Whether it accepts a diagnostic. Each line accepts one, so a second like it is new.
    pub fn take(&mut self, diagnostic: &Diagnostic, snapshot: &Snapshot) -> bool {
        let keys = snapshot.keys(diagnostic);
        let is_known =
            Self::can_hold(diagnostic) && keys.iter().all(|key| self.0.get(key.trim()).is_some_and(|&left| left > 0));
        for key in keys.iter().filter(|_| is_known) {
            self.0.entry(key.trim().to_owned()).and_modify(|left| *left = left.saturating_sub(1));
        }
        is_known
    }

    /// The lines that nothing has [taken](Self::take).
    pub fn unused(&self) -> usize {
        self.0.values().sum()
    }

    /// Sorted, so that the same findings give the same text.
    pub fn text(&self) -> String {
        let lines = self.0.iter().flat_map(|(key, &count)| std::iter::repeat_n(format!("{key}\n"), count));
        std::iter::once(HEADING.to_owned()).chain(lines).collect()
    }
}
