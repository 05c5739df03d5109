//! Why a rule or query cannot be run, and the order in which its built-ins can.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{BUILT_IN_NAMESPACE, BuiltIn};
use crate::{Argument, Atom, Implication};

/// Matching recurses once for each atom.
const MOST_ATOMS: usize = 500;

/// It displays as a clause in lower case.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    UnknownBuiltIn(Box<str>),
    /// A built-in, by its IRI, and the number of arguments that it was given.
    WrongArity(Box<str>, usize),
    /// A variable to which no atom of the body gives a value.
    Unbound(Box<str>),
    /// A variable that stands both for an individual and for a data value.
    TwoKinds(Box<str>),
    /// A literal in the place of an individual, or the reverse.
    MisplacedConstant,
    /// A rule that speaks of no individual.
    NoIndividual,
    TooLong,
}

impl fmt::Display for Flaw {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let short =
            |iri: &str| iri.strip_prefix(BUILT_IN_NAMESPACE).map_or(format!("<{iri}>"), |it| format!("swrlb:{it}"));
        match self {
            Self::UnknownBuiltIn(iri) => write!(out, "the built-in {} is not known", short(iri)),
            Self::WrongArity(iri, 1) => write!(out, "{} does not take 1 argument", short(iri)),
            Self::WrongArity(iri, count) => write!(out, "{} does not take {count} arguments", short(iri)),
            Self::Unbound(name) => write!(out, "nothing gives ?{name} a value"),
            Self::TwoKinds(name) => write!(out, "?{name} stands both for an individual and for a data value"),
            Self::MisplacedConstant => out.write_str("a literal stands where an individual belongs, or the reverse"),
            Self::NoIndividual => out.write_str("no atom is about an individual"),
            Self::TooLong => write!(out, "there are more than {MOST_ATOMS} atoms"),
        }
    }
}

impl Flaw {
    /// What keeps the atoms from being a query.
    pub fn of_query(atoms: &[Atom]) -> Option<Self> {
        check_kinds(atoms.iter()).and_then(|()| schedule(atoms)).err()
    }
}

impl Implication {
    /// What keeps the rule from being run.
    pub fn flaw(&self) -> Option<Flaw> {
        let check = || {
            check_kinds(self.atoms())?;
            schedule(&self.body)?;
            let bound: FxHashSet<&str> = self.body.iter().flat_map(Atom::variables).collect();
            if let Some(free) = self.head.iter().flat_map(Atom::variables).find(|name| !bound.contains(name)) {
                return Err(Flaw::Unbound(free.into()));
            }
            self.head.iter().try_for_each(|atom| call(atom).transpose().map(drop))?;
            let has_individual = self.atoms().flat_map(Atom::arguments).any(|(_, is_data)| !is_data);
            if has_individual { Ok(()) } else { Err(Flaw::NoIndividual) }
        };
        check().err()
    }
}

/// A built-in atom.
pub(crate) struct Call<'a> {
    pub(crate) built_in: BuiltIn,
    pub(crate) arguments: &'a [Argument],
    /// For each argument, whether something else gives it its value.
    pub(crate) is_given: Vec<bool>,
}

impl<'a> Call<'a> {
    /// With all arguments given. None for another kind of atom, or a flawed one.
    pub(crate) fn of(atom: &'a Atom) -> Option<Self> {
        call(atom)?.ok()
    }
}

fn call(atom: &Atom) -> Option<Result<Call<'_>, Flaw>> {
    let Atom::BuiltIn(iri, arguments) = atom else { return None };
    Some(match BuiltIn::named(iri) {
        None => Err(Flaw::UnknownBuiltIn(iri.clone())),
        Some(built_in) if !built_in.takes(arguments.len()) => Err(Flaw::WrongArity(iri.clone(), arguments.len())),
        Some(built_in) => Ok(Call { built_in, arguments, is_given: vec![true; arguments.len()] }),
    })
}

/// The built-ins of a body, each after those that compute its arguments. A variable of an attribute atom is never
/// computed, only compared, so that the order of matching cannot change the result.
pub(crate) fn schedule(body: &[Atom]) -> Result<Vec<Call<'_>>, Flaw> {
    let binding = body.iter().filter(|atom| !matches!(atom, Atom::BuiltIn(..) | Atom::DataRange(..)));
    let mut bound: FxHashSet<&str> = binding.flat_map(Atom::variables).collect();
    let mut waiting = body.iter().filter_map(call).collect::<Result<Vec<_>, _>>()?;
    let mut order = Vec::new();
    loop {
        for call in &mut waiting {
            call.is_given = call.arguments.iter().map(|it| it.variable().is_none_or(|it| bound.contains(it))).collect();
        }
        let Some(at) = waiting.iter().position(|call| call.built_in.can_run(&call.is_given)) else { break };
        let call = waiting.remove(at);
        bound.extend(call.arguments.iter().filter_map(Argument::variable));
        order.push(call);
    }
    // A result comes first in a built-in, and is unbound only because a later argument is.
    let free = body.iter().find_map(|atom| atom.variables().filter(|name| !bound.contains(name)).last());
    free.map_or(Ok(order), |free| Err(Flaw::Unbound(free.into())))
}

fn check_kinds<'a>(atoms: impl Iterator<Item = &'a Atom> + Clone) -> Result<(), Flaw> {
    if atoms.clone().count() > MOST_ATOMS {
        return Err(Flaw::TooLong);
    }
    let mut kinds = FxHashMap::default();
    atoms.flat_map(Atom::arguments).try_for_each(|(argument, is_data)| match argument {
        Argument::Variable(name) if *kinds.entry(name).or_insert(is_data) != is_data => {
            Err(Flaw::TwoKinds(name.clone()))
        }
        Argument::Individual(_) if is_data => Err(Flaw::MisplacedConstant),
        Argument::Literal(_) if !is_data => Err(Flaw::MisplacedConstant),
        _ => Ok(()),
    })
}
