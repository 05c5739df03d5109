//! Deterministic automata over the characters of XML, with transitions on ranges.

use std::hash::Hash;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Connective, Oversized};

/// A character, by its place among those that XML 1.1 allows: all but NUL, the surrogates, U+FFFE and U+FFFF.
pub(super) type Symbol = u32;

const CHARACTERS: [Range<u32>; 3] = [1..0xD800, 0xE000..0xFFFE, 0x1_0000..0x11_0000];
pub(super) const SYMBOLS: Symbol = 0x11_0000 - 1 - 0x800 - 2;

const MOST_STATES: usize = 20_000;
const MOST_TRANSITIONS: usize = 1_000_000;

pub(super) fn is_text(text: &str) -> bool {
    !text.contains(['\0', '\u{FFFE}', '\u{FFFF}'])
}

/// The symbol of the first character at or after the code point.
pub(super) fn symbol(code_point: u32) -> Symbol {
    CHARACTERS.iter().map(|range| code_point.clamp(range.start, range.end) - range.start).sum()
}

fn character(symbol: Symbol) -> char {
    CHARACTERS.into_iter().flatten().nth(symbol as usize).and_then(char::from_u32).expect("below SYMBOLS")
}

#[derive(Clone, Debug)]
struct State {
    accepts: bool,
    /// The first symbol of each range, ascending from zero, with its target.
    transitions: Vec<(Symbol, usize)>,
}

impl State {
    fn target(&self, symbol: Symbol) -> usize {
        self.transitions[self.transitions.partition_point(|&(first, _)| first <= symbol) - 1].1
    }

    fn ranges(&self) -> impl Iterator<Item = (Range<Symbol>, usize)> {
        let ends = self.transitions.iter().skip(1).map(|&(first, _)| first).chain([SYMBOLS]);
        self.transitions.iter().zip(ends).map(|(&(first, target), end)| (first..end, target))
    }
}

/// How many words lead to each of some states, or from them; saturating.
type Tally = FxHashMap<usize, u64>;

/// Complete, with every state reachable from state zero.
#[derive(Clone, Debug)]
pub(super) struct Automaton {
    states: Vec<State>,
    /// Whether each state can still reach acceptance.
    is_live: Vec<bool>,
    is_infinite: bool,
}

impl Automaton {
    /// Builds the states reachable from `start`. `expand` says whether a state accepts, and gives its transitions.
    pub(super) fn explore<S: Clone + Eq + Hash>(
        start: S,
        mut expand: impl FnMut(&S) -> Result<(bool, Vec<(Symbol, S)>), Oversized>,
    ) -> Result<Self, Oversized> {
        let mut numbers = FxHashMap::from_iter([(start.clone(), 0)]);
        let (mut found, mut states, mut size) = (vec![start], Vec::new(), 0);
        while let Some(next) = found.get(states.len()) {
            let (accepts, steps) = expand(next)?;
            size += steps.len();
            let number = |(first, target): (Symbol, S)| {
                let number = numbers.entry(target).or_insert_with_key(|target| {
                    found.push(target.clone());
                    found.len() - 1
                });
                (first, *number)
            };
            let mut transitions: Vec<_> = steps.into_iter().map(number).collect();
            transitions.dedup_by_key(|&mut (_, target)| target);
            states.push(State { accepts, transitions });
            if found.len() > MOST_STATES || size > MOST_TRANSITIONS {
                return Err(Oversized);
            }
        }
        Ok(Self::new(states))
    }

    pub(super) fn universal() -> Self {
        Self::new(vec![State { accepts: true, transitions: vec![(0, 0)] }])
    }

