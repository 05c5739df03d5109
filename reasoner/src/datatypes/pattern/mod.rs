//! Compiles the regular expressions of `xsd:pattern`, by Thompson's construction and then the subset construction.

mod parser;

use std::ops::Range;

use regex_syntax::hir::ClassUnicode;
use rustc_hash::FxHashSet;

use super::Oversized;
use super::automaton::{Automaton, SYMBOLS, Symbol, symbol};

const MOST_NODES: usize = 50_000;
const MOST_STEPS: usize = 5_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PatternError {
    Malformed,
    Oversized,
}

impl From<Oversized> for PatternError {
    fn from(_: Oversized) -> Self {
        Self::Oversized
    }
}

enum Regex {
    Class(Vec<Range<Symbol>>),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat { body: Box<Regex>, least: usize, most: Option<usize> },
}

impl From<ClassUnicode> for Regex {
    fn from(class: ClassUnicode) -> Self {
        Self::Class(
            class.iter().map(|range| symbol(range.start().into())..symbol(u32::from(range.end()) + 1)).collect(),
        )
    }
}

enum Node<'a> {
    Accept,
    Read(&'a [Range<Symbol>], usize),
    Fork(Vec<usize>),
}

const ACCEPT: usize = 0;

/// The automaton of the texts that the pattern matches whole.
pub(super) fn compile(pattern: &str) -> Result<Automaton, PatternError> {
    let regex = parser::parse(pattern)?;
    let mut graph = Graph { nodes: vec![Node::Accept], steps: 0 };
    let entry = graph.build(&regex, ACCEPT)?;
    let start = graph.closure(vec![entry])?;
    Ok(Automaton::explore(start, |nodes| Ok((nodes.contains(&ACCEPT), graph.transitions(nodes)?)))?)
}

/// A nondeterministic automaton.
struct Graph<'a> {
    nodes: Vec<Node<'a>>,
    steps: usize,
}

impl<'a> Graph<'a> {
    fn spend(&mut self, steps: usize) -> Result<(), Oversized> {
        self.steps += steps;
        if self.steps > MOST_STEPS || self.nodes.len() > MOST_NODES { Err(Oversized) } else { Ok(()) }
    }

    fn push(&mut self, node: Node<'a>) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The node that matches `regex` and goes on to `next`.
    fn build(&mut self, regex: &'a Regex, next: usize) -> Result<usize, Oversized> {
        self.spend(1)?;
        match regex {
            Regex::Class(ranges) => Ok(self.push(Node::Read(ranges, next))),
            Regex::Sequence(parts) => parts.iter().try_rfold(next, |next, part| self.build(part, next)),
            Regex::Choice(branches) => {
                let entries = branches.iter().map(|branch| self.build(branch, next)).collect::<Result<_, _>>()?;
                Ok(self.push(Node::Fork(entries)))
            }
            Regex::Repeat { body, least, most } => {
                let optional = if let Some(most) = most {
                    (*least..*most).try_fold(next, |rest, _| {
                        let entry = self.build(body, rest)?;
                        Ok(self.push(Node::Fork(vec![entry, next])))
                    })?
                } else {
                    let fork = self.push(Node::Fork(Vec::new()));
                    self.nodes[fork] = Node::Fork(vec![self.build(body, fork)?, next]);
                    fork
                };
                (0..*least).try_fold(optional, |rest, _| self.build(body, rest))
            }
        }
    }

    /// The reading and accepting nodes that these lead to without reading, sorted.
    fn closure(&mut self, mut pending: Vec<usize>) -> Result<Vec<usize>, Oversized> {
        let (mut seen, mut reached) = (FxHashSet::default(), Vec::new());
        while let Some(node) = pending.pop() {
            self.spend(1)?;
            match &self.nodes[node] {
                _ if !seen.insert(node) => {}
                Node::Fork(targets) => pending.extend(targets),
                Node::Accept | Node::Read(..) => reached.push(node),
            }
        }
        reached.sort_unstable();
        Ok(reached)
    }

    fn transitions(&mut self, nodes: &[usize]) -> Result<Vec<(Symbol, Vec<usize>)>, Oversized> {
        let reads = nodes.iter().filter_map(|&node| match self.nodes[node] {
            Node::Read(ranges, next) => Some((ranges, next)),
            Node::Accept | Node::Fork(_) => None,
        });
        let reads: Vec<_> = reads.collect();
        self.spend(reads.iter().map(|(ranges, _)| ranges.len()).sum())?;
        let ends = reads.iter().flat_map(|(ranges, _)| *ranges).flat_map(|range| [range.start, range.end]);
        let mut firsts: Vec<Symbol> = ends.chain([0]).filter(|&first| first < SYMBOLS).collect();
        firsts.sort_unstable();
        firsts.dedup();
        self.spend(firsts.len() * reads.len())?;
        let transition = |first: Symbol| {
            let holds = |ranges: &[Range<Symbol>]| {
                ranges.get(ranges.partition_point(|range| range.end <= first)).is_some_and(|range| range.start <= first)
            };
            let targets = reads.iter().filter(|(ranges, _)| holds(ranges)).map(|&(_, next)| next).collect();
            Ok((first, self.closure(targets)?))
        };
        firsts.into_iter().map(transition).collect()
    }
}
