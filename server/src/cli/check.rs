//! `dlsp check`: the diagnostics that the editor would show.

use std::io::Write;
use std::path::PathBuf;

use dlsp_analysis::{Level, State};

use super::loading::Reasoning;
use super::report::{self, Finding};
use super::terminal::{self, counted};
use super::{Outcome, Output, Status, folders};

/// What is checked in a folder. Turtle and plain XML files are often data, so they count only when named.
const EXTENSIONS: &[&str] = &["dl", "owl", "ofn", "omn", "owx", "obo"];

/// Report errors, unsatisfiable concepts and failed expectations
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dlsp check family.dl
  dlsp check . --format github
  dlsp check . --format sarif --timeout 60 > dlsp.sarif")]
pub(super) struct Arguments {
    /// Files, or folders to search for .dl, .owl, .ofn, .omn, .owx and .obo files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to write the diagnostics
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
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
        for (position, file) in files.iter().enumerate() {
            let mut session = match self.reasoning.load_quietly(file) {
                Ok(session) => session,
                Err(failure) => {
                    status = failure.report();
                    continue;
                }
            };
            if session.check() == State::Undecided {
                status = status.max(Status::Undecided);
            }
            for diagnostic in session.snapshot.diagnostics() {
                if self.format == Format::Text {
                    writeln!(out, "{}\n", report::excerpt(&diagnostic, &session.snapshot))?;
                }
                findings.push(Finding::new(diagnostic, &session.snapshot));
            }
            out.flush()?;
            checked += 1;
            if position + 1 == files.len() {
                // Freeing it would only delay the end of the process.
                std::mem::forget(session);
            }
        }
        let count = |level| findings.iter().filter(|finding| finding.level == level).count();
        let (errors, warnings) = (count(Level::Error), count(Level::Warning));
        match self.format {
            _ if checked == 0 => {}
            Format::Text => {
                let summary =
                    [(checked, "file"), (errors, "error"), (warnings, "warning")].map(|(n, noun)| counted(n, noun));
                terminal::tell("checked", &summary.join(", "));
            }
            Format::Json => report::json(&findings, out)?,
            Format::Sarif => report::sarif(&findings, checked == files.len(), out)?,
            Format::Github => report::github(&findings, out)?,
        }
        Ok(status.max(if errors + warnings > 0 { Status::Found } else { Status::Done }))
    }
}
