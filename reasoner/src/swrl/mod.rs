//! What SWRL rules and conjunctive queries share: the built-ins, and the check that every variable gets a value.

mod built_ins;
mod dates;
mod flaw;
mod numbers;
mod strings;
#[cfg(test)]
mod tests;

pub(crate) use built_ins::BuiltIn;
pub use built_ins::{BUILT_IN_NAMESPACE, built_in_names};
pub use flaw::Flaw;
pub(crate) use flaw::{Call, schedule};
