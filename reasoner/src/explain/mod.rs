//! Why an axiom follows, and what would stop it. Everything here treats the reasoner as a black box: it picks small
//! sets of axioms and asks a throw-away reasoner about each.

mod argument;
mod consistent_part;
mod excerpt;
mod justify;
mod laconic;
mod mirrors;
mod parts;
mod proof;
mod roots;
mod search;

pub use laconic::{Laconic, Weakening};
pub use proof::{ProofStep, Rule};
pub use roots::{Derived, Incoherence, Root, RootFinder};
pub use search::{Discovery, Method, Search};
