//! The OWL 2 datatype map (Structural Specification, section 4) with the dates and durations of XML Schema: data
//! values, and sets of them that can be intersected, complemented and counted exactly.

mod automaton;
mod calendar;
pub(crate) mod distinct;
mod duration;
mod facets;
mod intervals;
mod layer;
pub(crate) mod number;
mod pattern;
mod set;
mod strings;
#[cfg(test)]
mod tests;
pub(crate) mod time;
mod value;
mod xml;

pub(crate) use calendar::Calendar;
pub(crate) use duration::Duration;
pub(crate) use set::ValueSet;
pub(crate) use value::Value;

/// A Boolean operation on membership.
type Connective = fn(bool, bool) -> bool;

/// An automaton would be too large to build or to count with.
#[derive(Clone, Copy, Debug)]
struct Oversized;
