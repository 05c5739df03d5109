//! Every service agrees with single entailments, which a second reasoner decides without classifying.

use dlsp_reasoner::vocabulary::{BOTTOM_ATTRIBUTE, BOTTOM_ROLE, NOTHING, THING, TOP_ATTRIBUTE, TOP_ROLE};
use dlsp_reasoner::{Axiom, Budget, Concept, Individual, Interrupt, Kind, Name, Reasoner, Role, Taxonomy};

use crate::case::{Case, Problem};
use crate::harness::{Outcome, Trial, check_with_shapes, require};

#[test]
fn services_agree_with_entailment() {
    check_with_shapes(100, property);
}

struct Judge<'a> {
    problem: &'a Problem,
    reasoner: Reasoner,
    budget: &'a Budget,
}

pub(crate) fn property(case: &Case, trial: &mut Trial) -> Outcome {
    let (problem, budget) = (&case.read().unwrap(), &trial.budget.clone());
    let (mut reasoner, mut judge) = (problem.reasoner(), Judge { problem, reasoner: problem.reasoner(), budget });
    let early = reasoner.classify_by_saturation(budget);
    let classification = reasoner.classify(budget);
    classification.interrupt.map_or(Ok(()), Err)?;
    let consistent = !judge.entails(Axiom::INCONSISTENCY)?;
    for answer in [classification.consistent, reasoner.is_consistent(budget)] {
        require!(answer.decided()? == consistent, "consistency differs", "{answer:?}");
    }
    require!(early.consistent.decided().unwrap_or(consistent) == consistent, "saturation is wrong", "on consistency");
    judge.questions(&mut reasoner)?;
    if !consistent {
        return Ok(());
    }
    trial.count(if early.interrupt.is_none() { "settled by saturation" } else { "needed the tableau" });

    let taxonomy = &classification.taxonomy;
    judge.hierarchy(taxonomy, Kind::Concept, [THING, NOTHING], Axiom::subsumption)?;
    for (sub, sup) in taxonomy.names().flat_map(|sub| taxonomy.names().map(move |sup| (sub, sup))) {
        let (claimed, holds) = (early.taxonomy.is_subsumed(sub, sup), taxonomy.is_subsumed(sub, sup));
        let agrees = if early.interrupt.is_none() { claimed == holds } else { claimed <= holds };
        require!(agrees, "saturation is wrong", "{} is {claimed}", problem.subsumption(sub, sup).0);
    }
    let sub_role = |sub, sup| Axiom::SubRole(Role::named(sub), Role::named(sup));
    judge.hierarchy(&reasoner.classify_roles(budget)?, Kind::Role, [TOP_ROLE, BOTTOM_ROLE], sub_role)?;
    let ends = [TOP_ATTRIBUTE, BOTTOM_ATTRIBUTE];
    judge.hierarchy(&reasoner.classify_attributes(budget)?, Kind::Attribute, ends, Axiom::SubAttribute)?;
    judge.realisation(&mut reasoner, taxonomy)?;
    for (text, question) in &problem.questions {
        if let Axiom::SubConcept(_, concept) | Axiom::ConceptAssertion(concept, _) = &**question {
            judge.expression(&mut reasoner, taxonomy, concept, text)?;
        }
    }
    Ok(())
}

