//! The command line. Each command has a file with its `Arguments` and their `run`.

mod ask;
mod caveats;
mod check;
mod claims;
mod classify;
mod completions;
mod convert;
mod destination;
mod diff;
mod drawing;
mod explain;
mod extract;
mod fmt;
mod folders;
mod info;
mod json;
mod loading;
mod model;
mod outcome;
mod progress;
mod query;
mod repair;
mod report;
mod terminal;
mod trace;

use std::io::{ErrorKind, IsTerminal, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::escape;
use outcome::{Failure, Outcome, Status};
use terminal::Output;

/// A language server and reasoner for description logic ontologies.
///
/// Every FILE may be .dl, RDF/XML, Turtle, N-Triples, OWL/XML, functional syntax, Manchester syntax or OBO, gzipped or
/// not. With no command, dlsp is the language server, unless its input is a terminal.
#[derive(Parser)]
#[command(name = "dlsp", version, args_conflicts_with_subcommands = true)]
#[command(after_help = "\
Examples:
  dlsp check family.dl
  dlsp classify family.dl
  dlsp ask family.dl 'GrandParent <= Parent'

Exit status:
  0  done
  1  check, diff, fmt --check, info --require or query --forbid found something
  2  bad usage, or a file that cannot be read or written
  3  undecided within the time or memory budget")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    transport: Transport,
}

#[derive(clap::Args)]
struct Transport {
    /// Speak the protocol on standard input and output, as the server always does
    #[arg(long)]
    stdio: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Run the language server on standard input and output
    Lsp(Transport),
    Check(check::Arguments),
    Classify(classify::Arguments),
    Ask(ask::Arguments),
    Query(query::Arguments),
    Model(model::Arguments),
    Trace(trace::Arguments),
    Diff(diff::Arguments),
    Info(info::Arguments),
    Explain(explain::Arguments),
    Repair(repair::Arguments),
    Convert(convert::Arguments),
    Extract(extract::Arguments),
    Fmt(fmt::Arguments),
    Completions(completions::Arguments),
}

pub(crate) fn run() -> ExitCode {
    let command = match Cli::try_parse() {
        // An editor starts the server on pipes, so this is a person, who could not speak the protocol.
        Ok(Cli { command: None, transport: Transport { stdio: false } }) if std::io::stdin().is_terminal() => {
            return outcome::exit_code(printed(Cli::command().print_help()));
        }
        Ok(cli) => cli.command,
        Err(mistake) if mistake.use_stderr() => mistake.exit(),
        Err(help) => return outcome::exit_code(printed(help.print())),
    };
    let out = &mut terminal::output();
    let outcome = match command {
        None | Some(Command::Lsp(_)) => return crate::lsp::run(),
        Some(Command::Check(arguments)) => arguments.run(out),
        Some(Command::Classify(arguments)) => arguments.run(out),
        Some(Command::Ask(arguments)) => arguments.run(out),
        Some(Command::Query(arguments)) => arguments.run(out),
        Some(Command::Model(arguments)) => arguments.run(out),
        Some(Command::Trace(arguments)) => arguments.run(out),
        Some(Command::Diff(arguments)) => arguments.run(out),
        Some(Command::Info(arguments)) => arguments.run(out),
        Some(Command::Explain(arguments)) => arguments.run(out),
        Some(Command::Repair(arguments)) => arguments.run(out),
        Some(Command::Convert(arguments)) => arguments.run(),
        Some(Command::Extract(arguments)) => arguments.run(),
        Some(Command::Fmt(arguments)) => arguments.run(out),
        Some(Command::Completions(arguments)) => arguments.run(out),
    };
    let flushed = out.flush();
    outcome::exit_code(outcome.and_then(|status| flushed.map(|()| status).map_err(Failure::from)))
}

/// For the help or the version, which clap would call written even when it is not.
fn printed(result: std::io::Result<()>) -> Outcome {
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(Status::Done),
    }
}
