//! Terminologies and unfolding.
//!
//! A TBox is a *terminology* when each axiom is a definition `A ≡ C` or an inclusion `A ⊑ C` with a name on the left,
//! and a name with a definition stands on the left nowhere else. If no name depends on itself it is *acyclic*, and
//! then a question about it is a question about concepts alone, once each name is replaced by what it stands for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Refusal;
use crate::{Axiom, AxiomId, Concept, Name, Order, vocabulary};

/// The most constructors and names that unfolding may give.
const LARGEST_UNFOLDING: usize = 20_000;
/// The most levels of recursion that unfolding may take.
const DEEPEST_UNFOLDING: usize = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TBoxShape {
    Empty,
    Acyclic,
    /// A terminology, in which this name depends on itself.
    Cyclic(Name),
    /// No terminology, because of this axiom among others.
    General(AxiomId),
}

/// Replaces each name that `definition` knows by its definition, again and again.
pub fn unfold<'a>(concept: &Concept, definition: impl Fn(Name) -> Option<&'a Concept>) -> Result<Concept, Refusal> {
    Unfolder::run(concept, |name| definition(name).map(|concept| Entry { is_definition: true, parts: vec![concept] }))
}

/// What a terminology says of one name: its definition, or the right sides of its inclusions.
#[derive(Clone, Default)]
struct Entry<'a> {
    is_definition: bool,
    parts: Vec<&'a Concept>,
}

#[derive(Default)]
pub(crate) struct Terminology<'a> {
    entries: FxHashMap<Name, Entry<'a>>,
}

impl<'a> Terminology<'a> {
    /// Adds an axiom, unless that would leave no terminology.
    pub(crate) fn add(&mut self, axiom: &'a Axiom) -> bool {
        let readings = match axiom {
            Axiom::SubConcept(sub, sup) => vec![(sub, sup, false)],
            Axiom::EquivalentConcepts(sides) if sides.len() == 2 => {
                vec![(&sides[0], &sides[1], true), (&sides[1], &sides[0], true)]
            }
            _ => Vec::new(),
        };
        readings.into_iter().any(|(left, right, is_definition)| {
            let Some(name) = left.as_name().filter(|&name| !vocabulary::is_built_in(name)) else { return false };
            let entry = self.entries.entry(name).or_insert(Entry { is_definition, parts: Vec::new() });
            let fits = entry.parts.is_empty() || !(entry.is_definition || is_definition);
            entry.parts.extend(fits.then_some(right));
            fits
        })
    }

    /// A name that depends on itself, if there is one.
    pub(crate) fn cycle(&self) -> Option<Name> {
        let uses = |name: Name| -> Vec<Name> {
            let parts = self.entries.get(&name).into_iter().flat_map(|entry| &entry.parts);
            parts.flat_map(|part| part.subconcepts()).filter_map(Concept::as_name).collect()
        };
        let mut starts: Vec<Name> = self.entries.keys().copied().collect();
        starts.order_by(|first, second| second.cmp(first));
        // A depth-first search, in which meeting a name of the current path closes a cycle.
        let (mut entered, mut left) = (FxHashSet::default(), FxHashSet::default());
        let mut path = vec![(vocabulary::THING, starts)];
        while let Some((name, pending)) = path.last_mut() {
            match pending.pop() {
                Some(next) if entered.insert(next) => path.push((next, uses(next))),
                Some(next) if !left.contains(&next) => return Some(next),
                Some(_) => {}
                None => {
                    left.insert(*name);
                    path.pop();
                }
            }
        }
        None
    }

    /// An inclusion `A ⊑ C` unfolds `A` to `A ⊓ C`, where `A` now stands for whatever sets it apart within `C`.
    pub(super) fn unfold(&self, concept: &Concept) -> Result<Concept, Refusal> {
        Unfolder::run(concept, |name| self.entries.get(&name).cloned())
    }
}

struct Unfolder<F> {
    entry: F,
    /// The names that are being replaced, outermost first.
    path: Vec<Name>,
    size: usize,
    refusal: Option<Refusal>,
}

impl<'a, F: Fn(Name) -> Option<Entry<'a>>> Unfolder<F> {
    fn run(concept: &Concept, entry: F) -> Result<Concept, Refusal> {
        let mut unfolder = Self { entry, path: Vec::new(), size: 0, refusal: None };
        let unfolded = unfolder.unfold(concept, 0);
        unfolder.refusal.map_or(Ok(unfolded), Err)
    }

    fn unfold(&mut self, concept: &Concept, depth: usize) -> Concept {
        self.size += 1;
        if self.size > LARGEST_UNFOLDING || depth > DEEPEST_UNFOLDING {
            self.refusal.get_or_insert(Refusal::TooLarge);
        }
        if let Some(name) = concept.as_name().filter(|name| self.path.contains(name)) {
            self.refusal.get_or_insert(Refusal::Cycle(name));
        }
        if self.refusal.is_some() {
            return Concept::TOP;
        }
        let Some((name, entry)) = concept.as_name().and_then(|name| Some((name, (self.entry)(name)?))) else {
            return concept.map_operands(|operand| self.unfold(operand, depth + 1));
        };
        self.path.push(name);
        let mut parts: Vec<Concept> = entry.parts.iter().map(|part| self.unfold(part, depth + 1)).collect();
        self.path.pop();
        if entry.is_definition { parts.remove(0) } else { Concept::and([concept.clone()].into_iter().chain(parts)) }
    }
}
