//! `dlsp ask`: whether an axiom follows, or where a concept sits in the hierarchy.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use dlsp_analysis::{Classified, Extent, Level, Meaning, NoReport, Page, Query, Session};
use dlsp_reasoner::{Answer, Atom, Axiom, Concept};

use super::caveats::Caveats;
use super::claims::warn_if_inconsistent;
use super::loading::{self, Ontology};
use super::{Outcome, Output, Status, escape, terminal};

/// The counter-model that comes with a no is a courtesy, and must not hold up a script.
const COUNTER_MODEL_TIME: Duration = Duration::from_secs(3);
const COUNTER_MODEL_SIZE: usize = 25;

/// Say whether an axiom follows, classify a concept, or list the answers of a query
///
/// For an axiom the first line is yes, no or unknown. A no comes with a counter-model.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dlsp ask family.dl 'GrandParent <= Parent'
  dlsp ask family.dl 'hasChild some Thing'
  dlsp ask family.dl 'Parent(?x), hasChild(?x, ?y)'
  dlsp ask family.dl 'knows min 3 <= knows min 2' --method structural
  dlsp ask family.dl --axioms family.dl")]
pub(super) struct Arguments {
    #[command(flatten)]
    ontology: Ontology,
    /// An axiom, a concept or a query, written as in a .dl file
    #[arg(value_name = "AXIOM|CONCEPT|QUERY", required_unless_present = "axioms")]
    question: Option<String>,
    /// Ask whether all the logical axioms of this file follow
    #[arg(long, value_name = "OTHER", conflicts_with = "question")]
    axioms: Option<PathBuf>,
    /// How to decide an axiom
    #[arg(long, value_enum, default_value_t = Method::Auto)]
    method: Method,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Method {
    /// Structural subsumption where that is complete, and otherwise the tableau
    Auto,
    /// Compare normal forms, and show them; refuse where that would be incomplete
    Structural,
    /// The main reasoner, which decides all of OWL 2 DL
    Tableau,
}

impl Arguments {
    pub(super) fn run(self, out: &mut Output) -> Outcome {
        let session = self.ontology.load()?;
        let question = self.question.map(|question| session.snapshot.parse_question(&question)).transpose()?;
        let query = question.as_ref().and_then(Meaning::asked_names);
        let caveats = Caveats::of(query.as_ref(), session);
        if let (Some(Meaning::Query(_, atoms)), false) = (&question, self.method == Method::Structural) {
            return list(atoms, &caveats, session, out);
        }
        match (query, self.method) {
            (Some(Query::Axiom(axiom)), method) => ask(axiom, method, &caveats, session, out),
            (_, Method::Structural) => {
                Err("structural subsumption decides one axiom, such as `A <= B`".to_owned().into())
            }
            (Some(Query::Concept(concept)), _) => place(&concept, &caveats, session, out),
            (None, _) => ask_all(session, &self.axioms.unwrap_or_default(), out),
        }
    }
}

fn ask(axiom: Axiom, method: Method, caveats: &Caveats, session: &mut Session, out: &mut Output) -> Outcome {
    let comparison = match (method != Method::Tableau).then(|| session.compare_structurally(&axiom)) {
        Some(Ok(comparison)) => Some(comparison),
        Some(Err(NoReport::Undecided(interrupt))) => return give(Answer::Unknown(interrupt), caveats, session, out),
        Some(Err(refusal)) if method == Method::Structural => return Err(refusal.into()),
        Some(Err(_)) | None => None,
    };
    let answer = match &comparison {
        Some(comparison) => Answer::from(Ok(comparison.follows)),
        None => session.reasoner.entails(&axiom, &session.budget),
    };
    give(answer, caveats, session, out)?;
    if let Some(comparison) = comparison {
        write!(out, "\n{}", terminal::render(&comparison.page))?;
    }
    if answer == Answer::No {
        write_counter_model(axiom, session, out)?;
    }
    Ok(Status::Done)
}

fn list(query: &[Atom], caveats: &Caveats, session: &mut Session, out: &mut Output) -> Outcome {
    let answers = session.reasoner.answers(query, &session.budget);
    write!(out, "{}", terminal::render(&Page(session.snapshot.answers_in_full(&answers, usize::MAX))))?;
    caveats.append(out)?;
    out.flush()?;
    answers.interrupt.map_or(Ok(Status::Done), |interrupt| Err(interrupt.into()))
}

fn write_counter_model(axiom: Axiom, session: &mut Session, out: &mut Output) -> io::Result<()> {
    session.budget = session.budget.clone().with_timeout(COUNTER_MODEL_TIME);
    let Ok(Some(model)) = session.picture(&Query::Axiom(axiom), Extent::Reduced, COUNTER_MODEL_SIZE) else {
        terminal::tell("note", "no counter-model was built within the budget; `dlsp model` tries for longer");
        return Ok(());
    };
    write!(out, "\n{}{}", terminal::title(&model.title), terminal::render(&super::model::view(&model).page))
}

fn ask_all(session: &mut Session, other: &Path, out: &mut Output) -> Outcome {
    let mut questions = session.load_beside(other)?;
    // Whether a question is within OWL 2 DL is for the reasoner to say, with the ontology at hand.
    let mut omissions = questions.omissions();
    omissions.retain(|omission| omission.code != dlsp_analysis::Code::NotOwlDl);
    loading::warn(&questions, &omissions);
    // An error counts even if it is silenced, or a question would pass for answered that was never asked.
    if !questions.snapshot.is_read_whole() || omissions.iter().any(|omission| omission.level == Level::Error) {
        return Err(format!("{}: not all of its axioms can be read", other.display()).into());
    }
    let axioms = questions.reasoner.ontology().iter().map(|(_, axiom)| axiom).filter(|axiom| axiom.is_logical());
    let axioms: Vec<_> = axioms.cloned().collect();
    let answer = session.reasoner.entails_all(&axioms, &session.budget);
    let caveats = Caveats::placed(session.caveats_of_all(&questions), session);
    give(answer, &caveats, session, out)
}

/// Writes the first line, and the caveats. An unknown answer ends the command as undecided.
fn give(answer: Answer, caveats: &Caveats, session: &mut Session, out: &mut Output) -> Outcome {
    let word = match answer {
        Answer::Yes => "yes",
        Answer::No => "no",
        Answer::Unknown(_) => "unknown",
    };
    writeln!(out, "{word}")?;
    caveats.append(out)?;
    out.flush()?;
    if answer.decided()? {
        warn_if_inconsistent(session);
    }
    Ok(Status::Done)
}

fn place(concept: &Concept, caveats: &Caveats, session: &mut Session, out: &mut Output) -> Outcome {
    let Classified { equivalents, parents, children, instances, .. } =
        Classified::of(concept, &mut session.reasoner, &session.budget)?;
    for (heading, names) in
        [("equivalents", equivalents), ("parents", parents), ("children", children), ("instances", instances)]
    {
        let mut shown: Vec<_> =
            names.into_iter().map(|name| session.snapshot.display_concept(&Concept::Named(name))).collect();
        shown.sort_unstable();
        let list = if shown.is_empty() { "none".into() } else { shown.join(", ") };
        writeln!(out, "{heading}: {}", escape::terminal(&list))?;
    }
    caveats.append(out)?;
    warn_if_inconsistent(session);
    Ok(Status::Done)
}
