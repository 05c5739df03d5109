//! Working with terms: the trees of them, finding one, and adding one.

mod captions;
mod edges;
mod id_ranges;
mod naming;
mod new_subclass;
mod search;
mod tree;
mod used_ids;
mod wording;

pub use new_subclass::{NewTerm, TermRefusal, TermRequest};
pub use search::FoundTerm;
pub use tree::{TreeLevel, TreeOptions, TreePath};