    fn new(states: Vec<State>) -> Self {
        let mut sources = vec![Vec::new(); states.len()];
        for (source, state) in states.iter().enumerate() {
            state.transitions.iter().for_each(|&(_, target)| sources[target].push(source));
        }
        let mut is_live = vec![false; states.len()];
        let mut pending: Vec<usize> = (0..states.len()).filter(|&state| states[state].accepts).collect();
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut is_live[state], true) {
                pending.extend(&sources[state]);
            }
        }
        // Peel off live states with no way on. Whatever stays leads into a cycle.
        let live_exits = |state: &State| state.transitions.iter().filter(|&&(_, target)| is_live[target]).count();
        let mut exits: Vec<usize> = states.iter().map(live_exits).collect();
        pending.extend((0..states.len()).filter(|&state| is_live[state] && exits[state] == 0));
        while let Some(state) = pending.pop() {
            for &source in &sources[state] {
                exits[source] -= 1;
                pending.extend((exits[source] == 0).then_some(source));
            }
        }
        Self { is_infinite: exits[0] > 0, is_live, states }
    }

    pub(super) fn product(&self, other: &Self, connective: Connective) -> Result<Self, Oversized> {
        Self::explore((0, 0), |&(left, right)| {
            let (left, right) = (&self.states[left], &other.states[right]);
            let mut firsts: Vec<Symbol> =
                left.transitions.iter().chain(&right.transitions).map(|step| step.0).collect();
            firsts.sort_unstable();
            firsts.dedup();
            let steps = firsts.into_iter().map(|first| (first, (left.target(first), right.target(first))));
            Ok((connective(left.accepts, right.accepts), steps.collect()))
        })
    }

    pub(super) fn complement(&self) -> Self {
        Self::new(self.states.iter().map(|state| State { accepts: !state.accepts, ..state.clone() }).collect())
    }

    /// The one answer that it gives for every word, if it does.
    pub(super) fn constant(&self) -> Option<bool> {
        Some(self.states[0].accepts).filter(|&first| self.states.iter().all(|state| state.accepts == first))
    }

    pub(super) fn accepts(&self, text: &str) -> bool {
        let end = text.chars().fold(0, |state, character| self.states[state].target(symbol(character.into())));
        self.states[end].accepts
    }

    /// An upper bound on the steps that counting words up to this length takes, where cycles make it grow.
    pub(super) fn counting_cost(&self, length: u64) -> u64 {
        let size: usize = self.states.iter().map(|state| state.transitions.len()).sum();
        if self.is_infinite { length.saturating_mul(size as u64) } else { 0 }
    }

    /// The live states after no symbol, after one, and so on while there are any.
    fn frontiers(&self) -> impl Iterator<Item = Tally> {
        std::iter::successors(Some(Tally::from_iter([(0, 1)])), |frontier| {
            let mut next = Tally::default();
            for (&state, &words) in frontier {
                for (range, target) in self.states[state].ranges().filter(|&(_, target)| self.is_live[target]) {
                    let total = next.entry(target).or_default();
                    *total = total.saturating_add(words.saturating_mul(range.len() as u64));
                }
            }
            (!next.is_empty()).then_some(next)
        })
    }

    fn accepted(&self, frontier: &Tally) -> u64 {
        let accepting = frontier.iter().filter(|&(&state, _)| self.states[state].accepts);
        accepting.fold(0, |total, (_, &words)| total.saturating_add(words))
    }

    /// The number of accepted words with these lengths, or any number from `limit` up. `u64::MAX` ends no range.
    pub(super) fn count(&self, lengths: Range<u64>, limit: u64) -> u64 {
        if self.is_infinite && lengths.end == u64::MAX {
            return limit;
        }
        let mut total = 0u64;
        for (_, frontier) in (0..lengths.end).zip(self.frontiers()).skip(lengths.start as usize) {
            total = total.saturating_add(self.accepted(&frontier));
            if total >= limit {
                break;
            }
        }
        total
    }

    /// The accepted words with these lengths: short ones first, and among them letters and digits first.
    pub(super) fn words(&self, lengths: Range<u64>) -> impl Iterator<Item = String> + use<'_> {
        let frontiers = (0..lengths.end).zip(self.frontiers()).skip(lengths.start as usize);
        frontiers.filter(|(_, frontier)| self.accepted(frontier) > 0).flat_map(move |(length, frontier)| {
            let completions = self.completions(length as usize);
            (0..self.accepted(&frontier)).map(move |rank| self.word(&completions, rank))
        })
    }

    /// For each position in a word of this length, the number of ways to finish it from each state there.
    fn completions(&self, length: usize) -> Vec<Tally> {
        let mut table: Vec<Tally> = self.frontiers().take(length + 1).collect();
        table[length].iter_mut().for_each(|(&state, ways)| *ways = self.states[state].accepts.into());
        for position in (0..length).rev() {
            let (earlier, later) = table.split_at_mut(position + 1);
            for (&state, ways) in &mut earlier[position] {
                *ways = self.states[state].ranges().fold(0u64, |total, (range, target)| {
                    total
                        .saturating_add(later[0].get(&target).map_or(0, |ways| ways.saturating_mul(range.len() as u64)))
                });
            }
        }
        table
    }

    fn word(&self, completions: &[Tally], mut rank: u64) -> String {
        let plainest_first = ['a'..'{', 'A'..'[', '0'..':', ' '..'0', ':'..'A', '['..'a', '{'..char::MAX, '\0'..' ']
            .map(|range| {
                symbol(range.start.into())..if range.end == char::MAX { SYMBOLS } else { symbol(range.end.into()) }
            });
        let (mut word, mut state) = (String::new(), 0);
        for rest in &completions[1..] {
            let from = &self.states[state];
            let choices = plainest_first.iter().flat_map(|band| {
                from.ranges().map(|(range, target)| (range.start.max(band.start)..range.end.min(band.end), target))
            });
            for (range, target) in choices {
                let ways = rest.get(&target).copied().unwrap_or(0);
                let block = ways.saturating_mul(range.len() as u64);
                if rank < block {
                    word.push(character(range.start + (rank / ways) as u32));
                    (state, rank) = (target, rank % ways);
                    break;
                }
                rank -= block;
            }
        }
        word
    }
}
