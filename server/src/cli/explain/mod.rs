//! `dlsp explain`: the justifications of an axiom, of the inconsistency, or of each root unsatisfiable concept.

mod missing;
mod report;

use std::io::{self, Write};
use std::num::NonZeroUsize;

use dlsp_analysis::{Defect, Explanation, Exploration, Page, Query, Session, Snapshot};
use dlsp_reasoner::{Axiom, Interrupt};
use serde_json::json;

use super::caveats::Caveats;
use super::json::{self, TextOrJson};
use super::loading::Ontology;
use super::{Outcome, Output, Status, claims, terminal};
use missing::Missing;
use report::Report;

/// Show the axioms from which something follows, or what is missing if it does not
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dlsp explain family.dl
  dlsp explain family.dl 'GrandParent <= Parent' --laconic --proof
  dlsp explain family.dl 'john : Parent' --all --format json")]
pub(super) struct Arguments {
    #[command(flatten)]
    ontology: Ontology,
    /// An axiom, or an unsatisfiable concept. Without it: the inconsistency, or each root unsatisfiable concept
    axiom: Option<String>,
    /// List every justification, each as it is found, or far-fetched additions too
    #[arg(long)]
    all: bool,
    /// List at most this many justifications or additions
    #[arg(long, value_name = "N")]
    limit: Option<NonZeroUsize>,
    /// How to search for more than one
    #[arg(long, value_enum, default_value = "sat")]
    method: Method,
    /// Show the part of each axiom that matters
    #[arg(long)]
    laconic: bool,
    /// Add a proof in small steps, from the first justification
    #[arg(long)]
    proof: bool,
    /// How to write the result
    #[arg(long, value_enum, default_value = "text")]
    format: TextOrJson,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// Reiter's hitting set tree
    Hst,
    /// A SAT solver maps the sets still to explore
    Sat,
}

impl Arguments {
    pub(super) fn run(self, out: &mut Output) -> Outcome {
        let session = self.ontology.load()?;
        let interrupt = match &self.axiom {
            Some(text) => self.explain_claim(claims::parse(text, session)?, session, out)?,
            None => self.explain_defects(session, out)?,
        };
        out.flush()?;
        interrupt.map_or(Ok(Status::Done), |interrupt| Err(interrupt.into()))
    }

    fn explain_claim(&self, claim: Axiom, session: &mut Session, out: &mut Output) -> io::Result<Option<Interrupt>> {
        let caveats = Caveats::of(Some(&Query::Axiom(claim.clone())), session);
        let defect = Defect { claim, dragged: 0 };
        let report = self.explain(&defect, session, out)?;
        let limit = self.limit.map(NonZeroUsize::get).or(self.all.then_some(usize::MAX));
        let missing = matches!(report, Report::NotEntailed).then_some(Missing { goal: &defect.claim, limit });
        if self.format == TextOrJson::Json {
            let mut object = report.to_json(&session.snapshot);
            missing.inspect(|missing| missing.add_to(&mut object, session));
            json::write(&caveats.added_to(object), out)?;
        } else {
            missing.map_or(Ok(()), |missing| missing.write(session, out))?;
            caveats.append(out)?;
        }
        claims::warn_if_trivial(&defect.claim, session);
        Ok(report.interrupt())
    }

    fn explain_defects(&self, session: &mut Session, out: &mut Output) -> io::Result<Option<Interrupt>> {
        let (defects, mut interrupt) = session.defects();
        let mut findings = Vec::new();
        for (position, defect) in defects.iter().enumerate() {
            if self.format == TextOrJson::Text && position > 0 {
                writeln!(out)?;
            }
            let report = self.explain(defect, session, out)?;
            interrupt = interrupt.or(report.interrupt());
            if self.format == TextOrJson::Json {
                let mut finding = report.to_json(&session.snapshot);
                finding["claim"] = json::axiom(&defect.claim, &session.snapshot);
                finding["derived"] = json!(defect.dragged);
                findings.push(finding);
            }
        }
        let caveats = Caveats::of(None, session);
        if self.format == TextOrJson::Json {
            json::write(&caveats.added_to(json!({ "complete": interrupt.is_none(), "findings": findings })), out)?;
            return Ok(interrupt);
        }
        if defects.is_empty() && interrupt.is_none() {
            writeln!(out, "The ontology is consistent, and every concept is satisfiable.")?;
        }
        caveats.append(out)?;
        Ok(interrupt)
    }

    /// As text, each justification is written when it is found, and the search ends when nobody reads any more.
    fn explain(&self, defect: &Defect, session: &mut Session, out: &mut Output) -> io::Result<Report> {
        let mut written = Ok(());
        let found = session.explain(&defect.claim, &self.exploration(), |session, explanation| {
            if self.format == TextOrJson::Text {
                written = write_latest(defect, explanation, &session.snapshot, out);
            }
            written.is_ok() && !out.get_ref().is_closed
        });
        written?;
        let report = match found {
            Ok(Some(explanation)) => {
                let proof = self.proof.then(|| session.prove(&explanation)).transpose();
                Report::Entailed { explanation, proof }
            }
            Ok(None) => Report::NotEntailed,
            Err(interrupt) => Report::Undecided(interrupt),
        };
        if self.format == TextOrJson::Text {
            self.write_conclusion(&defect.claim, &report, &session.snapshot, out)?;
        }
        Ok(report)
    }

    fn write_conclusion(
        &self,
        claim: &Axiom,
        report: &Report,
        snapshot: &Snapshot,
        out: &mut Output,
    ) -> io::Result<()> {
        match report {
            Report::Entailed { explanation, proof } => {
                if self.exploration().limit > 1 {
                    write_page(&explanation.summary_page(snapshot), out)?;
                }
                if let Ok(Some(steps)) = proof {
                    write_page(&snapshot.proof_page(steps), out)?;
                }
                Ok(())
            }
            Report::NotEntailed => {
                write!(out, "{}", terminal::title(&format!("{} does not follow.", snapshot.display_axiom(claim))))
            }
            Report::Undecided(_) => Ok(()),
        }
    }

    fn exploration(&self) -> Exploration {
        let method = match self.method {
            Method::Hst => dlsp_reasoner::Method::HittingSetTree,
            Method::Sat => dlsp_reasoner::Method::Sat,
        };
        let limit = self.limit.map_or(if self.all { usize::MAX } else { 1 }, NonZeroUsize::get);
        Exploration { method, limit, is_laconic: self.laconic }
    }
}

fn write_page(page: &Page, out: &mut Output) -> io::Result<()> {
    writeln!(out, "\n{}", terminal::render(page).trim_end())?;
    out.flush()
}

fn write_latest(defect: &Defect, explanation: &Explanation, snapshot: &Snapshot, out: &mut Output) -> io::Result<()> {
    if explanation.justifications.len() == 1 {
        let dragged = match defect.dragged {
            0 => String::new(),
            count => format!(", which drags down {}", terminal::counted(count, "other concept")),
        };
        write!(out, "{}", terminal::title(&format!("Why {}{dragged}", snapshot.describe_claim(&defect.claim))))?;
    }
    write_page(&explanation.latest_page(snapshot), out)
}
