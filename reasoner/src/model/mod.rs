//! The logical part of OWL 2, as written: nothing here is normalised, so a conversion through it loses nothing.

mod axiom;
mod carrier;
mod expression;
mod implication;
mod names;
mod parts;
mod reading;
mod signature;
pub mod vocabulary;

pub use axiom::{Axiom, RoleProperty};
pub use expression::{Bound, Concept, DataRange, Individual, Literal, Role};
pub use implication::{Argument, Atom, Implication};
pub use names::{Entity, Kind, Name, Names};
pub(crate) use reading::RoleInclusion;
