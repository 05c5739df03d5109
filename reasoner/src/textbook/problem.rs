//! An ALC knowledge base with a negated question, sorted into what each tableau rule needs. All is in negation normal
//! form.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::inclusions::inclusions;
use super::nnf::{nnf, nnf_of_negation};
use super::{Fact, Node, Refusal, Rule, is_plain};
use crate::{Axiom, AxiomId, Concept, Element, Interpretation, ModelChecker, Name, Ontology, vocabulary};

#[derive(Default)]
pub(super) struct Problem {
    /// The assumption and the assertions.
    pub(super) given: Vec<(Rule, Fact)>,
    /// What follows from a name or a negated name.
    pub(super) unfoldings: FxHashMap<Concept, Vec<(AxiomId, Concept)>>,
    /// What holds of every node.
    pub(super) universal: Vec<(AxiomId, Concept)>,
    /// The axioms that are beyond ALC.
    pub(super) left_out: Vec<AxiomId>,
    /// The definitions that are unfolded both ways, each after those that it uses.
    definitions: Vec<(Name, Concept)>,
}

impl Problem {
    pub(super) fn new(ontology: &Ontology, axioms: &[AxiomId], question: &Axiom) -> Result<Self, Refusal> {
        let axioms: Vec<_> = axioms.iter().filter_map(|&id| Some((id, &**ontology.get(id)?))).collect();
        let mut problem = Self::default();
        problem.assume_negation(question)?;
        let mut definitions = Vec::new();
        for &(id, axiom) in &axioms {
            if outside_alc(axiom).is_some() || !axiom.roles().iter().all(is_plain) {
                problem.left_out.push(id);
                continue;
            }
            match axiom {
                // Without counting or nominals, nothing can force two individuals to be the same.
                Axiom::Declaration(_) | Axiom::UniqueNames => {}
                Axiom::DifferentIndividuals(all) if BTreeSet::from_iter(all).len() == all.len() => {}
                Axiom::ConceptAssertion(concept, individual) => {
                    problem
                        .given
                        .push((Rule::Assertion(id), Fact::Concept(Node::Individual(*individual), nnf(concept))));
                }
                Axiom::RoleAssertion(role, subject, object) => {
                    let fact = Fact::Role(Node::Individual(*subject), role.name, Node::Individual(*object));
                    problem.given.push((Rule::Assertion(id), fact));
                }
                Axiom::EquivalentConcepts(sides) if let [Concept::Named(name), concept] = &**sides => {
                    definitions.push((id, *name, concept));
                }
                _ => match inclusions(axiom) {
                    Some(inclusions) => problem.include(id, inclusions),
                    None => problem.left_out.push(id),
                },
            }
        }
        problem.define(definitions);
        Ok(problem)
    }

    fn assume_negation(&mut self, question: &Axiom) -> Result<(), Refusal> {
        let (node, concepts) = if let Axiom::ConceptAssertion(concept, individual) = question {
            (Node::Individual(*individual), vec![nnf_of_negation(concept)])
        } else {
            let counter_example = |(sub, sup): &(Concept, Concept)| [nnf(sub), nnf_of_negation(sup)];
            match &inclusions(question).ok_or(Refusal::Question)?[..] {
                [only] => (Node::Variable(0), counter_example(only).into()),
                several => {
                    (Node::Variable(0), vec![Concept::or(several.iter().map(counter_example).map(Concept::and))])
                }
            }
        };
        if let Some(concept) = outside_alc(question) {
            return Err(Refusal::Concept(concept.clone()));
        }
        if !question.roles().iter().all(is_plain) {
            return Err(Refusal::Question);
        }
        self.given.extend(concepts.into_iter().map(|concept| (Rule::Assumption, Fact::Concept(node, concept))));
        Ok(())
    }

