//! What is said beside an answer: the names of the question that the ontology lacks, and the statements left out.

use std::io::{self, Write};

use dlsp_analysis::{Caveat, Query, Session};
use serde_json::{Value, json};

use super::report::Place;
use super::{Output, escape};

/// They outlast the session's text.
pub(super) struct Caveats(Vec<(Caveat, Option<Place>)>);

impl Caveats {
    pub(super) fn of(query: Option<&Query>, session: &mut Session) -> Self {
        Self::placed(session.caveats(query), session)
    }

    pub(super) fn placed(caveats: Vec<Caveat>, session: &Session) -> Self {
        let place = |caveat: &Caveat| caveat.location.as_ref().map(|location| Place::of(location, &session.snapshot));
        Self(caveats.into_iter().map(|caveat| (caveat.clone(), place(&caveat))).collect())
    }

    pub(super) fn messages(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(caveat, _)| caveat.message.as_str())
    }

    /// A line each, which begins with `lead`.
    pub(super) fn write(&self, lead: &str, out: &mut Output) -> io::Result<()> {
        self.messages().try_for_each(|message| writeln!(out, "{lead}{}", escape::terminal(message)))
    }

    /// A paragraph after other text, if there are any.
    pub(super) fn append(&self, out: &mut Output) -> io::Result<()> {
        if !self.0.is_empty() {
            writeln!(out)?;
        }
        self.write("", out)
    }

    pub(super) fn to_json(&self) -> Vec<Value> {
        let entry = |(caveat, place): &(Caveat, Option<Place>)| {
            let mut entry = json!({ "kind": caveat.kind, "message": caveat.message });
            if let Some(Place { file, line, .. }) = place {
                (entry["file"], entry["line"]) = (json!(file), json!(line));
            }
            entry
        };
        self.0.iter().map(entry).collect()
    }

    /// Gives an object the key `caveats`, if there are any.
    pub(super) fn added_to(&self, mut report: Value) -> Value {
        if report.is_object() && !self.0.is_empty() {
            report["caveats"] = self.to_json().into();
        }
        report
    }
}
