//! The options of every command that reasons, and loading a file under them.

use std::path::{Path, PathBuf};
use std::time::Duration;

use dlsp_analysis::{Diagnostic, Level, LoadError, Options, Session};

use super::outcome::Failure;
use super::report::Place;
use super::{progress, terminal};

/// How many of the things left out of the reasoning are listed.
const OMISSIONS_SHOWN: usize = 20;

const HEADING: &str = "Reasoning";
const MEBIBYTE: usize = 1 << 20;

// The arguments of each command that is about one ontology. A doc comment here would show in their help.
#[derive(clap::Args)]
pub(super) struct Ontology {
    /// The ontology
    file: PathBuf,
    #[command(flatten)]
    reasoning: Reasoning,
}

impl Ontology {
    pub(super) fn load(&self) -> Result<&'static mut Session, Failure> {
        self.reasoning.load(&self.file)
    }
}

#[derive(clap::Args)]
pub(super) struct Reasoning {
    /// Give up after this many seconds, and keep what was proved
    #[arg(long, help_heading = HEADING, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Give up when a search holds this many MiB
    #[arg(long, help_heading = HEADING, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..))]
    memory: Option<u32>,
    /// Show labels in this language, where there are several
    #[arg(long, help_heading = HEADING, value_name = "TAG")]
    language: Option<String>,
}

impl Reasoning {
    /// Reads a file with its imports, and says on standard error what the reasoning will leave out.
    pub(super) fn load(&self, path: &Path) -> Result<&'static mut Session, Failure> {
        Ok(warn_and_keep(self.load_quietly(path)?))
    }

    pub(super) fn load_quietly(&self, path: &Path) -> Result<Session, LoadError> {
        let session = self.load_as_it_is(path)?;
        session.breakage().map_or(Ok(session), Err)
    }

    /// Even if it is a broken OWL file.
    pub(super) fn load_as_it_is(&self, path: &Path) -> Result<Session, LoadError> {
        let mut session = Session::load_as_it_is(path, &self.options())?;
        session.budget = progress::watch(session.budget);
        Ok(session)
    }

    /// As [`Self::load`], for `.dl` statements from the command line, which must all be read.
    pub(super) fn load_text(&self, text: &str) -> Result<&'static mut Session, Failure> {
        let mut session = Session::from_text(text, &self.options());
        match session.omissions().into_iter().find(|omission| omission.level == Level::Error) {
            Some(error) => {
                let Place { line, column, .. } = Place::of(&error.location, &session.snapshot);
                Err(format!("given axiom {line}, column {column}: {}", error.message).into())
            }
            None => Ok(warn_and_keep(session)),
        }
    }

    fn options(&self) -> Options {
        let memory = self.memory.map(|mebibytes| (mebibytes as usize).saturating_mul(MEBIBYTE));
        Options { timeout: self.timeout, memory, language: self.language.clone() }
    }
}

/// Says what the reasoning will leave out. The session is never freed: that would only delay the end of the process.
pub(super) fn warn_and_keep(mut session: Session) -> &'static mut Session {
    let omissions = session.omissions();
    warn(&session, &omissions);
    Box::leak(Box::new(session))
}

/// Lists the first omissions on standard error.
pub(super) fn warn(session: &Session, omissions: &[Diagnostic]) {
    for omission in omissions.iter().take(OMISSIONS_SHOWN) {
        let Place { file, line, column, .. } = Place::of(&omission.location, &session.snapshot);
        let heading = format!("{}[{}]", omission.level.as_str(), omission.code.as_str());
        terminal::tell(&heading, &format!("{file}:{line}:{column}: {}", omission.message));
    }
    if omissions.len() > OMISSIONS_SHOWN {
        terminal::tell("note", &format!("and {} more; `dlsp check` lists them", omissions.len() - OMISSIONS_SHOWN));
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).ok_or("expected seconds, such as 30 or 0.5")
}
