//! An ontology with questions, as terms and as axioms.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use dlsp_reasoner::{Axiom, Entity, Kind, Name, Optimisations, Reasoner, vocabulary};

use crate::random::Random;
use crate::reader::{Reader, kind_of};
use crate::term::{Term, simplified_lists};

#[derive(Clone)]
pub(crate) struct Case {
    pub(crate) seed: u64,
    pub(crate) axioms: Vec<Term>,
    pub(crate) questions: Vec<Term>,
}

impl Case {
    pub(crate) fn mentions(&self, marks: &[&str]) -> bool {
        self.heads().any(|head| marks.iter().any(|mark| head.contains(mark)))
    }

    /// The case's own names, as written.
    pub(crate) fn names(&self) -> BTreeSet<&str> {
        self.heads().filter(|head| head.starts_with(':')).collect()
    }

    fn heads(&self) -> impl Iterator<Item = &str> {
        self.axioms.iter().chain(&self.questions).flat_map(Term::heads)
    }

    pub(crate) fn simplifications(&self) -> impl Iterator<Item = Self> {
        let questions =
            simplified_lists(&self.questions).into_iter().map(|questions| Self { questions, ..self.clone() });
        questions.chain(simplified_lists(&self.axioms).into_iter().map(|axioms| Self { axioms, ..self.clone() }))
    }

    /// None if a term is ill-formed.
    pub(crate) fn read(&self) -> Option<Problem> {
        self.read_with(Reader::default())
    }

    /// The same case, with its names numbered otherwise and its axioms and operands in another order.
    pub(crate) fn read_disguised(&self, random: &mut Random) -> Option<Problem> {
        let mut names = Vec::from_iter(self.names());
        random.shuffle(&mut names);
        let mut reader = Reader::default();
        for name in names {
            (0..random.below(40)).for_each(|number| _ = reader.intern(&format!("{name}-unused-{number}")));
            reader.intern(name);
        }
        let mut case = self.clone();
        random.shuffle(&mut case.axioms);
        case.axioms.iter_mut().chain(&mut case.questions).for_each(|term| term.shuffle(random));
        let labels = self.questions.iter().map(Term::to_string);
        let mut problem = case.read_with(reader)?;
        problem.questions.iter_mut().zip(labels).for_each(|(question, label)| question.0 = label);
        Some(problem)
    }

    fn read_with(&self, mut reader: Reader) -> Option<Problem> {
        let mut read = |terms: &[Term]| -> Option<Vec<_>> {
            terms.iter().map(|term| Some((term.to_string(), Arc::new(reader.axiom(term)?)))).collect()
        };
        let (mut axioms, questions) = (read(&self.axioms)?, read(&self.questions)?);
        // Keys and unique names depend on which individuals are named, so a question must not bring in another.
        if self.mentions(&["HasKey", "UniqueNames"]) {
            for name in self.names().into_iter().filter(|name| kind_of(name) == Some(Kind::Individual)) {
                let entity = Entity { kind: Kind::Individual, name: reader.intern(name) };
                axioms.push((format!("Declaration(NamedIndividual({name}))"), Arc::new(Axiom::Declaration(entity))));
            }
        }
        let lacks_definition = self.names().contains(":T") && !self.mentions(&["DatatypeDefinition"]);
        (!lacks_definition).then_some(Problem { seed: self.seed, reader, axioms, questions })
    }
}

impl fmt::Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.axioms.iter().try_for_each(|axiom| writeln!(out, "    {axiom}"))?;
        self.questions.iter().try_for_each(|question| writeln!(out, "    ? {question}"))
    }
}

/// Small cases would seldom reach what a reasoner turns to when it is in trouble, so for odd seeds it begins with that.
pub(crate) fn optimisations(seed: u64) -> Optimisations {
    let mut optimisations = Optimisations::default();
    (optimisations.eager_contexts, optimisations.late_learning) = (seed.is_multiple_of(2), seed.is_multiple_of(2));
    optimisations
}

/// An axiom with its text.
pub(crate) type Labelled = (String, Arc<Axiom>);

pub(crate) struct Problem {
    seed: u64,
    pub(crate) reader: Reader,
    pub(crate) axioms: Vec<Labelled>,
    pub(crate) questions: Vec<Labelled>,
}

impl Problem {
    pub(crate) fn axioms(&self) -> Vec<&Axiom> {
        self.axioms.iter().map(|(_, axiom)| &**axiom).collect()
    }

    pub(crate) fn reasoner(&self) -> Reasoner {
        self.reasoner_with(optimisations(self.seed))
    }

    pub(crate) fn reasoner_with(&self, optimisations: Optimisations) -> Reasoner {
        let mut reasoner = Reasoner::with_optimisations(optimisations);
        self.axioms.iter().for_each(|(_, axiom)| _ = reasoner.add(axiom.clone()));
        reasoner
    }

    /// The names of one kind in the axioms, without the built-in and the anonymous ones.
    pub(crate) fn signature(&self, kind: Kind) -> Vec<Name> {
        let mut names = BTreeSet::new();
        for axiom in self.axioms() {
            axiom.for_each_entity(&mut |entity| names.extend((entity.kind == kind).then_some(entity.name)));
        }
        names.into_iter().filter(|&name| self.reader.names.iri(name).starts_with(':')).collect()
    }

    pub(crate) fn subsumption(&self, sub: Name, sup: Name) -> Labelled {
        let text = format!("SubClassOf({} {})", self.reader.show(sub), self.reader.show(sup));
        (text, Arc::new(Axiom::subsumption(sub, sup)))
    }

    /// Consistency, the case's own questions, and for each concept name its satisfiability and one subsumption.
    pub(crate) fn all_questions(&self) -> Vec<Labelled> {
        let mut questions = vec![self.subsumption(vocabulary::THING, vocabulary::NOTHING)];
        questions.extend_from_slice(&self.questions);
        let concepts = self.signature(Kind::Concept);
        for (&sub, &next) in concepts.iter().zip(concepts.iter().cycle().skip(1)) {
            questions.extend([self.subsumption(sub, vocabulary::NOTHING), self.subsumption(sub, next)]);
        }
        questions
    }
}
