mod errors;
mod format;
mod grammar;
mod invariants;
mod meaning;
