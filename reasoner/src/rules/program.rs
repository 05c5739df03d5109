//! SWRL rules as clauses over terms, which the tableau matches against the named individuals.
//!
//! A rule gets the terms that it needs only once the ontology has a named individual, so until then it costs nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::spare_values::SpareValues;
use super::{Effect, RoleId, Rules, Shape, Source, Term};
use crate::datatypes::Value;
use crate::swrl::{BuiltIn, Call, schedule};
use crate::{Argument, Atom, AxiomId, Implication, Reason};

/// By its position among those of a clause. A constant gets one too.
pub(crate) type Variable = usize;

#[derive(Clone, Debug)]
pub(crate) enum Condition {
    /// In a body that is ready, the term is an atom.
    Has(Term, Variable),
    /// In a body, by a simple role.
    Edge(RoleId, Variable, Variable),
    /// By a role that chains imply.
    Path(RoleId, Variable, Variable),
    Value(RoleId, Variable, Variable),
    /// Only in a head, since a body uses one variable for both.
    Same(Variable, Variable),
    Differ(Variable, Variable),
    Range(Term, Variable),
    /// Each argument with whether it is bound beforehand.
    Call(BuiltIn, Vec<(Variable, bool)>),
}

#[derive(Clone, Debug)]
pub(crate) enum Sort {
    Individual,
    /// Says whether a built-in gives the value.
    Data {
        is_computed: bool,
    },
    Constant(Value),
    /// A literal with no known value, by its opaque term.
    Opaque(Term),
}

pub(crate) struct Clause {
    pub(crate) id: AxiomId,
    pub(crate) variables: Vec<Sort>,
    pub(crate) body: Vec<Condition>,
    pub(crate) head: Vec<Condition>,
    is_ready: bool,
}

/// A kind of fact that a condition is met by.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Watch {
    Term(Term),
    /// An edge, path or value by this very role, not by one above it.
    Role(RoleId),
}

#[derive(Default)]
pub(crate) struct Program {
    pub(crate) clauses: Vec<Clause>,
    /// [`Shape::Known`], while there are clauses and named individuals.
    pub(crate) known: Option<Term>,
    /// Positions of a clause and of a condition in its body.
    watchers: FxHashMap<Watch, Vec<(usize, usize)>>,
    /// For a role and a nominal, the marker of `∃role.nominal`; and the reverse.
    pub(crate) path_markers: FxHashMap<(RoleId, Term), Term>,
    pub(crate) path_ends: FxHashMap<Term, (RoleId, Term)>,
    /// For an attribute and an opaque term, `∃attribute.{literal}`.
    pub(crate) opaque_values: FxHashMap<(RoleId, Term), Term>,
    pub(super) spare_values: SpareValues,
}

impl Program {
    pub(crate) fn is_empty(&self) -> bool {
        self.clauses.is_empty()
    }

    pub(crate) fn watchers(&self, watch: Watch) -> &[(usize, usize)] {
        self.watchers.get(&watch).map_or(&[], |watchers| watchers)
    }

    /// Whether some body looks at the values of the attribute.
    #[inline]
    pub(crate) fn reads(&self, attribute: RoleId) -> bool {
        self.known.is_some() && self.watchers.contains_key(&Watch::Role(attribute))
    }

    /// Says whether any of the axioms was a rule.
    pub(super) fn remove(&mut self, ids: &FxHashSet<AxiomId>) -> bool {
        let before = self.clauses.len();
        self.clauses.retain(|clause| !ids.contains(&clause.id));
        self.known = self.known.filter(|_| self.clauses.len() == before);
        self.clauses.len() < before
    }
}

/// Numbers the arguments of one rule.
#[derive(Default)]
struct Numbering<'a> {
    numbers: FxHashMap<&'a Argument, Variable>,
    /// The arguments that the body equates with another.
    aliases: FxHashMap<&'a Argument, &'a Argument>,
}

