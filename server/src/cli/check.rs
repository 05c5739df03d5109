//! `dlsp check`: the diagnostics that the editor would show.

use std::io::Write;
use std::path::PathBuf;

use dlsp_analysis::{Level, Session, State};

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

fn sum_up(files: usize, findings: &[Finding]) {
    let count = |level| findings.iter().filter(|finding| finding.level == level).count();
    let (errors, warnings) = (counted(count(Level::Error), "error"), counted(count(Level::Warning), "warning"));
    terminal::tell("checked", &format!("{}, {errors}, {warnings}", counted(files, "file")));
}