    fn include(&mut self, id: AxiomId, inclusions: Vec<(Concept, Concept)>) {
        for (sub, sup) in inclusions {
            match sub {
                Concept::Named(vocabulary::THING) => self.universal.push((id, nnf(&sup))),
                Concept::Named(_) => self.unfoldings.entry(sub).or_default().push((id, nnf(&sup))),
                _ if sup == Concept::BOTTOM => self.universal.push((id, nnf_of_negation(&sub))),
                _ => self.universal.push((id, Concept::or([nnf_of_negation(&sub), nnf(&sup)]))),
            }
        }
    }

    /// A definition `A ≡ C` needs no inclusion `C ⊑ A` when it is all that unfolds `A` and no cycle of definitions
    /// leads to it: the model can then simply give `A` the extension of `C`. The others become two inclusions.
    fn define(&mut self, definitions: Vec<(AxiomId, Name, &Concept)>) {
        for &(id, name, concept) in &definitions {
            self.include(id, vec![(Concept::Named(name), concept.clone())]);
        }
        let is_alone = |name: Name| self.unfoldings.get(&Concept::Named(name)).is_some_and(|all| all.len() == 1);
        let (mut pending, mut general): (Vec<_>, Vec<_>) =
            definitions.into_iter().partition(|&(_, name, _)| is_alone(name) && !vocabulary::is_built_in(name));
        let mut waiting: FxHashSet<Name> = pending.iter().map(|&(_, name, _)| name).collect();
        let mut count = usize::MAX;
        while std::mem::replace(&mut count, pending.len()) > pending.len() {
            pending.retain(|&(id, name, concept)| {
                let waits = concept.subconcepts().filter_map(Concept::as_name).any(|used| waiting.contains(&used));
                if !waits {
                    waiting.remove(&name);
                    self.unfoldings.insert(Concept::Named(name).negated(), vec![(id, nnf_of_negation(concept))]);
                    self.definitions.push((name, concept.clone()));
                }
                waits
            });
        }
        general.append(&mut pending);
        for (id, name, concept) in general {
            self.universal.push((id, Concept::or([nnf_of_negation(concept), Concept::Named(name)])));
        }
    }

    /// The nodes become the elements, and a name holds where the branch says so.
    pub(super) fn read_model(&self, facts: &[Fact]) -> (Interpretation, Vec<Node>) {
        let (mut model, mut nodes) = (Interpretation::default(), Vec::new());
        let mut element = |model: &mut Interpretation, node: Node| {
            nodes.iter().position(|&other| other == node).unwrap_or_else(|| {
                let individuals = if let Node::Individual(individual) = node { vec![individual] } else { Vec::new() };
                model.elements.push(Element { individuals, ..Element::default() });
                nodes.push(node);
                nodes.len() - 1
            })
        };
        for fact in self.given.iter().map(|(_, fact)| fact).chain(facts) {
            match *fact {
                Fact::Concept(node, ref concept) => {
                    let at = element(&mut model, node);
                    model.elements[at].concepts.extend(concept.as_name().filter(|&name| name != vocabulary::THING));
                }
                Fact::Role(from, role, to) => {
                    let (from, to) = (element(&mut model, from), element(&mut model, to));
                    model.elements[from].successors.push((role, to));
                }
            }
        }
        self.apply_definitions(&mut model);
        for element in &mut model.elements {
            element.concepts.sort();
            element.concepts.dedup();
            element.successors.sort();
            element.successors.dedup();
        }
        (model, nodes)
    }

    /// Puts each element into the defined concepts whose definitions it meets.
    fn apply_definitions(&self, model: &mut Interpretation) {
        for (name, concept) in &self.definitions {
            let checker = ModelChecker::new(model, []);
            for (at, element) in model.elements.iter_mut().enumerate() {
                if !element.concepts.contains(name) && checker.is_instance(at, concept) == Some(true) {
                    element.concepts.push(*name);
                }
            }
        }
    }
}

fn outside_alc(axiom: &Axiom) -> Option<&Concept> {
    axiom.concepts().into_iter().flat_map(Concept::subconcepts).find(|concept| match concept {
        Concept::Named(_) | Concept::And(_) | Concept::Or(_) | Concept::Not(_) => false,
        Concept::Exists(role, _) | Concept::ForAll(role, _) => !is_plain(role),
        _ => true,
    })
}
