//! `dlsp check`: the diagnostics that the editor would show.

mod verdict;

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use dlsp_analysis::{Baseline, FileId, Level, Session, State, ontologies_in, rewrite_files};

use self::verdict::Verdict;
use super::loading::Reasoning;
use super::outcome::Failure;
use super::report::{self, Finding};
use super::terminal::{self, counted};
use super::{Outcome, Output, Status, folders};

/// Mending a statement can show that a name is a concept, and so that another statement is a slip.
const FIX_ROUNDS: usize = 4;

/// Report errors, unsatisfiable concepts and failed expectations
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dlsp check family.dl
  dlsp check --fix family.dl
  dlsp check . --write-baseline
  dlsp check . --format github
  dlsp check . --format sarif --timeout 60 > dlsp.sarif")]
pub(super) struct Arguments {
    /// Files, or folders that stand for the ontologies in them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to write the diagnostics
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// First mend the slips in .dl files that can mean only one thing
    #[arg(long)]
    fix: bool,
    /// List the hints too, which text output otherwise only counts
    #[arg(long)]
    hints: bool,
    /// Accept the findings in this file, and not those in the nearest dlsp-baseline.txt
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Record all findings in the baseline, so that only new ones fail from now on
    #[arg(long)]
    write_baseline: bool,
    /// Report the findings in the baseline too
    #[arg(long, conflicts_with_all = ["baseline", "write_baseline"])]
    no_baseline: bool,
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
        let files = folders::files(&self.paths, "ontology", |folder| Ok(ontologies_in(folder)?))?;
        let mut verdict = Verdict::new(self.accepted()?, self.write_baseline);
        // All are mended before any is checked, since one may import another.
        for file in files.iter().filter(|file| self.fix && folders::is_dl(file)) {
            verdict.note(self.mend(file).unwrap_or_else(Failure::report));
        }
        let (mut covered, mut checked, mut has_read_all) = (HashSet::new(), 0, true);
        for (position, file) in files.iter().enumerate() {
            let is_named = self.paths.contains(file);
            if !is_named && covered.contains(&FileId::from_path(file)) {
                checked += 1;
                continue;
            }
            match self.reasoning.load_as_it_is(file) {
                Ok(mut session) => {
                    self.check(&mut session, &mut verdict, out)?;
                    if let Some(error) = session.breakage() {
                        verdict.note_breakage(&error);
                        verdict.note(Failure::from(error).report());
                    }
                    covered.extend(session.snapshot.files().cloned());
                    checked += 1;
                    if position + 1 == files.len() {
                        // Freeing it would only delay the end of the process.
                        std::mem::forget(session);
                    }
                }
                Err(error) if error.line.is_some() && error.file == FileId::from_path(file) => {
                    verdict.findings.push(Finding::unreadable(&error));
                    verdict.note(Failure::from(error).report());
                    checked += 1;
                }
                Err(error) => {
                    verdict.note(Failure::from(error).report());
                    has_read_all = false;
                }
            }
        }
        match self.format {
            // An empty report would look like a clean one.
            _ if checked == 0 => {}
            Format::Text => verdict.sum_up(checked, self.hints),
            Format::Json => report::json(&verdict.findings, out)?,
            Format::Sarif => report::sarif(&verdict.findings, has_read_all, out)?,
            Format::Github => report::github(&verdict.findings, out)?,
        }
        if self.write_baseline {
            verdict.write_baseline(&self.baseline_path().unwrap_or_else(|| Baseline::FILE_NAME.into()))?;
        }
        Ok(verdict.status)
    }

    fn baseline_path(&self) -> Option<PathBuf> {
        let first = FileId::from_path(self.paths.first()?);
        self.baseline.clone().or_else(|| Baseline::find(first.path()?))
    }

    fn accepted(&self) -> Result<Baseline, Failure> {
        let path = self.baseline_path().filter(|_| !self.no_baseline && !self.write_baseline);
        Ok(path.map(|path| Baseline::read(&path)).transpose()?.unwrap_or_default())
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

    /// Adds the diagnostics of one ontology to the verdict. Text is written at once.
    fn check(&self, session: &mut Session, verdict: &mut Verdict, out: &mut Output) -> io::Result<()> {
        if session.check() == State::Undecided {
            verdict.note(Status::Undecided);
        }
        for diagnostic in verdict.add(&session.snapshot) {
            if self.format == Format::Text && (self.hints || diagnostic.level != Level::Hint) {
                writeln!(out, "{}\n", report::excerpt(&diagnostic, &session.snapshot))?;
            }
        }
        out.flush()
    }
}
