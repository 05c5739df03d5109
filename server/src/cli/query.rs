//! `dlsp query`: runs a SPARQL query.

use std::io::{self, Write};
use std::path::PathBuf;

use dlsp_analysis::{Form, NoReport, Snapshot, Solutions};
use oxrdf::Term;
use sparesults::{QueryResultsFormat, QueryResultsSerializer};

use super::caveats::Caveats;
use super::loading::Ontology;
use super::outcome::{Failure, reason};
use super::{Outcome, Output, Status, terminal};

/// Run a SPARQL query on what follows from an ontology
///
/// Patterns are matched under the OWL 2 direct semantics, with the ontology's rules. The prefixes of FILE need no
/// declaration.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dlsp query rules.dl adults.rq
  dlsp query rules.dl adults.rq --format csv
  dlsp query rules.dl adults.rq --stated --forbid")]
pub(super) struct Arguments {
    #[command(flatten)]
    ontology: Ontology,
    /// A file with one SPARQL 1.1 query, or - for standard input
    query: PathBuf,
    /// Match the triples that FILE states, without its imports and without reasoning
    #[arg(long)]
    stated: bool,
    /// Exit with 1 if there is any result, or if an ASK is true
    #[arg(long)]
    forbid: bool,
    /// How to write the results
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// With short names; the triples of a CONSTRUCT as N-Triples
    Table,
    Csv,
    Tsv,
    /// The standard format for SPARQL results
    Json,
}

impl Arguments {
    pub(super) fn run(self, out: &mut Output) -> Outcome {
        let file = self.query.display();
        let text = if self.query.as_os_str() == "-" {
            io::read_to_string(io::stdin())
        } else {
            std::fs::read_to_string(&self.query)
        };
        let text = text.map_err(|error| format!("{file}: {error}"))?;
        let session = self.ontology.load()?;
        let solutions =
            session.sparql(text.trim_start_matches('\u{FEFF}'), self.stated).map_err(|reason| match reason {
                NoReport::Refused(message) => {
                    let advice = if message.ends_with("stated triples") { "; add --stated" } else { "" };
                    Failure::Unusable(format!("{file}: {message}{advice}"))
                }
                undecided => undecided.into(),
            })?;
        if !self.stated && self.format == Format::Table && solutions.form == Form::Select {
            Caveats::of(None, session).write("# ", out)?;
        }
        for note in &solutions.notes {
            terminal::tell("warning", note);
        }
        // A no that is not sure must not be written as one.
        if solutions.form != Form::Ask || solutions.interrupt.is_none() {
            write(&solutions, self.format, &session.snapshot, out)?;
        }
        if let Some(interrupt) = solutions.interrupt {
            if self.format == Format::Table {
                writeln!(out, "{}", if solutions.form == Form::Ask { "unknown" } else { "# incomplete" })?;
            }
            out.flush()?;
            terminal::tell("undecided", &format!("the results are incomplete: {}", reason(interrupt)));
            return Ok(Status::Undecided);
        }
        Ok(if self.forbid && !solutions.rows.is_empty() { Status::Found } else { Status::Done })
    }
}

fn write(solutions: &Solutions, format: Format, snapshot: &Snapshot, out: &mut Output) -> io::Result<()> {
    let Solutions { form, variables, rows, .. } = solutions;
    let serializer = QueryResultsSerializer::from_format(match (format, form) {
        (Format::Csv, _) => QueryResultsFormat::Csv,
        (Format::Tsv, _) => QueryResultsFormat::Tsv,
        (Format::Json, _) => QueryResultsFormat::Json,
        (Format::Table, Form::Ask) => return writeln!(out, "{}", if rows.is_empty() { "no" } else { "yes" }),
        (Format::Table, Form::Construct) => {
            let line =
                |row: &Vec<Option<Term>>| row.iter().flatten().map(Term::to_string).collect::<Vec<_>>().join(" ");
            return rows.iter().try_for_each(|row| writeln!(out, "{} .", line(row)));
        }
        (Format::Table, _) => return write!(out, "{}", terminal::render(&solutions.page(snapshot))),
    });
    if *form == Form::Ask {
        return writeln!(serializer.serialize_boolean_to_writer(out, !rows.is_empty())?);
    }
    let mut writer = serializer.serialize_solutions_to_writer(out, variables.clone())?;
    for row in rows {
        writer.serialize(variables.iter().zip(row).filter_map(|(variable, term)| Some((variable, term.as_ref()?))))?;
    }
    let out = writer.finish()?;
    if format == Format::Json { writeln!(out) } else { Ok(()) }
}
