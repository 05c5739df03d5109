//! SPARQL 1.1 over what an ontology entails or states. Oxigraph's crates parse and evaluate the query; what is ours is
//! the matching of basic graph patterns under the OWL 2 direct semantics.

mod evaluation;
mod expressions;
mod matcher;
mod relations;
mod rewrite;
mod stated;
mod store;
mod table;

use std::time::Duration;

use dlsp_reasoner::{Budget, Interrupt};
use oxrdf::{Term, Variable};
use spargebra::{Query, SparqlParser};

use self::matcher::Matcher;
use self::store::Store;
use crate::features::textbook::NoReport;
use crate::reasoning::session::Session;

/// The parser and the evaluator recurse over a query.
const MOST_BYTES: usize = 1 << 18;
const DEEPEST: usize = 200;

/// What a query gives.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Solutions {
    pub form: Form,
    pub variables: Vec<Variable>,
    /// A `CONSTRUCT` has a row for each triple, and an `ASK` an empty one if it is true.
    pub rows: Vec<Vec<Option<Term>>>,
    /// Set if a budget ran out. Rows may then be missing, and those that rest on negation or counting wrong.
    pub interrupt: Option<Interrupt>,
    /// A sentence on each name in the query that the ontology lacks.
    pub notes: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    #[default]
    Select,
    Ask,
    Construct,
}

impl Session {
    /// Runs a query on what follows from the ontology, or else on the triples that its file states. The file's prefixes
    /// are declared already.
    pub fn sparql(&mut self, text: &str, is_over_stated: bool) -> Result<Solutions, NoReport> {
        let mut query = self.parse_sparql(text).map_err(NoReport::Refused)?;
        let (dataset, pattern) = match &mut query {
            Query::Describe { .. } if !is_over_stated => return refuse("DESCRIBE needs the stated triples"),
            Query::Select { dataset, pattern, .. }
            | Query::Construct { dataset, pattern, .. }
            | Query::Describe { dataset, pattern, .. }
            | Query::Ask { dataset, pattern, .. } => (dataset, pattern),
        };
        if dataset.is_some() {
            return refuse("FROM is not supported: a query is about the one ontology");
        }
        rewrite::for_each_leaf(pattern, &mut |_| Ok(()))?;
        let (store, mut interrupt, mut notes) = (Store::default(), None, Vec::new());
        let store = if is_over_stated {
            stated::triples(&self.snapshot, false)?.into_iter().fold(store, |mut store, triple| {
                store.insert([triple.subject.into(), triple.predicate.into(), triple.object]);
                store
            })
        } else {
            let facts = self.reasoner.facts(&self.budget).map_err(NoReport::Undecided)?;
            let inconsistent = "the ontology is inconsistent, so everything follows; `dlsp check` says why";
            let facts = facts.ok_or_else(|| NoReport::Refused(inconsistent.into()))?;
            let mut matcher = Matcher::new(&self.snapshot, facts, self.budget.clone());
            let store = rewrite::with_matches(pattern, &mut matcher, store)?;
            (interrupt, notes) = (matcher.facts.interrupt(), matcher.notes());
            store
        };
        // What was matched before the time ran out is still worth giving.
        let budget = match interrupt {
            Some(Interrupt::Time) => Budget::default().with_timeout(Duration::from_secs(1)),
            _ => self.budget.clone(),
        };
        let solutions = evaluation::evaluate(query, store, &budget)?;
        Ok(Solutions { interrupt: interrupt.or(solutions.interrupt), notes, ..solutions })
    }

    fn parse_sparql(&self, text: &str) -> Result<Query, String> {
        let depths = text.bytes().scan(0usize, |depth, byte| {
            *depth = (*depth + usize::from(b"([{".contains(&byte))).saturating_sub(b")]}".contains(&byte).into());
            Some(*depth)
        });
        if text.len() > MOST_BYTES || depths.max() > Some(DEEPEST) {
            return Err(format!("a query may have {} KiB, and brackets {DEEPEST} deep", MOST_BYTES >> 10));
        }
        let parser = stated::prefixes(&self.snapshot).into_iter().fold(SparqlParser::new(), |parser, (prefix, iri)| {
            parser.clone().with_prefix(prefix, iri).unwrap_or(parser)
        });
        parser.clone().parse_query(text).map_err(|error| match parser.parse_update(text) {
            Ok(update) if !update.operations.is_empty() => "updates are not supported".into(),
            _ => describe_mistake(&error.to_string(), text),
        })
    }
}

/// The parser lists every token that it could have taken, which is too long to read.
fn describe_mistake(message: &str, text: &str) -> String {
    let place = message.strip_prefix("error at ").and_then(|rest| rest.split_once(": "));
    let Some((place, expected)) = place else { return crate::output::phrases::shorten(message.to_owned()) };
    let line = place.split(':').next().and_then(|line| text.lines().nth(line.parse::<usize>().ok()?.checked_sub(1)?));
    let problem = match expected {
        _ if expected.contains("Prefix not found") => "a prefix is not declared",
        _ if expected.len() < 100 => expected,
        _ => "this is not SPARQL",
    };
    format!(
        "{place}: {problem}: {}",
        crate::output::phrases::shorten(line.unwrap_or("the end of the query").trim().to_owned())
    )
}

fn refuse<T>(message: impl Into<String>) -> Result<T, NoReport> {
    Err(NoReport::Refused(message.into()))
}
