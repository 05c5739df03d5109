//! The methods of the textbooks, written to be read beside them and to show their work. They share nothing with the
//! fast reasoner, and the tests hold each against it.
//!
//! They follow chapter 2 of *The Description Logic Handbook* (Baader and Nutt), and chapter 4 of *An Introduction to
//! Description Logic* (Baader, Horrocks, Lutz and Sattler).

mod inclusions;
mod nnf;
mod problem;
mod scope;
mod structural;
mod tableau;
mod terminology;
mod trace;

pub use nnf::nnf;
pub use scope::relevant_axioms;
pub use structural::{Comparison, Requirement, compare};
pub use tableau::trace;
pub(crate) use terminology::Terminology;
pub use terminology::{TBoxShape, unfold};
pub use trace::{Fact, Node, Rule, Step, Trace};

use crate::{AxiomId, Concept, Interrupt, Name, Role, vocabulary};

/// Why a method does not apply. It never gives an answer that could be wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The method does not answer questions of this kind.
    Question,
    /// This axiom bears on the question, and is beyond the method.
    Axiom(AxiomId),
    /// This part of the question, or of what it unfolds to, is beyond the method's logic.
    Concept(Concept),
    /// This name is defined in terms of itself.
    Cycle(Name),
    /// Unfolding, which can be exponential, gives too large a concept.
    TooLarge,
    Interrupted(Interrupt),
}

/// Whether the role is of the only kind that the methods know: a name, and not the top or bottom role.
fn is_plain(role: &Role) -> bool {
    !role.is_inverse && !vocabulary::is_built_in(role.name)
}

impl From<Interrupt> for Refusal {
    fn from(interrupt: Interrupt) -> Self {
        Self::Interrupted(interrupt)
    }
}
