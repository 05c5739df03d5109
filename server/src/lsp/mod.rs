//! The language server. `backend` names the handler of each method. A handler is a plain function that converts its
//! parameters with `from_proto`, makes one call to the analysis, and converts the answer with `to_proto`.

mod actions;
mod backend;
mod capabilities;
mod changes;
mod commands;
mod context;
mod editor;
mod errors;
mod extensions;
mod framing;
mod from_proto;
mod handshake;
mod hover;
mod ide;
mod message;
#[cfg(test)]
mod panics;
mod peer;
mod progress;
mod publisher;
mod settings;
mod support;
mod terms;
mod threads;
mod to_proto;
mod transport;
mod views;
mod watching;

use std::io;
use std::process::ExitCode;

use framing::Output;

/// Serves one editor on standard input and output, until it says `exit` or goes away.
pub(crate) fn run() -> ExitCode {
    let output = Output::new(io::stdout());
    match transport::serve(io::stdin(), &output, |peer| backend::Backend::new(peer, output.clone())) {
        Ok(transport::Ending::Orderly) => ExitCode::SUCCESS,
        Ok(transport::Ending::Abrupt) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: the language server cannot start: {error}");
            ExitCode::FAILURE
        }
    }
}
