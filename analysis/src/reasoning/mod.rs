//! The reasoner in step with a snapshot.

pub(crate) mod session;
