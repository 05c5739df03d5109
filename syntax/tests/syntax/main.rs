//! The tests of the public interface, in one binary so that they link once.

mod clauses;
mod cursor;
mod errors;
mod findings;
mod format;
mod grammar;
mod invariants;
mod meaning;
mod notations;
