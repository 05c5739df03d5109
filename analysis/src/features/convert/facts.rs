//! What follows about named individuals, as assertions.

use dlsp_reasoner::{Axiom, Concept, Datum, Individual, Interrupt, Kind, Name, Role, Taxonomy, vocabulary};
use rustc_hash::FxHashSet;

use crate::reasoning::session::Session;

/// A fact in a form that is the same however an assertion words it.
#[derive(PartialEq, Eq, Hash)]
enum Fact {
    /// With the leader of the concept's group.
    Type(Individual, Name),
    Link(Name, Individual, Individual),
    Value(Name, Individual, Datum),
    /// Sorted.
    Same(Vec<Individual>),
}

impl Fact {
    fn of(axiom: &Axiom, taxonomy: &Taxonomy) -> Option<Self> {
        Some(match *axiom {
            Axiom::ConceptAssertion(Concept::Named(name), member) => Self::Type(member, taxonomy.leader(name)),
            Axiom::RoleAssertion(Role { name, is_inverse: false }, from, to)
            | Axiom::RoleAssertion(Role { name, is_inverse: true }, to, from) => Self::Link(name, from, to),
            Axiom::AttributeAssertion(name, holder, ref value) => Self::Value(name, holder, Datum::from(&**value)),
            Axiom::SameIndividuals(ref all) => {
                let mut all = all.to_vec();
                all.sort_unstable();
                Self::Same(all)
            }
            _ => return None,
        })
    }
}

/// The most specific types, the values of roles and attributes, and the equalities, but for those that are stated.
pub(super) fn unstated(session: &mut Session, taxonomy: &Taxonomy) -> Result<Vec<Axiom>, Interrupt> {
    let mut axioms = entailed(session)?;
    let stated = session.reasoner.ontology().iter().filter_map(|(_, axiom)| Fact::of(axiom, taxonomy));
    let mut known: FxHashSet<Fact> = stated.collect();
    axioms.retain(|axiom| Fact::of(axiom, taxonomy).is_some_and(|fact| known.insert(fact)));
    Ok(axioms)
}

fn entailed(session: &mut Session) -> Result<Vec<Axiom>, Interrupt> {
    let [roles, attributes] = [Kind::Role, Kind::Attribute].map(|kind| {
        let own = session.snapshot.entities().filter(|it| it.kind == kind && !vocabulary::is_built_in(it.name));
        own.map(|entity| entity.name).collect::<Vec<_>>()
    });
    let realisation = session.reasoner.realise(&session.budget);
    realisation.interrupt.map_or(Ok(()), Err)?;
    let (mut axioms, Some(mut facts)) = (Vec::new(), session.reasoner.facts(&session.budget)?) else {
        return Ok(Vec::new());
    };
    let is_named = |individual: &Individual| matches!(individual, Individual::Named(_));
    for individual in facts.individuals().iter().copied().filter(is_named) {
        let types = realisation.types(individual.name()).iter().filter(|&&name| name != vocabulary::THING);
        axioms.extend(types.map(|&name| Axiom::ConceptAssertion(Concept::Named(name), individual)));
        for role in roles.iter().copied().map(Role::named) {
            let successors = facts.successors(individual, role);
            axioms.extend(
                successors.iter().copied().filter(is_named).map(|to| Axiom::RoleAssertion(role, individual, to)),
            );
        }
        for &attribute in &attributes {
            for value in facts.values(individual, attribute).iter() {
                let literal = facts.literal(value, Some((attribute, individual)));
                axioms.push(Axiom::AttributeAssertion(attribute, individual, literal.into()));
            }
        }
        let equals: Box<[_]> = facts.equals(individual).iter().copied().filter(is_named).collect();
        if equals.len() > 1 && equals[0] == individual {
            axioms.push(Axiom::SameIndividuals(equals));
        }
        facts.may_go_on(size_of_val(&axioms[..]));
        facts.interrupt().map_or(Ok(()), Err)?;
    }
    Ok(axioms)
}
