//! `dlsp classify`: the inferred hierarchy.

mod data;
mod picture;

use std::collections::HashMap;
use std::io::Write;

use dlsp_analysis::Snapshot;
use dlsp_reasoner::{Answer, Classification, Interrupt, Name, Realisation, Taxonomy};

use super::caveats::Caveats;
use super::loading::Ontology;
use super::{Outcome, Output, Status, claims, outcome, terminal};

/// How many of the names left open are listed on standard error.
const OPEN_NAMES_SHOWN: usize = 10;

/// Print the inferred hierarchy of concepts
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dlsp classify family.dl --individuals
  dlsp classify family.dl --format ofn > inferred.ofn
  dlsp classify family.dl --format dot > family.dot")]
pub(super) struct Arguments {
    #[command(flatten)]
    ontology: Ontology,
    /// Also give the most specific types of each named individual
    #[arg(long)]
    individuals: bool,
    /// How to write the hierarchy
    #[arg(long, value_enum, default_value_t = Format::Tree)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Tree,
    Ofn,
    Json,
    Dot,
}

impl Arguments {
    pub(super) fn run(self, out: &mut Output) -> Outcome {
        let session = self.ontology.load()?;
        let caveats = Caveats::of(None, session);
        if matches!(self.format, Format::Ofn) {
            // It shows only IRIs, so the reasoner can have the memory of the text.
            session.drop_text();
        }
        // Freeing it would only delay the end of the process.
        let classification = Box::leak(Box::new(session.reasoner.classify(&session.budget)));
        let is_realised = self.individuals && classification.consistent != Answer::No;
        let realisation = is_realised.then(|| session.reasoner.realise(&session.budget));
        let hierarchy = Hierarchy { snapshot: &session.snapshot, classification, realisation };
        match self.format {
            Format::Tree => hierarchy.write_tree(out).and_then(|()| caveats.append(out))?,
            Format::Ofn => caveats.write("# ", out).and_then(|()| hierarchy.write_functional(out))?,
            Format::Json => hierarchy.write_json(&caveats, out)?,
            Format::Dot => hierarchy.write_dot(out).and_then(|()| caveats.write("// ", out))?,
        }
        out.flush()?;
        let status = hierarchy.interrupt().map_or(Status::Done, |interrupt| hierarchy.report_incomplete(interrupt));
        if hierarchy.is_inconsistent() {
            claims::warn_of_inconsistency();
        }
        Ok(status)
    }
}

/// What each format is written from.
struct Hierarchy<'a> {
    snapshot: &'a Snapshot,
    classification: &'a Classification,
    realisation: Option<Realisation>,
}

impl Hierarchy<'_> {
    fn taxonomy(&self) -> &Taxonomy {
        &self.classification.taxonomy
    }

    fn is_inconsistent(&self) -> bool {
        self.classification.consistent == Answer::No
    }

    fn interrupt(&self) -> Option<Interrupt> {
        self.classification.interrupt.or_else(|| self.realisation.as_ref()?.interrupt)
    }

    fn open_names(&self) -> impl Iterator<Item = Name> {
        self.classification.undecided.iter().chain(self.realisation.iter().flat_map(|it| &it.undecided)).copied()
    }

    /// Says on standard error why, and which names were left open.
    fn report_incomplete(&self, interrupt: Interrupt) -> Status {
        terminal::tell("undecided", &format!("the hierarchy is incomplete: {}", outcome::reason(interrupt)));
        let count = self.open_names().count();
        if count > 0 {
            let shown: Vec<_> =
                self.open_names().take(OPEN_NAMES_SHOWN).map(|name| self.snapshot.display(name)).collect();
            let ellipsis = if count > shown.len() { ", …" } else { "" };
            terminal::tell("note", &format!("{count} left open: {}{ellipsis}", shown.join(", ")));
        }
        Status::Undecided
    }

    /// One name for each group of equivalents.
    fn leaders(&self) -> impl Iterator<Item = Name> {
        self.taxonomy().names().filter(|&name| self.taxonomy().leader(name) == name)
    }

    /// Each individual with its direct types, in the order of their IRIs.
    fn typed_individuals(&self) -> Vec<(Name, &[Name])> {
        let typed = self.realisation.iter().flat_map(|it| it.individuals().map(|name| (name, it.types(name))));
        let mut typed: Vec<_> = typed.collect();
        typed.sort_unstable_by_key(|&(name, _)| self.iri(name));
        typed
    }

    fn instances_by_type(&self) -> HashMap<Name, Vec<Name>> {
        let mut instances: HashMap<_, Vec<_>> = HashMap::new();
        for (individual, types) in self.typed_individuals() {
            types.iter().for_each(|&concept| instances.entry(concept).or_default().push(individual));
        }
        instances
    }

    fn iri(&self, name: Name) -> &str {
        self.snapshot.names().iri(name)
    }
}