impl<'a> Numbering<'a> {
    fn leader(&self, mut argument: &'a Argument) -> &'a Argument {
        while let Some(other) = self.aliases.get(argument) {
            argument = other;
        }
        argument
    }

    fn of(&self, argument: &'a Argument) -> Variable {
        self.numbers[self.leader(argument)]
    }

    fn call(&self, call: Call<'a>) -> Condition {
        Condition::Call(call.built_in, call.arguments.iter().map(|it| self.of(it)).zip(call.is_given).collect())
    }
}

impl Rules {
    pub(super) fn add_clause(&mut self, id: AxiomId, rule: &Implication) -> Result<(), Reason> {
        let (None, Ok(calls)) = (rule.flaw(), schedule(&rule.body)) else { return Ok(()) };
        let mut clause = Clause { id, variables: Vec::new(), body: Vec::new(), head: Vec::new(), is_ready: false };
        let numbering = self.number_arguments(rule, &mut clause)?;
        for atom in rule.body.iter().filter(|atom| !matches!(atom, Atom::BuiltIn(..) | Atom::Same(..))) {
            match self.condition(atom, &numbering)? {
                Condition::Has(term, member) => {
                    clause.body.extend(self.terms.conjuncts(term).map(|term| Condition::Has(term, member)));
                }
                Condition::Edge(role, ..) if role == RoleId::TOP => {}
                Condition::Edge(role, from, to) if !self.roles.is_simple(role) => {
                    clause.body.push(Condition::Path(role, from, to));
                }
                condition => clause.body.push(condition),
            }
        }
        clause.body.retain(|condition| !matches!(condition, Condition::Has(Term::TOP, _)));
        for call in calls {
            let computed = call.arguments.iter().zip(&call.is_given).filter(|(_, is_given)| !**is_given);
            computed.for_each(|(it, _)| clause.variables[numbering.of(it)] = Sort::Data { is_computed: true });
            clause.body.push(numbering.call(call));
        }
        clause.head = rule.head.iter().map(|atom| self.condition(atom, &numbering)).collect::<Result<_, _>>()?;
        self.program.clauses.push(clause);
        self.program.known = None;
        self.changes.assertions = true;
        Ok(())
    }

