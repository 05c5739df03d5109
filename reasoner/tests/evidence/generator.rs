//! Small random ontologies in each logic. The signature is tiny, so that the axioms interact.

use crate::case::Case;
use crate::grammar::*;
use crate::puzzles;
use crate::random::Random;
use crate::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Logic {
    El,
    Horn,
    Alc,
    Shiq,
    Shoiq,
    Sroiq,
    SroiqD,
    /// With a terminology, for the textbook methods.
    Al,
    Aln,
    /// Shapes of real ontologies: parts and wholes, schedules, many facts about individuals, and concepts defined by them.
    Anatomy,
    Puzzle,
    Records,
    Catalogue,
}

impl Logic {
    pub(crate) const ALL: [Self; 7] =
        [Self::El, Self::Horn, Self::Alc, Self::Shiq, Self::Shoiq, Self::Sroiq, Self::SroiqD];

    pub(crate) const SHAPES: [Self; 4] = [Self::Anatomy, Self::Puzzle, Self::Records, Self::Catalogue];

    pub(crate) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    fn grammar(self) -> &'static [&'static [Rule]] {
        match self {
            Self::Al => &[TERMINOLOGIES],
            Self::Aln => &[TERMINOLOGIES, UNQUALIFIED_COUNTING],
            Self::Anatomy => &[ANATOMY],
            Self::Puzzle => &[BASE, BOOLEAN],
            Self::Records => &[BASE, HIERARCHY, INVERSES, HORN, RECORDS],
            Self::Catalogue => &[CATALOGUE],
            Self::El => &[BASE, HIERARCHY, CHAINS],
            Self::Horn => &[BASE, HIERARCHY, INVERSES, HORN],
            Self::Alc => &[BASE, BOOLEAN],
            Self::Shiq => &[BASE, BOOLEAN, HIERARCHY, INVERSES, COUNTING],
            Self::Shoiq => &[BASE, BOOLEAN, HIERARCHY, INVERSES, COUNTING, NOMINALS, NOMINALS_WITH_COUNTING],
            Self::Sroiq => &[BASE, BOOLEAN, HIERARCHY, INVERSES, COUNTING, NOMINALS, CHAINS, RICH_ROLES],
            Self::SroiqD => &[BASE, BOOLEAN, HIERARCHY, INVERSES, COUNTING, NOMINALS, CHAINS, RICH_ROLES, DATA],
        }
    }
}

const CONCEPTS: &str = ":A:B:C:D:E:F:G:H:I:J:K:L:M:N:O:P:Q:R:S";
const INDIVIDUALS: &str = ":a:b:c:d:e:f:g:h";

struct Generator {
    random: Random,
    rules: Vec<Rule>,
    concepts: usize,
    simple_roles: usize,
    individuals: usize,
    text: String,
}

/// `size` multiplies the numbers of axioms, concepts and individuals.
pub(crate) fn generate(logic: Logic, seed: u64, size: usize) -> Case {
    let mut random = Random(seed ^ ((logic as u64) << 56));
    let is_horn = matches!(logic, Logic::El | Logic::Horn);
    let (concepts, simple_roles, individuals) =
        (random.between(2, if is_horn { 6 } else { 4 }), random.between(1, 2), random.between(1, 3));
    let (axioms, depth) = (random.between(2, if is_horn { 14 } else { 9 }), random.between(1, 2));
    let is_terminology = matches!(logic, Logic::Al | Logic::Aln);
    let (axioms, depth) = if is_terminology { (axioms % 3, depth + 1) } else { (axioms, depth) };
    // Ontologies with no individuals take other paths through a reasoner, so a third of the cases have no facts.
    let has_facts = random.below(3) > 0;
    let mut rules = logic.grammar().concat();
    rules.retain(|rule| rule.0 != 'F' || has_facts);
    let (axioms, concepts, individuals) = match logic {
        Logic::Anatomy => (10 + 3 * axioms, 6 + 2 * concepts, individuals),
        Logic::Puzzle => (axioms % 2, concepts, individuals),
        Logic::Records => (12 + 3 * axioms, 4 + concepts, 5 + individuals),
        Logic::Catalogue => (8 + 2 * axioms, 4 + concepts, 2 + individuals),
        _ => (axioms, concepts, individuals),
    };
    let (axioms, concepts, individuals) = (axioms * size, concepts * size, individuals * size);
    let mut generator = Generator { random, rules, concepts, simple_roles, individuals, text: String::new() };
    let mut axioms = generator.terms(axioms, "XFO", depth);
    let questions = generator.terms(4, "XFQ", depth);
    if logic == Logic::Puzzle {
        axioms.extend(puzzles::axioms(&mut generator.random, size));
    }
    if axioms.iter().chain(&questions).any(|term| term.heads().contains(&":T")) {
        generator.expand("DatatypeDefinition(:T $G)", 0);
        axioms.extend(Term::parse_all(&generator.text));
    }
    Case { seed, axioms, questions }
}

impl Generator {
    fn terms(&mut self, count: usize, symbols: &str, depth: usize) -> Vec<Term> {
        for _ in 0..count {
            let template = self.choose(symbols);
            self.expand(template, depth);
            self.text.push(' ');
        }
        Term::parse_all(&std::mem::take(&mut self.text))
    }

    fn choose(&mut self, symbols: &str) -> &'static str {
        let rules = || self.rules.iter().filter(|rule| symbols.contains(rule.0));
        let mut ticket = self.random.below(rules().map(|rule| rule.1).sum());
        rules().find(|rule| ticket.checked_sub(rule.1).map(|rest| ticket = rest).is_none()).unwrap().2
    }

    /// One of the first `count` names, of two characters each.
    fn name(&mut self, names: &'static str, count: usize) -> &'static str {
        let start = 2 * self.random.below(count.min(names.len() / 2));
        &names[start..start + 2]
    }

    fn expand(&mut self, template: &str, depth: usize) {
        let mut pieces = template.split('$');
        self.text += pieces.next().unwrap();
        for piece in pieces {
            let (symbol, rest) = piece.split_at(1);
            let template = match symbol {
                "A" => self.name(CONCEPTS, self.concepts),
                "s" => self.name(":r:s", self.simple_roles),
                "I" => self.name(INDIVIDUALS, self.individuals),
                "C" | "L" | "H" if depth == 0 => "$l",
                _ => self.choose(symbol),
            };
            let nests = matches!(symbol, "C" | "L" | "H") && template.contains('(');
            self.expand(template, depth - usize::from(nests));
            self.text += rest;
        }
    }
}
