//! Concepts in plain English, as far as the names of their roles allow.

use dlsp_reasoner::{Bound, Concept, Name, Role};

use super::goal::{complement, demanded, individual};
use crate::ontology::snapshot::{Snapshot, is_word};
use crate::output::phrases::{counted, shorten_to};
use crate::source::resolve::split_iri;

/// In characters.
const LONGEST_FORMULA: usize = 80;
const PREPOSITIONS: [&str; 12] = ["of", "in", "to", "by", "from", "with", "on", "at", "for", "into", "than", "about"];

/// How a role reads after its subject.
enum Verb {
    /// `hasTopping`: it has a topping.
    Has(String),
    /// `eats`, `partOf`, `r`: it eats, it is part of, it is linked by r to.
    Does(String),
}

/// Something that could be so, and would keep a concept from holding.
pub(super) enum Gap {
    /// After "nothing keeps it from".
    Allowed(String),
    /// After "nothing rules out that it".
    Possible(String),
    /// After "nothing says that it".
    Unsaid(String),
}

impl Snapshot {
    /// The words of its label or its local name, in lower case. None for a name that is only a number.
    pub(super) fn words_of(&self, name: Name) -> Vec<String> {
        let local = Some(split_iri(self.names().iri(name)).1).filter(|it| is_word(it));
        let (mut words, mut previous) = (Vec::<String>::new(), ' ');
        for letter in self.telling_label(name).or(local).unwrap_or_default().chars() {
            if letter.is_alphanumeric() {
                match words.last_mut() {
                    Some(word) if previous.is_alphanumeric() && !(previous.is_lowercase() && letter.is_uppercase()) => {
                        word.extend(letter.to_lowercase());
                    }
                    _ => words.push(letter.to_lowercase().collect()),
                }
            }
            previous = letter;
        }
        words
    }

    fn verb(&self, role: Role) -> Verb {
        let words = if role.is_inverse { Vec::new() } else { self.words_of(role.name) };
        let is_preposition = |word: &String| PREPOSITIONS.contains(&word.as_str());
        let is_verb =
            |word: &str| word.len() > 1 && word.ends_with('s') && !word.ends_with("ss") && !word.ends_with("us");
        match &words[..] {
            [has, noun @ ..] if has == "has" && !noun.is_empty() && !noun.iter().any(is_preposition) => {
                Verb::Has(noun.join(" "))
            }
            [first, rest @ ..] if is_verb(first) && rest.last().is_none_or(is_preposition) => {
                Verb::Does(words.join(" "))
            }
            [first, .., last] if is_preposition(last) && !is_verb(first) => {
                Verb::Does(format!("is {}", words.join(" ")))
            }
            _ => Verb::Does(format!("is linked by {} to", self.display_role(role))),
        }
    }

    /// A filler, to follow "is" or "some".
    fn kind(&self, concept: &Concept) -> String {
        let is_simple = |it: &Concept| it.as_name().is_some();
        match concept {
            Concept::Named(name) => self.display(*name),
            Concept::OneOf(all) => listed(all.iter().map(|it| self.display(it.name())).collect(), "or"),
            Concept::Or(all) if all.iter().all(is_simple) => listed(all.iter().map(|it| self.kind(it)).collect(), "or"),
            _ => format!("({})", shorten_to(self.display_concept(concept), LONGEST_FORMULA)),
        }
    }

    /// What narrows a noun down to a filler, with a space before it. Nothing for `⊤`.
    fn that_is(&self, filler: &Concept, is_plural: bool) -> String {
        let is = if is_plural { "are" } else { "is" };
        let is_negated = |it: &Concept| matches!(it, Concept::Not(_));
        match filler {
            _ if *filler == Concept::TOP => String::new(),
            _ if filler.conjuncts().all(is_negated) => format!(" that {is} not {}", self.kind(&complement(filler))),
            _ if filler.role().is_some() && !is_plural => format!(" that {}", self.predicate(filler)),
            _ => format!(" that {is} {}", self.kind(filler)),
        }
    }

    /// The object of "has" or of another verb, for a successor that exists.
    fn one_successor(&self, verb: &Verb, filler: &Concept) -> String {
        match (verb, individual(filler)) {
            (Verb::Has(noun), Some(_)) => format!("{} as {}", self.kind(filler), with_article(noun)),
            (Verb::Has(noun), None) => with_article(noun) + &self.that_is(filler, false),
            (Verb::Does(_), Some(_)) => self.kind(filler),
            (Verb::Does(_), None) if filler.as_name().is_some() && *filler != Concept::TOP => {
                format!("some {}", self.kind(filler))
            }
            (Verb::Does(_), None) => format!("something{}", self.that_is(filler, false)),
        }
    }

