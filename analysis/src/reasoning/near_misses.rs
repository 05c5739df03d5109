//! What a conjunctive query with no answer lacks to have one.

use dlsp_reasoner::{Argument, Atom, Axiom, Budget, Interrupt, Reasoner};

/// How many matches of the other atoms are taken for each atom that is left out.
const MOST_MATCHES: usize = 3;

/// Assertions of which each would complete a match of the atoms. An atom whose variable no other binds gives none.
pub(crate) fn near_misses(reasoner: &mut Reasoner, atoms: &[Atom], budget: &Budget) -> Result<Vec<Axiom>, Interrupt> {
    let mut found = Vec::new();
    for (index, atom) in atoms.iter().enumerate() {
        let rest = [&atoms[..index], &atoms[index + 1..]].concat();
        if rest.is_empty() {
            found.extend(atom.assertion(|_| None));
            continue;
        }
        let answers = reasoner.first_answers(&rest, MOST_MATCHES, budget);
        // Without the atom that binds its variable, a comparison is no query.
        answers.interrupt.filter(|&it| it != Interrupt::Unsupported).map_or(Ok(()), Err)?;
        let assertion = |row: &Vec<Argument>| {
            atom.assertion(|name| Some(row[answers.variables.iter().position(|it| **it == *name)?].clone()))
        };
        found.extend(answers.rows.iter().filter_map(assertion));
    }
    Ok(found)
}
