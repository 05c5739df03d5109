//! The `.dl` language from text to statements and back: lexer, parser, incremental [`Document`] and formatter.
//! It never knows what a name means.
//!
//! ```
//! use dlsp_syntax::Document;
//!
//! let old = Document::new("Parent ≡ ∃hasChild.⊤\nhasChild(john, mary)\n");
//! let mut new = old.clone();
//! new.edit(0..6, "Father");
//! let changes = new.changes_since(&old);
//! assert_eq!(changes.added[0].text(), "Father ≡ ∃hasChild.⊤");
//! assert_eq!(changes.removed.len(), 1);
//! ```

pub mod ast;
mod comments;
mod cursor;
mod document;
mod error;
mod escape;
mod format;
mod lexer;
mod lines;
mod lookalike;
mod parser;
mod slips;
mod span;
pub mod spell;
mod symbols;
mod tree;
mod vocabulary;

pub use ast::{Statement, StatementId, StatementKind};
pub use cursor::{Cursor, Slot};
pub use document::{Changes, Document, Section};
pub use error::{Fix, SyntaxError};
pub use format::{FormatOptions, Style, format};
#[doc(hidden)]
pub use lookalike::{Doubt, Lookalike, Operands};
pub use span::Span;
pub use symbols::Symbol;

/// How deep brackets and prefix operators may nest. `∃r.(A ⊓ …)` is two levels.
pub const MAX_NESTING: usize = 2000;

/// The largest number in a number restriction. The OWL readers have the same limit.
const MAX_CARDINALITY: u32 = i32::MAX as u32;

/// Runs one level of a recursion over an expression, on a new stack if the current one is nearly used up.
#[inline]
fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    const BYTES_FOR_ONE_LEVEL: usize = 128 << 10;
    const NEW_STACK_BYTES: usize = 4 << 20;
    stacker::maybe_grow(BYTES_FOR_ONE_LEVEL, NEW_STACK_BYTES, level)
}
