//! A knowledge base with a negated question, sorted into what each tableau rule needs. All is in negation normal form.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::nnf::{nnf, nnf_of_negation};
use super::{Assertion, Fact, Node, Refusal, Rule, inclusions, is_plain};
use crate::model::RoleInclusion;
use crate::{Axiom, AxiomId, Bound, Concept, Individual, Name, Ontology, Role, vocabulary};

/// That individuals differ takes a fact for each pair.
const MOST_DIFFERENT: usize = 100;

#[derive(Default)]
pub(super) struct Problem {
    /// The assumption and the assertions.
    pub(super) given: Vec<(Rule, Assertion)>,
    /// For a question that is several inclusions between roles, the ways in which it can fail.
    pub(super) cases: Vec<Vec<Assertion>>,
    /// What follows from a name or a negated name.
    pub(super) unfoldings: FxHashMap<Concept, Vec<(AxiomId, Concept)>>,
    /// What holds of every node.
    pub(super) universal: Vec<(AxiomId, Concept)>,
    /// By role or attribute. A range is the domain of the inverse, and is marked.
    pub(super) domains: FxHashMap<Role, Vec<(AxiomId, Concept, bool)>>,
    pub(super) role_inclusions: Vec<(AxiomId, RoleInclusion)>,
    /// The axioms between attributes, and the definitions of datatypes.
    pub(super) data_axioms: Vec<(AxiomId, Arc<Axiom>)>,
    /// The axioms that are beyond the logic.
    pub(super) left_out: Vec<AxiomId>,
    /// The definitions that are unfolded both ways, each after those that it uses.
    pub(super) definitions: Vec<(Name, Concept)>,
    /// The individuals in concepts.
    pub(super) nominals: BTreeSet<Individual>,
    pub(super) has_inverses: bool,
    pub(super) has_counting: bool,
}

impl Problem {
    pub(super) fn new(
        ontology: &Ontology,
        axioms: &[AxiomId],
        question: &Axiom,
        is_alc: bool,
    ) -> Result<Self, Refusal> {
        let mut problem = Self::default();
        if is_alc && let Some(concept) = outside_alc(question) {
            return Err(Refusal::Concept(concept.clone()));
        }
        let is_taken = |axiom: &Axiom| if is_alc { is_in_alc(axiom) } else { is_within_reach(axiom) };
        if !is_taken(question)
            || is_alc && inclusions(question).is_none() && !matches!(question, Axiom::ConceptAssertion(..))
        {
            return Err(Refusal::Question);
        }
        problem.assume_negation(question).ok_or(Refusal::Question)?;
        let axioms = axioms.iter().filter_map(|&id| Some((id, ontology.get(id)?)));
        let (taken, beyond): (Vec<_>, Vec<_>) = axioms.partition(|(_, axiom)| is_taken(axiom));
        problem.left_out.extend(beyond.iter().map(|(id, _)| id));
        let all = || taken.iter().map(|(_, axiom)| &***axiom).chain([question]);
        all().for_each(|axiom| problem.note_features(axiom));
        // Without counting or nominals, nothing can force two individuals to be the same.
        let may_merge = problem.has_counting
            || !problem.nominals.is_empty()
            || all().any(|axiom| matches!(axiom, Axiom::SameIndividuals(_)))
            || matches!(question, Axiom::DifferentIndividuals(_));
        let has_attribute_hierarchy =
            all().any(|it| matches!(it, Axiom::SubAttribute(..) | Axiom::EquivalentAttributes(_)));
        let mut definitions = Vec::new();
        for &(id, axiom) in &taken {
            match &**axiom {
                Axiom::Declaration(_) => {}
                Axiom::UniqueNames if may_merge => {
                    let named = all().flat_map(Axiom::individuals).filter(|individual| !individual.is_anonymous());
                    problem.tell_apart(id, &Vec::from_iter(named.collect::<BTreeSet<_>>()));
                }
                Axiom::UniqueNames => {}
                Axiom::DifferentIndividuals(all) if may_merge || repeats(all) => problem.tell_apart(id, all),
                Axiom::DifferentIndividuals(_) => {}
                Axiom::EquivalentConcepts(sides) if let [Concept::Named(name), concept] = &**sides => {
                    definitions.push((id, *name, concept));
                }
                Axiom::RoleDomain(role, concept) if !is_alc => problem.restrict(id, *role, concept, false),
                Axiom::RoleRange(role, concept) if !is_alc => problem.restrict(id, role.inverse(), concept, true),
                Axiom::AttributeDomain(name, concept) if !has_attribute_hierarchy => {
                    problem.restrict(id, Role::named(*name), concept, false);
                }
                Axiom::SubAttribute(..)
                | Axiom::EquivalentAttributes(_)
                | Axiom::DisjointAttributes(_)
                | Axiom::DatatypeDefinition(..) => problem.data_axioms.push((id, axiom.clone())),
                _ if let Some(all) = axiom.role_inclusions() => {
                    problem.role_inclusions.extend(all.into_iter().map(|inclusion| (id, inclusion)));
                }
                _ if let Some(facts) = asserted(axiom) => {
                    problem.given.extend(facts.into_iter().map(|fact| (Rule::Assertion(id), fact)));
                }
                _ => match axiom.inclusions() {
                    Some(inclusions) => problem.include(id, inclusions),
                    None => problem.left_out.push(id),
                },
            }
        }
        problem.define(definitions);
        Ok(problem)
    }

