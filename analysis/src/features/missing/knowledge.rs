//! What the ontology states about a name, and whether an inclusion follows. Each is looked up once.

use std::rc::Rc;

use dlsp_reasoner::textbook::nnf;
use dlsp_reasoner::{Answer, Axiom, Budget, Concept, Individual, Interrupt, Name, Reasoner, Role, RoleProperty};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::goal::{complement, having_value, nominal};

/// Of a longer disjunction, nobody rules out all cases but one.
const MOST_CASES: usize = 3;

/// What the axioms say of a concept name. All concepts are in negation normal form.
#[derive(Default)]
pub(super) struct Stated {
    /// The conjuncts of what it is under.
    pub(super) necessary: Vec<Concept>,
    /// The expressions that it is equivalent to.
    pub(super) definitions: Vec<Concept>,
    /// The other expressions that are under it, as by a general inclusion or a domain.
    pub(super) sufficient: Vec<Concept>,
    pub(super) disjoint: Vec<Name>,
}

/// What the axioms say of a role name.
#[derive(Default)]
pub(super) struct StatedRole {
    pub(super) above: Vec<Role>,
    pub(super) inverse: Option<Name>,
    pub(super) has_domain: bool,
    pub(super) has_range: bool,
    /// The chains that imply it. Transitivity is one.
    pub(super) chains: Vec<Box<[Role]>>,
}

pub(super) struct Knowledge<'a> {
    pub(super) reasoner: &'a mut Reasoner,
    pub(super) budget: Budget,
    /// Why a question got no answer. It then counts as not following, so what was built on it may be off.
    pub(super) interrupt: Option<Interrupt>,
    answers: FxHashMap<Axiom, bool>,
    concepts: FxHashMap<Name, Rc<Stated>>,
    roles: FxHashMap<Name, Rc<StatedRole>>,
}

impl<'a> Knowledge<'a> {
    pub(super) fn new(reasoner: &'a mut Reasoner, budget: Budget) -> Self {
        let (answers, concepts, roles) = Default::default();
        Self { reasoner, budget, interrupt: None, answers, concepts, roles }
    }

    pub(super) fn follows(&mut self, sub: &Concept, sup: &Concept) -> bool {
        if sub == sup || *sup == Concept::TOP {
            return true;
        }
        let question = Axiom::SubConcept(sub.clone(), sup.clone());
        if let Some(&answer) = self.answers.get(&question) {
            return answer;
        }
        let answer = self.reasoner.entails(&question, &self.budget);
        if let Answer::Unknown(interrupt) = answer {
            self.interrupt = self.interrupt.or(Some(interrupt).filter(|&it| it != Interrupt::Unsupported));
        }
        self.answers.insert(question, answer == Answer::Yes);
        answer == Answer::Yes
    }

    pub(super) fn mentioning(&self, name: Name) -> impl Iterator<Item = &Axiom> {
        let ontology = self.reasoner.ontology();
        ontology.mentioning(name).iter().filter_map(|&id| ontology.get(id)).map(|axiom| &**axiom)
    }

    pub(super) fn concept(&mut self, name: Name) -> Rc<Stated> {
        if let Some(stated) = self.concepts.get(&name) {
            return stated.clone();
        }
        let (this, mut stated) = (Concept::Named(name), Stated::default());
        let gives = |concept: &Concept| concept.conjuncts().any(|conjunct| *conjunct == this);
        for axiom in self.mentioning(name) {
            stated.sufficient.extend(side_doors(axiom, &this));
            match axiom {
                Axiom::SubConcept(sub, sup) if *sub == this => stated.necessary.extend(nnf(sup).conjuncts().cloned()),
                Axiom::SubConcept(sub, sup) if sub.as_name().is_none() && gives(sup) => {
                    stated.sufficient.push(nnf(sub))
                }
                Axiom::EquivalentConcepts(all) if all.contains(&this) => {
                    for other in all.iter().filter(|&other| *other != this).map(nnf) {
                        stated.necessary.extend(other.conjuncts().cloned());
                        stated.definitions.push(other);
                    }
                }
                Axiom::Partition(whole, parts) if *whole == name => {
                    stated.necessary.push(nnf(&Concept::Or(parts.clone())));
                    stated.definitions.push(nnf(&Concept::Or(parts.clone())));
                }
                Axiom::DisjointConcepts(all) | Axiom::Partition(_, all) if all.contains(&this) => {
                    stated.disjoint.extend(all.iter().filter_map(Concept::as_name).filter(|&other| other != name));
                }
                Axiom::RoleDomain(role, domain) if gives(domain) => {
                    stated.sufficient.push(Concept::exists(*role, Concept::TOP));
                }
                Axiom::RoleRange(role, range) if gives(range) => {
                    stated.sufficient.push(Concept::exists(role.inverse(), Concept::TOP));
                }
                Axiom::AttributeDomain(attribute, domain) if gives(domain) => {
                    stated.sufficient.push(having_value(*attribute));
                }
                _ => {}
            }
        }
        stated.necessary = IndexSet::<Concept>::from_iter(stated.necessary).into_iter().collect();
        self.concepts.entry(name).or_insert(stated.into()).clone()
    }

