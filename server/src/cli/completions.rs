//! `dlsp completions`: the script that teaches a shell the commands and their options.

use std::io::Write;

use clap::CommandFactory;

use super::{Cli, Outcome, Output, Status};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dlsp completions bash > dlsp.bash
  dlsp completions fish > dlsp.fish")]
pub(super) struct Arguments {
    /// The shell that is to read the script
    shell: clap_complete::Shell,
}

impl Arguments {
    pub(super) fn run(self, out: &mut Output) -> Outcome {
        // The generator panics if it cannot write.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "dlsp", &mut script);
        out.write_all(&script)?;
        Ok(Status::Done)
    }
}
