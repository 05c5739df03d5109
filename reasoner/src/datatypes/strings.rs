//! Sets of strings and of language-tagged strings. Lengths are kept apart from automata, so that no automaton is
//! built without a pattern and a large length costs nothing.

use std::ops::Range;
use std::sync::{Arc, LazyLock, OnceLock};

use super::automaton::{Automaton, SYMBOLS};
use super::layer::LONGEST_SAMPLE;
use super::{Connective, Oversized, pattern};
use crate::{Name, vocabulary as v};

const MOST_COUNTING_STEPS: u64 = 10_000_000;
const MOST_TAG_CLASSES: usize = 256;

/// A regular language.
#[derive(Clone, Debug)]
pub(super) enum Words {
    /// Every word, or none.
    Constant(bool),
    /// Some words, but not all.
    Accepted(Arc<Automaton>),
}

impl From<Automaton> for Words {
    fn from(automaton: Automaton) -> Self {
        automaton.constant().map_or_else(|| Self::Accepted(Arc::new(automaton)), Self::Constant)
    }
}

impl Words {
    pub(super) fn contains(&self, text: &str) -> bool {
        match self {
            Self::Constant(holds) => *holds,
            Self::Accepted(automaton) => automaton.accepts(text),
        }
    }

    fn combine(&self, other: &Self, connective: Connective) -> Result<Self, Oversized> {
        let mapped = |automaton: &Arc<Automaton>, map: &dyn Fn(bool) -> bool| match (map(false), map(true)) {
            (false, true) => Self::Accepted(automaton.clone()),
            (true, false) => automaton.complement().into(),
            (always, _) => Self::Constant(always),
        };
        Ok(match (self, other) {
            (Self::Constant(left), Self::Constant(right)) => Self::Constant(connective(*left, *right)),
            (Self::Constant(left), Self::Accepted(right)) => mapped(right, &|right| connective(*left, right)),
            (Self::Accepted(left), Self::Constant(right)) => mapped(left, &|left| connective(left, *right)),
            (Self::Accepted(left), Self::Accepted(right)) => left.product(right, connective)?.into(),
        })
    }

    fn automaton(&self) -> Option<&Automaton> {
        static UNIVERSAL: LazyLock<Automaton> = LazyLock::new(Automaton::universal);
        match self {
            Self::Constant(holds) => holds.then(|| &*UNIVERSAL),
            Self::Accepted(automaton) => Some(automaton),
        }
    }
}

fn built_in(pattern: &str) -> Words {
    pattern::compile(pattern).expect("the built-in patterns are small and well formed").into()
}

/// The strings of a datatype that XML Schema derives from `xsd:string`.
pub(super) fn derived_type(datatype: Name) -> Option<&'static Words> {
    const PATTERNS: [(Name, &str); 6] = [
        (v::NORMALIZED_STRING, r"[^\t\n\r]*"),
        (v::TOKEN, r"(\S+( \S+)*)?"),
        (v::LANGUAGE, "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*"),
        (v::NAME, r"\i\c*"),
        (v::NC_NAME, r"[\i-[:]][\c-[:]]*"),
        (v::NMTOKEN, r"\c+"),
    ];
    static COMPILED: [OnceLock<Words>; 6] = [const { OnceLock::new() }; 6];
    let index = PATTERNS.iter().position(|&(name, _)| name == datatype)?;
    Some(COMPILED[index].get_or_init(|| built_in(PATTERNS[index].1)))
}

/// The language tags, in lower case.
pub(super) fn all_tags() -> &'static Words {
    static TAGS: LazyLock<Words> = LazyLock::new(|| built_in("[a-z]{1,8}(-[a-z0-9]{1,8})*"));
    &TAGS
}

/// A language for each run of lengths. A run goes from its number to the next one's; the first starts at zero.
#[derive(Clone, Debug)]
pub(super) struct Strings(smallvec::SmallVec<[(u64, Words); 1]>);

impl From<Words> for Strings {
    fn from(words: Words) -> Self {
        Self([(0, words)].into())
    }
}

impl Strings {
    pub(super) fn constant(holds: bool) -> Self {
        Words::Constant(holds).into()
    }

    /// `u64::MAX` ends no range.
    pub(super) fn of_lengths(lengths: Range<u64>) -> Self {
        let before = (lengths.start > 0).then_some((0, Words::Constant(false)));
        let after = (lengths.end < u64::MAX).then_some((lengths.end, Words::Constant(false)));
        Self(before.into_iter().chain([(lengths.start, Words::Constant(true))]).chain(after).collect())
    }

    fn at(&self, length: u64) -> &Words {
        &self.0[self.0.partition_point(|&(start, _)| start <= length) - 1].1
    }

    fn runs(&self) -> impl Iterator<Item = (Range<u64>, &Words)> {
        let ends = self.0.iter().skip(1).map(|&(start, _)| start).chain([u64::MAX]);
        self.0.iter().zip(ends).map(|((start, words), end)| (*start..end, words))
    }

    pub(super) fn contains(&self, text: &str) -> bool {
        self.at(text.chars().count() as u64).contains(text)
    }

