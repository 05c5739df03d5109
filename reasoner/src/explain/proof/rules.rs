//! Saturation over a justification, written to remember each inference rather than to be fast.
//!
//! A fact is a subsumption `C ⊑ D`. The rules are those of [`Rule`], after Kazakov, Krötzsch and Simančík, *The
//! Incredible ELK*. A concept is only ever built if the problem mentions it, or as the filler of a restriction.

use rustc_hash::FxHashMap;

use super::{Rule, Steps};
use crate::explain::excerpt::Excerpt;
use crate::explain::justify::Goal;
use crate::explain::parts::subconcepts;
use crate::{Axiom, Bound, Concept, Individual, Interrupt, Name, Role, RoleProperty};

/// The step that concludes a fact. A tautology needs none.
type Evidence = Option<usize>;

/// `subject ⊑ ∃role.filler`.
#[derive(Clone)]
struct Link {
    subject: Concept,
    role: Role,
    filler: Concept,
    evidence: Evidence,
}

/// The premises by kind, each with its step.
#[derive(Default)]
struct Told {
    subsumers: FxHashMap<Concept, Vec<(Concept, usize)>>,
    disjoint: Vec<(Concept, Concept, usize)>,
    /// A range is the domain of the inverse.
    domains: Vec<(Role, Concept, usize)>,
    attribute_domains: Vec<(Name, Concept, usize)>,
    inclusions: Vec<(Role, Role, usize)>,
    chains: Vec<([Role; 2], Role, usize)>,
    /// The complex concepts that the problem mentions.
    compounds: Vec<Concept>,
}

impl Told {
    fn learn(&mut self, axiom: &Axiom, step: usize) {
        let mut include =
            |sub: Role, sup: Role| self.inclusions.extend([(sub, sup, step), (sub.inverse(), sup.inverse(), step)]);
        match axiom {
            Axiom::SubConcept(sub, sup) => self.subsumers.entry(sub.clone()).or_default().push((sup.clone(), step)),
            Axiom::DisjointConcepts(pair) if pair.len() == 2 => {
                self.disjoint.push((pair[0].clone(), pair[1].clone(), step))
            }
            Axiom::RoleDomain(role, concept) => self.domains.push((*role, concept.clone(), step)),
            Axiom::RoleRange(role, concept) => self.domains.push((role.inverse(), concept.clone(), step)),
            Axiom::AttributeDomain(name, concept) => self.attribute_domains.push((*name, concept.clone(), step)),
            Axiom::SubRole(sub, sup) => include(*sub, *sup),
            Axiom::InverseRoles(first, second) => {
                include(*first, second.inverse());
                include(second.inverse(), *first);
            }
            Axiom::RoleProperty(RoleProperty::Symmetric, role) => include(*role, role.inverse()),
            Axiom::RoleProperty(RoleProperty::Transitive, role) => self.chains.push(([*role; 2], *role, step)),
            Axiom::SubRoleChain(chain, sup) if chain.len() == 2 => self.chains.push(([chain[0], chain[1]], *sup, step)),
            _ => {}
        }
    }
}

fn nominal(individual: Individual) -> Concept {
    Concept::OneOf([individual].into())
}

fn as_individual(concept: &Concept) -> Option<Individual> {
    if let Concept::OneOf(members) = concept { (members.len() == 1).then(|| members[0]) } else { None }
}

fn as_fact(axiom: &Axiom) -> Option<(Concept, Concept)> {
    match axiom {
        Axiom::SubConcept(sub, sup) => Some((sub.clone(), sup.clone())),
        Axiom::DisjointConcepts(pair) if pair.len() == 2 => Some((Concept::And(pair.clone()), Concept::BOTTOM)),
        Axiom::ConceptAssertion(concept, individual) => Some((nominal(*individual), concept.clone())),
        Axiom::RoleAssertion(role, subject, object) => Some((nominal(*subject), Concept::HasValue(*role, *object))),
        _ => None,
    }
}

fn as_axiom(sub: &Concept, sup: &Concept) -> Axiom {
    match (as_individual(sub), sup) {
        (Some(subject), &Concept::HasValue(role, object)) if role.is_inverse => {
            Axiom::RoleAssertion(role.inverse(), object, subject)
        }
        (Some(subject), &Concept::HasValue(role, object)) => Axiom::RoleAssertion(role, subject, object),
        (Some(subject), _) => Axiom::ConceptAssertion(sup.clone(), subject),
        (None, _) => Axiom::SubConcept(sub.clone(), sup.clone()),
    }
}

