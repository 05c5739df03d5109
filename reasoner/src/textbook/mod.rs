//! The methods of the textbooks, written to be read beside them and to show their work. They share no inference with
//! the fast reasoner, which the tableau asks only whether data restrictions conflict. The tests hold each against it.
//!
//! They follow chapter 2 of *The Description Logic Handbook* (Baader and Nutt), and chapter 4 of *An Introduction to
//! Description Logic* (Baader, Horrocks, Lutz and Sattler).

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
#[doc(hidden)]
pub use {
    tableau::{Aim, full_trace},
    trace::{Assertion, FullStep, FullTrace, Inference},
};

use crate::{Axiom, AxiomId, Concept, Interrupt, Name, Role, vocabulary};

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

/// Whether the role is of the only kind that ALC and ALN have: a name, and not the top or bottom role.
fn is_plain(role: &Role) -> bool {
    !role.is_inverse && !vocabulary::is_built_in(role.name)
}

/// The inclusions that an axiom about concepts, a domain or a range is short for. None for any other.
fn inclusions(axiom: &Axiom) -> Option<Vec<(Concept, Concept)>> {
    let is_about_concepts = matches!(
        axiom,
        Axiom::SubConcept(..)
            | Axiom::EquivalentConcepts(_)
            | Axiom::DisjointConcepts(_)
            | Axiom::Partition(..)
            | Axiom::RoleDomain(..)
            | Axiom::RoleRange(..)
    );
    axiom.inclusions().filter(|_| is_about_concepts)
}

impl From<Interrupt> for Refusal {
    fn from(interrupt: Interrupt) -> Self {
        Self::Interrupted(interrupt)
    }
}