    fn note_features(&mut self, axiom: &Axiom) {
        let is_read_otherwise = axiom.is_assertion() || matches!(axiom, Axiom::DisjointConcepts(_));
        let inclusions = (!is_read_otherwise).then(|| axiom.inclusions()).flatten().unwrap_or_default();
        let concepts = axiom.concepts().into_iter().chain(inclusions.iter().map(|(_, sup)| sup));
        for concept in concepts.flat_map(Concept::subconcepts) {
            match concept {
                Concept::OneOf(all) => self.nominals.extend(all),
                Concept::HasValue(_, individual) => _ = self.nominals.insert(*individual),
                Concept::Count(..) => self.has_counting = true,
                _ => {}
            }
            self.has_inverses |= concept.role().is_some_and(|role| role.is_inverse);
        }
        for inclusion in axiom.role_inclusions().into_iter().flatten() {
            self.has_inverses |= inclusion.role.is_inverse || inclusion.chain.iter().any(|role| role.is_inverse);
        }
    }

    fn assume_negation(&mut self, question: &Axiom) -> Option<()> {
        let root = Node::Variable(0);
        let facts = match question {
            Axiom::RoleAssertion(role, from, to) => vec![edge((*from).into(), *role, (*to).into(), false)],
            Axiom::NegativeRoleAssertion(role, from, to) => vec![edge((*from).into(), *role, (*to).into(), true)],
            Axiom::SameIndividuals(all) if let [one, other] = **all => {
                vec![Assertion::Different(one.into(), other.into())]
            }
            Axiom::DifferentIndividuals(all) if let [one, other] = **all => {
                vec![Assertion::Same(other.into(), one.into())]
            }
            _ if let Some(all) = question.role_inclusions() => {
                self.cases = all.iter().map(breaking_path).collect();
                match self.cases.len() {
                    0 => vec![member(root, Concept::BOTTOM)],
                    1 => self.cases.remove(0),
                    _ => Vec::new(),
                }
            }
            _ => {
                let counter_example = |(sub, sup): &(Concept, Concept)| [normal(sub), normal_negation(sup)];
                match &question.inclusions()?[..] {
                    [(Concept::OneOf(all), sup)] if question.is_assertion() => {
                        vec![member(all[0].into(), normal_negation(sup))]
                    }
                    [only] => counter_example(only).map(|concept| member(root, concept)).into(),
                    several => {
                        self.nominals.extend(question.individuals());
                        vec![member(root, Concept::or(several.iter().map(counter_example).map(Concept::and)))]
                    }
                }
            }
        };
        self.given.extend(facts.into_iter().map(|fact| (Rule::Assumption, fact)));
        Some(())
    }

    fn tell_apart(&mut self, id: AxiomId, all: &[Individual]) {
        if all.len() > MOST_DIFFERENT {
            return self.left_out.push(id);
        }
        for (at, &one) in all.iter().enumerate() {
            let differences = all[at + 1..].iter().map(|&other| Assertion::Different(one.into(), other.into()));
            self.given.extend(differences.map(|fact| (Rule::Assertion(id), fact)));
        }
    }

    fn restrict(&mut self, id: AxiomId, role: Role, concept: &Concept, is_range: bool) {
        self.domains.entry(role).or_default().push((id, normal(concept), is_range));
    }

    fn include(&mut self, id: AxiomId, inclusions: Vec<(Concept, Concept)>) {
        for (sub, sup) in inclusions {
            match sub {
                Concept::Named(vocabulary::THING) => self.universal.push((id, normal(&sup))),
                Concept::Named(_) => self.unfoldings.entry(sub).or_default().push((id, normal(&sup))),
                _ if sup == Concept::BOTTOM => self.universal.push((id, normal_negation(&sub))),
                _ => self.universal.push((id, Concept::or([normal_negation(&sub), normal(&sup)]))),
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
                    self.unfoldings.insert(Concept::Named(name).negated(), vec![(id, normal_negation(concept))]);
                    self.definitions.push((name, concept.clone()));
                }
                waits
            });
        }
        general.append(&mut pending);
        for (id, name, concept) in general {
            self.universal.push((id, Concept::or([normal_negation(concept), Concept::Named(name)])));
        }
    }
}

