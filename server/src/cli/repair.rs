//! `dlsp repair`: the minimal changes after which something no longer follows, best first.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use dlsp_analysis::{Change, Completeness, Repair, Repairs, Snapshot};
use serde_json::{Value, json};

use super::cited::{self, Cited, Format, Written};
use super::loading::Reasoning;
use super::{Outcome, Output, Status, escape, terminal};

/// Without `--all`, this many repairs are compared, and the best few listed.
const COMPARED: usize = 40;
const LISTED: usize = 10;

/// List the smallest changes after which something no longer follows
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dlsp repair family.dl
  dlsp repair family.dl 'GrandParent <= Parent' --all --format json")]
pub(super) struct Arguments {
    /// The ontology
    file: PathBuf,
    /// An unwanted axiom, or an unsatisfiable concept. Without it: the inconsistency, or each root unsatisfiable concept
    axiom: Option<String>,
    /// Compare and list every minimal repair
    #[arg(long)]
    all: bool,
    /// Make the repair with this number in the list
    #[arg(long, value_name = "N")]
    apply: Option<NonZeroUsize>,
    /// How to write the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    reasoning: Reasoning,
}

impl Arguments {
    pub(super) fn run(self, out: &mut Output) -> Outcome {
        let session = self.reasoning.load(&self.file)?;
        let (claims, interrupt) = match &self.axiom {
            Some(text) => {
                let claim = cited::claim(text, session)?;
                let follows = session.reasoner.entails(&claim, &session.budget).decided();
                (Vec::from_iter((follows == Ok(true)).then_some(claim)), follows.err())
            }
            None => {
                let (defects, interrupt) = session.defects();
                (defects.into_iter().map(|defect| defect.claim).collect(), interrupt)
            }
        };
        let mut found = session.repairs(&claims, if self.all { usize::MAX } else { COMPARED });
        if !self.all && found.repairs.len() > LISTED {
            found.repairs.truncate(LISTED);
            if found.completeness == Completeness::Complete {
                found.completeness = Completeness::Limited;
            }
        }
        found.completeness = interrupt.map_or(found.completeness, Completeness::Interrupted);
        match (self.format, self.apply) {
            (Format::Json, _) => writeln!(out, "{:#}", to_json(&found, &session.snapshot))?,
            (Format::Text, Some(_)) => {}
            (Format::Text, None) => write_list(&found, !claims.is_empty(), &session.snapshot, out)?,
        }
        out.flush()?;
        // After an interrupt the numbers may differ from those that the user saw.
        if let Completeness::Interrupted(interrupt) = found.completeness {
            return Err(interrupt.into());
        }
        if let Some(number) = self.apply {
            let count = terminal::counted(found.repairs.len(), "repair");
            let repair = found
                .repairs
                .get(number.get() - 1)
                .ok_or(format!("cannot apply repair {number}: the list has {count}"))?;
            apply(repair, &session.snapshot)?;
            if self.format == Format::Text {
                write_repair("Applied:", repair, &session.snapshot, out)?;
            }
        }
        Ok(Status::Done)
    }
}

fn apply(repair: &Repair, snapshot: &Snapshot) -> Result<(), String> {
    let texts = snapshot.repaired_texts(repair).ok_or("only .dl files are edited; `dlsp convert` makes one")?;
    let texts = texts.iter().filter_map(|(file, text)| Some((file.path()?, text.clone())));
    dlsp_analysis::rewrite_files(texts).map_err(|error| error.to_string())
}

fn write_list(found: &Repairs, has_claims: bool, snapshot: &Snapshot, out: &mut Output) -> std::io::Result<()> {
    for (number, repair) in (1..).zip(&found.repairs) {
        write_repair(&format!("{number}."), repair, snapshot, out)?;
        writeln!(out)?;
    }
    match found.completeness {
        Completeness::Complete if !has_claims => writeln!(out, "There is nothing to repair."),
        Completeness::Complete if found.repairs.is_empty() => {
            writeln!(out, "No repair: it holds in every ontology, or follows from imported OWL files alone.")
        }
        completeness => {
            writeln!(out, "{}; {}.", terminal::counted(found.repairs.len(), "repair"), completeness.describe())
        }
    }
}

fn write_repair(label: &str, repair: &Repair, snapshot: &Snapshot, out: &mut Output) -> std::io::Result<()> {
    let effect =
        Some(repair.describe_effect()).filter(|effect| !effect.is_empty()).map(|effect| format!(" ({effect})"));
    let heading = format!("{label} {}{}", snapshot.describe_aim(repair), effect.unwrap_or_default());
    writeln!(out, "{}", escape::terminal(&heading))?;
    for change in &repair.changes {
        let place = format!("{}:{}", terminal::path(&change.citation.location.file), change.citation.line + 1);
        writeln!(out, "   {}", escape::terminal(&format!("{place}: {}", snapshot.describe_change(change))))?;
    }
    Ok(())
}

fn to_json(found: &Repairs, snapshot: &Snapshot) -> Value {
    let change = |change: &Change| {
        let mut value = json!(Cited::new(&change.axiom, &change.citation, snapshot));
        if let Some((_, weaker)) = &change.weakening {
            value["replacement"] = json!(Written::new(weaker, snapshot));
        }
        value
    };
    let repairs: Value =
        found.repairs.iter().map(|repair| repair.changes.iter().map(change).collect::<Value>()).collect();
    json!({ "complete": found.completeness == Completeness::Complete, "repairs": repairs })
}
