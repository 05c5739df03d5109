//! How a SWRL rule travels as an [`Axiom`], so that edits, modules, justifications and repairs take it as they take any.
//!
//! `Axiom` is exhaustive and released, so it can have no variant for rules. A key is the one DL-safe rule of OWL 2, and
//! all code already treats it as a whole that acts on named individuals. So a rule is a key with an attribute that no
//! real key has, and its concept spells out the atoms. No other module knows the spelling.

use super::vocabulary::{NOTHING, STRING, TOP_ATTRIBUTE, TOP_ROLE};
use super::{Argument, Atom, Axiom, Bound, Concept, Implication, Literal, Role};

impl From<&Implication> for Axiom {
    fn from(rule: &Implication) -> Self {
        let sides = [&rule.body, &rule.head].map(|atoms| Concept::and(atoms.iter().map(spell_atom)));
        Self::Key(Concept::or(sides).into(), [].into(), [NOTHING].into())
    }
}

impl Axiom {
    /// The SWRL rule that this axiom was made from, if it was. Code that takes a [key](Self::Key) apart must ask first.
    pub fn as_rule(&self) -> Option<Implication> {
        let Self::Key(spelling, _, attributes) = self else { return None };
        let (Concept::Or(sides), [NOTHING]) = (&**spelling, &attributes[..]) else { return None };
        let [body, head] = &sides[..] else { return None };
        let atoms = |side: &Concept| side.operands().iter().map(read_atom).collect::<Option<_>>();
        Some(Implication { body: atoms(body)?, head: atoms(head)? })
    }

    pub fn is_rule(&self) -> bool {
        self.as_rule().is_some()
    }
}

/// A number for the kind of atom, around the predicate and the arguments.
fn spell_atom(atom: &Atom) -> Concept {
    let (kind, predicate) = match atom {
        Atom::Concept(concept, _) => (0, concept.clone()),
        Atom::DataRange(range, _) => (1, Concept::DataExists(TOP_ATTRIBUTE, range.clone().into())),
        Atom::Role(role, ..) => (2, Concept::HasSelf(*role)),
        Atom::Attribute(name, ..) => (3, Concept::Named(*name)),
        Atom::BuiltIn(iri, _) => (4, spell_text(iri)),
        Atom::Same(..) => (5, Concept::TOP),
        Atom::Different(..) => (6, Concept::TOP),
    };
    let arguments = atom.arguments().into_iter().map(|(argument, _)| match argument {
        Argument::Variable(name) => spell_text(name),
        Argument::Individual(individual) => Concept::OneOf([*individual].into()),
        Argument::Literal(literal) => Concept::DataHasValue(TOP_ATTRIBUTE, literal.clone().into()),
    });
    let parts = Concept::and([predicate].into_iter().chain(arguments));
    Concept::Count(Bound::Exactly, kind, Role::named(TOP_ROLE), parts.into())
}

fn spell_text(text: &str) -> Concept {
    Concept::DataHasValue(NOTHING, Literal::typed(text, STRING).into())
}

fn read_atom(spelling: &Concept) -> Option<Atom> {
    let Concept::Count(_, kind, _, parts) = spelling else { return None };
    let (predicate, arguments) = parts.operands().split_first()?;
    let arguments: Vec<Argument> = arguments.iter().map(read_argument).collect::<Option<_>>()?;
    Some(match (kind, predicate, &arguments[..]) {
        (0, concept, [member]) => Atom::Concept(concept.clone(), member.clone()),
        (1, Concept::DataExists(_, range), [value]) => Atom::DataRange((**range).clone(), value.clone()),
        (2, Concept::HasSelf(role), [first, second]) => Atom::Role(*role, first.clone(), second.clone()),
        (3, Concept::Named(name), [first, second]) => Atom::Attribute(*name, first.clone(), second.clone()),
        (4, Concept::DataHasValue(_, iri), _) => Atom::BuiltIn(iri.lexical.clone(), arguments),
        (5, _, [first, second]) => Atom::Same(first.clone(), second.clone()),
        (6, _, [first, second]) => Atom::Different(first.clone(), second.clone()),
        _ => return None,
    })
}

fn read_argument(spelling: &Concept) -> Option<Argument> {
    Some(match spelling {
        Concept::DataHasValue(NOTHING, name) => Argument::Variable(name.lexical.clone()),
        Concept::DataHasValue(_, literal) => Argument::Literal((**literal).clone()),
        Concept::OneOf(individuals) => Argument::Individual(*individuals.first()?),
        _ => return None,
    })
}
