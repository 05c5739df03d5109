//! The handlers of the features that read names and syntax.

pub(super) mod completion;
pub(super) mod layout;
pub(super) mod navigation;
pub(super) mod overlays;
pub(super) mod symbols;
