//! `dlsp ask`: whether an axiom follows, or where a concept sits in the hierarchy.

use std::io::Write;
use std::path::{Path, PathBuf};

use dlsp_analysis::{Level, Query, Session};
use dlsp_reasoner::{Answer, Concept, Name};

use super::loading::{self, Reasoning};
use super::{Outcome, Output, Status, escape, terminal};

/// Say whether an axiom follows, or classify a concept
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dlsp ask family.dl 'GrandParent <= Parent'
  dlsp ask family.dl 'hasChild some Thing'
  dlsp ask family.dl --axioms family.dl")]
pub(super) struct Arguments {
    /// The ontology
    file: PathBuf,
    /// An axiom or a concept, written as in a .dl file
    #[arg(value_name = "AXIOM|CONCEPT", required_unless_present = "axioms")]
    question: Option<String>,
    /// Ask whether all the logical axioms of this file follow
    #[arg(long, value_name = "OTHER", conflicts_with = "question")]
    axioms: Option<PathBuf>,
    #[command(flatten)]
    reasoning: Reasoning,
}

impl Arguments {
    pub(super) fn run(self, out: &mut Output) -> Outcome {
        let session = self.reasoning.load(&self.file)?;
        if let Some(other) = &self.axioms {
            return ask_all(session, other, out);
        }
        match session.snapshot.parse_query(&self.question.unwrap_or_default())? {
            Query::Axiom(axiom) => {
                let answer = session.reasoner.entails(&axiom, &session.budget);
                give(answer, session, out)
            }
            Query::Concept(concept) => place(&concept, session, out),
        }
    }
}

fn ask_all(session: &mut Session, other: &Path, out: &mut Output) -> Outcome {
    let mut questions = session.load_beside(other)?;
    // Whether a question is within OWL 2 DL is for the reasoner to say, with the ontology at hand.
    let mut omissions = questions.omissions();
    omissions.retain(|omission| omission.code != dlsp_analysis::Code::NotOwlDl);
    loading::warn(&questions, &omissions);
    if omissions.iter().any(|omission| omission.level == Level::Error) {
        return Err(format!("{}: not all of its axioms can be read", other.display()).into());
    }
    let axioms = questions.reasoner.ontology().iter().map(|(_, axiom)| axiom).filter(|axiom| axiom.is_logical());
    let answer = session.reasoner.entails_all(&axioms.cloned().collect::<Vec<_>>(), &session.budget);
    give(answer, session, out)
}

fn give(answer: Answer, session: &mut Session, out: &mut Output) -> Outcome {
    writeln!(out, "{}", answer.decided().map_or("unknown", |follows| if follows { "yes" } else { "no" }))?;
    out.flush()?;
    if answer.decided()? {
        warn_if_inconsistent(session);
    }
    Ok(Status::Done)
}

fn warn_if_inconsistent(session: &mut Session) {
    if session.reasoner.is_consistent(&session.budget) == Answer::No {
        terminal::tell("warning", terminal::INCONSISTENT);
    }
}

fn place(concept: &Concept, session: &mut Session, out: &mut Output) -> Outcome {
    let placement = session.reasoner.place(concept, &session.budget)?;
    let taxonomy = session.reasoner.classify(&session.budget).taxonomy;
    let snapshot = &session.snapshot;
    let mut list = |heading: &str, names: Vec<Name>| {
        let mut shown: Vec<_> = names.into_iter().map(|name| snapshot.display_concept(&Concept::Named(name))).collect();
        shown.sort_unstable();
        writeln!(
            out,
            "{heading}: {}",
            if shown.is_empty() { "none".into() } else { escape::terminal(&shown.join(", ")).into_owned() }
        )
    };
    let with_equivalents =
        |leaders: Vec<Name>| leaders.into_iter().flat_map(|it| taxonomy.group(it)).copied().collect();
    list("equivalents", placement.equivalents.into_iter().filter(|&name| Concept::Named(name) != *concept).collect())?;
    list("parents", with_equivalents(placement.parents))?;
    list("children", with_equivalents(placement.children))?;
    list("instances", session.reasoner.instances(concept, &session.budget)?)?;
    warn_if_inconsistent(session);
    Ok(Status::Done)
}
