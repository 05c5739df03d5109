//! Answers do not change with names, order, or any optimisation.

use std::fmt::Write;
use std::path::Path;

use dlsp_reasoner::{Kind, Optimisations};

use crate::answers::{Answers, answers, difference};
use crate::case::Case;
use crate::harness::{Outcome, Trial, check_with_shapes, require};
use crate::random::Random;
use crate::reader::{PREFIXES, kind_of};

type Switch = fn(&mut Optimisations);

const SWITCHES: [(&str, Switch); 14] = [
    ("saturation", |with| with.saturation = false),
    ("absorption", |with| with.absorption = false),
    ("backjumping", |with| with.backjumping = false),
    ("semantic branching", |with| with.semantic_branching = false),
    ("caching", |with| with.caching = false),
    ("eager contexts", |with| with.eager_contexts = false),
    ("eager contexts or sketching", |with| (with.eager_contexts, with.sketching) = (false, false)),
    ("sharing successors", |with| with.sharing_successors = false),
    ("learning", |with| with.learning = false),
    ("late learning", |with| with.late_learning = false),
    ("matching", |with| (with.late_learning, with.matching) = (false, false)),
    ("avoiding types", |with| with.avoiding_types = false),
    ("rewinding", |with| with.rewinding = false),
    ("pruning roles", |with| with.pruning_roles = false),
];

#[test]
fn answers_survive_renaming_reordering_and_each_optimisation() {
    check_with_shapes(60, property);
}

pub(crate) fn property(case: &Case, trial: &mut Trial) -> Outcome {
    let problem = case.read().unwrap();
    let expected = answers(&problem, &mut problem.reasoner_with(Optimisations::default()), &trial.budget)?;
    trial.count(if expected.contains("inconsistent") { "inconsistent" } else { "consistent" });
    if let (Some(folder), Some(title)) = (std::env::var_os("DLSP_EXPORT"), &trial.title) {
        export(case, &expected, &Path::new(&folder).join(title));
    }
    let disguised = case.read_disguised(&mut Random(case.seed)).unwrap();
    let found = answers(&disguised, &mut disguised.reasoner(), &trial.budget)?;
    require!(found == expected, "renaming and reordering change an answer", "{}", difference(&expected, &found));
    for (name, turn_off) in SWITCHES {
        let mut optimisations = Optimisations::default();
        turn_off(&mut optimisations);
        // Without its optimisations a search may be exponential, which says nothing about the answers.
        let budget = trial.budget.clone().with_timeout(std::time::Duration::from_millis(200));
        let Ok(found) = answers(&problem, &mut problem.reasoner_with(optimisations), &budget) else {
            trial.count("unfinished with an optimisation off");
            continue;
        };
        trial.count("compared with an optimisation off");
        require!(
            found == expected,
            "an optimisation changes an answer",
            "without {name}: {}",
            difference(&expected, &found)
        );
    }
    Ok(())
}

/// Writes `stem.ofn`, a document that any OWL tool reads, and `stem.answers`.
fn export(case: &Case, answers: &Answers, stem: &Path) {
    let mut text = String::from("Prefix(:=<urn:dl:>)\n");
    PREFIXES.iter().for_each(|(prefix, iri)| writeln!(text, "Prefix({prefix}=<{iri}>)").unwrap());
    text += "Ontology(\n";
    let mut individuals = Vec::new();
    for name in case.names() {
        let keyword = match kind_of(name).unwrap() {
            Kind::Concept => "Class",
            Kind::Role => "ObjectProperty",
            Kind::Attribute => "DataProperty",
            Kind::Individual => "NamedIndividual",
            _ => "Datatype",
        };
        writeln!(text, "Declaration({keyword}({name}))").unwrap();
        individuals.extend((kind_of(name) == Some(Kind::Individual)).then_some(name));
    }
    for axiom in &case.axioms {
        if axiom.head != "UniqueNames" {
            writeln!(text, "{axiom}").unwrap();
        } else if individuals.len() > 1 {
            writeln!(text, "DifferentIndividuals({})", individuals.join(" ")).unwrap();
        }
    }
    std::fs::write(stem.with_extension("ofn"), text + ")\n").unwrap();
    std::fs::write(stem.with_extension("answers"), Vec::from_iter(answers.iter().cloned()).join("\n") + "\n").unwrap();
}
