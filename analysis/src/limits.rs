//! The limits of the analysis, which `docs/limits.md` states.

/// The most diagnostics of one file. The most severe are kept.
pub(crate) const MAX_DIAGNOSTICS: usize = 1000;

/// The most files in one import closure.
pub(crate) const MAX_FILES: usize = 10_000;

/// The most folder entries looked at in the search for an ontology's IRI.
pub(crate) const MAX_SEARCHED_ENTRIES: usize = 50_000;

pub(crate) use dlsp_owl::MAX_NAMESPACE_LENGTH;

/// The most roles composed in one restriction, as in `∀r∘s.C`.
pub(crate) const MAX_COMPOSED_STEPS: usize = 16;

/// The stack of a thread that recurses over expressions. Only the part in use takes memory.
pub(crate) const STACK_SIZE: usize = 64 << 20;

/// The most statements of a justification that one diagnostic relates.
pub(crate) const MAX_RELATED: usize = 100;
