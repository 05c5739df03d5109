//! Works back through the SWRL rules whose head would give a fact about individuals.

use dlsp_reasoner::{Argument, Atom, Axiom, Concept, Individual};

use super::Search;
use crate::features::missing::candidate::Candidate;
use crate::features::missing::goal::{demanded, inclusions, individual};
use crate::reasoning::near_misses::near_misses;

const MOST_RULES: usize = 5;

impl Search<'_> {
    /// The candidates for `subject : sup` that would let a rule fire whose body lacks one fact.
    pub(super) fn by_rules(&mut self, subject: Individual, sup: &Concept, depth: u8) -> Vec<Candidate> {
        let subject = Argument::Individual(subject);
        let (name, wanted) = match (sup, demanded(sup)) {
            (&Concept::Named(name), _) => (name, Atom::Concept(sup.clone(), subject)),
            (_, Some((role, filler))) if let Some(object) = individual(&filler) => {
                (role.name, Atom::Role(role, subject, Argument::Individual(object)))
            }
            _ => return Vec::new(),
        };
        let mut bodies = Vec::new();
        for rule in self.known.mentioning(name).filter_map(Axiom::as_rule) {
            bodies.extend(rule.head.iter().filter_map(|head| body_for(&rule.body, head, &wanted)));
        }
        let mut found = Vec::new();
        for body in bodies.into_iter().take(MOST_RULES) {
            let facts = near_misses(self.known.reasoner, &body, &self.known.budget);
            self.known.interrupt = self.known.interrupt.or(facts.as_ref().err().copied());
            for fact in facts.unwrap_or_default().iter().flat_map(inclusions) {
                found.extend(self.ways_by_choice(&fact.sub, &fact.sup, depth.min(2), 0.0));
            }
        }
        found
    }
}

/// The body, with the values for its variables that make the head the wanted atom.
fn body_for(body: &[Atom], head: &Atom, wanted: &Atom) -> Option<Vec<Atom>> {
    let pairs: Vec<(&Argument, &Argument)> =
        head.arguments().into_iter().zip(wanted.arguments()).map(|(own, value)| (own.0, value.0)).collect();
    let value = |argument: &Argument| {
        let bound = pairs.iter().find(|(own, _)| own.variable().is_some() && *own == argument);
        bound.map_or(argument, |(_, value)| value).clone()
    };
    let bind = |atom: &Atom| match atom {
        Atom::Concept(concept, member) => Atom::Concept(concept.clone(), value(member)),
        Atom::Role(role, from, to) => Atom::Role(*role, value(from), value(to)),
        Atom::Attribute(name, of, datum) => Atom::Attribute(*name, value(of), datum.clone()),
        Atom::Same(one, other) => Atom::Same(value(one), value(other)),
        Atom::Different(one, other) => Atom::Different(value(one), value(other)),
        Atom::DataRange(..) | Atom::BuiltIn(..) => atom.clone(),
    };
    (bind(head) == *wanted).then(|| body.iter().map(bind).collect())
}