impl From<Individual> for Node {
    fn from(individual: Individual) -> Self {
        Self::Individual(individual)
    }
}

fn member(node: Node, concept: Concept) -> Assertion {
    Assertion::Basic(Fact::Concept(node, concept))
}

fn edge(from: Node, role: Role, to: Node, is_there: bool) -> Assertion {
    let (from, to) = if role.is_inverse { (to, from) } else { (from, to) };
    if is_there { Assertion::Basic(Fact::Role(from, role.name, to)) } else { Assertion::NoRole(from, role.name, to) }
}

fn breaking_path(inclusion: &RoleInclusion) -> Vec<Assertion> {
    let links =
        (0..).zip(&inclusion.chain).map(|(at, &role)| edge(Node::Variable(at), role, Node::Variable(at + 1), true));
    let end = Node::Variable(inclusion.chain.len());
    links.chain([edge(Node::Variable(0), inclusion.role, end, inclusion.is_negative)]).collect()
}

/// The facts of an assertion.
fn asserted(axiom: &Axiom) -> Option<Vec<Assertion>> {
    Some(match axiom {
        Axiom::RoleAssertion(role, from, to) => vec![edge((*from).into(), *role, (*to).into(), true)],
        Axiom::NegativeRoleAssertion(role, from, to) => vec![edge((*from).into(), *role, (*to).into(), false)],
        Axiom::SameIndividuals(all) => {
            all.windows(2).map(|two| Assertion::Same(two[1].into(), two[0].into())).collect()
        }
        _ => match &axiom.is_assertion().then(|| axiom.inclusions())??[..] {
            [(Concept::OneOf(subject), concept)] => vec![member(subject[0].into(), normal(concept))],
            _ => return None,
        },
    })
}

/// Negation normal form, with `=n` as two bounds and each nominal on its own.
fn normal(concept: &Concept) -> Concept {
    spelt_out(&nnf(concept))
}

pub(super) fn normal_negation(concept: &Concept) -> Concept {
    spelt_out(&nnf_of_negation(concept))
}

fn spelt_out(concept: &Concept) -> Concept {
    let each = |all: &[Individual]| all.iter().map(|&one| Concept::OneOf([one].into())).collect::<Vec<_>>();
    match concept {
        Concept::Count(Bound::Exactly, number, role, filler) => {
            let bounds = [Bound::AtLeast, Bound::AtMost];
            Concept::and(bounds.map(|bound| Concept::Count(bound, *number, *role, spelt_out(filler).into())))
        }
        Concept::OneOf(all) if all.len() != 1 => Concept::or(each(all)),
        Concept::Not(operand)
            if let Concept::OneOf(all) = &**operand
                && all.len() != 1 =>
        {
            Concept::and(each(all).into_iter().map(Concept::negated))
        }
        _ => concept.map_operands(spelt_out),
    }
}

fn repeats(all: &[Individual]) -> bool {
    BTreeSet::from_iter(all).len() < all.len()
}

/// All of OWL 2 DL but keys, SWRL rules, and the top and bottom roles.
fn is_within_reach(axiom: &Axiom) -> bool {
    !matches!(axiom, Axiom::Key(..)) && !axiom.roles().iter().any(|role| vocabulary::is_built_in(role.name))
}

fn is_in_alc(axiom: &Axiom) -> bool {
    let is_of_a_kind = match axiom {
        Axiom::Declaration(_) | Axiom::UniqueNames | Axiom::ConceptAssertion(..) | Axiom::RoleAssertion(..) => true,
        Axiom::DifferentIndividuals(all) => !repeats(all),
        _ => inclusions(axiom).is_some(),
    };
    is_of_a_kind && outside_alc(axiom).is_none() && axiom.roles().iter().all(is_plain)
}

fn outside_alc(axiom: &Axiom) -> Option<&Concept> {
    axiom.concepts().into_iter().flat_map(Concept::subconcepts).find(|concept| match concept {
        Concept::Named(_) | Concept::And(_) | Concept::Or(_) | Concept::Not(_) => false,
        Concept::Exists(role, _) | Concept::ForAll(role, _) => !is_plain(role),
        _ => true,
    })
}
