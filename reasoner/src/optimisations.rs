//! The switches by which tests show that no shortcut changes an answer.

/// All are on by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Optimisations {
    pub saturation: bool,
    pub absorption: bool,
    pub backjumping: bool,
    pub semantic_branching: bool,
    pub caching: bool,
}

impl Default for Optimisations {
    fn default() -> Self {
        Self { saturation: true, absorption: true, backjumping: true, semantic_branching: true, caching: true }
    }
}
