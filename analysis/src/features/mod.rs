//! What the editor and the command offer: each a function from a snapshot or a session to output.

pub(crate) mod actions;
pub(crate) mod convert;
pub(crate) mod difference;
pub(crate) mod editing;
pub(crate) mod explain;
pub(crate) mod hover;
pub(crate) mod info;
pub(crate) mod missing;
pub(crate) mod model;
pub(crate) mod repair;
pub(crate) mod sparql;
pub(crate) mod textbook;
pub(crate) mod views;