    /// The conjuncts of what is asserted of an individual, with its links in both directions as restrictions.
    pub(super) fn asserted(&self, individual: Individual) -> Vec<Concept> {
        let mut facts = IndexSet::<Concept>::new();
        for axiom in self.mentioning(individual.name()) {
            match *axiom {
                Axiom::ConceptAssertion(ref concept, of) if of == individual => {
                    facts.extend(nnf(concept).conjuncts().cloned());
                }
                Axiom::RoleAssertion(role, from, to) => {
                    facts.extend((from == individual).then(|| Concept::exists(role, nominal(to))));
                    facts.extend((to == individual).then(|| Concept::exists(role.inverse(), nominal(from))));
                }
                _ => {}
            }
        }
        facts.into_iter().collect()
    }

    pub(super) fn role(&mut self, name: Name) -> Rc<StatedRole> {
        if let Some(stated) = self.roles.get(&name) {
            return stated.clone();
        }
        let (this, mut stated) = (Role::named(name), StatedRole::default());
        // What is said of the inverse is said of the role, the other way round.
        let beside = |own: Role, other: Role| if own.is_inverse { other.inverse() } else { other };
        for axiom in self.mentioning(name) {
            match *axiom {
                Axiom::SubRole(sub, sup) if sub.name == name => stated.above.push(beside(sub, sup)),
                Axiom::EquivalentRoles(ref all) if let Some(&own) = all.iter().find(|it| it.name == name) => {
                    stated.above.extend(all.iter().map(|&other| beside(own, other)));
                }
                Axiom::InverseRoles(one, other) => {
                    let inverse = if one.name == name { beside(one, other) } else { beside(other, one) };
                    stated.above.push(inverse.inverse());
                    stated.inverse = stated.inverse.or((!inverse.is_inverse).then_some(inverse.name));
                }
                Axiom::RoleProperty(RoleProperty::Symmetric, _) => {
                    stated.above.push(this.inverse());
                    stated.inverse = Some(name);
                }
                Axiom::RoleDomain(role, _) if role == this => stated.has_domain = true,
                Axiom::RoleRange(role, _) if role == this => stated.has_range = true,
                Axiom::RoleProperty(RoleProperty::Transitive, _) => stated.chains.push([this, this].into()),
                Axiom::SubRoleChain(ref chain, sup) if sup == this => stated.chains.push(chain.clone()),
                _ => {}
            }
        }
        self.roles.entry(name).or_insert(stated.into()).clone()
    }

    /// The role and those that stated inclusions and inverses put above it, nearest first.
    pub(super) fn roles_above(&mut self, role: Role) -> IndexSet<Role> {
        let (mut reached, mut done) = (IndexSet::from([role]), 0);
        while let Some(&role) = reached.get_index(done) {
            let stated = self.role(role.name);
            reached.extend(stated.above.iter().map(|&above| if role.is_inverse { above.inverse() } else { above }));
            done += 1;
        }
        reached
    }

    pub(super) fn is_subrole(&mut self, sub: Role, sup: Role) -> bool {
        sub == sup || self.roles_above(sub).contains(&sup)
    }

    /// An inverse by its own name, if it has one.
    pub(super) fn by_name(&mut self, role: Role) -> Role {
        self.role(role.name).inverse.filter(|_| role.is_inverse).map_or(role, Role::named)
    }
}

/// What an axiom puts under a concept without saying so: `A ⊑ ∀r.C` gives `∃r⁻.A`, and `A ⊑ B ⊔ C` gives `A ⊓ ¬B`.
fn side_doors(axiom: &Axiom, concept: &Concept) -> Vec<Concept> {
    let (whole, condition) = match axiom {
        Axiom::SubConcept(sub, sup) => (sub.clone(), sup),
        Axiom::EquivalentConcepts(all)
            if let [name @ Concept::Named(_), other] | [other, name @ Concept::Named(_)] = &all[..] =>
        {
            (name.clone(), other)
        }
        Axiom::ConceptAssertion(asserted, of) => (nominal(*of), asserted),
        _ => return Vec::new(),
    };
    let door = |conjunct: &Concept| match conjunct {
        Concept::ForAll(role, filler) if filler.conjuncts().any(|it| it == concept) => {
            Some(Concept::exists(role.inverse(), nnf(&whole)))
        }
        Concept::Or(cases) if cases.contains(concept) && cases.len() <= MOST_CASES => {
            let others = cases.iter().filter(|&it| it != concept).map(complement);
            Some(Concept::and([nnf(&whole)].into_iter().chain(others)))
        }
        _ => None,
    };
    if whole == *concept { Vec::new() } else { condition.conjuncts().filter_map(door).collect() }
}