    /// An individual becomes a variable that must have its nominal.
    fn number_arguments<'a>(&mut self, rule: &'a Implication, clause: &mut Clause) -> Result<Numbering<'a>, Reason> {
        let mut numbering = Numbering::default();
        for atom in &rule.body {
            if let Atom::Same(first, second) = atom {
                let (first, second) = (numbering.leader(first), numbering.leader(second));
                numbering.aliases.extend((first != second).then_some((first, second)));
            }
        }
        let mut seen = FxHashSet::default();
        for (argument, is_data) in rule.atoms().flat_map(Atom::arguments).filter(|(it, _)| seen.insert(*it)) {
            let sort = match argument {
                Argument::Literal(literal) => {
                    let term = self.literal(literal)?;
                    let opaque =
                        self.terms.conjuncts(term).find(|&it| self.data.opaque_literal(&self.terms, it).is_some());
                    Value::of(literal).map_or(Sort::Opaque(opaque.unwrap_or(term)), Sort::Constant)
                }
                _ if is_data => Sort::Data { is_computed: false },
                _ => Sort::Individual,
            };
            let number = *numbering.numbers.entry(numbering.leader(argument)).or_insert_with(|| {
                clause.variables.push(sort);
                clause.variables.len() - 1
            });
            if let Argument::Individual(individual) = argument {
                clause.body.push(Condition::Has(self.individual(*individual), number));
            }
        }
        Ok(numbering)
    }

    fn condition<'a>(&mut self, atom: &'a Atom, numbering: &Numbering<'a>) -> Result<Condition, Reason> {
        let of = |argument| numbering.of(argument);
        Ok(match atom {
            Atom::Concept(concept, member) => Condition::Has(self.concept(concept)?, of(member)),
            Atom::DataRange(range, value) => Condition::Range(self.data_range(range)?, of(value)),
            Atom::Role(role, from, to) => {
                let (from, to) = if role.is_inverse { (to, from) } else { (from, to) };
                Condition::Edge(self.roles.role(*role).forward(), of(from), of(to))
            }
            Atom::Attribute(name, subject, value) => Condition::Value(self.attribute(*name)?, of(subject), of(value)),
            Atom::Same(first, second) => Condition::Same(of(first), of(second)),
            Atom::Different(first, second) => Condition::Differ(of(first), of(second)),
            Atom::BuiltIn(..) => numbering.call(Call::of(atom).expect("the rule has no flaw")),
        })
    }

    /// Readies the clauses for these nominals of named individuals.
    pub(crate) fn ready_program(&mut self, named: &[Term]) {
        self.program.known = None;
        if self.program.is_empty() || named.is_empty() {
            return;
        }
        let known = self.terms.intern(Shape::Known);
        let mut clauses = std::mem::take(&mut self.program.clauses);
        let mut watchers: FxHashMap<Watch, Vec<(usize, usize)>> = FxHashMap::default();
        let (mut paths, mut stocks) = (FxHashSet::default(), FxHashSet::default());
        for (number, clause) in clauses.iter_mut().enumerate() {
            if !std::mem::replace(&mut clause.is_ready, true) {
                self.ready_clause(clause, known);
            }
            for (at, condition) in clause.body.iter().enumerate() {
                let watches: Vec<Watch> = match *condition {
                    Condition::Has(term, _) => vec![Watch::Term(term)],
                    Condition::Path(role, ..) => {
                        paths.insert(role);
                        vec![Watch::Role(role)]
                    }
                    Condition::Edge(role, ..) | Condition::Value(role, ..) => {
                        stocks.extend(self.roles.is_data(role).then_some(None));
                        self.roles.subs(role).iter().copied().map(Watch::Role).collect()
                    }
                    _ => Vec::new(),
                };
                watches.into_iter().for_each(|watch| watchers.entry(watch).or_default().push((number, at)));
            }
            stocks.extend(
                clause
                    .head
                    .iter()
                    .filter_map(|it| if let Condition::Value(role, ..) = *it { Some(Some(role)) } else { None }),
            );
        }
        paths.into_iter().for_each(|role| named.iter().for_each(|&end| self.mark_paths(role, end)));
        for attribute in stocks {
            self.stock_up(attribute);
            attribute.into_iter().for_each(|attribute| self.ready_opaque_values(attribute));
        }
        (self.program.clauses, self.program.watchers, self.program.known) = (clauses, watchers, Some(known));
    }

    /// A concept `C` of the body becomes an atom `Q`, with `Known ⊓ C ⊑ Q`. So the tableau decides it, by cases if it must.
    fn ready_clause(&mut self, clause: &mut Clause, known: Term) {
        for condition in &mut clause.body {
            let Condition::Has(term, _) = condition else { continue };
            if self.terms.is_name(*term) {
                self.observe(*term);
            } else if self.terms.nominal(*term).is_none() {
                let both = self.terms.and(vec![known, *term]);
                let marker = self.terms.intern(Shape::Marker(both));
                self.absorb(vec![both, !marker], clause.id.into());
                *term = marker;
            }
        }
        for conclusion in &clause.head {
            match *conclusion {
                Condition::Has(term, _) => self.define(term),
                // The hierarchy of roles looks only at those that some term can make an edge of.
                Condition::Edge(role, ..) => {
                    let edge = self.terms.exists(role, Term::TOP);
                    self.define(edge);
                }
                _ => {}
            }
        }
    }

    /// Paths may run through anonymous elements, so the nominal at the end sends a marker back along them.
    fn mark_paths(&mut self, role: RoleId, end: Term) {
        if self.program.path_markers.contains_key(&(role, end)) {
            return;
        }
        // A marker of its own: that of `∃role.end` would count the nominal as one that rules can bring anywhere.
        let path = self.terms.exists(role, end);
        let marker = self.terms.intern(Shape::Both(end, path));
        for (step, pushed) in self.first_steps(role.inverse(), marker, true) {
            self.attach(end, Effect::Push(step, pushed), Source::NONE);
        }
        self.program.path_markers.insert((role, end), marker);
        self.program.path_ends.insert(marker, (role, end));
    }

    fn ready_opaque_values(&mut self, attribute: RoleId) {
        for (opaque, literal) in self.data.opaque_literals(&self.terms) {
            if !self.program.opaque_values.contains_key(&(attribute, opaque))
                && let Ok(filler) = self.literal(&literal)
            {
                let term = self.terms.exists(attribute, filler);
                self.define(term);
                self.program.opaque_values.insert((attribute, opaque), term);
            }
        }
    }
}
