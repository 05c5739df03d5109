//! Assertions with existential variables as axioms without them. The variables must form a forest, as OWL 2 DL requires.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::{Axiom, Concept, Individual, Interrupt, Name, Role, vocabulary};

/// A deeper tree would give a concept that overflows the stack.
const MAX_DEPTH: usize = 1000;

#[derive(Default)]
struct Variable {
    concepts: Vec<Concept>,
    /// With the number of the assertion, since each is listed at both ends.
    links: Vec<(Role, Name, usize)>,
    /// A named individual that leads to it.
    entrance: Option<(Individual, Role)>,
    is_visited: bool,
}

/// Axioms that all follow exactly when the given ones do, for some values of their anonymous individuals.
pub(crate) fn roll_up(axioms: &[Arc<Axiom>]) -> Result<Vec<Arc<Axiom>>, Interrupt> {
    let (mut variables, mut closed) = (Variables::default(), Vec::new());
    for (number, axiom) in axioms.iter().enumerate() {
        if anonymous_mentions(axiom) == 0 {
            closed.push(axiom.clone());
        } else {
            variables.add(axiom, number)?;
        }
    }
    // A tree is best entered from a named individual, which spares the top role.
    variables.0.sort_by_cached_key(|_, variable| variable.entrance.is_none());
    for at in 0..variables.0.len() {
        if !variables.0[at].is_visited {
            let tree = variables.describe(at, None, 0)?;
            closed.push(Arc::new(match variables.0[at].entrance {
                Some((named, role)) => Axiom::ConceptAssertion(Concept::exists(role, tree), named),
                None => Axiom::SubConcept(Concept::TOP, Concept::exists(Role::named(vocabulary::TOP_ROLE), tree)),
            }));
        }
    }
    Ok(closed)
}

#[derive(Default)]
struct Variables(IndexMap<Name, Variable, FxBuildHasher>);

impl Variables {
    fn add(&mut self, axiom: &Axiom, number: usize) -> Result<(), Interrupt> {
        use Individual::{Anonymous, Named};
        let (name, concept) = match *axiom {
            Axiom::RoleAssertion(role, Anonymous(subject), Anonymous(object)) => {
                self.0.entry(subject).or_default().links.push((role, object, number));
                self.0.entry(object).or_default().links.push((role.inverse(), subject, number));
                return Ok(());
            }
            Axiom::RoleAssertion(role, named @ Named(_), Anonymous(name)) => {
                self.0.entry(name).or_default().entrance = Some((named, role));
                (name, Concept::HasValue(role.inverse(), named))
            }
            Axiom::RoleAssertion(role, object, subject @ Named(_)) => {
                return self.add(&Axiom::RoleAssertion(role.inverse(), subject, object), number);
            }
            Axiom::ConceptAssertion(ref concept, Anonymous(name)) if anonymous_mentions(axiom) == 1 => {
                (name, concept.clone())
            }
            Axiom::AttributeAssertion(attribute, Anonymous(name), ref value) => {
                (name, Concept::DataHasValue(attribute, value.clone()))
            }
            _ => return Err(Interrupt::Unsupported),
        };
        self.0.entry(name).or_default().concepts.push(concept);
        Ok(())
    }

    /// The concept of the tree below a variable.
    fn describe(&mut self, at: usize, entered_by: Option<usize>, depth: usize) -> Result<Concept, Interrupt> {
        let variable = &mut self.0[at];
        if std::mem::replace(&mut variable.is_visited, true) || depth > MAX_DEPTH {
            return Err(Interrupt::Unsupported);
        }
        let (mut concepts, links) = (std::mem::take(&mut variable.concepts), std::mem::take(&mut variable.links));
        for (role, next, number) in links.into_iter().filter(|&(.., number)| Some(number) != entered_by) {
            let next = self.0.get_index_of(&next).ok_or(Interrupt::Unsupported)?;
            concepts.push(Concept::exists(role, self.describe(next, Some(number), depth + 1)?));
        }
        Ok(Concept::and(concepts))
    }
}

fn anonymous_mentions(axiom: &Axiom) -> usize {
    axiom.individuals().into_iter().filter(|individual| individual.is_anonymous()).count()
}
