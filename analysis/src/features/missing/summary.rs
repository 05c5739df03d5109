//! Takes a goal apart, and says in one sentence which parts hold and which do not.

use dlsp_reasoner::{Axiom, Bound, Concept, Name, vocabulary};

use super::english::{Gap, listed};
use super::goal::{Inclusion, complement, demanded, inclusions, individual};
use super::knowledge::Knowledge;
use crate::ontology::snapshot::Snapshot;
use crate::reasoning::session::Session;

/// How many definitions deep a part that fails is unfolded.
const DEPTH: u8 = 3;
/// How many parts of each kind the sentence names.
const MOST_NAMED: usize = 3;

/// The parts of what an inclusion claims of its subject.
#[derive(Default)]
struct Parts {
    holding: Vec<Concept>,
    open: Vec<Concept>,
    /// Those whose opposite follows.
    refuted: Vec<Concept>,
}

impl Session {
    /// For a goal that does not follow. None if it has a name that the ontology lacks or no parts to speak of, or if the
    /// budget ran out.
    pub fn what_is_missing(&mut self, goal: &Axiom) -> Option<String> {
        if !self.knows_names_of(goal) || *goal == Axiom::INCONSISTENCY {
            return None;
        }
        let mut known = Knowledge::new(&mut self.reasoner, self.budget.clone());
        let all = inclusions(goal);
        let failing: Vec<&Inclusion> = all.iter().filter(|it| !known.follows(&it.sub, &it.sup)).collect();
        let mut sentence = match failing.first() {
            Some(first) => self.snapshot.summarise(first, &mut known),
            None => format!("Nothing in the ontology forces {}", self.snapshot.display_axiom(goal)),
        };
        match (all.len(), failing.len(), goal) {
            (2, 1, Axiom::EquivalentConcepts(_)) => sentence += "; the other direction holds",
            (2, 2, Axiom::EquivalentConcepts(_)) => sentence += "; the other direction does not follow either",
            (2.., 1, _) => sentence += "; the rest holds",
            (_, 2.., _) => sentence += &format!("; {} of its {} parts do not follow", failing.len(), all.len()),
            _ => {}
        }
        known.interrupt.is_none().then_some(sentence + ".")
    }
}

impl Parts {
    fn sort(&mut self, sub: &Concept, sup: &Concept, depth: u8, known: &mut Knowledge) {
        for part in sup.conjuncts().filter(|&part| *part != Concept::TOP) {
            let stated = part.as_name().filter(|_| depth > 0).map(|name| known.concept(name));
            let definition = stated.iter().flat_map(|it| &it.definitions).find(|it| it.as_name().is_none());
            // Below the goal itself, a name says more than a definition of which nothing holds.
            let definition = definition
                .filter(|it| depth == DEPTH && part == sup || it.conjuncts().any(|it| known.follows(sub, it)));
            let list = match definition {
                _ if known.follows(sub, part) => &mut self.holding,
                Some(definition) => {
                    self.sort(sub, definition, depth - 1, known);
                    continue;
                }
                None if known.follows(sub, &complement(part)) => &mut self.refuted,
                None => &mut self.open,
            };
            if !list.contains(part) {
                list.push(part.clone());
            }
        }
    }
}

impl Snapshot {
    /// Without its full stop.
    fn summarise(&self, Inclusion { sub, sup }: &Inclusion, known: &mut Knowledge) -> String {
        let (subject, pronoun) = match (individual(sub), sub) {
            (Some(it), _) => (self.display(it.name()), self.display(it.name())),
            (_, &Concept::Named(vocabulary::THING)) => ("an arbitrary thing".into(), "it".into()),
            (_, &Concept::Named(name)) => (self.display(name), "it".into()),
            _ => (format!("something that {}", self.predicate(&dlsp_reasoner::textbook::nnf(sub))), "it".into()),
        };
        if *sup == Concept::BOTTOM {
            return format!("There is no contradiction in what is said of {subject}");
        }
        let mut parts = Parts::default();
        parts.sort(sub, sup, DEPTH, known);
        // Only names keep their case.
        let is_name = individual(sub).is_some() || sub.as_name().is_some_and(|it| it != vocabulary::THING);
        let opening = if is_name { subject.clone() } else { capitalised(&subject) };
        if let (Some(name), []) = (sup.as_name().filter(|_| parts.open == [sup.clone()]), &parts.refuted[..])
            && let Some(conditions) = met_conditions(sub, name, known)
        {
            let (met, name) = (self.predicates(&conditions), self.display(name));
            return format!(
                "{opening} {met}, like every {name}, but {name} has no definition (≡) that makes this enough"
            );
        }
        if parts.holding.is_empty() {
            parts.holding = background(sub, &parts, known);
        }
        let who = if parts.holding.is_empty() { &subject } else { &pronoun };
        let failure = if parts.refuted.is_empty() {
            self.describe_gaps(sub, who, &pronoun, &parts.open, known)
        } else {
            let opposites: Vec<Concept> = parts.refuted.iter().map(complement).collect();
            let who = if parts.holding.is_empty() { &opening } else { who };
            match parts.refuted == [sup.clone()] {
                true => return format!("The opposite follows: {subject} {}", self.predicates(&opposites)),
                false => format!("{who} {}, which rules this out", self.predicates(&opposites)),
            }
        };
        match parts.holding.is_empty() {
            true if parts.refuted.is_empty() => capitalised(&failure),
            true => failure,
            false => format!("{opening} {}, but {failure}", self.predicates(&parts.holding)),
        }
    }

