mod errors;
mod format;
mod grammar;
