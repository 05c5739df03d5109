//! All that a reasoner says about a problem, as lines that do not depend on how names and axioms are numbered.

use std::collections::BTreeSet;

use dlsp_reasoner::{Answer, Budget, Interrupt, Name, Reasoner, Taxonomy};

use crate::case::Problem;

pub(crate) type Answers = BTreeSet<String>;

/// Each line is `yes` or `no` and an axiom, or says which names stand directly above another.
pub(crate) fn answers(problem: &Problem, reasoner: &mut Reasoner, budget: &Budget) -> Result<Answers, Interrupt> {
    let mut lines = Answers::new();
    for (text, question) in &problem.questions {
        lines.insert(match reasoner.entails(question, budget) {
            Answer::Yes => format!("yes {text}"),
            Answer::No => format!("no {text}"),
            Answer::Unknown(Interrupt::Unsupported) => format!("unsupported {text}"),
            Answer::Unknown(interrupt) => return Err(interrupt),
        });
    }
    let classification = reasoner.classify(budget);
    classification.interrupt.map_or(Ok(()), Err)?;
    if !classification.consistent.decided()? {
        lines.insert("inconsistent".into());
        return Ok(lines);
    }
    let realisation = reasoner.realise(budget);
    realisation.interrupt.map_or(Ok(()), Err)?;
    let concepts = &classification.taxonomy;
    for individual in realisation.individuals() {
        let types = groups(problem, concepts, realisation.types(individual));
        lines.insert(format!("individual {} < {types}", problem.reader.show(individual)));
    }
    lines.extend(hierarchy(problem, concepts));
    lines.extend(hierarchy(problem, &reasoner.classify_roles(budget)?));
    lines.extend(hierarchy(problem, &reasoner.classify_attributes(budget)?));
    Ok(lines)
}

fn hierarchy(problem: &Problem, taxonomy: &Taxonomy) -> Vec<String> {
    let line = |name| {
        let [group, parents] = [&[name], taxonomy.parents(name)].map(|names| groups(problem, taxonomy, names));
        format!("group {group} < {parents}")
    };
    taxonomy.names().map(line).collect()
}

fn groups(problem: &Problem, taxonomy: &Taxonomy, names: &[Name]) -> String {
    let members = names.iter().flat_map(|&name| taxonomy.group(name)).map(|&name| problem.reader.show(name));
    Vec::from_iter(members.collect::<BTreeSet<_>>()).join(" ")
}

pub(crate) fn difference(expected: &Answers, found: &Answers) -> String {
    format!("lost {:?}, gained {:?}", expected - found, found - expected)
}