impl Judge<'_> {
    fn entails(&mut self, axiom: Axiom) -> Result<bool, Interrupt> {
        self.reasoner.entails(&axiom, self.budget).decided()
    }

    fn show(&self, names: &[Name]) -> Vec<String> {
        names.iter().map(|&name| self.problem.reader.show(name)).collect()
    }

    fn select(&mut self, names: Vec<Name>, axiom: impl Fn(Name) -> Axiom) -> Result<Vec<Name>, Interrupt> {
        names
            .into_iter()
            .filter_map(|name| self.entails(axiom(name)).map(|yes| yes.then_some(name)).transpose())
            .collect()
    }

    fn questions(&mut self, reasoner: &mut Reasoner) -> Outcome {
        let mut all_follow = true;
        for (text, question) in &self.problem.questions {
            let follows = self.entails((**question).clone())?;
            all_follow &= follows;
            let answer = reasoner.entails(question, self.budget).decided()?;
            require!(answer == follows, "classifying changes an answer", "{text} becomes {answer}");
            if follows && let Some(support) = reasoner.support(question, self.budget) {
                let is_kept = |id, axiom: &Axiom| support.contains(&id) || !axiom.is_logical();
                let kept = reasoner.ontology().iter().filter(|(id, axiom)| is_kept(*id, axiom));
                let mut part: Reasoner = kept.map(|(_, axiom)| axiom.clone()).collect();
                require!(
                    part.entails(question, self.budget).decided()?,
                    "a support is too small",
                    "{text}: {support:?}"
                );
            }
        }
        let questions: Vec<_> = self.problem.questions.iter().map(|(_, question)| question.clone()).collect();
        let answer = reasoner.entails_all(&questions, self.budget).decided()?;
        require!(answer == all_follow, "`entails_all` differs", "it says {answer}");
        Ok(())
    }

    fn hierarchy(
        &mut self,
        taxonomy: &Taxonomy,
        kind: Kind,
        ends: [Name; 2],
        below: fn(Name, Name) -> Axiom,
    ) -> Outcome {
        let names = [&ends[..], &self.problem.signature(kind)].concat();
        let listed = Vec::from_iter(taxonomy.names());
        require!(listed == names, "a hierarchy has the wrong names", "{:?}", self.show(&listed));
        // OWL 2 DL does not let the top attribute stand on the left.
        for &sub in names.iter().filter(|&&name| name != TOP_ATTRIBUTE) {
            let above = self.select(names.clone(), |sup| below(sub, sup))?;
            let shown: Vec<Name> = names.iter().copied().filter(|&sup| taxonomy.is_subsumed(sub, sup)).collect();
            let particulars =
                || format!("above {:?}: {:?}, not {:?}", self.show(&[sub]), self.show(&shown), self.show(&above));
            require!(shown == above, "a hierarchy differs from entailment", "{}", particulars());
            if !taxonomy.is_unsatisfiable(sub) {
                let strict = Vec::from_iter(above.iter().copied().filter(|&sup| !taxonomy.is_subsumed(sup, sub)));
                require!(
                    taxonomy.parents(sub) == lowest(taxonomy, &strict),
                    "parents are not direct",
                    "{}",
                    particulars()
                );
            }
        }
        Ok(())
    }

    fn realisation(&mut self, reasoner: &mut Reasoner, taxonomy: &Taxonomy) -> Outcome {
        let realisation = reasoner.realise(self.budget);
        realisation.interrupt.map_or(Ok(()), Err)?;
        let individuals = self.problem.signature(Kind::Individual);
        let listed = sorted(realisation.individuals().collect());
        require!(listed == individuals, "realisation has the wrong names", "{:?}", self.show(&listed));
        for individual in individuals {
            let assertion = |name| Axiom::ConceptAssertion(Concept::Named(name), Individual::Named(individual));
            let types = lowest(taxonomy, &self.select(taxonomy.names().collect(), assertion)?);
            let shown = sorted(realisation.types(individual).to_vec());
            let [individual, shown_names, type_names] =
                [&[individual][..], &shown, &types].map(|names| self.show(names));
            require!(shown == types, "realisation differs", "{individual:?}: {shown_names:?}, not {type_names:?}");
        }
        Ok(())
    }

    fn expression(&mut self, reasoner: &mut Reasoner, taxonomy: &Taxonomy, concept: &Concept, text: &str) -> Outcome {
        let names = || Vec::from_iter(taxonomy.names());
        let above = self.select(names(), |name| Axiom::SubConcept(concept.clone(), Concept::Named(name)))?;
        let below = self.select(names(), |name| Axiom::SubConcept(Concept::Named(name), concept.clone()))?;
        let satisfiable = reasoner.is_satisfiable(concept, self.budget).decided()?;
        require!(satisfiable != above.contains(&NOTHING), "`is_satisfiable` differs", "for the concept in {text}");

        let placement = reasoner.place(concept, self.budget)?;
        let (equal, strictly_above): (Vec<Name>, Vec<Name>) = above.iter().partition(|name| below.contains(name));
        let is_lower = |name: &Name| !equal.contains(name) && !taxonomy.is_unsatisfiable(*name);
        let strictly_below = Vec::from_iter(below.iter().copied().filter(is_lower));
        let agrees = sorted(placement.equivalents.clone()) == equal
            && (!satisfiable || sorted(placement.parents.clone()) == lowest(taxonomy, &strictly_above))
            && sorted(placement.children.clone())
                == extremes(taxonomy, &strictly_below, |a, b| taxonomy.is_subsumed(b, a));
        require!(agrees, "`place` differs", "{placement:?} for the concept in {text}");

        let assertion = |name| Axiom::ConceptAssertion(concept.clone(), Individual::Named(name));
        let instances = self.select(self.problem.signature(Kind::Individual), assertion)?;
        let shown = sorted(reasoner.instances(concept, self.budget)?);
        require!(shown == instances, "`instances` differs", "{:?} for the concept in {text}", self.show(&shown));
        Ok(())
    }
}

fn lowest(taxonomy: &Taxonomy, names: &[Name]) -> Vec<Name> {
    extremes(taxonomy, names, |first, second| taxonomy.is_subsumed(first, second))
}

/// The leaders among the names that no other leader among them precedes.
fn extremes(taxonomy: &Taxonomy, names: &[Name], precedes: impl Fn(Name, Name) -> bool) -> Vec<Name> {
    let leaders = || names.iter().copied().filter(|&name| taxonomy.leader(name) == name);
    leaders().filter(|&name| !leaders().any(|other| other != name && precedes(other, name))).collect()
}

fn sorted(mut names: Vec<Name>) -> Vec<Name> {
    names.sort();
    names
}
