//! Each "yes" holds in every tiny model. The search for those is itself held against plain enumeration.

use dlsp_reasoner::{Element, Individual, Interpretation, Interrupt, Kind, Literal, ModelFinder, Name};

use crate::case::{Case, Problem};
use crate::grammar::VALUES;
use crate::harness::{Outcome, Trial, check, require};
use crate::models::{flaw, show};
use crate::reader::{Reader, kind_of};
use crate::term::Term;

#[test]
fn no_yes_has_a_tiny_counter_model() {
    check(150, property);
}

#[test]
fn search_finds_what_enumeration_finds() {
    check(40, search_is_exhaustive);
}

/// The searches of each size up to `largest`.
pub(crate) fn finders<'a>(
    problem: &'a Problem,
    largest: usize,
    trial: &Trial,
) -> impl Iterator<Item = Result<ModelFinder, Interrupt>> + use<'a> {
    let (values, budget) = (literals(problem, VALUES), trial.budget.clone());
    (1..=largest).map(move |size| ModelFinder::new(&problem.axioms(), size, &values, &budget))
}

/// None for a problem with no data, which is then quicker to search.
fn literals(problem: &Problem, text: &str) -> Vec<Literal> {
    let mut reader = Reader::default();
    let has_data =
        problem.axioms.iter().chain(&problem.questions).any(|(text, _)| text.contains(":p") || text.contains(":q"));
    Term::parse_all(if has_data { text } else { "" }).iter().map(|term| reader.literal(term).unwrap()).collect()
}

pub(crate) fn property(case: &Case, trial: &mut Trial) -> Outcome {
    let problem = case.read().unwrap();
    let mut reasoner = problem.reasoner();
    let mut entailed = Vec::new();
    for (text, question) in problem.all_questions() {
        if reasoner.entails(&question, &trial.budget).decided()? {
            trial.count("entailments searched");
            entailed.push((text, question));
        }
    }
    for finder in finders(&problem, if entailed.is_empty() { 0 } else { 3 }, trial) {
        let mut finder = finder?;
        for (text, question) in &entailed {
            let model = finder.refute(question, &trial.budget)?;
            require!(model.is_none(), "a yes has a counter-model", "{text}\n{}", show(&problem, &model.unwrap()));
        }
    }
    Ok(())
}

/// One thing that an interpretation may say of an element.
#[derive(Clone, Copy)]
enum Fact {
    Concept(Name),
    Successor(Name, usize),
    Value(Name, usize),
    /// Of element 1 only: an individual that is not there is at element 0.
    Individual(Individual),
}

fn search_is_exhaustive(case: &Case, trial: &mut Trial) -> Outcome {
    const MOST_FACTS: usize = 9;
    let mut problem = case.read().unwrap();
    let values = literals(&problem, r#""1"^^xsd:integer "true"^^xsd:boolean"#);
    let mut names = case.names();
    names.extend(case.mentions(&["_:x"]).then_some("_:x"));
    for size in 1..=2 {
        let (mut facts, mut individuals) = (Vec::new(), Vec::new());
        for (text, at) in names.iter().flat_map(|text| (0..size).map(move |at| (text, at))) {
            let name = problem.reader.intern(text);
            let individual = if text.starts_with('_') { Individual::Anonymous(name) } else { Individual::Named(name) };
            match kind_of(text).unwrap() {
                Kind::Concept => facts.push((at, Fact::Concept(name))),
                Kind::Role => facts.extend((0..size).map(|to| (at, Fact::Successor(name, to)))),
                Kind::Attribute => facts.extend((0..values.len()).map(|value| (at, Fact::Value(name, value)))),
                Kind::Individual if at == 0 => individuals.push(individual),
                Kind::Individual => facts.push((at, Fact::Individual(individual))),
                _ => {}
            }
        }
        let mut finder = ModelFinder::new(&problem.axioms(), size, &values, &trial.budget)?;
        for (text, question) in &problem.questions {
            if let Some(model) = finder.refute(question, &trial.budget)? {
                let flaw = flaw(&problem, &model, question);
                require!(flaw.is_none(), "search gives a wrong model", "{text}: {flaw:?}\n{}", show(&problem, &model));
                trial.count("models checked");
            } else if facts.len() <= MOST_FACTS {
                let mut all = (0..1 << facts.len()).map(|chosen| build(size, &individuals, &facts, chosen, &values));
                let model = all.find(|model| flaw(&problem, model, question).is_none());
                require!(model.is_none(), "search misses a model", "{text}\n{}", show(&problem, &model.unwrap()));
                trial.count("absences confirmed");
            }
        }
    }
    Ok(())
}

fn build(size: usize, all: &[Individual], facts: &[(usize, Fact)], chosen: u32, values: &[Literal]) -> Interpretation {
    let mut elements = vec![Element::default(); size];
    elements[0].individuals = all.to_vec();
    for (_, &(at, fact)) in facts.iter().enumerate().filter(|(bit, _)| chosen >> bit & 1 == 1) {
        match fact {
            Fact::Concept(name) => elements[at].concepts.push(name),
            Fact::Successor(name, to) => elements[at].successors.push((name, to)),
            Fact::Value(name, value) => elements[at].values.push((name, values[value].clone())),
            Fact::Individual(individual) => {
                elements[0].individuals.retain(|other| *other != individual);
                elements[at].individuals.push(individual);
            }
        }
    }
    Interpretation { elements, witness: 0 }
}
