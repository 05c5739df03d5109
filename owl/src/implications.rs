//! SWRL rules between the form that files have, where a variable is an IRI, and the reasoner's, where it is a word.

use std::borrow::Cow;

use dlsp_reasoner::{self as model, Implication, Name, Names};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::document::{Argument, Atom};
use crate::{Annotation, Content, Document, Rule, Value};

/// Protégé's switch that turns a rule off.
const IS_ENABLED: &str = "http://swrl.stanford.edu/ontologies/3.3/swrla.owl#isRuleEnabled";

impl Annotation {
    /// Whether it says `swrla:isRuleEnabled false`.
    pub fn disables_rule(&self, names: &Names) -> bool {
        let is_false = matches!(&self.value, Value::Literal(it) if matches!(it.lexical.trim(), "false" | "0"));
        is_false && names.iri(self.property) == IS_ENABLED
    }
}

impl Rule {
    /// Protégé's namespace for variables.
    #[doc(hidden)]
    pub const VARIABLES: &str = "urn:swrl:var#";

    /// A variable is named by the end of its IRI, with a number if another has the same.
    pub fn to_implication(&self, names: &Names) -> Implication {
        let (mut words, mut taken) = (FxHashMap::<Name, Box<str>>::default(), FxHashSet::default());
        let mut argument = |argument: &Argument| match argument {
            Argument::Individual(individual) => model::Argument::Individual(*individual),
            Argument::Literal(literal) => model::Argument::Literal(literal.clone()),
            Argument::Variable(name) => {
                let word = words.entry(*name).or_insert_with(|| {
                    let end = names.iri(*name).rsplit(|it: char| !it.is_ascii_alphanumeric() && it != '_').next();
                    let end = end.filter(|end| !end.is_empty()).unwrap_or("x");
                    let mut candidates =
                        [end.to_owned()].into_iter().chain((2..).map(|number| format!("{end}{number}")));
                    candidates.find(|word| taken.insert(word.clone())).unwrap_or_default().into()
                });
                model::Argument::Variable(word.clone())
            }
        };
        let mut atom = |atom: &Atom| match atom {
            Atom::Concept(concept, a) => model::Atom::Concept(concept.clone(), argument(a)),
            Atom::DataRange(range, a) => model::Atom::DataRange(range.clone(), argument(a)),
            Atom::Role(role, a, b) => model::Atom::Role(*role, argument(a), argument(b)),
            Atom::Attribute(name, a, b) => model::Atom::Attribute(*name, argument(a), argument(b)),
            Atom::BuiltIn(name, all) => {
                model::Atom::BuiltIn(names.iri(*name).into(), all.iter().map(&mut argument).collect())
            }
            Atom::Same(a, b) => model::Atom::Same(argument(a), argument(b)),
            Atom::Different(a, b) => model::Atom::Different(argument(a), argument(b)),
        };
        Implication::new(self.body.iter().map(&mut atom).collect(), self.head.iter().map(&mut atom).collect())
    }

    pub fn from_implication(rule: &Implication, names: &mut Names) -> Self {
        Self::with_variables_in(Self::VARIABLES, rule, names)
    }

    #[doc(hidden)]
    pub fn with_variables_in(namespace: &str, rule: &Implication, names: &mut Names) -> Self {
        let mut atoms = |atoms: &[model::Atom]| atoms.iter().map(|it| atom(it, namespace, names)).collect();
        Self { body: atoms(&rule.body), head: atoms(&rule.head) }
    }

    /// The namespace with which [`Self::with_variables_in`] makes this rule of its implication again, if there is one.
    #[doc(hidden)]
    pub fn namespace_of_variables<'a>(&self, names: &'a Names) -> Option<&'a str> {
        let arguments = self.body.iter().chain(&self.head).flat_map(|atom| match atom {
            Atom::Concept(_, a) | Atom::DataRange(_, a) => vec![a],
            Atom::Role(_, a, b) | Atom::Attribute(_, a, b) | Atom::Same(a, b) | Atom::Different(a, b) => vec![a, b],
            Atom::BuiltIn(_, all) => all.iter().collect(),
        });
        let iris = arguments.filter_map(|it| if let Argument::Variable(it) = it { Some(names.iri(*it)) } else { None });
        let implication = self.to_implication(names);
        let words = implication.atoms().flat_map(model::Atom::variables);
        let mut namespaces = iris.zip(words).map(|(iri, word)| iri.strip_suffix(word));
        let first = namespaces.next().unwrap_or(Some(Self::VARIABLES));
        first.filter(|_| namespaces.all(|other| other == first))
    }
}

/// Puts each rule that is there as an axiom into the form of files. Gives the names with those of its variables.
pub(crate) fn with_rules_as_written<'a>(document: &mut Document, names: &'a Names) -> Cow<'a, Names> {
    let mut names = Cow::Borrowed(names);
    for statement in &mut document.statements {
        if let Content::Axiom(axiom) = &statement.content
            && let Some(rule) = axiom.as_rule()
        {
            statement.content = Content::Rule(Rule::from_implication(&rule, names.to_mut()).into());
        }
    }
    names
}

fn atom(atom: &model::Atom, namespace: &str, names: &mut Names) -> Atom {
    let mut argument = |argument: &model::Argument| match argument {
        model::Argument::Individual(individual) => Argument::Individual(*individual),
        model::Argument::Literal(literal) => Argument::Literal(literal.clone()),
        model::Argument::Variable(word) => Argument::Variable(names.intern(&[namespace, word].concat())),
    };
    match atom {
        model::Atom::Concept(concept, a) => Atom::Concept(concept.clone(), argument(a)),
        model::Atom::DataRange(range, a) => Atom::DataRange(range.clone(), argument(a)),
        model::Atom::Role(role, a, b) => Atom::Role(*role, argument(a), argument(b)),
        model::Atom::Attribute(name, a, b) => Atom::Attribute(*name, argument(a), argument(b)),
        model::Atom::Same(a, b) => Atom::Same(argument(a), argument(b)),
        model::Atom::Different(a, b) => Atom::Different(argument(a), argument(b)),
        model::Atom::BuiltIn(iri, all) => {
            let arguments = all.iter().map(argument).collect();
            Atom::BuiltIn(names.intern(iri), arguments)
        }
    }
}