    fn successors(&self, verb: &Verb, number: u32, filler: &Concept) -> String {
        let noun = if let Verb::Has(noun) = verb { noun } else { "thing" };
        counted(number as usize, noun) + &self.that_is(filler, number != 1)
    }

    /// What an instance of a concept in negation normal form is or does, in the third person singular.
    pub(super) fn predicate(&self, concept: &Concept) -> String {
        let all = |parts: &[Concept], word| listed(parts.iter().map(|it| self.predicate(it)).collect(), word);
        let Some(verb) = concept.role().map(|role| self.verb(role)) else {
            return match concept {
                _ if *concept == Concept::BOTTOM => "cannot exist".into(),
                Concept::Named(name) => format!("is {}", with_article(&self.display(*name))),
                Concept::OneOf(_) => format!("is the same as {}", self.kind(concept)),
                Concept::Not(other) if other.role().is_none() => self.predicate(other).replacen("is", "is not", 1),
                Concept::And(parts) => all(parts, "and"),
                Concept::Or(parts) if parts.iter().all(|it| it.as_name().is_some()) => {
                    format!("is {}", listed(parts.iter().map(|it| with_article(&self.kind(it))).collect(), "or"))
                }
                Concept::Or(parts) => format!("either {}", all(parts, "or")),
                Concept::DataExists(attribute, range) => {
                    format!("has a value for {} in {}", self.display(*attribute), self.display_range(range))
                }
                Concept::DataHasValue(attribute, value) => {
                    format!("has the value {} for {}", self.display_literal(value), self.display(*attribute))
                }
                _ => format!("is in {}", self.kind(concept)),
            };
        };
        let object = match (concept, &verb) {
            (Concept::ForAll(_, filler), _)
                if filler.conjuncts().all(|it| matches!(it, Concept::Not(_)) || *it == Concept::BOTTOM) =>
            {
                let noun = if let Verb::Has(noun) = &verb { format!("no {noun}") } else { "nothing".into() };
                noun + &self.that_is(&complement(filler), false)
            }
            (Concept::ForAll(_, filler), Verb::Has(noun)) => {
                format!("only {} as {}", self.kind(filler), with_article(noun))
            }
            (Concept::ForAll(_, filler), Verb::Does(_)) => format!("only {}", self.kind(filler)),
            (Concept::Count(bound, number, _, filler), _) => {
                let bound = match bound {
                    Bound::AtLeast => "at least",
                    Bound::AtMost => "at most",
                    Bound::Exactly => "exactly",
                };
                format!("{bound} {}", self.successors(&verb, *number, filler))
            }
            _ if let Some((_, filler)) = demanded(concept) => self.one_successor(&verb, &filler),
            (_, Verb::Has(noun)) => format!("itself as {}", with_article(noun)),
            (_, Verb::Does(_)) => "itself".into(),
        };
        format!("{} {object}", if let Verb::Does(verb) = &verb { verb } else { "has" })
    }

    /// What is open where a concept in negation normal form is not known to hold.
    pub(super) fn gap(&self, concept: &Concept) -> Gap {
        let opposite = match concept {
            Concept::Not(_) | Concept::ForAll(..) | Concept::Count(Bound::AtMost, ..) => complement(concept),
            _ => return Gap::Unsaid(self.predicate(concept)),
        };
        let opposite = self.predicate(&opposite);
        match opposite.split_once(' ') {
            Some(("is", rest)) => Gap::Allowed(format!("being {rest}")),
            Some(("has", rest)) => Gap::Allowed(format!("having {rest}")),
            _ => Gap::Possible(opposite),
        }
    }
}

fn with_article(noun: &str) -> String {
    let word = noun.rsplit(':').next().unwrap_or(noun).trim_start_matches('\'').to_lowercase();
    let is_vowel =
        word.starts_with(['a', 'e', 'i', 'o', 'u']) && !["uni", "use", "eu"].iter().any(|it| word.starts_with(it));
    format!("{} {noun}", if is_vowel { "an" } else { "a" })
}

/// `a`, `a and b`, `a, b and c`.
pub(super) fn listed(mut items: Vec<String>, conjunction: &str) -> String {
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}
