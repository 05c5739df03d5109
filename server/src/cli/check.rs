//! `dlsp check`: the diagnostics that the editor would show.

use std::io::Write;
use std::path::{Path, PathBuf};

use dlsp_analysis::{FileId, Level, Session, State, rewrite_files};

use super::loading::Reasoning;
use super::outcome::Failure;
use super::report::{self, Finding};
use super::terminal::{self, counted};
use super::{Outcome, Output, Status, folders};

/// What is checked in a folder. Turtle and plain XML files are often data, so they count only when named.
const EXTENSIONS: &[&str] = &["dl", "owl", "ofn", "omn", "owx", "obo"];

/// Mending a statement can show that a name is a concept, and so that another statement is a slip.
const FIX_ROUNDS: usize = 4;

/// Report errors, unsatisfiable concepts and failed expectations
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dlsp check family.dl
  dlsp check --fix family.dl
  dlsp check . --format github
  dlsp check . --format sarif --timeout 60 > dlsp.sarif")]
pub(super) struct Arguments {
    /// Files, or folders to search for .dl, .owl, .ofn, .omn, .owx and .obo files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to write the diagnostics
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// First mend the slips in .dl files that can mean only one thing
    #[arg(long)]
    fix: bool,
    #[command(flatten)]
    reasoning: Reasoning,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Sarif,
    Github,
}

impl Arguments {
    pub(super) fn run(self, out: &mut Output) -> Outcome {
        let files = folders::files(&self.paths, EXTENSIONS)?;
        let (mut status, mut findings, mut checked) = (Status::Done, Vec::new(), 0);
        // All are mended before any is checked, since one may import another.
        for file in files.iter().filter(|file| self.fix && is_dl(file)) {
            status = status.max(self.mend(file).unwrap_or_else(Failure::report));
        }
        for (position, file) in files.iter().enumerate() {
            let mut session = match self.reasoning.load_quietly(file) {
                Ok(session) => session,
                Err(failure) => {
                    status = status.max(failure.report());
                    continue;
                }
            };
            status = status.max(self.check(&mut session, &mut findings, out)?);
            checked += 1;
            if position + 1 == files.len() {
                // Freeing it would only delay the end of the process.
                std::mem::forget(session);
            }
        }
        match self.format {
            // An empty report would look like a clean one.
            _ if checked == 0 => {}
            Format::Text => sum_up(checked, &findings),
            Format::Json => report::json(&findings, out)?,
            Format::Sarif => report::sarif(&findings, checked == files.len(), out)?,
            Format::Github => report::github(&findings, out)?,
        }
        Ok(status)
    }

    /// Applies the safe fixes of one file, and leaves its imports alone.
    fn mend(&self, path: &Path) -> Outcome {
        let mut mended = 0;
        for _ in 0..FIX_ROUNDS {
            // The check reports a file that does not load.
            let Ok(Session { snapshot, .. }) = self.reasoning.load_quietly(path) else { break };
            let (Some(action), Some(text)) = (snapshot.fix_all(), snapshot.text(snapshot.file())) else { break };
            let (old, mut new, mut copied) = (text.to_string(), String::new(), 0);
            for edit in &action.edits {
                new.extend([&old[copied..edit.location.range.start], &edit.text]);
                copied = edit.location.range.end;
            }
            rewrite_files([(path, new + &old[copied..])]).map_err(|error| error.to_string())?;
            mended += action.edits.len();
        }
        if mended > 0 {
            let shown = terminal::path(&FileId::from_path(path));
            terminal::tell("fixed", &format!("{} in {shown}", counted(mended, "statement")));
        }
        Ok(Status::Done)
    }

    /// Adds the diagnostics of one ontology to `findings`. Text is written at once.
    fn check(&self, session: &mut Session, findings: &mut Vec<Finding>, out: &mut Output) -> Outcome {
        let mut status = if session.check() == State::Undecided { Status::Undecided } else { Status::Done };
        for diagnostic in session.snapshot.diagnostics() {
            if matches!(diagnostic.level, Level::Error | Level::Warning) {
                status = status.max(Status::Found);
            }
            if self.format == Format::Text {
                writeln!(out, "{}\n", report::excerpt(&diagnostic, &session.snapshot))?;
            }
            findings.push(Finding::new(diagnostic, &session.snapshot));
        }
        out.flush()?;
        Ok(status)
    }
}

/// Loading a large OWL file only to find nothing to mend would double the time.
fn is_dl(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.trim_end_matches(".gz").ends_with(".dl")
}

fn sum_up(files: usize, findings: &[Finding]) {
    let count = |level| findings.iter().filter(|finding| finding.level == level).count();
    let (errors, warnings) = (counted(count(Level::Error), "error"), counted(count(Level::Warning), "warning"));
    terminal::tell("checked", &format!("{}, {errors}, {warnings}", counted(files, "file")));
}
