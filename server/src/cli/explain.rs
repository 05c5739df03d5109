//! `dlsp explain`: the justifications of an axiom, of the inconsistency, or of each root unsatisfiable concept.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use dlsp_analysis::{Completeness, Defect, Explanation, Exploration, Page, Premise, Session, Step};
use dlsp_reasoner::{Answer, Axiom, Interrupt};
use serde_json::{Value, json};

use super::cited::{self, Cited, Format, Written};
use super::loading::Reasoning;
use super::{Outcome, Output, Status, escape, terminal};
use crate::page;

/// Show the axioms from which something follows
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dlsp explain family.dl
  dlsp explain family.dl 'GrandParent <= Parent' --laconic --proof
  dlsp explain family.dl 'john : Parent' --all --format json")]
pub(super) struct Arguments {
    /// The ontology
    file: PathBuf,
    /// An axiom, or an unsatisfiable concept. Without it: the inconsistency, or each root unsatisfiable concept
    axiom: Option<String>,
    /// List every justification, each as it is found
    #[arg(long)]
    all: bool,
    /// List at most this many justifications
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
    format: Format,
    #[command(flatten)]
    reasoning: Reasoning,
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
        let session = self.reasoning.load(&self.file)?;
        let interrupt = match &self.axiom {
            Some(text) => {
                let claim = cited::claim(text, session)?;
                self.explain_axiom(claim, session, out)?
            }
            None => self.explain_defects(session, out)?,
        };
        out.flush()?;
        interrupt.map_or(Ok(Status::Done), |interrupt| Err(interrupt.into()))
    }

    fn explain_axiom(
        &self,
        claim: Axiom,
        session: &mut Session,
        out: &mut Output,
    ) -> std::io::Result<Option<Interrupt>> {
        let is_about_consistency = claim == Axiom::INCONSISTENCY;
        let (report, interrupt) = self.explain(&Defect { claim, dragged: 0 }, session, out)?;
        if self.format == Format::Json {
            writeln!(out, "{report:#}")?;
        }
        if !is_about_consistency && session.reasoner.is_consistent(&session.budget) == Answer::No {
            terminal::tell("warning", terminal::INCONSISTENT);
        }
        Ok(interrupt)
    }

    fn explain_defects(&self, session: &mut Session, out: &mut Output) -> std::io::Result<Option<Interrupt>> {
        let (defects, mut interrupt) = session.defects();
        let (is_complete, mut reports) = (interrupt.is_none(), Vec::new());
        for defect in &defects {
            if self.format == Format::Text && !reports.is_empty() {
                writeln!(out)?;
            }
            let (mut report, stopped) = self.explain(defect, session, out)?;
            report["claim"] = json!(Written::new(&defect.claim, &session.snapshot));
            report["derived"] = json!(defect.dragged);
            reports.push(report);
            interrupt = interrupt.or(stopped);
        }
        match self.format {
            Format::Json => writeln!(out, "{:#}", json!({ "complete": is_complete, "findings": reports }))?,
            Format::Text if defects.is_empty() && is_complete => {
                writeln!(out, "The ontology is consistent, and every concept is satisfiable.")?;
            }
            Format::Text => {}
        }
        Ok(interrupt)
    }

    /// Writes text as it comes, or else gives the JSON.
    fn explain(
        &self,
        defect: &Defect,
        session: &mut Session,
        out: &mut Output,
    ) -> std::io::Result<(Value, Option<Interrupt>)> {
        let is_text = self.format == Format::Text;
        let mut written = Ok(());
        let explanation = session.explain(&defect.claim, &self.exploration(), |session, explanation| {
            if is_text {
                written = write_latest(defect, explanation, session, out);
            }
            written.is_ok() && !out.get_ref().is_closed
        });
        written?;
        let explanation = match explanation {
            Ok(Some(explanation)) => explanation,
            Ok(None) => {
                if is_text {
                    writeln!(
                        out,
                        "{} does not follow.",
                        escape::terminal(&session.snapshot.display_axiom(&defect.claim))
                    )?;
                }
                return Ok((json!({ "entailed": false, "complete": true, "justifications": [] }), None));
            }
            Err(interrupt) => {
                return Ok((json!({ "entailed": null, "complete": false, "justifications": [] }), Some(interrupt)));
            }
        };
        let proof = self.proof.then(|| session.prove(&explanation)).transpose();
        let stopped =
            if let Completeness::Interrupted(interrupt) = explanation.completeness { Some(interrupt) } else { None };
        let (interrupt, proof) = (stopped.or(proof.as_ref().err().copied()), proof.ok().flatten());
        if !is_text {
            return Ok((to_json(&explanation, proof.as_deref(), session), interrupt));
        }
        if self.exploration().limit > 1 {
            write_page(&explanation.summary_page(&session.snapshot), out)?;
        }
        proof.map_or(Ok(()), |steps| write_page(&session.snapshot.proof_page(&steps), out))?;
        Ok((json!({}), interrupt))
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

fn write_page(page: &Page, out: &mut Output) -> std::io::Result<()> {
    writeln!(out, "\n{}", page::plain(page).trim_end())?;
    out.flush()
}

fn write_latest(
    defect: &Defect,
    explanation: &Explanation,
    session: &Session,
    out: &mut Output,
) -> std::io::Result<()> {
    if explanation.justifications.len() == 1 {
        let dragged = match defect.dragged {
            0 => String::new(),
            count => format!(", which drags down {}", terminal::counted(count, "other concept")),
        };
        writeln!(out, "Why {}{dragged}", escape::terminal(&session.snapshot.describe_claim(&defect.claim)))?;
    }
    write_page(&explanation.latest_page(&session.snapshot), out)
}

fn to_json(explanation: &Explanation, proof: Option<&[Step]>, session: &Session) -> Value {
    let (snapshot, frequencies) = (&session.snapshot, explanation.frequencies());
    let premise = |premise: &Premise| {
        let mut value = json!(Cited::new(&premise.axiom, &premise.citation, snapshot));
        value["frequency"] = json!(frequencies[&premise.citation.statement]);
        if let Some(laconic) = &premise.laconic {
            value["laconic"] = laconic.parts().map(|part| json!(Written::new(part, snapshot))).collect();
        }
        value
    };
    let step = |step: &Step| {
        let mut value = match &step.citation {
            Some(citation) => json!(Cited::new(&step.conclusion, citation, snapshot)),
            None => json!(Written::new(&step.conclusion, snapshot)),
        };
        value["rule"] = json!(step.rule);
        value["premises"] = json!(step.premises);
        value
    };
    let justifications: Value =
        explanation.justifications.iter().map(|all| all.iter().map(premise).collect::<Value>()).collect();
    let is_complete = explanation.completeness == Completeness::Complete;
    let mut report = json!({ "entailed": true, "complete": is_complete, "justifications": justifications });
    if let Some(steps) = proof {
        report["proof"] = steps.iter().map(step).collect();
    }
    report
}