fn some(role: Role, filler: &Concept) -> Concept {
    as_individual(filler).map_or_else(|| Concept::exists(role, filler.clone()), |value| Concept::HasValue(role, value))
}

/// The step that concludes the goal, if the rules reach it.
pub(super) fn derive(steps: &mut Steps, goal: &Goal, premises: &Excerpt) -> Result<Option<usize>, Interrupt> {
    let Some(target) = as_fact(&goal.axiom) else { return Ok(None) };
    let mut compounds = subconcepts(premises.axioms().map(|axiom| &**axiom).chain([&goal.axiom]));
    compounds.retain(|concept| concept.as_name().is_none());
    let most_facts = 1000 + 50 * (premises.len() + compounds.len());
    let mut told = Told { compounds, ..Told::default() };
    let mut state = State { steps, known: FxHashMap::default(), facts: Vec::new(), links: Vec::new(), absurdity: None };
    state.open(&target.0);
    for (id, axiom) in premises.iter() {
        told.learn(axiom, id.index());
        if let Some((sub, sup)) = as_fact(axiom).filter(|(sub, _)| as_individual(sub).is_some()) {
            state.open(&sub);
            state.record(sub, sup, Some(id.index()));
        }
    }
    let mut done = 0;
    while done < most_facts {
        goal.budget.check()?;
        if let Some(&evidence) = state.known.get(&target) {
            return Ok(Some(state.steps.add(goal.axiom.clone(), Rule::Lemma, Vec::from_iter(evidence))));
        } else if let Some(step) = state.absurdity.or_else(|| state.get(&target.0, &Concept::BOTTOM).flatten()) {
            return Ok(Some(state.steps.add(goal.axiom.clone(), Rule::Contradiction, vec![step])));
        }
        if done == state.facts.len() {
            // The deepest first, so that an empty filler reaches the top in one round.
            for link in state.links.clone().iter().rev() {
                goal.budget.check()?;
                state.follow(link, &told);
            }
        }
        let Some((sub, sup)) = state.facts.get(done).cloned() else { break };
        state.expand(&sub, &sup, &told);
        done += 1;
    }
    Ok(None)
}

struct State<'a> {
    steps: &'a mut Steps,
    known: FxHashMap<(Concept, Concept), Evidence>,
    /// In the order found.
    facts: Vec<(Concept, Concept)>,
    links: Vec<Link>,
    /// A step that makes an individual or `⊤` empty.
    absurdity: Option<usize>,
}

