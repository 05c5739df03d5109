mod cursor;
mod errors;
mod findings;
mod format;
mod grammar;
mod invariants;
mod meaning;
