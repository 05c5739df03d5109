//! `dlsp fmt`: formats `.dl` files in place.

use std::io::Write;
use std::path::{Path, PathBuf};

use dlsp_analysis::{FileId, format_file, rewrite_files};

use super::outcome::Failure;
use super::{Outcome, Output, Status, escape, folders, terminal};

/// Format .dl files, or convert them between Unicode and ASCII
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dlsp fmt .
  dlsp fmt --check family.dl
  dlsp fmt --style ascii family.dl")]
pub(super) struct Arguments {
    /// Files, or folders to search for .dl files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing; list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// How to spell operators; by default as dlsp.toml says, or else as each was written
    #[arg(long, value_enum)]
    style: Option<Style>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Style {
    Unicode,
    Ascii,
}

impl Arguments {
    pub(super) fn run(self, out: &mut Output) -> Outcome {
        let files = folders::files(&self.paths, ".dl file", folders::dl_files)?;
        let statuses = files.iter().map(|path| self.format(path, out).unwrap_or_else(Failure::report));
        Ok(statuses.max().unwrap_or(Status::Done))
    }

    fn format(&self, path: &Path, out: &mut Output) -> Outcome {
        let formatted = format_file(path, self.style.map(|style| style == Style::Ascii))?;
        let shown = terminal::path(&FileId::from_path(path));
        for (line, message) in formatted.broken {
            terminal::tell("warning", &format!("{shown}:{}: left as it is: {message}", line + 1));
        }
        let Some(text) = formatted.text else { return Ok(Status::Done) };
        if self.check {
            // A CI runner takes a line that starts with `::` for a command.
            let lead = if shown.trim_start().starts_with("::") { "./" } else { "" };
            writeln!(out, "{lead}{}", escape::terminal(&shown))?;
            return Ok(Status::Found);
        }
        rewrite_files([(path, text)]).map_err(|error| error.to_string())?;
        Ok(Status::Done)
    }
}
