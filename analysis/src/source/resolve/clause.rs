//! Rules and queries, from syntax to the model.

use std::sync::Arc;

use dlsp_owl::{Annotation, Rule};
use dlsp_reasoner::{Argument, Atom, Axiom, BUILT_IN_NAMESPACE, Flaw, Implication, Kind, Names};
use dlsp_syntax::ast::{self, AnnotationProperty, Clause, Expr, Purpose, Relation, Term, Value};
use rustc_hash::FxHashSet;
use smallvec::smallvec;

use super::expression::each;
use super::usage::form_of;
use super::{Fault, Meaning, Resolver};
use crate::output::Code;
use crate::output::print::COMPARISONS;

/// What a rule of an OWL file adds to the ontology, or why it is left out.
pub(crate) fn meaning_of_rule(rule: &Rule, annotations: &[Annotation], names: &Names) -> Result<Meaning, String> {
    if annotations.iter().any(|it| it.disables_rule(names)) {
        return Ok(Meaning::Nothing);
    }
    checked(&rule.to_implication(names)).map_err(|flaw| left_out(&flaw))
}

fn checked(rule: &Implication) -> Result<Meaning, Flaw> {
    rule.flaw().map_or_else(|| Ok(Meaning::Axioms(smallvec![Arc::new(Axiom::from(rule))])), Err)
}

fn left_out(flaw: &Flaw) -> String {
    format!("{flaw}; this rule is left out")
}

/// The variables of a clause that are seen to stand for data values, and those for individuals.
#[derive(Default)]
pub(super) struct Sorts<'a> {
    data: FxHashSet<&'a str>,
    individuals: FxHashSet<&'a str>,
}

impl<'a> Sorts<'a> {
    /// `kind` gives that of a predicate with so many arguments, where it is known.
    pub(super) fn of(clause: &Clause<'a>, kind: impl Fn(Expr<'a>, usize) -> Option<Kind>) -> Self {
        let (mut sorts, mut equalities) = (Self::default(), Vec::new());
        for atom in clause.body.clone().chain(clause.head.clone()) {
            match atom {
                ast::Atom::BuiltIn(_, _, arguments) => arguments.into_iter().for_each(|it| _ = sorts.note(it, true)),
                ast::Atom::Comparison(a, Relation::Equal | Relation::NotEqual, b) => {
                    equalities.extend([(a, b), (b, a)])
                }
                ast::Atom::Comparison(a, _, b) => _ = [a, b].map(|it| sorts.note(it, true)),
                ast::Atom::Predicate(predicate, arguments) => {
                    if let [subject, _] = arguments[..] {
                        sorts.note(subject, false);
                    }
                    if let Some((kind, &last)) = kind(predicate, arguments.len()).zip(arguments.last()) {
                        sorts.note(last, matches!(kind, Kind::Attribute | Kind::Datatype));
                    }
                }
            }
        }
        while equalities
            .iter()
            .any(|&(a, b)| sorts.is_data(b).is_none() && sorts.is_data(a).is_some_and(|it| sorts.note(b, it)))
        {}
        sorts
    }

    fn note(&mut self, term: Term<'a>, is_data: bool) -> bool {
        matches!(term, Term::Variable(name) if (if is_data { &mut self.data } else { &mut self.individuals }).insert(name))
    }

    /// None if nothing tells.
    pub(super) fn is_data(&self, term: Term<'_>) -> Option<bool> {
        match term {
            Term::Value(value) => Some(matches!(value, Value::Literal(_))),
            Term::Variable(name) if self.individuals.contains(name) => Some(false),
            Term::Variable(name) => self.data.contains(name).then_some(true),
        }
    }
}

impl<'a> Resolver<'a> {
    /// For a rule in either form, and for a query.
    pub(super) fn clause(&self, text: &str) -> Result<Meaning, Fault> {
        let rule = self.implication(text)?;
        match self.statement.clause().map(|clause| clause.purpose).filter(|&purpose| purpose != Purpose::Rule) {
            Some(purpose) => match Flaw::of_query(&rule.body) {
                None => Ok(Meaning::Query(purpose, rule.body.into())),
                Some(flaw) => Err(self.fault(Code::Syntax, &flaw, flaw.to_string())),
            },
            None if self.is_disabled() => Ok(Meaning::Nothing),
            None => checked(&rule).map_err(|flaw| self.fault(Code::Unsupported, &flaw, left_out(&flaw))),
        }
    }

