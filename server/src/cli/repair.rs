//! `dlsp repair`: the minimal changes after which something no longer follows, best first.

use std::io::{self, Write};
use std::num::NonZeroUsize;

use dlsp_analysis::{Change, Citation, Completeness, Inline, Query, Repair, Repairs, Session, Snapshot, Text};
use dlsp_reasoner::{Axiom, Interrupt};
use serde_json::{Value, json};

use super::caveats::Caveats;
use super::json::{self, TextOrJson};
use super::loading::Ontology;
use super::{Outcome, Output, Status, claims, escape, terminal};

/// Without `--all`, this many repairs are compared, and the best few listed.
const COMPARED: usize = 40;
const LISTED: usize = 10;
const CHANGE_INDENT: usize = 3;

/// List the smallest changes after which something no longer follows
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dlsp repair family.dl
  dlsp repair family.dl 'GrandParent <= Parent' --all --format json")]
pub(super) struct Arguments {
    #[command(flatten)]
    ontology: Ontology,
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
    format: TextOrJson,
}

impl Arguments {
    pub(super) fn run(self, out: &mut Output) -> Outcome {
        let session = self.ontology.load()?;
        let claim = self.axiom.as_ref().map(|text| claims::parse(text, session)).transpose()?;
        let caveats = Caveats::of(claim.clone().map(Query::Axiom).as_ref(), session);
        let (claims, interrupt) = unwanted(claim, session);
        let mut found = self.best_repairs(&claims, session);
        found.completeness = interrupt.map_or(found.completeness, Completeness::Interrupted);
        match (self.format, self.apply) {
            (TextOrJson::Json, _) => json::write(&caveats.added_to(to_json(&found, &session.snapshot)), out)?,
            (TextOrJson::Text, Some(_)) => {}
            (TextOrJson::Text, None) => {
                write_list(&found, &claims, &session.snapshot, out)?;
                caveats.append(out)?;
            }
        }
        out.flush()?;
        // After an interrupt the numbers may differ from those that the user saw.
        if let Completeness::Interrupted(interrupt) = found.completeness {
            return Err(interrupt.into());
        }
        let Some(number) = self.apply else { return Ok(Status::Done) };
        let Some(repair) = found.repairs.get(number.get() - 1) else {
            let count = terminal::counted(found.repairs.len(), "repair");
            return Err(format!("cannot apply repair {number}: the list has {count}").into());
        };
        apply(repair, &session.snapshot)?;
        if self.format == TextOrJson::Text {
            write_repair("Applied:", repair, &session.snapshot, out)?;
        }
        Ok(Status::Done)
    }

    fn best_repairs(&self, claims: &[Axiom], session: &mut Session) -> Repairs {
        let mut found = session.repairs(claims, if self.all { usize::MAX } else { COMPARED });
        if !self.all && found.repairs.len() > LISTED {
            found.repairs.truncate(LISTED);
            if found.completeness == Completeness::Complete {
                found.completeness = Completeness::Limited;
            }
        }
        found
    }
}

/// The claims that follow and should not, and what cut the search for them short.
fn unwanted(claim: Option<Axiom>, session: &mut Session) -> (Vec<Axiom>, Option<Interrupt>) {
    let Some(claim) = claim else {
        let (defects, interrupt) = session.defects();
        return (defects.into_iter().map(|defect| defect.claim).collect(), interrupt);
    };
    let follows = session.reasoner.entails(&claim, &session.budget).decided();
    if follows != Ok(true) {
        return (Vec::new(), follows.err());
    }
    claims::warn_if_trivial(&claim, session);
    (vec![claim], None)
}

fn apply(repair: &Repair, snapshot: &Snapshot) -> Result<(), String> {
    let texts = snapshot
        .repaired_texts(repair)
        .ok_or("nothing was written: the file's format cannot say this change without changing other axioms")?;
    let mut new_texts = Vec::new();
    for (file, text) in &texts {
        let Some(path) = file.path() else { continue };
        // The search can take minutes, and what was saved in that time must not be lost.
        let on_disk = dlsp_analysis::read_text(path).ok();
        if on_disk.zip(snapshot.text(file)).is_none_or(|(now, then)| *then != now) {
            return Err(format!(
                "{}: nothing was written: the file has changed since it was read",
                terminal::path(file)
            ));
        }
        new_texts.push((path, text.clone()));
    }
    dlsp_analysis::rewrite_files(new_texts).map_err(|error| error.to_string())
}

fn write_list(found: &Repairs, claims: &[Axiom], snapshot: &Snapshot, out: &mut Output) -> io::Result<()> {
    for (number, repair) in (1..).zip(&found.repairs) {
        write_repair(&format!("{number}."), repair, snapshot, out)?;
        writeln!(out)?;
    }
    match found.completeness {
        Completeness::Complete if claims.is_empty() => writeln!(out, "There is nothing to repair."),
        Completeness::Complete if found.repairs.is_empty() => {
            writeln!(out, "No repair: it holds in every ontology, or follows from imported OWL files alone.")
        }
        completeness => {
            writeln!(out, "{}; {}.", terminal::counted(found.repairs.len(), "repair"), completeness.describe())
        }
    }
}

fn write_repair(label: &str, repair: &Repair, snapshot: &Snapshot, out: &mut Output) -> io::Result<()> {
    let (aim, effect) = (snapshot.describe_aim(repair), repair.describe_effect());
    let heading = if effect.is_empty() { format!("{label} {aim}") } else { format!("{label} {aim} ({effect})") };
    write!(out, "{}", terminal::title(&heading))?;
    for change in &repair.changes {
        let place = |it: &Citation| format!("{}:{}", terminal::path(&it.location.file), it.line + 1);
        let place = std::iter::once(&change.citation).chain(change.repeats()).map(place).collect::<Vec<_>>().join(", ");
        let text = Text::new(Inline::Link(place, change.citation.location.clone())).then(": ");
        // The backticks stay, since they are all that sets the code apart in a pipe.
        let quoted =
            |(at, part): (usize, &str)| if at % 2 == 1 { Inline::code(format!("`{part}`")) } else { part.into() };
        let description = escape::terminal(&snapshot.describe_change(change)).into_owned();
        let parts = match description.matches('`').count() % 2 {
            0 => description.split('`').enumerate().map(quoted).collect(),
            _ => vec![description.into()],
        };
        write!(out, "{}", terminal::indented(Text([text.0, parts].concat()), CHANGE_INDENT))?;
    }
    Ok(())
}

fn to_json(found: &Repairs, snapshot: &Snapshot) -> Value {
    let change = |change: &Change| {
        let mut value = json::stated_axiom(&change.axiom, &change.citation, snapshot);
        if let Some((_, weaker)) = &change.weakening {
            value["replacement"] = json::axiom(weaker, snapshot);
        }
        if !change.repeats().is_empty() {
            value["repeats"] = change.repeats().iter().map(json::citation).collect();
        }
        value
    };
    let repairs: Value =
        found.repairs.iter().map(|repair| repair.changes.iter().map(change).collect::<Value>()).collect();
    json!({ "complete": found.completeness == Completeness::Complete, "repairs": repairs })
}
