//! The direct semantics of OWL 2 over finite interpretations. It works on axioms as written and shares nothing with
//! the tableau, so each is a check on the other.

mod breach;
mod checker;
mod circuit;
mod counter_model;
mod data;
mod finder;
mod focus;
mod frugal;
mod implications;
mod structure;

pub use checker::ModelChecker;
pub use counter_model::CounterModel;
pub(crate) use data::DataRanges;
pub use finder::ModelFinder;
pub use focus::{Cause, Excerpt, Focus, Ground};

/// Every unordered pair of different positions.
fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().enumerate().flat_map(|(at, first)| items[at + 1..].iter().map(move |second| (first, second)))
}
