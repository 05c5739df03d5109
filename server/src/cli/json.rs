//! Writing JSON, and the objects that several commands have in theirs.

use std::io::{self, Write};

use dlsp_analysis::{Citation, Snapshot};
use dlsp_reasoner::Axiom;
use serde::Serialize;
use serde_json::{Value, json};

use super::terminal::{self, Output};
use crate::escape;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum TextOrJson {
    Text,
    Json,
}

/// Writes one indented document.
pub(super) fn write(document: &impl Serialize, out: &mut Output) -> io::Result<()> {
    serde_json::to_writer_pretty(Escaping(out), document)?;
    writeln!(out)
}

/// serde_json escapes only the controls below the space. This escapes the other characters that a terminal acts on,
/// which can stand only in strings.
struct Escaping<'a>(&'a mut Output);

impl Write for Escaping<'_> {
    /// The serialiser never parts the bytes of a character.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if bytes.iter().all(|&byte| byte <= b'~') {
            return self.0.write(bytes);
        }
        for character in String::from_utf8_lossy(bytes).chars() {
            if escape::is_active(character) {
                write!(self.0, "\\u{:04x}", u32::from(character))?;
            } else {
                write!(self.0, "{character}")?;
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// `{file, line, text}`
pub(super) fn citation(citation: &Citation) -> Value {
    json!({ "file": terminal::path(&citation.location.file), "line": citation.line + 1, "text": citation.text })
}

/// `{file, line, text, ofn}`, for an axiom that a file states.
pub(super) fn stated_axiom(axiom: &Axiom, place: &Citation, snapshot: &Snapshot) -> Value {
    let mut object = citation(place);
    object["ofn"] = snapshot.functional_syntax(axiom).into();
    object
}

/// `{text, ofn}`, for any other axiom.
pub(super) fn axiom(axiom: &Axiom, snapshot: &Snapshot) -> Value {
    json!({ "text": snapshot.spell_axiom(snapshot.file(), axiom), "ofn": snapshot.functional_syntax(axiom) })
}
