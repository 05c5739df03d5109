//! Axioms to answers, for all of OWL 2 DL. Sees interned names and gives back axiom ids; knows no text or files.

mod budget;
mod datatypes;
mod distinct_values;
mod engine;
mod exclusion;
mod explain;
mod interpretation;
mod locality;
mod logic;
mod model;
mod ontology;
mod reasoner;
mod results;
mod rolling_up;
mod rules;
mod saturation;
mod semantics;
mod shared_vec;
mod tableau;
mod taxonomy;
pub mod textbook;
mod traces;

pub use budget::{Answer, Budget, Cancellation, Interrupt};
pub use exclusion::{Exclusion, Reason};
pub use explain::{
    Derived, Discovery, Incoherence, Laconic, Method, ProofStep, Root, RootFinder, Rule, Search, Weakening,
};
pub use interpretation::{Element, Interpretation};
pub use logic::{Logic, Profile, Violation};
pub use model::{
    Axiom, Bound, Concept, DataRange, Entity, Individual, Kind, Literal, Name, Names, Role, RoleProperty, vocabulary,
};
pub use ontology::{AxiomId, Ontology};
pub use reasoner::{Optimisations, Reasoner};
pub use results::{Classification, Placement, Realisation};
pub use semantics::{CounterModel, ModelChecker, ModelFinder};
#[doc(hidden)]
pub use shared_vec::SharedVec;
pub use taxonomy::Taxonomy;
