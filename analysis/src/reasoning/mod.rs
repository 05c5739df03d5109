//! The reasoner in step with a snapshot.

pub(crate) mod near_misses;
mod salvage;
pub(crate) mod session;