    /// The rule as it is written, whether or not it can be run. `text` is that of one in a string.
    pub(crate) fn implication(&self, text: &str) -> Result<Implication, Fault> {
        let Some(clause) = self.statement.clause() else {
            // Its names have been interned with the statement's.
            let mut names = self.names.clone();
            let rule = dlsp_owl::rule_from_functional(text, &mut names).map(|rule| rule.to_implication(&names));
            let message = |error: dlsp_owl::Error| format!("{}; this rule is left out", error.message);
            return rule.map_err(|error| Fault::at(Code::Unsupported, self.statement.span(), message(error)));
        };
        let sorts = Sorts::of(&clause, |predicate, arity| match arity {
            1 => form_of(predicate, &|name| self.evidence(name).is_surely(Kind::Datatype)).or(Some(Kind::Concept)),
            _ => Some(if self.is_attribute(predicate) { Kind::Attribute } else { Kind::Role }),
        });
        let atoms = |side| each(side, |atom| self.atom(atom, &sorts)).map(Vec::from);
        Ok(Implication::new(atoms(clause.body.clone())?, atoms(clause.head.clone())?))
    }

    fn is_disabled(&self) -> bool {
        self.statement.annotations().any(|annotation| match (annotation.property(), annotation.value()) {
            (AnnotationProperty::Named(property), Value::Literal(value)) => {
                let (Ok(property), Ok(value)) = (self.name(property), self.literal(value)) else { return false };
                Annotation { property, value: dlsp_owl::Value::Literal(value), annotations: [].into() }
                    .disables_rule(self.names)
            }
            _ => false,
        })
    }

    /// On the variable or the built-in that the flaw is about.
    fn fault(&self, code: Code, flaw: &Flaw, message: String) -> Fault {
        let mut atoms = self.statement.clause().into_iter().flat_map(|clause| clause.body.chain(clause.head));
        let span = match flaw {
            Flaw::Unbound(name) | Flaw::TwoKinds(name) => {
                self.statement.variables().find(|it| *it.0 == **name).map(|it| it.1)
            }
            Flaw::UnknownBuiltIn(iri) | Flaw::WrongArity(iri, _) => atoms.find_map(|atom| match atom {
                ast::Atom::BuiltIn(local, span, _) if iri.strip_prefix(BUILT_IN_NAMESPACE) == Some(local) => Some(span),
                _ => None,
            }),
            _ => None,
        };
        let advice = if matches!(flaw, Flaw::TwoKinds(_)) {
            ". A name is a role unless it is used or declared as an `attribute`"
        } else {
            ""
        };
        Fault::at(code, span.unwrap_or(self.statement.span()), message + advice)
    }

    fn atom(&self, atom: ast::Atom<'a>, sorts: &Sorts<'a>) -> Result<Atom, Fault> {
        let built_in = |local: &str, terms: &[Term<'_>]| {
            let arguments = each(terms.iter(), |&term| self.argument(term))?;
            Ok(Atom::BuiltIn([BUILT_IN_NAMESPACE, local].concat().into(), arguments.into()))
        };
        let is_data = |term| sorts.is_data(term) == Some(true);
        Ok(match atom {
            ast::Atom::BuiltIn(local, _, arguments) => built_in(local, &arguments)?,
            ast::Atom::Comparison(a, Relation::Equal, b) if !is_data(a) => {
                Atom::Same(self.argument(a)?, self.argument(b)?)
            }
            ast::Atom::Comparison(a, Relation::NotEqual, b) if !is_data(a) => {
                Atom::Different(self.argument(a)?, self.argument(b)?)
            }
            ast::Atom::Comparison(a, relation, b) => {
                let (.., local) = COMPARISONS.iter().find(|it| it.0 == relation).expect("each relation has a built-in");
                built_in(local, &[a, b])?
            }
            ast::Atom::Predicate(predicate, arguments) => match arguments[..] {
                [value] if is_data(value) => Atom::DataRange(self.data_range(predicate)?, self.argument(value)?),
                [member] => Atom::Concept(self.concept(predicate)?, self.argument(member)?),
                [a, b] if is_data(b) || self.is_attribute(predicate) => {
                    Atom::Attribute(self.attribute(predicate)?, self.argument(a)?, self.argument(b)?)
                }
                [a, b] => Atom::Role(self.role(predicate)?, self.argument(a)?, self.argument(b)?),
                _ => {
                    let message = "only a built-in, such as `swrlb:add`, takes more than two arguments";
                    return Err(Fault::at(Code::Syntax, predicate.span(), message));
                }
            },
        })
    }

    fn argument(&self, term: Term<'_>) -> Result<Argument, Fault> {
        Ok(match term {
            Term::Variable(name) => Argument::Variable(name.into()),
            Term::Value(Value::Name(name)) => Argument::Individual(self.individual(name)?),
            Term::Value(Value::Literal(literal)) => Argument::Literal(self.literal(literal)?),
        })
    }
}
