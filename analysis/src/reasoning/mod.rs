//! The reasoner in step with a snapshot.

mod salvage;
pub(crate) mod session;
