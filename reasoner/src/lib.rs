//! Axioms to answers, for all of OWL 2 DL. Sees interned names and gives back axiom ids; knows no text or files.
//!
//! ```
//! use std::sync::Arc;
//!
//! use dlsp_reasoner::{Answer, Axiom, Budget, Names, Reasoner};
//!
//! let mut names = Names::default();
//! let [penguin, bird, animal] = ["urn:dl:Penguin", "urn:dl:Bird", "urn:dl:Animal"].map(|iri| names.intern(iri));
//! let mut reasoner = Reasoner::default();
//! reasoner.add(Arc::new(Axiom::subsumption(penguin, bird)));
//! reasoner.add(Arc::new(Axiom::subsumption(bird, animal)));
//! assert_eq!(reasoner.entails(&Axiom::subsumption(penguin, animal), &Budget::default()), Answer::Yes);
//! ```

mod answers;
mod budget;
mod datatypes;
mod engine;
mod exclusion;
mod explain;
mod extraction;
mod facts;
mod interpretation;
mod locality;
mod logic;
mod model;
mod ontology;
mod optimisations;
mod order;
mod reasoner;
mod results;
mod rolling_up;
mod rules;
mod saturation;
mod semantics;
mod shared_vec;
mod sketch;
mod swrl;
mod tableau;
mod taxonomy;
pub mod textbook;
mod traces;

pub use answers::Answers;
pub use budget::{Answer, Budget, Cancellation, Interrupt};
pub use exclusion::{Exclusion, Reason};
pub use explain::{
    Derived, Discovery, Incoherence, Laconic, Method, ProofStep, Root, RootFinder, Rule, Search, Weakening,
};
pub use facts::{Datum, Facts};
pub use interpretation::{Element, Interpretation};
pub use logic::{Logic, Profile, Violation};
pub use model::{
    Argument, Atom, Axiom, Bound, Concept, DataRange, Entity, Implication, Individual, Kind, Literal, Name, Names,
    Role, RoleProperty, vocabulary,
};
pub use ontology::{AxiomId, Ontology};
pub use reasoner::Reasoner;
pub use results::{Classification, Placement, Realisation};
pub use semantics::CounterModel;
pub use swrl::{BUILT_IN_NAMESPACE, Flaw, built_in_names};
pub use taxonomy::Taxonomy;
// Hidden items serve this workspace and its tests, and may change in any release.
#[doc(hidden)]
pub use {
    extraction::{ModuleKind, module},
    optimisations::Optimisations,
    order::Order,
    semantics::{Cause, Excerpt, Focus, Ground, ModelChecker, ModelFinder},
    shared_vec::SharedVec,
};
