//! `dlsp diff`: what changed in meaning between two versions of an ontology.

use std::io::Write;
use std::path::PathBuf;

use dlsp_analysis::{Difference, Snapshot, Surplus};
use dlsp_reasoner::Name;
use serde_json::{Value, json};

use super::loading::{self, Reasoning};
use super::{Outcome, Output, Status, json, terminal};
use crate::page;

/// Show what changed in meaning between two versions
///
/// Lists the direct subsumptions of concepts and roles and the most specific types that were gained or lost, and the
/// concepts that became or stopped being unsatisfiable. The status is 1 if there are any.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dlsp diff family.dl family.dl
  dlsp diff family.dl family.dl --format markdown")]
pub(super) struct Arguments {
    /// The earlier version
    old: PathBuf,
    /// The later version
    new: PathBuf,
    /// How to write the changes
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Also list the logical axioms that only one version states
    #[arg(long)]
    stated: bool,
    #[command(flatten)]
    reasoning: Reasoning,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Markdown,
    Json,
}

impl Arguments {
    pub(super) fn run(self, out: &mut Output) -> Outcome {
        let old = self.reasoning.load(&self.old)?;
        let new = loading::warn_and_keep(old.load_beside(&self.new)?);
        let mut difference = Difference::between(old, new)?;
        let (old, new) = (&old.snapshot, &new.snapshot);
        if self.stated {
            difference.add_stated(old, new);
        }
        match self.format {
            Format::Text => write!(out, "{}", terminal::render(&difference.page(old, new)))?,
            Format::Markdown => write!(out, "{}", page::markdown(&difference.page(old, new), &|_| None))?,
            Format::Json => {
                let (gained, lost) = (lists(&difference.gained, new), lists(&difference.lost, old));
                json::write(&json!({ "gained": gained, "lost": lost }), out)?;
            }
        }
        Ok(if difference.is_empty() { Status::Done } else { Status::Found })
    }
}

fn lists(surplus: &Surplus, snapshot: &Snapshot) -> Value {
    let iri = |name: Name| snapshot.names().iri(name);
    let pairs = |pairs: &[(Name, Name)], keys: [&str; 2]| -> Value {
        pairs.iter().map(|&(first, second)| json!({ keys[0]: iri(first), keys[1]: iri(second) })).collect()
    };
    let mut lists = json!({
        "inconsistent": surplus.is_inconsistent,
        "unsatisfiable": surplus.unsatisfiable.iter().map(|&name| iri(name)).collect::<Value>(),
        "subsumptions": pairs(&surplus.subsumptions, ["sub", "super"]),
        "types": pairs(&surplus.types, ["individual", "type"]),
    });
    if !surplus.roles.is_empty() {
        lists["roles"] = pairs(&surplus.roles, ["sub", "super"]);
    }
    if !surplus.stated.is_empty() {
        lists["stated"] = surplus.stated.iter().map(|axiom| json::axiom(axiom, snapshot)).collect();
    }
    lists
}
