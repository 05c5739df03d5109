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
    /// Whether the saturation begins with a context for each set of pushed terms. If not, it is cautious from the start.
    pub eager_contexts: bool,
    /// Whether a context goes without a successor for a demand that another successor meets.
    pub sharing_successors: bool,
    /// Whether the sketch makes up for what a cautious saturation leaves out.
    pub sketching: bool,
    /// Lemmas, guessing by activity, and their restarts.
    pub learning: bool,
    /// Whether learning waits until a search has had many clashes. If not, it begins with the first.
    pub late_learning: bool,
    /// Counting pigeons and holes.
    pub matching: bool,
    /// Looking for models that lack the possible types of all individuals at once.
    pub avoiding_types: bool,
    /// Whether a search on the bare assertions starts from their model with its guesses undone. If not, it adds them anew.
    pub rewinding: bool,
    /// Keeping the rules and results that an edit to the role hierarchy does not touch.
    pub reshaping: bool,
    /// Keeping the part of the individuals' model that an edit does not touch.
    pub mending: bool,
    /// Whether a change of rules has only a large model mended. A small one is built anew, which renews its witnesses.
    pub late_mending: bool,
    /// Keeping a result that only points to individuals for as long as their labels stay the same.
    pub outlines: bool,
    /// Testing nothing after a removal where all that followed before is seen to follow still.
    pub upper_bounds: bool,
    /// Keeping the contexts above one that an edit changes, and those with edges of a changed role, unless they can see
    /// the difference.
    pub revising: bool,
    /// Testing a role only against those that an edge of it can help to imply.
    pub pruning_roles: bool,
}

impl Default for Optimisations {
    fn default() -> Self {
        Self {
            saturation: true,
            absorption: true,
            backjumping: true,
            semantic_branching: true,
            caching: true,
            eager_contexts: true,
            sharing_successors: true,
            sketching: true,
            learning: true,
            late_learning: true,
            matching: true,
            avoiding_types: true,
            rewinding: true,
            reshaping: true,
            mending: true,
            late_mending: true,
            outlines: true,
            upper_bounds: true,
            revising: true,
            pruning_roles: true,
        }
    }
}