    pub(super) fn combine(&self, other: &Self, connective: Connective) -> Result<Self, Oversized> {
        let mut starts: smallvec::SmallVec<[u64; 4]> = self.0.iter().chain(&other.0).map(|run| run.0).collect();
        starts.sort_unstable();
        starts.dedup();
        let run = |start: u64| Ok((start, self.at(start).combine(other.at(start), connective)?));
        let mut combined = Self(starts.into_iter().map(run).collect::<Result<_, _>>()?);
        combined
            .0
            .dedup_by(|next, last| matches!((&next.1, &last.1), (Words::Constant(a), Words::Constant(b)) if a == b));
        let is_too_costly = combined.runs().any(|(lengths, words)| {
            let furthest = if lengths.end == u64::MAX { 0 } else { lengths.end };
            matches!(words, Words::Accepted(automaton) if automaton.counting_cost(furthest) > MOST_COUNTING_STEPS)
        });
        if is_too_costly { Err(Oversized) } else { Ok(combined) }
    }

    /// The size, or any number from `limit` up.
    pub(super) fn count(&self, limit: u64) -> u64 {
        let count = |(lengths, words): (Range<u64>, &Words)| match words {
            Words::Constant(false) => 0,
            Words::Constant(true) if lengths.end > 4 => u64::MAX,
            Words::Constant(true) => lengths.map(|length| u64::from(SYMBOLS).pow(length as u32)).sum(),
            Words::Accepted(automaton) => automaton.count(lengths, limit),
        };
        self.runs().map(count).fold(0, u64::saturating_add)
    }

    pub(super) fn members(&self) -> impl Iterator<Item = String> {
        let runs = self.runs().filter(|(lengths, _)| lengths.start <= LONGEST_SAMPLE);
        let runs = runs.filter_map(|(lengths, words)| Some((lengths.start.max(1)..lengths.end, words.automaton()?)));
        runs.flat_map(|(lengths, automaton)| automaton.words(lengths)).chain(self.contains("").then(String::new))
    }
}

/// The strings for each class of language tags. The classes partition the tags, and each is infinite, since a subtag
/// that no range mentions can be appended to any tag without changing its class.
#[derive(Clone, Debug)]
pub(super) struct TaggedStrings(smallvec::SmallVec<[(Words, Strings); 1]>);

impl From<Strings> for TaggedStrings {
    fn from(strings: Strings) -> Self {
        Self([(Words::Constant(true), strings)].into())
    }
}

impl TaggedStrings {
    /// Those whose tag matches a language range, by the extended filtering of RFC 4647.
    pub(super) fn in_language_range(range: &str) -> Result<Self, pattern::PatternError> {
        let range = range.to_ascii_lowercase();
        let subtags: Vec<&str> = range.split('-').collect();
        let spelt_out: Vec<&str> = subtags.iter().map(|&subtag| if subtag == "*" { "x" } else { subtag }).collect();
        if !all_tags().contains(&spelt_out.join("-")) {
            return Err(pattern::PatternError::Malformed);
        }
        let mut regex = subtags[0].replace('*', "[a-z]{1,8}");
        for subtag in subtags[1..].iter().filter(|&&subtag| subtag != "*") {
            regex += &format!("(-[a-z0-9]{{2,8}})*-{subtag}");
        }
        let matching: Words = pattern::compile(&(regex + "(-[a-z0-9]{1,8})*"))?.into();
        let others = all_tags().combine(&matching, |any, matching| any && !matching)?;
        let classes = [(matching, Strings::constant(true)), (others, Strings::constant(false))];
        Ok(Self(classes.into_iter().filter(|(tags, _)| !matches!(tags, Words::Constant(false))).collect()))
    }

    pub(super) fn contains(&self, text: &str, tag: &str) -> bool {
        self.0.iter().any(|(tags, strings)| tags.contains(tag) && strings.contains(text))
    }

    pub(super) fn combine(&self, other: &Self, connective: Connective) -> Result<Self, Oversized> {
        let mut classes = smallvec::SmallVec::new();
        for (left_tags, left) in &self.0 {
            for (right_tags, right) in &other.0 {
                match left_tags.combine(right_tags, |left, right| left && right)? {
                    Words::Constant(false) => {}
                    _ if classes.len() == MOST_TAG_CLASSES => return Err(Oversized),
                    tags => classes.push((tags, left.combine(right, connective)?)),
                }
            }
        }
        Ok(Self(classes))
    }

    pub(super) fn count(&self) -> u64 {
        if self.0.iter().any(|(_, strings)| strings.count(1) > 0) { u64::MAX } else { 0 }
    }

    /// Endlessly many pairs of a text and a tag, if there are any.
    pub(super) fn members(&self) -> impl Iterator<Item = (String, String)> {
        self.0.iter().filter(|(_, strings)| strings.count(1) > 0).flat_map(|(tags, strings)| {
            let tags = if matches!(tags, Words::Constant(_)) { all_tags() } else { tags };
            let others = tags.automaton().into_iter().flat_map(|automaton| automaton.words(2..u64::MAX));
            let tags = tags.contains("en").then(|| "en".to_owned()).into_iter().chain(others);
            let tags = tags.take_while(|_| strings.members().next().is_some());
            tags.flat_map(|tag| strings.members().map(move |text| (text, tag.clone())))
        })
    }
}