    fn predicates(&self, concepts: &[Concept]) -> String {
        let mut named: Vec<String> = concepts.iter().take(MOST_NAMED).map(|it| self.predicate(it)).collect();
        named.extend((concepts.len() > MOST_NAMED).then(|| "more".into()));
        listed(named, "and")
    }

    /// A clause for each kind of gap. The first calls the subject `who`.
    fn describe_gaps(
        &self,
        sub: &Concept,
        who: &str,
        pronoun: &str,
        open: &[Concept],
        known: &mut Knowledge,
    ) -> String {
        let (mut clauses, mut allowed, mut possible, mut unsaid) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for part in open.iter().take(MOST_NAMED) {
            match (self.possibly_same(sub, part, known), self.gap(part)) {
                (Some(clause), _) => clauses.push(clause),
                (_, Gap::Allowed(phrase)) => allowed.push(phrase),
                (_, Gap::Possible(phrase)) => possible.push(phrase),
                (_, Gap::Unsaid(phrase)) => unsaid.push(phrase),
            }
        }
        let mut who = std::iter::once(who).chain(std::iter::repeat(pronoun));
        let mut clause = |phrases: Vec<String>, lead: &dyn Fn(&str) -> String, link: &str| {
            if !phrases.is_empty() {
                clauses.push(format!("{} {}", lead(who.next().unwrap_or(pronoun)), phrases.join(link)));
            }
        };
        let nor_that = format!(", nor that {pronoun} ");
        clause(unsaid, &|who| format!("nothing says that {who}"), &nor_that);
        clause(allowed, &|who| format!("nothing keeps {who} from"), ", nor from ");
        clause(possible, &|who| format!("nothing rules out that {who}"), &nor_that);
        clauses.extend((open.len() > MOST_NAMED).then(|| "more is missing".into()));
        clauses.join(", and ")
    }

    /// Where an individual has as many successors as are wanted, but they need not differ.
    fn possibly_same(&self, sub: &Concept, part: &Concept, known: &mut Knowledge) -> Option<String> {
        let &Concept::Count(Bound::AtLeast, number @ 2.., role, ref filler) = part else { return None };
        let mut names = Vec::new();
        for (own, successor) in known.asserted(individual(sub)?).iter().filter_map(demanded) {
            if let Some(it) = individual(&successor).map(|it| self.display(it.name())).filter(|it| !names.contains(it))
                && names.len() < number as usize
                && known.is_subrole(own, role)
                && known.follows(&successor, filler)
            {
                names.push(it);
            }
        }
        (names.len() == number as usize).then(|| {
            let (names, wanted) = (listed(names, "and"), self.predicate(part));
            format!(
                "nothing says that {names} are different, so it is open whether {} {wanted}",
                self.display_subject(sub)
            )
        })
    }

    fn display_subject(&self, sub: &Concept) -> String {
        individual(sub).map_or_else(|| self.display_concept(sub), |it| self.display(it.name()))
    }
}

/// What every instance of a concept without a definition is, if that is more than one parent and `sub` is all of it.
fn met_conditions(sub: &Concept, name: Name, known: &mut Knowledge) -> Option<Vec<Concept>> {
    let stated = known.concept(name);
    let is_telling = stated.necessary.len() > 1 || stated.necessary.first()?.as_name().is_none();
    let is_met =
        is_telling && stated.definitions.is_empty() && stated.necessary.iter().all(|it| known.follows(sub, it));
    is_met.then(|| stated.necessary.clone())
}

/// Where no part holds: what is stated of the subject along the roles of the open parts, or else its parents.
fn background(sub: &Concept, parts: &Parts, known: &mut Knowledge) -> Vec<Concept> {
    let stated = match (individual(sub), sub.as_name()) {
        (Some(it), _) => known.asserted(it),
        (_, Some(name)) if name != vocabulary::THING => known.concept(name).necessary.clone(),
        _ => Vec::new(),
    };
    let is_akin = |it: &&Concept| parts.open.iter().any(|open| open.role() == it.role());
    let is_plain = |it: &&Concept| it.role().is_some() || it.as_name().is_some_and(|name| name != vocabulary::THING);
    stated.iter().filter(is_akin).filter(is_plain).cloned().collect()
}

fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
