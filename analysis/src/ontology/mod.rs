//! The names, kinds and axioms of an import closure, kept current under edits, and the snapshot that reads them.

pub(crate) mod closure;
pub(crate) mod snapshot;
