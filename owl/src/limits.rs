//! What keeps a small file from taking much time, memory or stack.

/// The most bytes that a file may hold, after decompression.
pub(crate) const MAX_FILE_SIZE: usize = 512 << 20;

/// In bytes. Each name holds a copy of its namespace, so a long one would multiply the size of a file.
pub const MAX_NAMESPACE_LENGTH: usize = 1024;

/// How many constructors deep an axiom may go, counted as in the functional syntax and without the axiom's own.
pub const MAX_NESTING: usize = 2000;

/// The largest number in a restriction. The `.dl` language has the same limit, so each can be converted to the other.
pub(crate) const MAX_CARDINALITY: u32 = i32::MAX as u32;

/// How many terms may be built from an input of this size, where a format lets axioms share an expression.
pub(crate) fn term_budget(size: usize) -> usize {
    const GROWTH_FACTOR: usize = 20;
    const ALLOWANCE: usize = 1 << 20;
    size.saturating_mul(GROWTH_FACTOR).saturating_add(ALLOWANCE)
}

/// A literal's share of the [`term_budget`].
pub(crate) fn literal_weight(lexical: &str) -> usize {
    const BYTES_PER_TERM: usize = 64;
    1 + lexical.len() / BYTES_PER_TERM
}

/// XML entities may expand to this many times the size of the file, and a little more.
pub(crate) const EXPANSION_FACTOR: usize = 10;

/// How many bytes the entities of an XML file of this size may expand to.
pub(crate) fn entity_budget(size: usize) -> usize {
    const ALLOWANCE: usize = 1 << 20;
    size.saturating_mul(EXPANSION_FACTOR).saturating_add(ALLOWANCE).min(MAX_FILE_SIZE)
}