impl State<'_> {
    fn get(&self, sub: &Concept, sup: &Concept) -> Option<Evidence> {
        self.known.get(&(sub.clone(), sup.clone())).copied()
    }

    fn record(&mut self, sub: Concept, sup: Concept, evidence: Evidence) {
        if sup == Concept::BOTTOM && (sub == Concept::TOP || as_individual(&sub).is_some()) {
            self.absurdity = self.absurdity.or(evidence);
        }
        if let std::collections::hash_map::Entry::Vacant(entry) = self.known.entry((sub, sup)) {
            self.facts.push(entry.key().clone());
            entry.insert(evidence);
        }
    }

    /// Starts to collect the subsumers of a concept.
    fn open(&mut self, concept: &Concept) {
        self.record(concept.clone(), concept.clone(), None);
        self.record(concept.clone(), Concept::TOP, None);
    }

    fn conclude(&mut self, sub: &Concept, sup: Concept, rule: Rule, premises: &[Evidence]) {
        if self.get(sub, &sup).is_none() {
            let premises: Vec<usize> = premises.iter().flatten().copied().collect();
            let evidence = (!premises.is_empty()).then(|| self.steps.add(as_axiom(sub, &sup), rule, premises));
            self.record(sub.clone(), sup, evidence);
        }
    }

    /// The rules that stay within one concept's subsumers.
    fn expand(&mut self, sub: &Concept, sup: &Concept, told: &Told) {
        let this = self.get(sub, sup).flatten();
        for (above, step) in told.subsumers.get(sup).into_iter().flatten() {
            self.conclude(sub, above.clone(), Rule::Transitivity, &[this, Some(*step)]);
        }
        let mut link = |role: Role, filler: Concept| {
            self.open(&filler);
            self.links.push(Link { subject: sub.clone(), role, filler, evidence: this });
        };
        match sup {
            Concept::Exists(role, filler) | Concept::Count(Bound::AtLeast | Bound::Exactly, 1.., role, filler) => {
                link(*role, (**filler).clone());
            }
            Concept::HasValue(role, value) => {
                link(*role, nominal(*value));
                if let Some(subject) = as_individual(sub) {
                    self.record(nominal(*value), Concept::HasValue(role.inverse(), subject), this);
                }
            }
            Concept::DataExists(name, _)
            | Concept::DataHasValue(name, _)
            | Concept::DataCount(Bound::AtLeast | Bound::Exactly, 1.., name, _) => {
                for (_, domain, step) in told.attribute_domains.iter().filter(|(of, ..)| of == name) {
                    self.conclude(sub, domain.clone(), Rule::Domain, &[this, Some(*step)]);
                }
            }
            Concept::And(all) => all.iter().for_each(|one| self.conclude(sub, one.clone(), Rule::Conjunct, &[this])),
            _ => {}
        }
        for compound in &told.compounds {
            match compound {
                Concept::And(all) if all.contains(sup) => {
                    if let Some(each) = all.iter().map(|one| self.get(sub, one)).collect::<Option<Vec<_>>>() {
                        self.conclude(sub, compound.clone(), Rule::Conjunction, &each);
                    }
                }
                Concept::Or(any) if any.contains(sup) => {
                    self.conclude(sub, compound.clone(), Rule::Disjunction, &[this])
                }
                Concept::Not(inner) if compound == sup || **inner == *sup => self.clash(sub, [inner, compound], None),
                _ => {}
            }
        }
        for (first, second, step) in told.disjoint.iter().filter(|(first, second, _)| first == sup || second == sup) {
            self.clash(sub, [first, second], Some(*step));
        }
    }

    fn clash(&mut self, sub: &Concept, opposites: [&Concept; 2], axiom: Evidence) {
        if let [Some(first), Some(second)] = opposites.map(|opposite| self.get(sub, opposite)) {
            self.conclude(sub, Concept::BOTTOM, Rule::Clash, &[first, second, axiom]);
        }
    }

    /// The rules that cross a role.
    fn follow(&mut self, link: &Link, told: &Told) {
        let (Link { subject, role, filler, .. }, this) = (link, link.evidence);
        if let Some(empty) = self.get(filler, &Concept::BOTTOM) {
            return self.conclude(subject, Concept::BOTTOM, Rule::EmptyFiller, &[this, empty]);
        }
        for compound in &told.compounds {
            match compound {
                Concept::Exists(over, wanted) | Concept::Count(Bound::AtLeast, 1, over, wanted) if over == role => {
                    if let Some(inside) = self.get(filler, wanted) {
                        self.conclude(subject, compound.clone(), Rule::Existential, &[this, inside]);
                    }
                }
                Concept::ForAll(over, only) if over == role => {
                    if let Some(restricted) = self.get(subject, compound) {
                        self.narrow(link, only, Rule::Universal, restricted);
                    }
                }
                _ => {}
            }
        }
        for (of, domain, step) in &told.domains {
            if of == role {
                let rule = if role.is_inverse { Rule::Range } else { Rule::Domain };
                self.conclude(subject, domain.clone(), rule, &[this, Some(*step)]);
            } else if *of == role.inverse() {
                self.narrow(link, domain, Rule::Range, Some(*step));
            }
        }
        for (_, sup, step) in told.inclusions.iter().filter(|(sub, ..)| sub == role) {
            self.conclude(subject, some(*sup, filler), Rule::RoleInclusion, &[this, Some(*step)]);
        }
        for ([_, second], sup, step) in told.chains.iter().filter(|([first, _], ..)| first == role) {
            let onward = self.links.iter().filter(|next| next.subject == *filler && next.role == *second);
            for next in onward.cloned().collect::<Vec<_>>() {
                self.conclude(subject, some(*sup, &next.filler), Rule::RoleChain, &[this, next.evidence, Some(*step)]);
            }
        }
    }

    /// Puts a link's filler into another concept.
    fn narrow(&mut self, link: &Link, into: &Concept, rule: Rule, reason: Evidence) {
        let (subject, filler, premises) = (&link.subject, &link.filler, [link.evidence, reason]);
        if as_individual(subject).is_some() && as_individual(filler).is_some() {
            self.conclude(filler, into.clone(), rule, &premises);
        } else if self.get(filler, into).is_none() {
            let narrower = match filler {
                _ if *filler == Concept::TOP => into.clone(),
                Concept::And(all) => Concept::and(all.iter().chain([into]).cloned()),
                _ => Concept::and([filler.clone(), into.clone()]),
            };
            self.conclude(subject, some(link.role, &narrower), rule, &premises);
        }
    }
}
