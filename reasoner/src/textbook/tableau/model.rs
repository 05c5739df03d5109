//! Reads a model off an open branch.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::branch::Claim;
use super::rules::is_transitivity;
use super::{Aim, Tableau};
use crate::textbook::{Assertion, Fact, Node};
use crate::{Axiom, Element, Interpretation, ModelChecker, Name, Order, vocabulary};

/// In nodes.
const LARGEST_MODEL: usize = 500;

impl Tableau<'_> {
    /// The nodes become the elements, and a name holds where the branch says so. An edge to a blocked node leads back to
    /// its blocker. Beyond ALC that can break an axiom, and then there is none.
    pub(super) fn read_model(&self, axioms: &[&Axiom], question: &Axiom) -> Option<(Interpretation, Vec<Node>)> {
        let claims = || (0..self.branch.len()).filter_map(|at| self.branch.get(at)).map(|(claim, _)| claim);
        let given = self.problem.given.iter().filter_map(|(_, fact)| subject(fact));
        let all: IndexSet<Node, FxBuildHasher> = given.chain(claims().flat_map(Claim::nodes)).collect();
        if all.len() > LARGEST_MODEL {
            return None;
        }
        let (mut nodes, mut places) = (Vec::new(), FxHashMap::default());
        for &node in all.iter().filter(|&&node| self.branch.is_live(node)) {
            if self.branch.parents.get(&node).is_some_and(|parent| !nodes.contains(parent)) {
                continue;
            }
            let blocker = self.blocking(node).filter(|_| self.problem.has_inverses || self.needs_nodes(node));
            let place = blocker.and_then(|(_, by)| places.get(&by).copied()).unwrap_or_else(|| {
                nodes.push(node);
                nodes.len() - 1
            });
            places.insert(node, place);
        }
        let mut model = Interpretation { elements: vec![Element::default(); nodes.len()], witness: 0 };
        let place_of = |node| places.get(&self.branch.survivor(node, &mut Vec::new())).copied();
        model.witness = place_of(*all.first()?)?;
        for &node in &all {
            if let Node::Individual(individual) = node {
                model.elements[place_of(node)?].individuals.push(individual);
            }
        }
        for claim in claims() {
            match claim {
                Claim::Member(node, term) if let Some(&at) = places.get(&node) => {
                    let name = self.terms.get(term).0.as_name().filter(|&name| name != vocabulary::THING);
                    model.elements[at].concepts.extend(name);
                }
                Claim::Edge(from, role, to) if let (Some(&from), Some(&to)) = (places.get(&from), places.get(&to)) => {
                    model.elements[from].successors.push((role, to));
                }
                _ => {}
            }
        }
        self.close_transitively(&mut model);
        self.apply_definitions(&mut model);
        for element in &mut model.elements {
            element.concepts.order();
            element.concepts.dedup();
            element.successors.order();
            element.successors.dedup();
        }
        let checker = ModelChecker::new(&model, axioms.iter().copied());
        let is_model = || axioms.iter().all(|axiom| checker.holds(axiom) != Some(false));
        (self.aim == Aim::Alc || is_model() && checker.holds(question) == Some(false)).then_some((model, nodes))
    }

    /// Adds the edges that transitivity implies, and those of the roles above.
    fn close_transitively(&self, model: &mut Interpretation) {
        let inclusions = || self.problem.role_inclusions.iter().map(|(_, it)| it).filter(|it| !it.is_negative);
        let edges = model.elements.iter().enumerate();
        let mut edges: IndexSet<(usize, Name, usize), FxBuildHasher> =
            edges.flat_map(|(from, it)| it.successors.iter().map(move |&(role, to)| (from, role, to))).collect();
        let mut next = 0;
        while let Some(&(from, name, to)) = edges.get_index(next) {
            for inclusion in inclusions().filter(|inclusion| inclusion.chain[0].name == name) {
                if is_transitivity(inclusion) {
                    for other in 0..model.elements.len() {
                        edges.extend(edges.contains(&(to, name, other)).then_some((from, name, other)));
                        edges.extend(edges.contains(&(other, name, from)).then_some((other, name, to)));
                    }
                } else if let [sub] = inclusion.chain[..] {
                    let (from, to) = if sub.is_inverse == inclusion.role.is_inverse { (from, to) } else { (to, from) };
                    edges.insert((from, inclusion.role.name, to));
                }
            }
            next += 1;
        }
        edges.into_iter().for_each(|(from, role, to)| model.elements[from].successors.push((role, to)));
    }

    /// Puts each element into the defined concepts whose definitions it meets.
    fn apply_definitions(&self, model: &mut Interpretation) {
        for (name, concept) in &self.problem.definitions {
            let checker = ModelChecker::new(model, []);
            for (at, element) in model.elements.iter_mut().enumerate() {
                if !element.concepts.contains(name) && checker.is_instance(at, concept) == Some(true) {
                    element.concepts.push(*name);
                }
            }
        }
    }
}

/// The node of a given concept, which has no fact on the branch if that concept is `⊤`.
fn subject(fact: &Assertion) -> Option<Node> {
    match fact {
        Assertion::Basic(Fact::Concept(node, _) | Fact::Role(node, ..)) => Some(*node),
        _ => None,
    }
}
